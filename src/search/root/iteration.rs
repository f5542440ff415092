//! One iteration: where MTD(f) starts, how close it has to come, and when it may stop early.

use super::Driver;
use crate::depth::Depth;
use crate::eval::endgame;
use crate::score::{Bounds, Score};
use crate::search::Algorithm;
use crate::search::mtdf::{Pivot, PivotRule, Pivots, Reason, mtdf};
use crate::search::rules::Rules;
use crate::search::tree::{Abort, Abortable};

impl<R: Rules> Driver<'_, R> {
    /// The value of the root moves from `first` on, at the depth of the current iteration.
    pub fn iterate(&mut self, first: usize, guess: Score) -> Abortable<Score> {
        let (params, slack) = (self.tree.params(), self.slack(guess));
        if self.task.algorithm == Algorithm::NegaScout {
            return self.search_wide(first, guess, true, params.aspiration_window + slack);
        }
        let tolerance = params.tolerance + params.tolerance_shallow / self.depth.0 + slack;
        let growth = (params.tolerance_square_divisor, params.tolerance_swing_divisor);
        let growth = (!endgame::needs_precision(&self.root.board)).then_some(growth);
        let rule =
            PivotRule::Playing { bonus: params.step_bonus, lift: params.first_pivot_lift, growth };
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
            // A move that has had its time and holds its value is spared the pass that fails low,
            // which is the dearest.
            let holds = last.still_holds(self.tree.params(), self.moves.best().m, bounds);
            if holds && self.supervisor.timer.is_past_its_share() {
                return Err(Abort::Limit);
            }
            // A mate would contradict an upper bound, so it is looked for while there is none.
            if first == 0 && bounds.upper == Score::INFINITY {
                self.test_for_mate(bounds.lower)?;
            }
            self.pass(first, &pivots, pivot, bounds)
        })?;
        // The lower bound is the one that a move stands behind.
        Ok(self.test_for_draw(first, &pivots, was_drawn, bounds)?.lower)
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
