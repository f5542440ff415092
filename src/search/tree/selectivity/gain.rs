//! Second thoughts about a move, once the position after it has been evaluated.
//!
//! A network sees what a quiet move threatens or gives up, so the change in its evaluation is
//! evidence on the move before any search of it.

use crate::depth::Depth;
use crate::search::params::Params;
use crate::search::tree::Node;

/// The history bonus of the quiet move that led to `node`, by what it has gained.
#[inline(always)]
pub fn history_bonus(params: &Params, node: &Node) -> Option<i32> {
    let gain = node.last_gain.filter(|_| params.gain_bonus > 0)?;
    let limit = params.gain_bonus_limit;
    Some(((gain + params.gain_offset) * params.gain_bonus).clamp(-limit, limit))
}

/// The depth of `node`, which a move with this `reduction` led to. A much reduced move that gains
/// gets a half-move back, and a reduced move that loses gives up one more.
#[inline(always)]
pub fn revised_depth(params: &Params, node: &Node, reduction: i32) -> Depth {
    let is_revised = reduction > 0 && node.depth.0 <= params.revision_depth;
    match node.last_gain.filter(|_| is_revised) {
        Some(1..) if reduction >= params.revision_reduction => node.depth + 1,
        Some(gain) if node.depth > Depth::ONE && gain < -params.revision_margin => node.depth - 1,
        _ => node.depth,
    }
}
