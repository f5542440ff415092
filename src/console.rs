//! What the long-running commands share at a terminal: their output, a progress bar and Ctrl-C.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::text::printable;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The exit status after Ctrl-C, as shells give it.
pub const INTERRUPTED_STATUS: u8 = 130;

/// From now on Ctrl-C or SIGTERM asks the command to wind up, and a second Ctrl-C ends the process.
/// A second SIGTERM does not, since `timeout` sends two at once.
pub fn catch_interrupt() {
    let status = INTERRUPTED_STATUS.into();
    let caught = flag::register_conditional_shutdown(SIGINT, status, INTERRUPTED.clone())
        .and_then(|_| flag::register(SIGINT, INTERRUPTED.clone()))
        .and_then(|_| flag::register(SIGTERM, INTERRUPTED.clone()));
    if let Err(error) = caught {
        log::warn!("Ctrl-C will end the program at once: {error}");
    }
}

/// Asks all work to wind up, as Ctrl-C does.
pub fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// A bar on stderr, or a counter if the total is unknown. It shows only on a terminal.
pub fn progress_bar(total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{wide_bar} {pos}/{len}, {eta} left {msg}"),
        None => (ProgressBar::no_length(), "{spinner} {pos} {msg}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
}

/// The number of cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Writes a `message` to standard error. If nobody is listening there, the work goes on.
pub fn tell(message: &str) {
    writeln!(io::stderr(), "{}", printable(message)).ok();
}

/// Standard output, whose reader may go away, as `head` does.
#[derive(Clone, Copy)]
pub enum Out {
    /// What is printed is all that the command is for, so then a write fails, which ends it.
    Essential,
    /// The command still has a file to write or a verdict to give, so then a write does nothing.
    Optional,
}

impl Out {
    pub fn optional_if(has_other_work: bool) -> Out {
        if has_other_work { Out::Optional } else { Out::Essential }
    }

    fn forgive<T>(self, result: io::Result<T>, done: T) -> io::Result<T> {
        match (self, result) {
            (Out::Optional, Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(done),
            (_, result) => result,
        }
    }
}

impl Write for Out {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.forgive(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.forgive(io::stdout().flush(), ())
    }
}
