//! What a searched node teaches the killers, the histories and the correction history.

use arrayvec::ArrayVec;

use super::{Node, NodeResult, NodeType, StackEntry, Tree};
use crate::board::Move;
use crate::score::Score;
use crate::search::ordering::history_bonus;
use crate::search::rules::Rules;

/// The first moves of a node that fell short of the pivot.
pub type TriedMoves = ArrayVec<Move, 24>;

impl<R: Rules> Tree<'_, R> {
    /// How well `m` has done in positions like this one.
    #[inline(always)]
    pub(super) fn history_score(&self, node: &Node, m: Move) -> i32 {
        self.heuristics.order.history_score(&node.context(), m)
    }

    /// Rewards the move that cut off, at the cost of those tried before it.
    pub fn record_cutoff(&mut self, node: &Node, best: Move, tried: &TriedMoves) {
        if !best.is_noisy() && self.switches().killers {
            self.order().set_killer(node.ply(), best.packed());
        }
        self.stack[node.ply()].cutoffs += 1;
        self.order().record_cutoff(&node.context(), node.depth, best, tried);
    }

    /// No move reached the pivot, so the quiet move that led here was a good one.
    pub fn record_fail_low(&mut self, node: &Node) {
        let Some(parent) = node.ply().checked_sub(1) else { return };
        let StackEntry { quiet_move, attacked, .. } = self.stack[parent];
        let Some(m) = quiet_move.filter(|_| node.kind != NodeType::All) else { return };
        let previous = self.previous_moves(parent);
        self.order().reward_continuation(previous, node.previous[0], node.depth);
        if self.switches().network {
            let bonus = history_bonus(node.depth);
            self.order().reward_squares(!node.board().turn(), attacked, m, bonus);
        }
    }

    /// Corrects the evaluation where `result` proves it wrong, and no capture is the reason.
    pub fn update_correction(&mut self, node: &Node, result: NodeResult, pivot: Score) {
        let Some(eval) = node.eval.filter(|_| self.switches().selective) else { return };
        let NodeResult { score, best } = result;
        let is_wrong = if score >= pivot { score > eval } else { score < eval };
        if is_wrong && !score.is_decisive() && !best.is_some_and(Move::is_noisy) {
            self.heuristics.corrections.update(
                node.board(),
                node.previous,
                score - eval,
                node.depth,
            );
        }
    }
}
