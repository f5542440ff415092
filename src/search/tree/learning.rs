//! What a searched node teaches the killers, the histories and the correction history.

use arrayvec::ArrayVec;

use super::stack::Frame;
use super::{Node, NodeResult, NodeType, Position, Tree};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::ordering::{Context, history_bonus};
use crate::search::rules::Rules;
use crate::search::selectivity::gain;
use crate::tt::Entry;

/// The first moves of a node that fell short of the pivot.
pub type TriedMoves = ArrayVec<Move, 24>;

impl<R: Rules> Tree<'_, R> {
    /// Moves the history of the quiet move of `parent` towards what it has gained.
    #[inline(always)]
    pub fn learn_from_gain(&mut self, node: &Node, parent: &Frame) {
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
        // The opponent had thought most of the move that this refutes.
        if let Some(parent) = self.stack.before(node.ply(), 1)
            && parent.number == 1
            && parent.m.is_some_and(|m| !m.is_noisy())
        {
            let penalty =
                history_bonus(self.params(), node.depth) * self.params().refuted_penalty / 16;
            self.order.reward_continuation(
                self.stack.previous_moves(node.ply() - 1),
                parent.played,
                -penalty,
            );
        }
    }

    /// A quiet move that cuts off by the TT's word gets the bonus that a search would have given
    /// it, if it answers one of the opponent's likelier moves.
    #[inline(always)]
    pub fn record_tt_cutoff(
        &mut self,
        position: &Position,
        entry: &Entry,
        pivot: Score,
        depth: Depth,
    ) {
        let (Position { board, sums, ply }, params) = (position, self.rules.params());
        if entry.lower.score >= pivot
            && self
                .stack
                .before(*ply, 1)
                .is_some_and(|parent| parent.number < params.tt_bonus_moves)
            && let Some(m) = board.unpack(entry.best).filter(|m| !m.is_noisy())
        {
            let (previous, older) = (self.stack.previous_moves(*ply), self.stack.older_moves(*ply));
            let context =
                Context { board, threats: &board.threats(), sums, ply: *ply, previous, older };
            self.order.record_cutoff(params, &context, depth, m, &[]);
        }
    }

    /// No move reached the pivot, and the `best` fell short, so the move that led here was a good
    /// one. Where that was expected, there is nothing to learn.
    pub fn record_fail_low(&mut self, node: &Node, best: Score) {
        let Some(&parent) = self.stack.before(node.ply(), 1) else { return };
        let Some(m) = parent.m.filter(|_| node.kind != NodeType::All) else { return };
        let (params, side) = (self.rules.params(), !node.board().turn());
        let bonus = |sixteenths| history_bonus(params, node.depth) * sixteenths / 16;
        if m.is_noisy() {
            return self.order.reward_capture(side, m, bonus(params.fail_low_capture));
        }
        let previous = self.stack.previous_moves(node.ply() - 1);
        self.order.reward_continuation(previous, parent.played, bonus(16));
        let surprise = gain::surprise(params, node, parent.eval, parent.number, best);
        self.order.reward_squares(side, parent.attacked, m, bonus(surprise));
    }

    /// The entry of `node` after its search. A node under the main line that `failed_low` with
    /// several moves is on the edge of that line, and is remembered as a part of it.
    #[inline(always)]
    pub fn entry_after(&self, node: &Node, failed_low: bool) -> Entry {
        let inherits = failed_low
            && self.stack[node.ply()].number > self.params().tt_pv_moves
            && self.stack.before(node.ply(), 1).is_some_and(|parent| parent.tt_pv);
        Entry { tt_pv: node.tt_pv || inherits, ..node.entry }
    }

    /// Corrects the evaluation where the `result` of a test of `pivot` proves it wrong.
    #[inline(always)]
    pub fn update_correction(&mut self, node: &Node, result: NodeResult, pivot: Score) {
        self.evaluation.learn(&self.rules, node, result, pivot);
    }
}
