//! The signals that reach a search from other threads.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

/// Stops one search from any thread. Its clones all belong to the same search.
///
/// Each [`Request`](crate::Request) has a token of its own, so a stop that comes before the search
/// has begun is never lost, and a late one never reaches the next search.
#[derive(Clone, Debug)]
pub struct StopToken(Arc<Signals>);

#[derive(Debug, Default)]
struct Signals {
    stopped: AtomicBool,
    /// The search was begun on the opponent's time.
    ponders: bool,
    /// When our clock began to run.
    clock_started: OnceLock<Instant>,
}

impl StopToken {
    /// Makes the search end as soon as it has a move.
    pub fn stop(&self) {
        self.0.stopped.store(true, Ordering::Release);
    }

    /// If the search `ponders`, no time limit runs until [`StopToken::start_clock`] is called.
    pub(crate) fn new(ponders: bool) -> StopToken {
        StopToken(Arc::new(Signals { ponders, ..Signals::default() }))
    }

    /// Starts the time limits, unless they are running already.
    pub(crate) fn start_clock(&self) {
        self.0.clock_started.get_or_init(Instant::now);
    }

    pub(crate) fn clock_started(&self) -> Option<Instant> {
        self.0.clock_started.get().copied()
    }

    pub(crate) fn is_pondering(&self) -> bool {
        self.0.ponders && self.0.clock_started.get().is_none()
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.0.stopped.load(Ordering::Acquire)
    }
}
