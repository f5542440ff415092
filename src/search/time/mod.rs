//! When a search must end: its limits, its share of the clock, and the signal to stop.
//!
//! Nothing here knows of chess.

mod clock;
mod limits;
mod stop;

pub use clock::{Clock, Difficulty};
pub use limits::Limits;
pub use stop::StopToken;

use std::cell::Cell;
use std::time::{Duration, Instant};

use clock::Budget;

/// The time limits of one search, as they run.
pub struct Timer {
    pub token: StopToken,
    /// The move's share of the game clock, if there is one.
    budget: Option<Budget>,
    move_time: Option<Duration>,
    started: Instant,
    /// How long the move deserves, as the last iteration judged it.
    share: Cell<Option<Duration>>,
}

impl Timer {
    pub fn start(limits: &Limits, token: StopToken) -> Timer {
        Timer {
            token,
            budget: limits.clock.map(|clock| clock.budget()),
            move_time: limits.move_time,
            started: Instant::now(),
            share: Cell::new(None),
        }
    }

    /// How long the search has run, pondering included.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Whether the search must end at once: it has been stopped, has reached its hard limit, or
    /// has pondered and then taken twice what was left of its share, which may be nothing.
    pub fn is_overdue(&self) -> bool {
        if self.token.is_stopped() {
            return true;
        }
        let Some(clock_started) = self.token.clock_started() else { return false };
        let pondered = clock_started.saturating_duration_since(self.started);
        let share = self.share.get().filter(|_| !pondered.is_zero());
        let rest = share.map(|share| share.saturating_sub(pondered));
        let hard = self.budget.map(|budget| budget.hard).into_iter().chain(self.move_time).min();
        rest.is_some_and(|rest| clock_started.elapsed() >= 2 * rest)
            || hard.is_some_and(|hard| clock_started.elapsed() >= hard)
    }

    /// Whether the move has had its share of the game clock, after an iteration that found it of
    /// this `difficulty`. A move that `is_decided` gets no more. Time spent pondering counts, but
    /// a search goes on for as long as it ponders.
    pub fn has_had_its_share(&self, difficulty: Difficulty, is_decided: bool) -> bool {
        let Some(budget) = self.budget else { return false };
        let share =
            if is_decided { Duration::ZERO } else { budget.soft.mul_f64(difficulty.factor()) };
        self.share.set(Some(share));
        self.is_past_its_share()
    }

    /// [`Timer::has_had_its_share`] within an iteration, by the share that the last one set.
    pub fn is_past_its_share(&self) -> bool {
        !self.token.is_pondering() && self.share.get().is_some_and(|share| self.elapsed() >= share)
    }
}

#[cfg(test)]
mod tests;
