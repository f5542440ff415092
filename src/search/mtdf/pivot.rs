//! Where the next zero-window test goes. The members of the MTD family differ in this alone.

use crate::score::{Bounds, Score};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PivotRule {
    /// The report's MTD(f): start at the guess, then test just past the last result.
    Plain,
    /// As `Plain`, with a bonus that starts at this size when a second pass fails the same way,
    /// and doubles with each further one. After an overshoot the search turns back without it.
    Step(i32),
    /// As `Step`, but it starts above the guess, and is quicker when the score swings far.
    /// `params.rs` explains the numbers.
    Playing {
        bonus: i32,
        lift: i32,
        /// The divisors of the score's square and of its swing, if the tolerance grows with them.
        growth: Option<(i32, i32)>,
    },
    /// SSS*: as `Plain`, from above.
    Falling,
    /// DUAL*: as `Plain`, from below.
    Rising,
    /// C*: halve the interval.
    Bisect,
}

/// Why a pivot stands where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Guess,
    AboveGuess,
    /// SSS* and DUAL* start at an end of the scale.
    Extreme,
    /// One tolerance past the last result.
    PastResult,
    /// That, and a step bonus of this size.
    StepBonus(i32),
    Midpoint,
    /// Whether the move still holds a draw.
    Draw,
    /// Whether any other move beats the leading one.
    Rivals,
}

/// The score that a pass asks about, and what a trace says of it.
#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub score: Score,
    pub reason: Reason,
}

/// A rule, and what it knows of its iteration.
#[derive(Clone, Copy, Debug)]
pub struct Pivots {
    rule: PivotRule,
    pub guess: Score,
    tolerance: i32,
    rising: bool,
    /// How many passes in a row have failed that way.
    run: u32,
}

impl Pivots {
    pub fn new(rule: PivotRule, guess: Score, tolerance: i32) -> Pivots {
        Pivots { rule, guess, tolerance, rising: false, run: 0 }
    }

    /// How close `bounds` have to be to end the iteration. In play, a score that is large or has
    /// swung far from the guess is not worth pinning down: the next iteration will move it again.
    pub fn tolerance(&self, bounds: Bounds) -> i32 {
        let PivotRule::Playing { growth: Some((square, swing)), .. } = self.rule else {
            return self.tolerance;
        };
        let nearest = self.guess.max(bounds.lower).min(bounds.upper);
        let (size, distance) = (nearest.0.abs().min(4000), (nearest - self.guess).abs().min(4000));
        self.tolerance + size * size / square + distance / swing
    }

    pub fn first(&self) -> Pivot {
        let (score, reason) = match self.rule {
            PivotRule::Playing { lift, .. } if !self.guess.is_decisive() => {
                (self.guess + lift, Reason::AboveGuess)
            }
            PivotRule::Plain | PivotRule::Step(_) | PivotRule::Playing { .. } => {
                (self.guess, Reason::Guess)
            }
            PivotRule::Falling => (Score::INFINITY, Reason::Extreme),
            PivotRule::Rising => (-Score::INFINITY, Reason::Extreme),
            PivotRule::Bisect => (Score::DRAW, Reason::Midpoint),
        };
        Pivot { score: score.clamp(Bounds::OPEN.lower + 1, Bounds::OPEN.upper), reason }
    }

    /// The pivot after a pass that failed high (`rising`) or low.
    ///
    /// It stands a full tolerance from the new bound, so that one failure the other way ends the
    /// iteration.
    pub fn next(&mut self, bounds: Bounds, rising: bool) -> Pivot {
        self.run = if rising == self.rising { self.run + 1 } else { 1 };
        self.rising = rising;
        let (Bounds { lower, upper }, tolerance) = (bounds, self.tolerance(bounds));
        let middle = Pivot { score: lower.midpoint(upper), reason: Reason::Midpoint };
        let (stride, reason) = match self.rule {
            PivotRule::Bisect => return middle,
            // After an overshoot, the value is as likely to be in one half as in the other.
            PivotRule::Playing { .. } if !lower.is_decisive() && !upper.is_decisive() => {
                return middle;
            }
            // A mate score is a distance, and usually the true one: test right beside it.
            _ if (if rising { lower.is_win() } else { upper.is_loss() }) => (0, Reason::PastResult),
            PivotRule::Step(bonus) | PivotRule::Playing { bonus, .. } if self.run > 1 => {
                let bonus = bonus << (self.run - 2).min(14);
                (tolerance + bonus, Reason::StepBonus(bonus))
            }
            _ => (tolerance, Reason::PastResult),
        };
        let score = if rising { lower + 1 + stride } else { upper - stride };
        let is_past_middle = if rising { score > middle.score } else { score < middle.score };
        if is_past_middle { middle } else { Pivot { score, reason } }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::board::testing::seeded;
    use crate::search::mtdf::mtdf;

    const PLAYING: PivotRule = PivotRule::Playing { bonus: 16, lift: 6, growth: Some((8000, 8)) };

    /// The bounds that `rule` finds from a guess of 0, and the pivots that it asks `test` on the way.
    fn run(
        rule: PivotRule,
        tolerance: i32,
        mut test: impl FnMut(Score) -> Score,
    ) -> (Bounds, Vec<i32>) {
        let mut asked = Vec::new();
        let bounds = mtdf(Pivots::new(rule, Score(0), tolerance), |pivot, _| {
            asked.push(pivot.score.0);
            if asked.len() > 200 { Err("no end") } else { Ok(test(pivot.score)) }
        });
        (bounds.unwrap(), asked)
    }

    /// A test of a position with this `value`, which proves as little as it may.
    fn grudging(value: i32) -> impl Fn(Score) -> Score {
        move |pivot| if value >= pivot.0 { pivot } else { pivot - 1 }
    }

    #[test]
    fn the_bonus_doubles_and_is_dropped_after_an_overshoot() {
        let exactly = |value| Bounds { lower: Score(value), upper: Score(value) };
        assert_eq!(run(PivotRule::Plain, 0, grudging(3)), (exactly(3), vec![0, 1, 2, 3, 4]));
        let (bounds, pivots) = run(PivotRule::Step(4), 0, grudging(29));
        assert_eq!((bounds, &pivots[..6]), (exactly(29), &[0, 1, 6, 15, 32, 31][..]));
    }

    #[test]
    fn in_play_a_big_swing_takes_few_passes_and_a_small_one_keeps_its_tolerance() {
        for (value, most_passes, widest) in [(3, 2, 15), (-500, 9, 120), (3300, 12, 1800)] {
            let (Bounds { lower, upper }, pivots) = run(PLAYING, 15, grudging(value));
            assert!((lower.0..=upper.0).contains(&value), "{lower} {upper}");
            assert!(upper - lower <= widest && pivots.len() <= most_passes, "{pivots:?}");
        }
    }

    #[test]
    fn a_mate_takes_few_passes() {
        let test = |pivot| if pivot > Score(900) { Score::mate_at(9) } else { pivot };
        let (bounds, pivots) = run(PivotRule::Step(8), 12, test);
        assert!(bounds.lower == Score::mate_at(9) && pivots.len() <= 11, "{pivots:?}");
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn contradicting_passes_still_end(seed: u64, bonus in 1..50, tolerance in 0..30) {
            for rule in [PivotRule::Step(bonus), PLAYING] {
                let mut rng = fastrand::Rng::with_seed(seed);
                let (bounds, _) = run(rule, tolerance, |pivot| pivot + rng.i32(-9..9));
                prop_assert!(bounds.have_met(Pivots::new(rule, Score(0), tolerance).tolerance(bounds)));
            }
        }
    }
}
