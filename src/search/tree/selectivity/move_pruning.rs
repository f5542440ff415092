//! Single moves that are left out of a node's search.

use super::reductions::base_reduction;
use super::when;
use crate::board::Move;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::Node;

/// Late-move pruning: with good ordering, a quiet move this far down almost never cuts off.
#[inline(always)]
pub fn is_late(params: &Params, node: &Node, number: i32) -> bool {
    let most = params.late_move_base + params.late_move_slope * node.depth.0.pow(2) / 16;
    number >= if node.improving { most } else { most / 2 }
}

/// The depth to which the `number`th move is likely to be searched.
#[inline(always)]
pub fn likely_depth(params: &Params, node: &Node, number: i32) -> i32 {
    (node.depth.0 - 1 - base_reduction(params, node.depth, number) / 1024).max(0)
}

/// History pruning: a move that keeps failing in like positions will fail here.
#[inline(always)]
pub fn has_bad_history(params: &Params, node: &Node, history: i32) -> bool {
    node.depth.0 <= params.history_prune_depth
        && history < -params.history_prune_margin * node.depth.0
}

/// Futility: a quiet move gains only so much in `depth`, and less with a piece to save. Returns
/// that much if it falls short.
#[inline(always)]
pub fn futile_quiet(
    params: &Params,
    node: &Node,
    depth: i32,
    history: i32,
    pivot: Score,
) -> Option<Score> {
    let gain = params.futility_base
        + params.futility_margin * depth
        + history / params.futility_history_divisor;
    let hope = node.eval? + gain - when(node.threats.endangered > 0, params.futility_danger);
    (depth < params.futility_depth && hope < pivot).then_some(hope)
}

/// Futility for `m`, a capture that loses material: unless it checks, it won't make up a deficit.
#[inline(always)]
pub fn futile_capture(params: &Params, node: &Node, m: Move, pivot: Score) -> Option<Score> {
    let hope = node.eval? + params.capture_futility_margin * node.depth.0;
    let is_shallow = node.depth.0 <= params.capture_futility_depth;
    (is_shallow && hope < pivot && !node.threats.is_check(m)).then_some(hope)
}

/// Exchange pruning: the search left is too short to show what the material was given for.
#[inline(always)]
pub fn loses_too_much(params: &Params, node: &Node, m: Move, allowance: i32) -> bool {
    node.depth.0 <= params.exchange_prune_depth && !node.board().exchange_nets(m, -allowance)
}
