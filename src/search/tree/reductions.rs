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

/// By how many 1024ths the moves of `node` are reduced less with the network.
#[inline(always)]
fn care_with_network(node: &Node) -> i32 {
    let is_deep = node.depth.0 >= params::network_expected_depth();
    let steps = i32::from(is_deep) + i32::from(node.ply() == 0);
    let expected = if node.kind == NodeType::Expected { steps } else { 0 };
    expected * params::network_reduction_expected() + node.doubt * params::network_reduction_doubt()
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
        let reduction = base_reduction(node.depth, number)
            + when(node.kind == NodeType::Cut, params::reduction_cut())
            + when(!node.improving, params::reduction_worsening())
            + when(self.stack[child.ply].cutoffs > 2, params::reduction_cutoffs())
            - when(node.board().in_check(), params::reduction_evasion())
            - when(node.kind == NodeType::Pv, params::reduction_principal())
            - when(m.is_noisy(), params::reduction_noisy())
            - when(child.board.in_check(), params::reduction_check())
            - self.history_score(node, m) / params::reduction_history_divisor()
            - when(self.switches().network, care_with_network(node));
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
