//! One iteration: the method that finds its value, and the passes that MTD(f) asks for.

use super::Driver;
use super::mtdf::mtdf;
use super::pivot::{PivotRule, Pivots};
use super::report::Pass;
use super::root_moves::RootMove;
use crate::depth::Depth;
use crate::eval::endgame;
use crate::score::{Bounds, Score};
use crate::search::baseline::{WideSearch, aspiration};
use crate::search::params;
use crate::search::rules::Rules;
use crate::search::tree::{Abort, Abortable, NodeType};

/// The algorithms that the engine can play with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    Mtdf,
    /// The yardstick: aspiration NegaScout on the same search.
    NegaScout,
}

/// How one iteration finds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Zero-window tests of the root, until its bounds are within `tolerance`.
    Mtd { rule: PivotRule, tolerance: i32 },
    /// The same on one root move at a time.
    MtdByMove { rule: PivotRule, tolerance: i32 },
    /// A baseline, with a window of `width` either side of the guess, or else a full one.
    Wide { scouts: bool, width: Option<i32> },
}

impl<R: Rules> Driver<'_, '_, R> {
    /// [`Driver::iterate`] as it is set up for play.
    pub(super) fn iterate_in_play(&mut self, first: usize, guess: Score) -> Abortable<Score> {
        let slack = self.slack(guess);
        match self.task.algorithm {
            Algorithm::Mtdf => {
                let rule = PivotRule::Step(params::step_bonus());
                let tolerance =
                    params::tolerance() + params::tolerance_shallow() / self.depth.0 + slack;
                let lift = if guess.is_decisive() { 0 } else { params::first_pivot_lift() };
                self.iterate(first, guess + lift, Method::Mtd { rule, tolerance })
            }
            Algorithm::NegaScout => {
                let width = Some(params::aspiration_window() + slack);
                self.iterate(first, guess, Method::Wide { scouts: true, width })
            }
        }
    }

    /// The further a score is from level, the less its last points matter, except in small endings.
    fn slack(&self, guess: Score) -> i32 {
        if endgame::needs_precision(self.root.board()) {
            0
        } else {
            guess.0.abs().min(2000) / params::tolerance_score_divisor()
        }
    }

    /// The value of the root moves from `first` on, at the depth of the current iteration.
    pub(super) fn iterate(
        &mut self,
        first: usize,
        guess: Score,
        method: Method,
    ) -> Abortable<Score> {
        match method {
            Method::Mtd { rule, tolerance } => {
                let last = self.moves.all()[first];
                let was_drawn = last.score == Score::DRAW && last.depth > Depth::ONE;
                let test = |pivot, bounds| {
                    self.stop_if_move_holds(last, bounds)?;
                    self.reported_pass(first, pivot, bounds)
                };
                let bounds = mtdf(guess, Pivots::new(rule), tolerance, test)?;
                // The lower bound is the one that a move stands behind.
                Ok(self.test_for_draw(first, was_drawn, bounds)?.lower)
            }
            Method::MtdByMove { rule, tolerance } => {
                self.mtdf_by_move(first, guess, rule, tolerance)
            }
            Method::Wide { scouts, width } => {
                aspiration(guess, width.unwrap_or(2 * Score::INFINITY.0), |mut window| {
                    self.search_root(first, NodeType::Pv, |tree, node, root, number| {
                        let mut search = WideSearch::new(tree, scouts);
                        let score = root.within_proof(search.search_move(
                            node,
                            root.m,
                            number,
                            window,
                            node.depth() - 1,
                        )?);
                        Ok((score, window.raise(score)))
                    })
                })
            }
        }
    }

    /// Ends the search between two passes, if the move has had its time and `last`, the best move of
    /// the iteration before, is proved to be about as good as it was. The pass that is spared, the
    /// one that fails low, is the dearest.
    fn stop_if_move_holds(&self, last: RootMove, bounds: Bounds) -> Abortable<()> {
        let holds = self.moves.best().m == last.m
            && bounds.lower >= last.score - params::time_holding_margin();
        if holds && self.supervisor.timer().is_past_its_share() {
            Err(Abort::Limit)
        } else {
            Ok(())
        }
    }

