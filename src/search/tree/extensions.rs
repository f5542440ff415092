//! Moves that are searched deeper: checks, and the only good move of a node.

use super::{Abortable, MovePlan, Node, NodeType, Tree};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// The plan for a move that is not pruned.
    #[inline]
    pub(super) fn extend(&mut self, node: &Node, m: Move, pivot: Score) -> Abortable<MovePlan> {
        if !self.switches().extensions || node.ply() >= self.extension_limit {
            return Ok(MovePlan::Search(node.depth - 1));
        }
        let known = node.entry.lower;
        let may_be_singular = Some(m) == node.table_move
            && node.excluded.is_none()
            && node.depth.0 >= params::singular_depth()
            && known.depth >= node.depth - 3
            && !known.score.is_decisive();
        if may_be_singular {
            return self.singular_extension(node, m, pivot);
        }
        Ok(MovePlan::Search(node.depth - 1 + i32::from(is_sound_check(node, m))))
    }

    /// Singular extension: if no other move comes near the table move, the node stands or falls
    /// with it, and it is searched deeper. Multi-cut: if another clears the pivot as well, the node
    /// is safe without a full search.
    fn singular_extension(&mut self, node: &Node, m: Move, pivot: Score) -> Abortable<MovePlan> {
        let near = node.entry.lower.score - node.depth.0 * params::singular_margin() / 16;
        let kind = if node.kind == NodeType::Cut { NodeType::Cut } else { NodeType::All };
        let others =
            Node { depth: Depth((node.depth.0 - 1) / 2), excluded: Some(m), kind, ..*node };
        let rival = self.try_moves(&others, near)?.score;
        let is_side_line = !node.kind.is_on_main_line();
        let extension = if rival < near {
            1 + i32::from(is_side_line && rival < near - params::double_extension_margin())
        } else if rival >= pivot && !rival.is_decisive() && is_side_line {
            return Ok(MovePlan::Cutoff(rival));
        } else {
            0
        };
        Ok(MovePlan::Search(node.depth - 1 + extension))
    }
}

/// Check extension: tables know nothing of a king's safety, so the search has to look further.
#[inline]
fn is_sound_check(node: &Node, m: Move) -> bool {
    node.threats.is_check(m) && node.board().exchange_nets(m, 0)
}
