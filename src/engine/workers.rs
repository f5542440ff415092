//! Threads that search: their stacks, and what becomes of a panic on one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::Builder;

/// Room for the deepest line on any platform. Only what is used is ever resident.
const STACK_BYTES: usize = 8 << 20;

/// What the user is told when the system refuses one.
pub const NO_THREAD: &str = "cannot start a thread; try fewer with --jobs";

/// Starts a thread that can search.
pub fn builder(name: &str) -> Builder {
    Builder::new().name(name.to_owned()).stack_size(STACK_BYTES)
}

/// Runs `work`, and turns a panic into a message for the user.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        format!("internal error, please report it: {}", cause.unwrap_or("a search thread panicked"))
    })
}
