//! When a search must end: its limits, its share of the clock, and the signal to stop.
//!
//! Nothing here knows of chess.

mod clock;
mod limits;
mod stop;

pub use clock::{Clock, Difficulty};
pub use limits::Limits;
pub use stop::StopToken;

use std::time::{Duration, Instant};

use clock::Budget;

/// The time limits of one search, as they run.
pub struct Timer {
    token: StopToken,
    /// The move's share of the game clock, if there is one.
    budget: Option<Budget>,
    move_time: Option<Duration>,
    started: Instant,
}

impl Timer {
    pub fn start(limits: &Limits, token: StopToken) -> Timer {
        Timer {
            token,
            budget: limits.clock.map(|clock| clock.budget()),
            move_time: limits.move_time,
            started: Instant::now(),
        }
    }

    /// How long the search has run, pondering included.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Whether the search has been stopped, or has reached its hard time limit.
    pub fn is_overdue(&self) -> bool {
        let hard = self.budget.map(|budget| budget.hard).into_iter().chain(self.move_time).min();
        let is_spent = |hard| self.token.time_on_the_clock().is_some_and(|spent| spent >= hard);
        self.token.is_stopped() || hard.is_some_and(is_spent)
    }

    /// Whether the move has had its share of the clock. Time spent pondering counts towards it.
    pub fn is_past_soft_limit(&self, difficulty: Difficulty) -> bool {
        let is_spent = |budget: Budget| self.elapsed() >= budget.soft.mul_f64(difficulty.factor());
        self.is_on_the_clock() && self.budget.is_some_and(is_spent)
    }

    /// Whether there is a game clock, and it is running for us.
    pub fn is_on_the_clock(&self) -> bool {
        self.budget.is_some() && !self.token.is_pondering()
    }
}
