//! How deep each move is searched: less if it is late, more if it checks or is the only good one.

use super::fate::Fate;
use super::node::{Kind, Node, Spot};
use super::rules::Rules;
use super::{Outcome, Searcher, params};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;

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
pub fn usual(depth: Depth, number: i32) -> i32 {
    let log = |n: i32| LOGARITHMS[n.clamp(0, 63) as usize];
    params::reduction_base() + log(depth.0) * log(number) * params::reduction_slope() / 1024
}

impl<R: Rules> Searcher<'_, R> {
    /// Late-move reduction, in half-moves. Safe because a move that surprises is searched again.
    #[inline]
    pub(super) fn reduction(&self, node: &Node, child: &Spot, m: Move, number: i32) -> i32 {
        if !self.rules.switches().reductions || node.depth < Depth(3) {
            return 0;
        }
        let when = |condition: bool, amount: i32| i32::from(condition) * amount;
        let reduction = usual(node.depth, number)
            + when(node.kind == Kind::Cut, params::reduction_cut())
            + when(!node.improving, params::reduction_worsening())
            + when(self.frame(child.ply).cutoffs > 2, params::reduction_cutoffs())
            - when(node.board().in_check(), params::reduction_evasion())
            - when(node.kind == Kind::Principal, params::reduction_principal())
            - when(m.is_noisy(), params::reduction_noisy())
            - when(child.board.in_check(), params::reduction_check())
            - self.reputation(node, m) / params::reduction_history_divisor();
        (reduction / 1024).max(0)
    }

    /// Internal iterative reduction: a node that ought to have a table move and has none was
    /// not worth a search before, and the next pass or iteration can correct that.
    #[inline]
    pub(super) fn iterative_reduction(&self, node: &Node) -> i32 {
        let unknown = node.table_move.is_none() && node.kind != Kind::All;
        i32::from(
            self.rules.switches().reductions
                && unknown
                && node.depth.0 >= params::iterative_reduction_depth(),
        )
    }

    /// The depth left after `m`.
    #[inline]
    pub(super) fn extend(&mut self, node: &Node, m: Move, bound: Score) -> Outcome<Fate> {
        // Extensions stop at twice the nominal depth, or lines would never end.
        if !self.rules.switches().extensions || node.ply() >= 2 * self.iteration.0 as usize {
            return Ok(Fate::Search(node.depth - 1));
        }
        let known = node.entry.lower;
        let may_be_singular = Some(m) == node.table_move
            && node.excluded.is_none()
            && node.depth.0 >= params::singular_depth()
            && known.depth >= node.depth - 3
            && !known.score.is_decisive();
        if may_be_singular {
            return self.singular_extension(node, m, bound);
        }
        Ok(Fate::Search(node.depth - 1 + i32::from(is_sound_check(node, m))))
    }

    /// If no other move comes near the table move, the node stands or falls with it, and it is
    /// searched deeper. If others clear the bound as well, the node is safe without it.
    fn singular_extension(&mut self, node: &Node, m: Move, bound: Score) -> Outcome<Fate> {
        let near = node.entry.lower.score - node.depth.0 * params::singular_margin() / 16;
        let kind = if node.kind == Kind::Cut { Kind::Cut } else { Kind::All };
        let others =
            Node { depth: Depth((node.depth.0 - 1) / 2), excluded: Some(m), kind, ..*node };
        let rival = self.try_moves(&others, near)?.score;
        let extension = if rival < near {
            1 + i32::from(
                !node.kind.is_on_the_line() && rival < near - params::double_extension_margin(),
            )
        } else if rival >= bound && !rival.is_decisive() && !node.kind.is_on_the_line() {
            return Ok(Fate::Cutoff(rival));
        } else {
            0
        };
        Ok(Fate::Search(node.depth - 1 + extension))
    }
}

/// Check extension: tables know nothing of a king's safety, so the search has to look further.
#[inline]
fn is_sound_check(node: &Node, m: Move) -> bool {
    node.threats.is_check(m) && node.board().exchange_nets(m, 0)
}
