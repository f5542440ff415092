//! What a searched node teaches the killers, the histories and the correction history.

use arrayvec::ArrayVec;

use super::selectivity::gain;
use super::state::Frame;
use super::{Node, NodeResult, NodeType, Tree};
use crate::board::Move;
use crate::score::Score;
use crate::search::ordering::history_bonus;
use crate::search::rules::Rules;

/// The first moves of a node that fell short of the pivot.
pub type TriedMoves = ArrayVec<Move, 24>;

impl<R: Rules> Tree<'_, R> {
    /// Moves the history of the quiet move of `parent` towards what it has gained.
    #[inline(always)]
    pub(super) fn learn_from_gain(&mut self, node: &Node, parent: &Frame) {
        if let Some(bonus) = gain::history_bonus(self.params(), node)
            && let Some(m) = parent.m.filter(|m| !m.is_noisy())
        {
            self.order.reward_squares(!node.board().turn(), parent.attacked, m, bonus);
        }
    }

    /// Rewards the move that cut off, at the cost of those tried before it.
    pub fn record_cutoff(&mut self, node: &Node, best: Move, tried: &TriedMoves) {
        if !best.is_noisy() && self.switches().killers {
            self.order.set_killer(node.ply(), best.packed());
        }
        self.stack[node.ply()].cutoffs += 1;
        self.order.record_cutoff(self.rules.params(), &node.context(), node.depth, best, tried);
    }

    /// No move reached the pivot, so the quiet move that led here was a good one.
    pub fn record_fail_low(&mut self, node: &Node) {
        let Some(&parent) = self.stack.before(node.ply(), 1) else { return };
        let Some(m) = parent.m.filter(|m| !m.is_noisy() && node.kind != NodeType::All) else {
            return;
        };
        let (params, previous) = (self.rules.params(), self.stack.previous_moves(node.ply() - 1));
        let bonus = history_bonus(params, node.depth);
        self.order.reward_continuation(previous, parent.played, bonus);
        if params.fail_low_bonus > 0 {
            let bonus = bonus * params.fail_low_bonus / 16;
            self.order.reward_squares(!node.board().turn(), parent.attacked, m, bonus);
        }
    }

    /// Corrects the evaluation where the `result` of a test of `pivot` proves it wrong.
    #[inline(always)]
    pub fn update_correction(&mut self, node: &Node, result: NodeResult, pivot: Score) {
        self.evaluation.learn(&self.rules, node, result, pivot);
    }
}
