//! The threads that do the work: their stacks, and what becomes of a panic on one.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::Builder;

use crate::memory;

/// Room for the deepest line on any platform. Only what is used is ever resident.
const STACK_BYTES: usize = 8 << 20;

/// What must be left beside a new stack.
const SPARE_BYTES: usize = 32 << 20;

/// What a search allocates beside its TT: the histories and the move lists.
const SEARCH_BYTES: usize = 4 << 20;

/// What the user is told when the system refuses one.
pub const NO_THREAD: &str = "cannot start a thread; try fewer with --jobs";

/// Prepares a thread with a stack for any search, if there is memory to spare. One whose stack took
/// the last of it would abort the process at the next allocation, even before it begins its work.
pub fn builder(name: &str) -> io::Result<Builder> {
    builder_in_pool(name, 0)
}

/// The same, when so many threads of a pool are `waiting` for work and have yet to allocate for it.
pub fn builder_in_pool(name: &str, waiting: usize) -> io::Result<Builder> {
    if !memory::limits::can_map(STACK_BYTES + SPARE_BYTES + waiting * SEARCH_BYTES) {
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    Ok(Builder::new().name(name.to_owned()).stack_size(STACK_BYTES))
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
