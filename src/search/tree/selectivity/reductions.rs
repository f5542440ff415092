//! Moves and nodes that are searched less deep, because they are unlikely to matter.

use super::when;
use crate::board::Move;
use crate::depth::Depth;
use crate::search::params::Params;
use crate::search::tree::{Node, NodeType};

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
    params.reduction_base + log(depth.0) * log(number) * params.reduction_slope / 1024
}

/// By how many 1024ths a move of `node` is reduced less, because it could change the main line.
///
/// Zero windows search no line twice as a principal variation, so without this a rival to the best
/// move would get no more care than any other late move. A forcing move of the root gets the most,
/// since a sacrifice looks worst in just the short search that decides whether it gets a long one.
#[inline(always)]
fn care_for_main_line(params: &Params, node: &Node, is_forcing: bool) -> i32 {
    let (is_root, is_deep) = (node.ply() == 0, node.depth.0 >= params.expected_depth);
    let care = match node.kind {
        NodeType::Expected => params.reduction_expected * (i32::from(is_root) + i32::from(is_deep)),
        NodeType::Pv => params.reduction_principal,
        NodeType::Cut | NodeType::All => return 0,
    };
    care + i32::from(is_root && is_forcing) * params.reduction_root_forcing
}

/// What the reduction of a move depends on, beside its node.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub m: Move,
    /// Its place among the moves of the node, from 1.
    pub number: i32,
    pub history: i32,
    pub gives_check: bool,
    /// How many of the node's other moves have been refuted by a cutoff.
    pub refuted: i32,
}

/// Late-move reduction, in half-moves. Safe because a move that surprises is searched again.
#[inline(always)]
pub fn late_move_reduction(params: &Params, node: &Node, candidate: Candidate) -> i32 {
    let Candidate { m, number, history, gives_check, refuted } = candidate;
    let reduction = base_reduction(params, node.depth, number)
        + when(node.kind == NodeType::Cut, params.reduction_cut)
        + when(!node.improving, params.reduction_worsening)
        + when(refuted > 2, params.reduction_cutoffs)
        - when(node.board().in_check(), params.reduction_evasion)
        - care_for_main_line(params, node, m.is_noisy() || gives_check)
        - when(m.is_noisy(), params.reduction_noisy)
        - when(gives_check, params.reduction_check)
        - history / params.reduction_history_divisor
        - node.excess_correction * params.reduction_correction;
    (reduction / 1024).max(0)
}

/// Internal iterative reduction: a node that ought to have a table move and has none was not worth
/// a search before, and the next pass or iteration can correct that.
#[inline(always)]
pub fn iterative_reduction(params: &Params, node: &Node) -> i32 {
    let is_unknown = node.table_move.is_none() && node.kind != NodeType::All;
    i32::from(is_unknown && node.depth.0 >= params.iterative_reduction_depth)
}
