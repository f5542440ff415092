//! When a search must end.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::clock::Clock;
use crate::depth::Depth;

/// The first limit reached ends the search. With none, only a stop or the greatest depth does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub depth: Option<Depth>,
    pub nodes: Option<u64>,
    /// No iteration is begun past this many nodes.
    pub soft_nodes: Option<u64>,
    pub move_time: Option<Duration>,
    pub clock: Option<Clock>,
    /// Look for a mate in at most this many moves.
    pub mate: Option<u32>,
}

/// The remote control of one search. Each job has its own, so a `stop` right behind a `go` is
/// never lost, and a late one never reaches the next search.
#[derive(Clone, Debug)]
pub struct Token(Arc<Signals>);

#[derive(Debug)]
struct Signals {
    stopped: AtomicBool,
    /// When our clock began to run; empty while pondering.
    on_the_clock: OnceLock<Instant>,
}

impl Default for Token {
    fn default() -> Token {
        let token = Token::pondering();
        token.start_clock();
        token
    }
}

impl Token {
    /// A token under which no time limit runs until [`Token::start_clock`].
    pub fn pondering() -> Token {
        Token(Arc::new(Signals { stopped: AtomicBool::new(false), on_the_clock: OnceLock::new() }))
    }

    pub fn start_clock(&self) {
        self.0.on_the_clock.get_or_init(Instant::now);
    }

    pub fn time_on_the_clock(&self) -> Option<Duration> {
        self.0.on_the_clock.get().map(Instant::elapsed)
    }

    pub fn is_pondering(&self) -> bool {
        self.0.on_the_clock.get().is_none()
    }

    pub fn stop(&self) {
        self.0.stopped.store(true, Ordering::Release);
    }

    pub fn is_stopped(&self) -> bool {
        self.0.stopped.load(Ordering::Acquire)
    }
}
