//! How much of the clock a move gets. The numbers are the same for both evaluators.

use std::time::Duration;

use crate::search::params::Params;

/// The longest wait for a core that a game should survive.
const WAIT_FOR_A_CORE: Duration = Duration::from_millis(100);

/// Our side of the game clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock {
    pub remaining: Duration,
    pub increment: Duration,
    pub moves_to_go: Option<u32>,
    /// What each move loses on its way to the clock.
    pub overhead: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// What an ordinary move takes. It is looked at between iterations.
    pub soft: Duration,
    /// Where the search is cut off, even in mid-pass.
    pub hard: Duration,
}

impl Clock {
    pub fn budget(&self) -> Budget {
        let params = Params::of(false);
        let usual = params.time_divisor as u32;
        let share = match self.moves_to_go {
            Some(moves) => moves.clamp(1, 2 * usual) * 3 / 4 + 1,
            // Without an increment nothing comes back, so the time has to last longer.
            None if self.increment.is_zero() => usual * 3 / 2,
            None => usual,
        };
        let usable = self.usable(params.time_horizon as u32);
        // The increment only arrives after the move, so it never raises the ceiling.
        let ceiling = usable * 3 / if self.moves_to_go == Some(1) { 4 } else { 6 };
        let planned = usable / share + self.gain() * 3 / 4;
        Budget { soft: (planned * 3 / 4).min(ceiling / 2), hard: (planned * 4).min(ceiling) }
    }

    /// What a move that takes no thought adds to the clock.
    fn gain(&self) -> Duration {
        self.increment.saturating_sub(self.overhead)
    }

    /// The time that this move and the later ones may share.
    fn usable(&self, horizon: u32) -> Duration {
        let safe = self.remaining.saturating_sub(self.overhead);
        // The horizon rolls on with each move. A move seldom loses its whole overhead, so the
        // reserve lasts far longer than that, and one for a whole game would starve a bullet clock.
        let later_moves = self.moves_to_go.map_or(horizon, |moves| moves.clamp(1, horizon) - 1);
        let drain = self.overhead.saturating_sub(self.increment) * later_moves;
        let reserve = WAIT_FOR_A_CORE + self.overhead * later_moves.min(2) + drain;
        // A clock that is inside its reserve still gives a little. If there is an increment, it
        // gives less than that brings back, so the reserve fills again.
        let least = (safe / 10).max(safe.min(self.gain()) / 2);
        safe.saturating_sub(reserve).max(least)
    }
}

/// What the last iteration says about how hard the move is.
#[derive(Clone, Copy, Debug)]
pub struct Difficulty {
    /// The share of all nodes that went into the best move.
    pub effort: f64,
    /// Iterations since the best move last changed.
    pub stable_for: u32,
    /// Centipawns that the score has fallen.
    pub fall: i32,
}

impl Difficulty {
    /// The factor on the soft limit: less when rivals were refuted cheaply, more when the best
    /// move is new or the passes have been failing low.
    pub fn factor(&self) -> f64 {
        let params = Params::of(false);
        let effort =
            f64::from(params.time_effort_base) - f64::from(params.time_effort_slope) * self.effort;
        let novelty = params.time_novelty - params.time_stability * self.stable_for.min(6) as i32;
        let worry = 100 + self.fall.clamp(-10, 60);
        effort * f64::from(novelty * worry) / 1e6
    }
}