    /// A draw should score exactly 0, since bots offer and accept draws by that. So if the tolerance
    /// has left it open whether the move still holds a draw, one more pass finds out.
    fn test_for_draw(
        &mut self,
        first: usize,
        was_drawn: bool,
        mut bounds: Bounds,
    ) -> Abortable<Bounds> {
        let is_likely = was_drawn || endgame::needs_precision(self.root.board());
        let is_open = bounds.lower < Score::DRAW && bounds.upper >= Score::DRAW;
        if is_open && is_likely && self.tree.switches().selective {
            let result = self.reported_pass(first, Score::DRAW, bounds)?;
            bounds.narrow(Score::DRAW, result);
        }
        Ok(bounds)
    }

    fn reported_pass(&mut self, first: usize, pivot: Score, before: Bounds) -> Abortable<Score> {
        let start = self.tree.counts().nodes;
        // Another thread may not know of a mate that this one has proved.
        let is_shared = first == 0 && !self.moves.best().has_proved_mate();
        let result =
            if is_shared { self.shared_pass(pivot)? } else { self.test_root(first, pivot)? };
        let nodes = self.tree.counts().nodes - start;
        self.supervisor.report_pass(Pass { depth: self.depth, pivot, result, before, nodes });
        Ok(result)
    }

    /// A pass that is abandoned as soon as another thread has answered its question.
    fn shared_pass(&mut self, pivot: Score) -> Abortable<Score> {
        let (depth, supervisor) = (self.depth, self.supervisor);
        loop {
            if let Some((result, best)) = supervisor.shared().answer(depth, pivot) {
                if let Some(index) = best.and_then(|best| self.moves.index_of(best)) {
                    self.moves.promote(index, 0, result, depth);
                }
                return Ok(result);
            }
            let result = match supervisor.until_answered(pivot, || self.test_root(0, pivot)) {
                Err(Abort::Answered) => continue,
                other => other?,
            };
            supervisor.shared().publish(depth, pivot, result, self.moves.best().m.packed());
            return Ok(result);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::supervisor::Supervisor;
    use super::super::{Report, Shared, Task};
    use super::*;
    use crate::board::Game;
    use crate::eval::TablesOnly;
    use crate::search::rules::Playing;
    use crate::search::time::{Difficulty, Limits};
    use crate::search::tree::Heuristics;
    use crate::table::TranspositionTable;

    /// Whether the search ends between two passes, when the root move at `leader` has proved
    /// `change` centipawns more than the best move of the last iteration had.
    fn stops(is_time_up: bool, leader: usize, change: i32) -> bool {
        let limits = Limits::default().clock(Duration::from_secs(1_000_000), Duration::ZERO, None);
        let task = Task::new(Game::default(), limits);
        let (table, shared) = (TranspositionTable::default(), Shared::default());
        let (mut heuristics, mut listener) = (Heuristics::default(), |_: Report| {});
        let supervisor = Supervisor::new(&task, &table, &shared, 0, &mut listener);
        let difficulty = Difficulty { effort: 0.5, stable_for: 3, fall: 0 };
        supervisor.timer().has_had_its_share(difficulty, is_time_up);
        let mut driver =
            Driver::new(Playing::RULES, TablesOnly, &task, &table, &mut heuristics, &supervisor);
        let last = driver.moves.best();
        let lower = last.score + change;
        driver.moves.promote(leader, 0, lower, Depth(2));
        driver.stop_if_move_holds(last, Bounds { lower, ..Bounds::OPEN }).is_err()
    }

    #[test]
    fn a_search_out_of_time_ends_between_passes_only_if_its_move_has_held() {
        let margin = params::time_holding_margin();
        assert!(stops(true, 0, 50) && stops(true, 0, -margin));
        assert!(!stops(true, 0, -margin - 1));
        assert!(!stops(true, 1, 50));
        assert!(!stops(false, 0, 50));
    }
}
