//! Second thoughts about a move, once the position after it has been evaluated.
//!
//! A network sees what a quiet move threatens or gives up, so the change in its evaluation is
//! evidence on the move before any search of it.

use super::{Node, StackEntry, Tree};
use crate::depth::Depth;
use crate::search::params;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// The parent of `node`, and the centipawns that its move has gained for the side that made it.
    #[inline(always)]
    fn last_gain(&self, node: &Node) -> Option<(StackEntry, i32)> {
        if !self.switches().network {
            return None;
        }
        let parent = self.stack[node.ply().checked_sub(1)?];
        Some((parent, -node.eval? - parent.eval?))
    }

    /// Moves the history of the quiet move that led to `node` towards what it has gained.
    #[inline(always)]
    pub(super) fn learn_from_gain(&mut self, node: &Node) {
        let Some((parent, gain)) = self.last_gain(node) else { return };
        let Some(m) = parent.quiet_move else { return };
        let limit = params::network_gain_bonus_limit();
        let bonus = (gain + params::network_gain_offset()) * params::network_gain_bonus();
        let side = !node.board().turn();
        self.order().reward_squares(side, parent.attacked, m, bonus.clamp(-limit, limit));
    }

    /// Gives a half-move back to a much reduced move that gains, and takes one more from a reduced
    /// move that loses. A node that verifies a null move has been through this already.
    #[inline(always)]
    pub(super) fn revise_reduction(&self, node: &mut Node) {
        let Some((parent, gain)) = self.last_gain(node) else { return };
        if parent.reduction == 0 || self.null_move_floor > 0 {
            return;
        }
        if parent.reduction >= 3 && gain > 0 {
            node.depth = node.depth + 1;
        } else if node.depth > Depth::ONE && gain < -params::network_hindsight_margin() {
            node.depth = node.depth - 1;
        }
    }
}
