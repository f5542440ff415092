//! Where the next zero-window test goes. The members of the MTD family differ in this alone.

use crate::score::{Bounds, Score};
use crate::search::params::Params;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PivotRule {
    /// The report's MTD(f): start at the guess, then test just past the last result.
    Plain,
    /// As `Plain`, with a bonus that starts at this size when a second pass fails the same way,
    /// and doubles with each further one. After an overshoot the search turns back without it.
    Step(i32),
    /// As `Step`, but it starts above the guess, and is quicker when the score swings far.
    Playing(Playing),
    /// SSS*: as `Plain`, from above.
    Falling,
    /// DUAL*: as `Plain`, from below.
    Rising,
    /// C*: halve the interval.
    Bisect,
}

/// The numbers of the rule that the engine plays with. `params.rs` explains them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Playing {
    bonus: i32,
    lift: i32,
    /// The divisors of the score's square and of its swing, if the tolerance grows with them.
    growth: Option<(i32, i32)>,
}

impl PivotRule {
    /// Where every point of the score `is_needed`, the tolerance does not grow.
    pub fn playing(params: &Params, is_needed: bool) -> PivotRule {
        let growth = (params.tolerance_square_divisor, params.tolerance_swing_divisor);
        let growth = (!is_needed).then_some(growth);
        PivotRule::Playing(Playing {
            bonus: params.step_bonus,
            lift: params.first_pivot_lift,
            growth,
        })
    }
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

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Reason::Guess => f.write_str("the first guess"),
            Reason::AboveGuess => f.write_str("just above the guess"),
            Reason::Extreme => f.write_str("the end of the scale"),
            Reason::PastResult => f.write_str("past the last result"),
            Reason::StepBonus(bonus) => write!(f, "a step bonus of {bonus}"),
            Reason::Midpoint => f.write_str("the midpoint"),
            Reason::Draw => f.write_str("is it still a draw?"),
            Reason::Rivals => f.write_str("is another move better?"),
        }
    }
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
    guess: Score,
    tolerance: i32,
    rising: bool,
    /// How many passes in a row have failed that way.
    run: u32,
}

impl Pivots {
    pub fn new(rule: PivotRule, guess: Score, tolerance: i32) -> Pivots {
        Pivots { rule, guess, tolerance, rising: false, run: 0 }
    }

    pub fn guess(&self) -> Score {
        self.guess
    }

    /// How close `bounds` have to be to end the iteration. In play, a score that is large or has
    /// swung far from the guess is not worth pinning down: the next iteration will move it again.
    pub fn tolerance(&self, bounds: Bounds) -> i32 {
        let PivotRule::Playing(Playing { growth: Some((square, swing)), .. }) = self.rule else {
            return self.tolerance;
        };
        let nearest = self.guess.max(bounds.lower).min(bounds.upper);
        let (size, distance) = (nearest.0.abs().min(4000), (nearest - self.guess).abs().min(4000));
        self.tolerance + size * size / square + distance / swing
    }

    pub fn first(&self) -> Pivot {
        let (score, reason) = match self.rule {
            PivotRule::Playing(Playing { lift, .. }) if !self.guess.is_decisive() => {
                (self.guess + lift, Reason::AboveGuess)
            }
            PivotRule::Plain | PivotRule::Step(_) | PivotRule::Playing(_) => {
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
            PivotRule::Playing(_) if !lower.is_decisive() && !upper.is_decisive() => return middle,
            // A mate score is a distance, and usually the true one: test right beside it.
            _ if (if rising { lower.is_win() } else { upper.is_loss() }) => (0, Reason::PastResult),
            PivotRule::Step(bonus) | PivotRule::Playing(Playing { bonus, .. }) if self.run > 1 => {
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

    const PLAYING: PivotRule =
        PivotRule::Playing(Playing { bonus: 16, lift: 6, growth: Some((8000, 8)) });

    /// The pivots that find `value` from 0, when each test proves as little as it may.
    fn pivots(rule: PivotRule, value: Score) -> Vec<i32> {
        let mut seen = Vec::new();
        let bounds =
            mtdf::<()>(Pivots::new(rule, Score(0), 0), |Pivot { score: pivot, .. }, _| {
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
    fn in_play_a_big_swing_takes_few_passes_and_a_small_one_keeps_its_tolerance() {
        for (value, most_passes, widest) in [(3, 2, 15), (-500, 9, 120), (3300, 12, 1800)] {
            let mut passes = 0;
            let bounds =
                mtdf::<()>(Pivots::new(PLAYING, Score(0), 15), |Pivot { score, .. }, _| {
                    passes += 1;
                    Ok(if value >= score.0 { score } else { score - 1 })
                });
            let Bounds { lower, upper } = bounds.unwrap();
            assert!(
                (lower.0..=upper.0).contains(&value) && upper - lower <= widest,
                "{lower} {upper}"
            );
            assert!(passes <= most_passes, "{passes} passes for {value}");
        }
    }

    #[test]
    fn a_mate_takes_few_passes() {
        let mut passes = 0;
        let mate = Score::mate_at(9);
        let bounds = mtdf::<()>(
            Pivots::new(PivotRule::Step(8), Score(0), 12),
            |Pivot { score: pivot, .. }, _| {
                passes += 1;
                Ok(if pivot > Score(900) { mate } else { pivot })
            },
        );
        assert_eq!(bounds.unwrap().lower, mate);
        assert!(passes <= 11, "{passes} passes");
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn contradicting_passes_still_end(seed: u64, bonus in 1..50, tolerance in 0..30) {
            for rule in [PivotRule::Step(bonus), PLAYING] {
                let (mut rng, mut passes) = (fastrand::Rng::with_seed(seed), 0);
                let pivots = Pivots::new(rule, Score(0), tolerance);
                let bounds = mtdf(pivots, |pivot, _| {
                    passes += 1;
                    if passes > 200 { Err("no end") } else { Ok(pivot.score + rng.i32(-9..9)) }
                }).unwrap();
                prop_assert!(bounds.have_met(pivots.tolerance(bounds)));
            }
        }
    }
}
