//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use super::CorrectionHistory;
use crate::board::{Board, Move};
use crate::depth::{Depth, Ply};
use crate::eval::endgame::Knowledge;
use crate::eval::{self, Evaluator};
use crate::score::Score;
use crate::search::ordering::PieceTo;
use crate::search::params::Params;
use crate::search::rules::Rules;
use crate::search::tree::{Node, NodeResult, Position};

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

    #[inline]
    pub fn full(
        &mut self,
        rules: &impl Rules,
        position: &Position,
        previous: [PieceTo; 2],
    ) -> Score {
        let Position { board, sums, ply } = position;
        let knowledge = sums.knowledge(board);
        let mut score =
            sums.score_knowing(knowledge, board.turn(), || self.evaluator.residual(board, *ply));
        if rules.switches().selective {
            score = eval::faded(score, board);
            // A dead draw has no error to correct, and in a won ending a correction would only blur
            // the way to the mate.
            if score != Score::DRAW && !matches!(knowledge, Knowledge::Progress(_)) {
                score =
                    score + self.corrections.of(board, previous, rules.params().correction_weight);
            }
        }
        Score(score.0 / rules.switches().grain)
    }

    /// Lazy evaluation: a guess that spares the network, if it leaves `position` far from `pivot`.
    /// The more `depth` is left, the further that has to be. No guess is made in a known ending, or
    /// once the fifty-move counter has faded a lead by much.
    #[inline(always)]
    pub fn lazy(
        &self,
        rules: &impl Rules,
        position: &Position,
        pivot: Score,
        depth: Depth,
    ) -> Option<Score> {
        let (Position { board, sums, ply }, params) = (position, rules.params());
        let is_ordinary = board.halfmoves() < 20 && !sums.is_ending();
        if depth.0 > params.lazy_depth || !is_ordinary || !rules.switches().selective {
            return None;
        }
        let likely = self.evaluator.likely_residual(*ply);
        let guess = sums.score_knowing(Knowledge::NONE, board.turn(), || likely);
        let below = params.lazy_below + params.lazy_below_slope * depth.0;
        let above = params.lazy_above + params.lazy_above_slope * depth.0;
        (!pivot.is_decisive() && (guess + below < pivot || guess - above >= pivot)).then_some(guess)
    }

    /// By how much the correction is larger than usual. Where it is large, the position is one that
    /// the evaluator does not understand.
    #[inline(always)]
    pub fn excess_correction(&self, params: &Params, board: &Board, previous: [PieceTo; 2]) -> i32 {
        let weight = Params::TABLES.correction_weight;
        self.corrections.of(board, previous, weight).abs() - params.usual_correction
    }

    /// Corrects the evaluation where `result` proves it wrong, and no capture is the reason.
    #[inline]
    pub fn learn(&mut self, rules: &impl Rules, node: &Node, result: NodeResult, pivot: Score) {
        let Some(eval) = node.eval.filter(|_| rules.switches().selective) else { return };
        let NodeResult { score, best } = result;
        let is_wrong = if score >= pivot { score > eval } else { score < eval };
        if is_wrong && !score.is_decisive() && !best.is_some_and(Move::is_noisy) {
            let bonus = (score - eval) * node.depth.0 * rules.params().correction_rate / 128;
            self.corrections.update(node.board(), node.previous, bonus);
        }
    }
}
