//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use super::{Position, Tree};
use crate::eval::endgame::Knowledge;
use crate::eval::{self, Evaluator};
use crate::score::Score;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// The evaluation, unless a check makes it meaningless.
    #[inline]
    pub(super) fn static_eval(&mut self, position: &Position) -> Option<Score> {
        (!position.board.in_check()).then(|| self.evaluate(position))
    }

    #[inline]
    pub fn evaluate(&mut self, position: &Position) -> Score {
        let Position { board, tables, ply } = position;
        let knowledge = tables.knowledge(board);
        let mut score = tables
            .score_knowing(knowledge, board.turn(), || self.evaluator.correction(board, *ply));
        if self.switches().selective {
            score = eval::faded(score, board);
            // A dead draw has no error to correct, and in a won ending a correction would only blur
            // the way to the mate.
            if score != Score::DRAW && !matches!(knowledge, Knowledge::Progress(_)) {
                score = score + self.heuristics.corrections.of(board, self.previous_moves(*ply));
            }
        }
        Score(score.0 / self.switches().grain)
    }
}
