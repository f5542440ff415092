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
    ) -> StaticEval {
        let Position { board, sums, ply } = position;
        let knowledge = sums.knowledge(board);
        let mut score =
            sums.score_knowing(knowledge, board.turn(), || self.evaluator.residual(board, *ply));
        let mut correction = 0;
        if rules.switches().selective {
            score = eval::faded(score, board);
            // A dead draw has no error to correct, and in a won ending a correction would only blur
            // the way to the mate.
            if score != Score::DRAW && !matches!(knowledge, Knowledge::Progress(_)) {
                correction = self.corrections.of(board, previous, rules.params().correction_weight);
            }
        }
        StaticEval { score: Score((score.0 + correction) / rules.switches().grain), correction }
    }

    /// Lazy evaluation: a guess that spares the network, if it leaves `position` far from `pivot`.
    /// The more `depth` is left, the further that has to be. No guess is made in a known ending, or
    /// once the fifty-move counter has faded a lead by much.
    #[inline(always)]
    pub fn lazy(
        &self,
        params: &Params,
        position: &Position,
        pivot: Score,
        depth: Depth,
    ) -> Option<StaticEval> {
        let Position { board, sums, ply } = position;
        let is_ordinary = board.halfmoves() < 20 && !sums.is_ending();
        if depth.0 > params.lazy_depth || !is_ordinary {
            return None;
        }
        let likely = self.evaluator.likely_residual(*ply);
        let guess = sums.score_knowing(Knowledge::NONE, board.turn(), || likely);
        let below = params.lazy_below + params.lazy_below_slope * depth.0;
        let above = params.lazy_above + params.lazy_above_slope * depth.0;
        (!pivot.is_decisive() && (guess + below < pivot || guess - above >= pivot))
            .then_some(StaticEval { score: guess, correction: 0 })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;
    use crate::eval::network::{Accumulators, Network};

    /// Whether a guess stands in for the network in `fen` at this `depth`, when the pivot lies
    /// `distance` above the tables' score.
    fn is_guessed(fen: &str, depth: i32, distance: i32) -> bool {
        let position = Position::root(&board(fen));
        let pivot = position.sums.score_with(&position.board, || 0) + distance;
        let (mut accumulators, mut corrections) =
            (Accumulators::new(Network::built_in()), CorrectionHistory::default());
        let evaluation =
            Evaluation::new(accumulators.evaluator(pulp::Scalar::new()), &mut corrections);
        evaluation
            .lazy(&Params { lazy_depth: 6, ..Params::NETWORK }, &position, pivot, Depth(depth))
            .is_some()
    }

    #[test]
    fn the_network_is_spared_only_far_from_the_pivot_in_an_ordinary_position() {
        let queen_up = |counter| format!("r3k3/pp6/8/8/8/8/PP6/R2QK3 w - - {counter} 40");
        assert_eq!(
            [-900, 0, 900].map(|distance| is_guessed(&queen_up(10), 0, distance)),
            [true, false, true]
        );
        assert!(!is_guessed(&queen_up(10), 7, 900));
        assert!(!is_guessed(&queen_up(20), 0, 900));
        assert!(!is_guessed("4k3/8/8/8/8/8/8/3QK3 w - - 10 40", 0, 900));
    }
}
