//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use super::CorrectionHistory;
use crate::board::{Board, Move};
use crate::depth::Ply;
use crate::eval::endgame::Knowledge;
use crate::eval::{self, Evaluator, Pst};
use crate::score::Score;
use crate::search::ordering::PieceTo;
use crate::search::params::Params;
use crate::search::rules::Rules;
use crate::search::tree::{Node, NodeResult, Position};

/// A static evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StaticEval {
    pub score: Score,
    /// How much of it is correction. Where that is large, the evaluator does not understand the
    /// position, so the search prunes and reduces less.
    pub correction: i32,
}

/// The static evaluation with its corrections. Where a method takes `previous`, those are the two
/// moves that led to the position.
pub struct Evaluation<'a, E> {
    evaluator: E,
    corrections: &'a mut CorrectionHistory,
}

impl<'a, E: Evaluator> Evaluation<'a, E> {
    pub fn new(evaluator: E, corrections: &'a mut CorrectionHistory) -> Self {
        Evaluation { evaluator, corrections }
    }

    #[inline(always)]
    pub fn pst(&self) -> &Pst {
        self.evaluator.pst()
    }

    #[inline(always)]
    pub fn evaluator(&self) -> &E {
        &self.evaluator
    }

    /// Notes that the position at `ply` is reached by `m`, or by a null move.
    #[inline(always)]
    pub fn play(&mut self, ply: Ply, m: Option<Move>) {
        self.evaluator.play(ply, m);
    }

    /// Starts loading what the evaluator keeps of the position with this `key`.
    #[inline(always)]
    pub fn prefetch(&self, key: u64) {
        self.evaluator.prefetch(key);
    }

    #[inline(always)]
    pub fn prefetch_corrections(&self, board: &Board, previous: [PieceTo; 2]) {
        self.corrections.prefetch(board, previous);
    }

    #[inline(always)]
    pub fn full(
        &mut self,
        rules: &impl Rules,
        position: &Position,
        previous: [PieceTo; 2],
    ) -> StaticEval {
        let Position { board, sums, ply } = position;
        let knowledge = sums.knowledge(board);
        let lead = sums.lead(self.pst(), knowledge, board.turn());
        let mut score = knowledge.score(
            lead,
            board.turn(),
            #[inline(always)]
            || self.evaluator.residual(board, *ply),
        );
        let mut correction = 0;
        if rules.switches().selective {
            score = eval::faded(score, board);
            // A dead draw has no error to correct, and in a won ending a correction would only blur
            // the way to the mate.
            if score != Score::DRAW && !matches!(knowledge, Knowledge::Progress(_)) {
                correction = self.corrections.of(board, previous, rules.params().correction_scale);
            }
        }
        StaticEval { score: Score((score.0 + correction) / rules.switches().grain), correction }
    }

    /// Corrects the evaluation where `result` proves it wrong, and no capture is the reason. The
    /// large errors are mostly tactics, which say little about other positions, so a step is limited.
    #[inline]
    pub fn learn(&mut self, rules: &impl Rules, node: &Node, result: NodeResult, pivot: Score) {
        let Some(eval) = node.eval.filter(|_| rules.switches().selective) else { return };
        let NodeResult { score, best } = result;
        let is_wrong = if score >= pivot { score > eval } else { score < eval };
        if is_wrong && !score.is_decisive() && !best.is_some_and(Move::is_noisy) {
            let Params { correction_step: share, correction_step_limit: limit, .. } =
                *rules.params();
            let step = ((score - eval) * share / 16).clamp(-limit, limit);
            self.corrections.update(node.board(), node.previous, step);
        }
    }
}
