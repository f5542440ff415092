//! One iteration: which driver runs it, and the passes that it asks for.

use shakmaty::Color;

use super::mtdf::mtdf;
use super::pivot::{PivotRule, Pivots};
use super::report::{Event, Pass};
use super::rules::Rules;
use super::{Algorithm, Halt, Outcome, Searcher, params};
use crate::score::{Bounds, Score};

/// How one iteration finds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    Mtd {
        rule: PivotRule,
        tolerance: i32,
    },
    /// The same on one root move at a time.
    MtdByMove {
        rule: PivotRule,
        tolerance: i32,
    },
    /// A baseline, with a window of `width` either side of the guess, or else a full one.
    Wide {
        scouts: bool,
        width: Option<i32>,
    },
}

impl<R: Rules> Searcher<'_, R> {
    /// [`Searcher::iterate`] as it is set up for play.
    pub(super) fn iterate_in_play(
        &mut self,
        algorithm: Algorithm,
        first: usize,
        guess: Score,
    ) -> Outcome<Score> {
        let slack = self.slack(guess);
        match algorithm {
            Algorithm::Mtdf => {
                let rule = PivotRule::Step(params::step_bonus());
                let tolerance =
                    params::tolerance() + params::tolerance_shallow() / self.iteration.0 + slack;
                let lift = if guess.is_decisive() { 0 } else { params::first_pivot_lift() };
                self.iterate(first, guess + lift, Driver::Mtd { rule, tolerance })
            }
            Algorithm::NegaScout => {
                let width = Some(params::aspiration_window() + slack);
                self.iterate(first, guess, Driver::Wide { scouts: true, width })
            }
        }
    }

    /// The further a score is from level, the less its last points matter, except against a bare
    /// king, where they are all that shows the way to the mate.
    fn slack(&self, guess: Score) -> i32 {
        let is_bare = |side| !self.root.spot.board.pieces().by_color(side).more_than_one();
        if Color::ALL.into_iter().any(is_bare) {
            0
        } else {
            guess.0.abs().min(2000) / params::tolerance_score_divisor()
        }
    }

    /// The value of the root moves from `first` on, at the depth of the current iteration.
    pub(super) fn iterate(&mut self, first: usize, guess: Score, driver: Driver) -> Outcome<Score> {
        match driver {
            Driver::Mtd { rule, tolerance } => {
                let mut known = Bounds::OPEN;
                let bounds = mtdf(guess, Pivots::new(rule), tolerance, |pivot| {
                    self.traced_pass(first, pivot, &mut known)
                })?;
                // The lower bound is the one that a move stands behind.
                Ok(bounds.lower)
            }
            Driver::MtdByMove { rule, tolerance } => {
                self.move_by_move(first, guess, rule, tolerance)
            }
            Driver::Wide { scouts, width } => {
                self.aspirate(first, guess, width.unwrap_or(2 * Score::INFINITY.0), scouts)
            }
        }
    }

    fn traced_pass(&mut self, first: usize, pivot: Score, bounds: &mut Bounds) -> Outcome<Score> {
        let (depth, before) = (self.iteration, self.counts.nodes);
        let result =
            if first == 0 { self.team_pass(pivot)? } else { self.pass_over_root(first, pivot)? };
        bounds.narrow(pivot, result);
        let (Bounds { lower, upper }, nodes) = (*bounds, self.counts.nodes - before);
        log::debug!(
            "thread {} depth {depth} pivot {pivot} result {result} bounds {lower} {upper} nodes {nodes}",
            self.rank
        );
        (self.observer)(Event::Pass(Pass { depth, pivot, result, bounds: *bounds, nodes }));
        Ok(result)
    }

    /// A pass that is abandoned as soon as another thread has answered its question.
    fn team_pass(&mut self, pivot: Score) -> Outcome<Score> {
        let depth = self.iteration;
        loop {
            if let Some((result, best)) = self.team.answer(depth, pivot) {
                if let Some(index) =
                    self.root.moves.iter().position(|root| Some(root.m.packed()) == best)
                {
                    self.root.promote(index, 0, result, depth);
                }
                return Ok(result);
            }
            self.watch.question = Some(pivot);
            let outcome = self.pass_over_root(0, pivot);
            self.watch.question = None;
            if outcome != Err(Halt::Answered) {
                return outcome.inspect(|&result| {
                    self.team.publish(depth, pivot, result, self.root.moves[0].m.packed())
                });
            }
        }
    }
}
