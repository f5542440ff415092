//! Where the next zero-window test goes. The members of the MTD family differ in this alone.

use crate::score::{Bounds, Score};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PivotRule {
    /// The report's MTD(f): start at the guess, then test just past the last result.
    Plain,
    /// As `Plain`, with a bonus that starts at this size when a second pass fails the same way,
    /// and doubles with each further one. After an overshoot the search turns back without it.
    Step(i32),
    /// SSS*: as `Plain`, from above.
    Falling,
    /// DUAL*: as `Plain`, from below.
    Rising,
    /// C*: halve the interval.
    Bisect,
}

/// A rule, and the run of failures that it has seen.
#[derive(Clone, Copy, Debug)]
pub struct Pivots {
    rule: PivotRule,
    rising: bool,
    run: u32,
}

impl Pivots {
    pub fn new(rule: PivotRule) -> Pivots {
        Pivots { rule, rising: false, run: 0 }
    }

    pub fn first(&self, guess: Score) -> Score {
        let pivot = match self.rule {
            PivotRule::Plain | PivotRule::Step(_) => guess,
            PivotRule::Falling => Score::INFINITY,
            PivotRule::Rising => -Score::INFINITY,
            PivotRule::Bisect => Score::DRAW,
        };
        pivot.clamp(Bounds::OPEN.lower + 1, Bounds::OPEN.upper)
    }

    /// The pivot after a pass that failed high (`rising`) or low.
    ///
    /// It stands a full `tolerance` from the new bound, so that one failure the other way ends
    /// the iteration.
    pub fn next(&mut self, bounds: Bounds, rising: bool, tolerance: i32) -> Score {
        self.run = if rising == self.rising { self.run + 1 } else { 1 };
        self.rising = rising;
        let Bounds { lower, upper } = bounds;
        let middle = lower.midpoint(upper);
        let stride = match self.rule {
            PivotRule::Bisect => return middle,
            // A mate score is a distance, and usually the true one: test right beside it.
            _ if (if rising { lower.is_win() } else { upper.is_loss() }) => 0,
            PivotRule::Step(bonus) if self.run > 1 => tolerance + (bonus << (self.run - 2).min(14)),
            _ => tolerance,
        };
        if rising { (lower + 1 + stride).min(middle) } else { (upper - stride).max(middle) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::board::testing::seeded;
    use crate::search::driver::mtdf::mtdf;

    /// The pivots that find `value` from 0, when each test proves as little as it may.
    fn pivots(rule: PivotRule, value: Score) -> Vec<i32> {
        let mut seen = Vec::new();
        let bounds = mtdf::<()>(Score(0), Pivots::new(rule), 0, |pivot, _| {
            seen.push(pivot.0);
            Ok(if value >= pivot { pivot } else { pivot - 1 })
        });
        assert_eq!(bounds, Ok(Bounds { lower: value, upper: value }));
        seen
    }

    #[test]
    fn the_bonus_doubles_and_is_dropped_after_an_overshoot() {
        assert_eq!(pivots(PivotRule::Plain, Score(3)), [0, 1, 2, 3, 4]);
        assert_eq!(pivots(PivotRule::Step(4), Score(29))[..6], [0, 1, 6, 15, 32, 31]);
    }

    #[test]
    fn a_mate_takes_few_passes() {
        let mut passes = 0;
        let mate = Score::mate_at(9);
        let bounds = mtdf::<()>(Score(0), Pivots::new(PivotRule::Step(8)), 12, |pivot, _| {
            passes += 1;
            Ok(if pivot > Score(900) { mate } else { pivot })
        });
        assert_eq!(bounds.unwrap().lower, mate);
        assert!(passes <= 11, "{passes} passes");
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn contradicting_passes_still_end(seed: u64, bonus in 1..50, tolerance in 0..30) {
            let (mut rng, mut passes) = (fastrand::Rng::with_seed(seed), 0);
            let bounds = mtdf(Score(0), Pivots::new(PivotRule::Step(bonus)), tolerance, |pivot, _| {
                passes += 1;
                if passes > 200 { Err("no end") } else { Ok(pivot + rng.i32(-9..9)) }
            });
            prop_assert!(bounds.unwrap().have_met(tolerance));
        }
    }
}
