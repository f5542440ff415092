//! Moves and nodes that are searched less deep, because they are unlikely to matter.

use super::{Node, NodeType, Position, Tree};
use crate::board::Move;
use crate::depth::Depth;
use crate::search::params;
use crate::search::rules::Rules;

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
#[inline]
pub fn base_reduction(depth: Depth, number: i32) -> i32 {
    let log = |n: i32| LOGARITHMS[n.clamp(0, 63) as usize];
    params::reduction_base() + log(depth.0) * log(number) * params::reduction_slope() / 1024
}

/// By how many 1024ths a move of `node` is reduced less, because it could change the main line.
///
/// Zero windows search no line twice as a principal variation, so without this a rival to the best
/// move would get no more care than any other late move. A forcing move of the root gets the most,
/// since a sacrifice looks worst in just the short search that decides whether it gets a long one.
#[inline(always)]
fn care_for_main_line(node: &Node, is_forcing: bool) -> i32 {
    let (is_root, is_deep) = (node.ply() == 0, node.depth.0 >= params::expected_depth());
    let care = match node.kind {
        NodeType::Expected => {
            params::reduction_expected() * (i32::from(is_root) + i32::from(is_deep))
        }
        NodeType::Pv => params::reduction_principal(),
        NodeType::Cut | NodeType::All => return 0,
    };
    care + i32::from(is_root && is_forcing) * params::reduction_root_forcing()
}

impl<R: Rules> Tree<'_, R> {
    /// Late-move reduction, in half-moves. Safe because a move that surprises is searched again.
    #[inline]
    pub(super) fn late_move_reduction(
        &self,
        node: &Node,
        child: &Position,
        m: Move,
        number: i32,
    ) -> i32 {
        if !self.switches().reductions || node.depth < Depth(3) {
            return 0;
        }
        let when = |condition: bool, amount: i32| i32::from(condition) * amount;
        let (is_noisy, gives_check) = (m.is_noisy(), child.board.in_check());
        let reduction = base_reduction(node.depth, number)
            + when(node.kind == NodeType::Cut, params::reduction_cut())
            + when(!node.improving, params::reduction_worsening())
            + when(self.stack[child.ply].cutoffs > 2, params::reduction_cutoffs())
            - when(node.board().in_check(), params::reduction_evasion())
            - care_for_main_line(node, is_noisy || gives_check)
            - when(is_noisy, params::reduction_noisy())
            - when(gives_check, params::reduction_check())
            - self.history_score(node, m) / params::reduction_history_divisor()
            - when(self.switches().network, node.doubt * params::network_reduction_doubt());
        (reduction / 1024).max(0)
    }

    /// Internal iterative reduction: a node that ought to have a table move and has none was
    /// not worth a search before, and the next pass or iteration can correct that.
    #[inline]
    pub fn reduce_without_table_move(&self, node: &mut Node) {
        let is_unknown = node.table_move.is_none() && node.kind != NodeType::All;
        let is_deep = node.depth.0 >= params::iterative_reduction_depth();
        node.depth = node.depth - i32::from(self.switches().reductions && is_unknown && is_deep);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::rules::Switches;
    use crate::search::tree::testing::with_tree;

    /// The care for a quiet move and for a forcing one, in a node of this `kind`.
    fn care(is_root: bool, kind: NodeType, depth: i32) -> [i32; 2] {
        with_tree(Switches::PLAYING, "startpos", |tree, root| {
            let child = tree.play(root, root.board().parse_uci("g1f3").unwrap());
            let node = tree.open_node(if is_root { root } else { &child }, Depth(depth), kind);
            [false, true].map(|is_forcing| care_for_main_line(&node, is_forcing))
        })
    }

    #[test]
    fn only_the_root_and_the_deep_nodes_of_the_expected_line_reduce_less() {
        let (deep, step) = (params::expected_depth(), params::reduction_expected());
        assert_eq!(care(false, NodeType::Cut, deep), [0, 0]);
        assert_eq!(care(false, NodeType::Expected, deep - 1), [0, 0]);
        assert_eq!(care(false, NodeType::Expected, deep), [step, step]);
        assert_eq!(care(true, NodeType::Expected, deep)[0], 2 * step);
    }

    #[test]
    fn both_algorithms_take_the_same_extra_care_of_forcing_root_moves() {
        for kind in [NodeType::Expected, NodeType::Pv] {
            let [quiet, forcing] = care(true, kind, 5);
            assert_eq!(forcing - quiet, params::reduction_root_forcing());
        }
    }
}
