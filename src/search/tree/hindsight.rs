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

    /// Whether the move that led to `node` has made things worse for the side that made it.
    #[inline(always)]
    pub(super) fn follows_a_lapse(&self, node: &Node) -> bool {
        let lapse = params::network_reverse_futility_lapse();
        self.last_gain(node).is_some_and(|(_, gain)| gain < -lapse)
    }

    /// Gives a half-move back to a much reduced move that gains, and takes one more from a reduced
    /// move that loses. Nothing is revised while a null move is verified, since the verifying node
    /// has been through this already.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::score::Score;
    use crate::search::rules::Switches;
    use crate::search::tree::NodeType;
    use crate::search::tree::testing::with_tree;

    /// The history of a quiet move that was reduced by `reduction` to depth 4 and gains `gain`, and
    /// the depth at which it is then searched.
    fn after(network: bool, reduction: i32, gain: i32) -> (i32, Depth) {
        with_tree(Switches { network, ..Switches::PLAYING }, "startpos", |tree, root| {
            let parent = tree.open_node(root, Depth(5 + reduction), NodeType::All);
            let m = root.board().parse_uci("g1f3").unwrap();
            let child = tree.play(root, m);
            tree.stack[0].reduction = reduction;

            let eval = Score(-parent.eval.unwrap().0 - gain);
            let mut node =
                tree.bare_node(&child, tree.probe(&child), Some(eval), Depth(4), NodeType::Cut);
            tree.learn_from_gain(&node);
            tree.revise_reduction(&mut node);
            (tree.history_score(&parent, m), node.depth)
        })
    }

    #[test]
    fn history_follows_the_gain_up_to_a_limit() {
        let history = |gain| after(true, 0, gain).0;
        assert!(history(-100) < 0 && 0 < history(10) && history(10) < history(50));
        assert_eq!(history(1000), history(5000));
    }

    #[test]
    fn only_a_reduced_move_has_its_depth_revised() {
        let depth = |reduction, gain| after(true, reduction, gain).1.0;
        assert_eq!([depth(0, -200), depth(0, 200)], [4, 4]);
        assert_eq!([depth(1, -200), depth(1, -10), depth(1, 200)], [3, 4, 4]);
        assert_eq!([depth(3, -200), depth(3, -10), depth(3, 200)], [3, 4, 5]);
    }

    #[test]
    fn the_tables_have_no_second_thoughts() {
        assert_eq!([after(false, 3, -200), after(false, 3, 200)], [(0, Depth(4)); 2]);
    }
}
