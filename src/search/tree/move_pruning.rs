//! Single moves that are left out of a node's search.

use super::reductions::base_reduction;
use super::{Abortable, MovePlan, Node, Tree};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::ordering::{Picker, Quiets};
use crate::search::params;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// Decides on `m`, the `number`th move of `node`, when the moves before it achieved `best`.
    #[inline(always)]
    pub fn plan_move(
        &mut self,
        node: &Node,
        picker: &mut Picker<R>,
        m: Move,
        number: i32,
        pivot: Score,
        best: Score,
    ) -> Abortable<MovePlan> {
        // While every move so far loses, leaving one out could make up a mate.
        if !self.switches().selective || best.is_loss() || !node.board().has_pieces() {
            return self.extend(node, m, pivot);
        }
        if is_late(node, number) {
            picker.keep(Quiets::Checks);
        }
        let is_poor = if m.is_noisy() {
            let is_losing = picker.is_at_losing_captures();
            if self.switches().network
                && is_losing
                && let Some(hope) = futile_capture(node, m, pivot)
            {
                return Ok(MovePlan::Skip(hope));
            }
            is_losing && loses_too_much(node, m, params::noisy_exchange_margin() * node.depth.0)
        } else {
            let (history, is_check) = (self.history_score(node, m), node.threats.is_check(m));
            let depth = (node.depth.0 - 1 - base_reduction(node.depth, number) / 1024).max(0);
            if !is_check && let Some(hope) = futile(node, depth, history, pivot) {
                picker.keep(Quiets::Checks);
                return Ok(MovePlan::Skip(hope));
            }
            !is_check && has_bad_history(node, history)
                || node.threats.all.contains(m.to())
                    && loses_too_much(node, m, params::quiet_exchange_margin() * depth * depth)
        };
        if is_poor { Ok(MovePlan::Skip(-Score::INFINITY)) } else { self.extend(node, m, pivot) }
    }
}

/// Late-move pruning: with good ordering, a quiet move this far down almost never cuts off.
fn is_late(node: &Node, number: i32) -> bool {
    let most = params::late_move_base() + params::late_move_slope() * node.depth.0.pow(2) / 16;
    number >= if node.improving { most } else { most / 2 }
}

/// History pruning: a move that keeps failing in like positions will fail here.
fn has_bad_history(node: &Node, history: i32) -> bool {
    node.depth <= Depth(4) && history < -params::history_prune_margin() * node.depth.0
}

/// Futility: a quiet move gains only so much in `depth`, and less with a piece to save. Returns
/// that much if it falls short.
fn futile(node: &Node, depth: i32, history: i32, pivot: Score) -> Option<Score> {
    let gain = params::futility_base() + params::futility_margin() * depth + history / 256;
    let hope =
        node.eval? + gain - params::futility_danger() * i32::from(node.threats.endangered > 0);
    (depth < params::futility_depth() && hope < pivot).then_some(hope)
}

/// Futility for `m`, a capture that loses material: unless it checks, it won't make up a deficit.
fn futile_capture(node: &Node, m: Move, pivot: Score) -> Option<Score> {
    let hope = node.eval? + params::network_capture_futility_margin() * node.depth.0;
    let is_shallow = node.depth.0 <= params::network_capture_futility_depth();
    (is_shallow && hope < pivot && !node.threats.is_check(m)).then_some(hope)
}

/// Exchange pruning: the search left is too short to show what the material was given for.
fn loses_too_much(node: &Node, m: Move, allowance: i32) -> bool {
    node.depth <= Depth(9) && !node.board().exchange_nets(m, -allowance)
}
