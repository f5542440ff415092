//! What a searched node teaches the killers and the histories.

use arrayvec::ArrayVec;

use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::rules::Rules;
use crate::search::tree::{Node, NodeType, Tree};

/// The first moves of a node that fell short of the pivot.
pub type TriedMoves = ArrayVec<Move, 24>;

/// The reward for a cutoff at `depth`.
#[inline(always)]
pub fn history_bonus(params: &Params, depth: Depth) -> i32 {
    (params.history_bonus * (3 * depth.0 - 1) / 3).min(params.history_bonus_limit)
}

impl<R: Rules> Tree<'_, R> {
    /// Moves the history of the quiet move that led to `node` towards what it has added to the evaluation.
    #[inline(always)]
    pub fn learn_from_gain(&mut self, node: &Node) {
        if let Some(parent) = self.stack.before(node.ply(), 1)
            && let Some(m) = parent.m.filter(|m| !m.is_noisy() && self.switches().selective)
            && let Some((before, after)) = parent.eval.zip(node.eval)
        {
            let bonus = gain_bonus(self.params(), -after - before);
            self.history.reward_squares(!node.board().turn(), parent.attacked, m, bonus);
        }
    }

    /// Rewards the move that cut off, at the cost of those `tried` before it.
    pub fn record_cutoff(&mut self, node: &Node, best: Move, tried: &[Move]) {
        let (params, ply) = (self.rules.params(), node.ply());
        let bonus = history_bonus(params, node.depth);
        if !best.is_noisy() && self.switches().killers {
            self.stack.frames[ply].killer = best.packed();
        }
        self.stack.frames[ply].cutoffs += 1;
        self.history.reward(node, best, bonus);
        // A capture that cuts off says nothing against the quiet moves before it.
        for &m in tried.iter().filter(|m| m.is_noisy() || !best.is_noisy()) {
            self.history.reward(node, m, -bonus * params.history_penalty / 16);
        }
    }

    /// A quiet move that cuts off by the TT's word gets the bonus that a search would have given
    /// it, if it answers one of the opponent's likelier moves.
    #[inline(always)]
    pub fn record_tt_cutoff(&mut self, node: &Node, score: Score) {
        if let Some(m) = node.tt_move.filter(|m| score >= node.pivot && !m.is_noisy())
            && let Some(parent) = self.stack.before(node.ply(), 1)
            && parent.number < self.params().tt_bonus_moves
        {
            self.history.reward(node, m, history_bonus(self.params(), node.depth));
        }
    }

    /// No move reached the pivot, and the `best` fell short, so the move that led here was a good
    /// one. Where that was expected, there is nothing to learn.
    pub fn record_fail_low(&mut self, node: &Node, best: Score) {
        let Some(parent) = self.stack.before(node.ply(), 1) else { return };
        let Some(m) = parent.m.filter(|_| node.kind != NodeType::All) else { return };
        let (params, side) = (self.rules.params(), !node.board().turn());
        let bonus = |sixteenths| history_bonus(params, node.depth) * sixteenths / 16;
        if m.is_noisy() {
            return self.history.reward_noisy(side, m, bonus(params.fail_low_capture));
        }
        let before = &self.stack.previous_moves(node.ply() - 1)[..2];
        self.history.reward_continuations(side, before, m, bonus(16));
        let surprise = surprise(params, parent.number, [node.eval, parent.eval], best);
        self.history.reward_squares(side, parent.attacked, m, bonus(surprise));
    }
}

/// The history bonus of a quiet move that has gained so many `centipawns`.
#[inline(always)]
pub(super) fn gain_bonus(params: &Params, centipawns: i32) -> i32 {
    (centipawns * params.gain_bonus).clamp(-params.gain_penalty_limit, params.gain_bonus_limit)
}

/// Sixteenths of the history bonus for the `number`th move of a parent, after which a node achieved
/// no more than `best`. The less the `evals` of node and parent foresaw that, the more it teaches.
pub(super) fn surprise(
    params: &Params,
    number: i32,
    evals: [Option<Score>; 2],
    best: Score,
) -> i32 {
    let missed = |eval: Option<Score>| i32::from(Some(best + params.surprise_margin) <= eval);
    params.fail_low_bonus
        + params.fail_low_late * number.min(params.fail_low_latest)
        + params.fail_low_surprise * missed(evals[0])
        + params.fail_low_parent_surprise * missed(evals[1].map(|eval| -eval))
}
