//! How much of the clock a move gets.

use std::time::Duration;

use crate::search::params;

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
        let usual = params::time_divisor() as u32;
        // Without an increment nothing comes back: spend slower, and keep more for the overhead.
        let (share, kept) = match self.moves_to_go {
            Some(moves) => (moves.clamp(1, 2 * usual) * 3 / 4 + 1, 1 + moves.min(8) / 2),
            None if self.increment.is_zero() => (usual * 3 / 2, 8),
            None => (usual, 3),
        };
        let reserve = (self.overhead * kept).min(self.overhead + self.remaining / 2);
        let usable = self.remaining.saturating_sub(reserve);
        // The increment only arrives after the move, so it never raises the ceiling.
        let ceiling = usable * 3 / if self.moves_to_go == Some(1) { 4 } else { 6 };
        let planned = usable / share + self.increment * 3 / 4;
        Budget { soft: (planned * 3 / 4).min(ceiling / 2), hard: (planned * 4).min(ceiling) }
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
        let effort = f64::from(params::time_effort_base())
            - f64::from(params::time_effort_slope()) * self.effort;
        let novelty = 1.3 - 0.07 * f64::from(self.stable_for.min(6));
        let worry = 1.0 + f64::from(self.fall.clamp(-10, 60)) / 100.0;
        effort / 100.0 * novelty * worry
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::board::testing::seeded;

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn no_budget_outruns_the_clock(
            left in 0..100_000u64,
            increment in 0..20_000u64,
            overhead in 0..500u64,
            moves_to_go in prop::option::of(0..60u32),
        ) {
            let [remaining, increment, overhead] = [left, increment, overhead].map(Duration::from_millis);
            let Budget { soft, hard } = Clock { remaining, increment, moves_to_go, overhead }.budget();
            prop_assert!(soft <= hard && hard <= remaining.saturating_sub(overhead) * 3 / 4);
        }
    }

    #[test]
    fn an_increment_or_a_near_control_buys_time() {
        let sudden_death = Clock { remaining: Duration::from_secs(60), ..Clock::default() };
        let soft = |clock: Clock| clock.budget().soft;
        assert!(
            soft(Clock { increment: Duration::from_secs(1), ..sudden_death }) > soft(sudden_death)
        );
        assert!(soft(Clock { moves_to_go: Some(5), ..sudden_death }) > soft(sudden_death) * 4);
    }
}
