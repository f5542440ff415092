//! One iteration: where MTD(f) starts, how close it has to come, and when it may stop early.

use super::Driver;
use super::moves::RootMove;
use crate::depth::Depth;
use crate::eval::endgame;
use crate::score::{Bounds, Score};
use crate::search::mtdf::{Pivot, PivotRule, Pivots, Reason, mtdf};
use crate::search::rules::Rules;
use crate::search::tree::{Abort, Abortable};

/// The algorithms that the engine can play with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    Mtdf,
    /// The yardstick: aspiration NegaScout on the same search.
    NegaScout,
}

impl<R: Rules> Driver<'_, '_, R> {
    /// The value of the root moves from `first` on, at the depth of the current iteration.
    pub fn iterate(&mut self, first: usize, guess: Score) -> Abortable<Score> {
        let (params, slack) = (self.tree.params(), self.slack(guess));
        if self.task.algorithm == Algorithm::NegaScout {
            return self.search_wide(first, guess, true, params.aspiration_window + slack);
        }
        let tolerance = params.tolerance + params.tolerance_shallow / self.depth.0 + slack;
        let rule = PivotRule::playing(params, endgame::needs_precision(&self.root.board));
        self.converge(first, Pivots::new(rule, guess, tolerance))
    }

    /// What the next iteration should start from, when this one began at `guess` and found `value`.
    ///
    /// A first pass that fails high often proves no more than its pivot, which stood above the guess.
    /// Were that the next guess, the score would creep up by as much in each iteration.
    pub(super) fn next_guess(&self, guess: Score, value: Score) -> Score {
        let lift = self.tree.params().first_pivot_lift;
        let is_only_lifted = self.task.algorithm == Algorithm::Mtdf
            && !value.is_decisive()
            && (lift..2 * lift).contains(&(value - guess))
            && !endgame::needs_precision(&self.root.board);
        if is_only_lifted { guess } else { value }
    }

    /// The further a score is from level, the less its last points matter, except in small endings.
    fn slack(&self, guess: Score) -> i32 {
        if endgame::needs_precision(&self.root.board) {
            0
        } else {
            guess.0.abs().min(2000) / self.tree.params().tolerance_score_divisor
        }
    }

    /// Runs [`mtdf`] on the root moves from `first` on, and returns their value.
    pub fn converge(&mut self, first: usize, pivots: Pivots) -> Abortable<Score> {
        let last = self.moves.all()[first];
        let was_drawn = last.score == Score::DRAW && last.depth > Depth::ONE;
        let bounds = mtdf(pivots, |pivot, bounds| {
            self.stop_if_move_holds(last, bounds)?;
            // A mate would contradict an upper bound, so it is looked for while there is none.
            if first == 0 && bounds.upper == Score::INFINITY {
                self.test_for_mate(bounds.lower)?;
            }
            self.pass(first, &pivots, pivot, bounds)
        })?;
        // The lower bound is the one that a move stands behind.
        Ok(self.test_for_draw(first, &pivots, was_drawn, bounds)?.lower)
    }

    /// Ends the search between two passes, if the move has had its time and `last`, the best move of
    /// the iteration before, is proved to be about as good as it was. The pass that is spared, the
    /// one that fails low, is the dearest.
    fn stop_if_move_holds(&self, last: RootMove, bounds: Bounds) -> Abortable<()> {
        let holds = self.moves.best().m == last.m
            && bounds.lower >= last.score - self.tree.params().time_holding_margin;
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
        pivots: &Pivots,
        was_drawn: bool,
        mut bounds: Bounds,
    ) -> Abortable<Bounds> {
        let board = &self.root.board;
        let is_likely = was_drawn || endgame::needs_precision(board) || endgame::is_locked(board);
        let is_open = bounds.lower < Score::DRAW && bounds.upper >= Score::DRAW;
        if is_open && is_likely && self.tree.switches().selective {
            let pivot = Pivot { score: Score::DRAW, reason: Reason::Draw };
            let result = self.pass(first, pivots, pivot, bounds)?;
            bounds.narrow(Score::DRAW, result);
        }
        Ok(bounds)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::super::supervisor::Supervisor;
    use super::super::{Report, Shared, Task};
    use super::*;
    use crate::board::Game;
    use crate::eval::PstOnly;
    use crate::search::rules::Playing;
    use crate::search::time::{Difficulty, Limits};
    use crate::search::tree::Heuristics;
    use crate::tt::TranspositionTable;

    /// Whether the search ends between two passes, when the root move at `leader` has proved
    /// `change` centipawns more than the best move of the last iteration had.
    fn stops(is_time_up: bool, leader: usize, change: i32) -> bool {
        let limits = Limits::default().clock(Duration::from_secs(1_000_000), Duration::ZERO, None);
        let task = Task::new(Game::default(), limits);
        let (tt, shared) = (TranspositionTable::default(), Shared::default());
        let (mut heuristics, mut listener) = (Heuristics::default(), |_: Report| {});
        let supervisor = Supervisor::new(&task, &tt, &shared, 0, &mut listener);
        let difficulty = Difficulty { effort: 0.5, stable_for: 3, fall: 0 };
        supervisor.timer().has_had_its_share(difficulty, is_time_up);
        let mut driver = Driver::new(
            Playing::default(),
            PstOnly::new(&task.pst),
            &task,
            &tt,
            &mut heuristics,
            &supervisor,
        );
        let last = driver.moves.best();
        let lower = last.score + change;
        driver.moves.promote(leader, 0, lower, Depth(2));
        driver.stop_if_move_holds(last, Bounds { lower, ..Bounds::OPEN }).is_err()
    }

    #[test]
    fn a_search_out_of_time_ends_between_passes_only_if_its_move_has_held() {
        let margin = Playing::<PstOnly>::default().params().time_holding_margin;
        assert!(stops(true, 0, 50) && stops(true, 0, -margin));
        assert!(!stops(true, 0, -margin - 1));
        assert!(!stops(true, 1, 50));
        assert!(!stops(false, 0, 50));
    }
}
