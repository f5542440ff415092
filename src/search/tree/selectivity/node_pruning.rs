//! When a node may be answered without a full search of its moves.

use super::when;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::Node;

/// A guess that clears the pivot says little about by how much. MTD(f) steps by such results and
/// the table serves them to later passes, so only `trust` sixteenths of the surplus are claimed.
#[inline(always)]
pub fn hedged(guess: Score, pivot: Score, trust: i32) -> Score {
    if trust == 16 { guess } else { pivot + (guess - pivot) * trust / 16 }
}

/// Reverse futility: so far ahead that the few moves left won't lose the lead. The tables see no
/// threats, so a piece in danger asks for a wider margin.
#[inline(always)]
pub fn reverse_futility(
    params: &Params,
    node: &Node,
    estimate: Score,
    pivot: Score,
) -> Option<Score> {
    let follows_a_loss = node.last_gain.is_some_and(|gain| gain < -params.reverse_futility_lapse);
    let margin = params.reverse_futility_margin * node.depth.0
        - when(node.improving, params.reverse_futility_improving)
        - when(follows_a_loss, params.reverse_futility_lapse)
        + params.reverse_futility_danger * node.threats.endangered / 64
        + params.reverse_futility_correction * node.excess_correction / 16;
    (node.depth.0 <= params.reverse_futility_depth && estimate - margin.max(0) >= pivot)
        .then(|| hedged(estimate, pivot, params.pruned_trust))
}

/// Razoring: this far behind near the horizon, only a capture or a check could help.
#[inline(always)]
pub fn may_razor(params: &Params, node: &Node, estimate: Score, pivot: Score) -> bool {
    node.depth.0 <= params.razor_depth && estimate + params.razor_margin * node.depth.0 < pivot
}

/// Null move: if passing holds the pivot, some move will, short of zugzwang, which is why a side
/// with only pawns never passes. Returns the depth left after the pass, if it is worth a try.
#[inline(always)]
pub fn null_move_depth(
    params: &Params,
    node: &Node,
    estimate: Score,
    pivot: Score,
) -> Option<Depth> {
    let depth = node.depth.0;
    let is_hopeless = node.threats.endangered > 0 && depth < params.null_move_danger_depth;
    if depth < params.null_move_depth
        || estimate < pivot
        || is_hopeless
        || !node.board().has_pieces()
    {
        return None;
    }
    let surplus =
        ((estimate - pivot) / params.null_move_eval_divisor).min(params.null_move_most_surplus);
    Some(
        node.depth
            - (params.null_move_reduction + depth / params.null_move_depth_divisor + surplus),
    )
}
