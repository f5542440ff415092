//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use super::{Position, Tree};
use crate::eval::endgame::Knowledge;
use crate::eval::{self, Evaluator};
use crate::score::Score;
use crate::search::params;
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
                let (previous, weight) = (self.previous_moves(*ply), self.correction_weight());
                score = score + self.heuristics.corrections.of(board, previous, weight);
            }
        }
        Score(score.0 / self.switches().grain)
    }

    #[inline(always)]
    fn correction_weight(&self) -> i32 {
        if self.switches().network {
            params::network_correction_weight()
        } else {
            params::correction_weight()
        }
    }

    /// Lazy evaluation: a score that the network is unlikely to fall short of, by the tables alone.
    /// There is none once the fifty-move counter has faded a lead by much.
    #[inline(always)]
    pub(super) fn cautious_eval(&self, position: &Position) -> Option<Score> {
        let Position { board, tables, .. } = position;
        (self.switches().network && board.halfmoves() < 20).then(|| {
            let rough = tables.score_with(board, || 0);
            rough - rough.0.abs() / 4 - params::network_lazy_margin()
        })
    }
}
