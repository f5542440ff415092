//! Moves and nodes that are searched less deep, because they are unlikely to matter.

use super::when;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::{Node, NodeType, PlannedMove};

/// 32 ln(n), in whole numbers so that every machine searches the same tree.
const LOGARITHMS: [i32; 64] = {
    let (mut table, mut sum, mut n) = ([0; 64], 0, 2);
    while n < 64 {
        // ln(n) - ln(n - 1) is very nearly 1 / (n - 1/2).
        sum += (64 << 10) / (2 * n as i32 - 1);
        table[n] = (sum + 1024) >> 10;
        n += 1;
    }
    table
};

/// The reduction of the `number`th move before anything is known of it, in 1024ths.
#[inline(always)]
pub fn base_reduction(params: &Params, depth: Depth, number: i32) -> i32 {
    let log = |n: i32| LOGARITHMS[n.clamp(0, 63) as usize];
    params.reduction_base
        + log(depth.0) * log(number) * params.reduction_slope / 1024
        + depth.0.max(1).ilog2() as i32 * params.reduction_doubling
}

/// What is known of a move once it has been played.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    pub history: i32,
    pub gives_check: bool,
    /// How many of the node's other moves have been refuted by a cutoff.
    pub refuted: i32,
}

/// The LMR of `planned`, in 1024ths of a ply: the less likely it is to reach `pivot`, the more.
#[inline(always)]
pub fn lmr(
    params: &Params,
    node: &Node,
    planned: PlannedMove,
    evidence: Evidence,
    pivot: Score,
) -> i32 {
    let Evidence { history, gives_check, refuted } = evidence;
    let for_kind_of_move = if planned.m.is_noisy() {
        -params.reduction_noisy - history / params.reduction_capture_history_divisor
    } else {
        -history / params.reduction_history_divisor
    };
    base_reduction(params, node.depth, planned.number)
        + for_kind_of_move
        + for_evaluation(params, node)
        + for_expectation(params, node, pivot)
        + when(refuted > 2, params.reduction_cutoffs)
        - when(gives_check, params.reduction_check)
        - care_for_main_line(params, node, planned.m.is_noisy() || gives_check)
}

/// Where things are getting better, or the evaluation has been wrong, more moves may matter.
#[inline(always)]
fn for_evaluation(params: &Params, node: &Node) -> i32 {
    when(!node.improving, params.reduction_worsening)
        - node.correction * params.reduction_correction
        - when(node.board().in_check(), params.reduction_evasion)
}

/// What the TT and the kind of node lead us to expect. A cut node whose first move has failed
/// is seldom saved by a later one, while a node that has been on the main line is a close case.
#[inline(always)]
fn for_expectation(params: &Params, node: &Node, pivot: Score) -> i32 {
    let (entry, is_deep) = (&node.entry, node.entry.depth() >= node.depth);
    let is_high = entry.lower.score >= pivot;
    let for_kind = if node.tt_pv {
        -params.reduction_main
            - when(is_high, params.reduction_main_high)
            - when(is_deep, params.reduction_main_deep)
    } else {
        when(
            node.kind == NodeType::Cut,
            params.reduction_cut + when(node.tt_move.is_none(), params.reduction_unknown),
        )
    };
    for_kind
        + when(entry.has_bound() && !is_high, params.reduction_table_low)
        + when(entry.has_bound() && !is_deep, params.reduction_table_shallow)
}

/// By how much a move of `node` is reduced less, because it could change the main line.
///
/// A forcing move of the root gets the most, since a sacrifice looks worst in just the short search
/// that decides whether it gets a long one.
#[inline(always)]
fn care_for_main_line(params: &Params, node: &Node, is_forcing: bool) -> i32 {
    let (is_root, is_deep) = (node.ply() == 0, node.depth.0 >= params.expected_depth);
    let care = match node.kind {
        NodeType::Expected => {
            params.reduction_expected
                + params.reduction_expected_top * (i32::from(is_root) + i32::from(is_deep))
        }
        NodeType::Pv => params.reduction_principal,
        NodeType::Cut | NodeType::All => return 0,
    };
    care + when(is_root && is_forcing, params.reduction_root_forcing)
}

/// Late-move reduction: the depth of the first test of a later move, which may even be more than
/// its planned `depth`. It is safe because a move that surprises is searched again.
#[inline(always)]
pub fn late_move_depth(params: &Params, node: &Node, depth: Depth, reduction: i32) -> Depth {
    let reduced = (depth - reduction / 1024).min(depth + params.most_lengthening).max(Depth::ONE);
    reduced + when(node.kind.is_on_main_line(), params.main_line_lengthening)
}

/// The depth of the first move of a side line. It is not searched again, so it takes a large
/// `reduction` to cost it a ply, and a larger one if the TT vouches for it.
#[inline(always)]
pub fn first_move_depth(
    params: &Params,
    node: &Node,
    planned: PlannedMove,
    reduction: i32,
) -> Depth {
    let steps = reduction / params.first_move_step - i32::from(Some(planned.m) == node.tt_move);
    planned.depth - steps.clamp(0, params.first_move_most)
}

/// The depth at which a later move is searched again, after it has reached the pivot with `score`:
/// more if it beats the moves before it by much, and less if it barely does.
#[inline(always)]
pub fn research_depth(params: &Params, node: &Node, planned: PlannedMove, score: Score) -> Depth {
    if params.adjusts_research == 0 || node.ply() == 0 {
        return planned.depth;
    }
    let lead = score - planned.to_beat;
    planned.depth + i32::from(lead > params.deeper_margin)
        - i32::from(lead < params.shallower_margin)
}

/// Internal iterative reduction: a node that ought to have a TT move and has none was not worth
/// a search before, and the next pass or iteration can correct that.
#[inline(always)]
pub fn iterative_reduction(params: &Params, node: &Node) -> i32 {
    let is_unknown = node.tt_move.is_none() && node.kind != NodeType::All;
    i32::from(is_unknown && node.depth.0 >= params.iterative_reduction_depth)
}

#[cfg(test)]
mod tests;
