//! Moves that are searched deeper: checks, and the only good move of a node.

use crate::board::Move;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::{MovePlan, Node};

/// Check extension: tables know nothing of a king's safety, so the search has to look further.
#[inline(always)]
pub fn check_extension(node: &Node, m: Move) -> i32 {
    i32::from(node.threats.is_check(m) && node.board().exchange_nets(m, 0))
}

/// The score that another move must reach to rival the table's, if that is known well enough to
/// ask whether it is singular.
#[inline(always)]
pub fn singular_pivot(params: &Params, node: &Node) -> Option<Score> {
    let known = node.entry.lower;
    let is_worth_asking = node.excluded.is_none()
        && node.depth.0 >= params.singular_depth
        && known.depth >= node.depth - 3
        && !known.score.is_decisive();
    is_worth_asking.then(|| known.score - node.depth.0 * params.singular_margin / 16)
}

/// Singular extension: if the best `rival` does not come `near` the table's move, the node stands
/// or falls with that, and it is searched deeper. Multi-cut: if the rival clears the pivot as well,
/// the node is safe without a full search.
#[inline(always)]
pub fn singular_plan(
    params: &Params,
    node: &Node,
    rival: Score,
    near: Score,
    pivot: Score,
) -> MovePlan {
    let is_side_line = !node.kind.is_on_main_line();
    let extension = if rival < near {
        1 + i32::from(is_side_line && rival < near - params.double_extension_margin)
    } else if rival >= pivot && !rival.is_decisive() && is_side_line {
        return MovePlan::Cutoff(rival);
    } else {
        0
    };
    MovePlan::Search(node.depth - 1 + extension)
}
