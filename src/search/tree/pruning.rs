//! Nodes that are answered without a full search of their moves.

use super::transposition::refined;
use super::{Abortable, Node, NodeType, Tree};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::ordering::PieceTo;
use crate::search::params;
use crate::search::rules::Rules;

/// A guess that clears the pivot says little about by how much. MTD(f) steps by such results and
/// the table serves them to later passes, so only `trust` sixteenths of the surplus are claimed.
pub(super) fn hedged(guess: Score, pivot: Score, trust: i32) -> Score {
    pivot + (guess - pivot) * trust / 16
}

impl<R: Rules> Tree<'_, R> {
    /// An answer for `node` that spares its moves a full search.
    #[inline]
    pub(super) fn prune_node(&mut self, node: &Node, pivot: Score) -> Abortable<Option<Score>> {
        let Some(eval) = node.eval else { return Ok(None) };
        if node.kind == NodeType::Expected || pivot.is_decisive() {
            return Ok(None);
        }
        let switches = *self.switches();
        let estimate = refined(eval, &node.entry);
        if switches.selective && self.is_far_ahead(node, estimate, pivot) {
            return Ok(Some(hedged(estimate, pivot, params::pruned_trust())));
        }
        if switches.selective
            && let Some(score) = self.razor(node, estimate, pivot)?
        {
            return Ok(Some(score));
        }
        if switches.null_move { self.null_move(node, estimate, pivot) } else { Ok(None) }
    }

    /// Reverse futility: so far ahead that the few moves left won't lose the lead. The tables see
    /// no threats, so a piece in danger asks for a wider margin.
    #[inline(always)]
    fn is_far_ahead(&self, node: &Node, estimate: Score, pivot: Score) -> bool {
        let margin = params::reverse_futility_margin() * node.depth.0
            - params::reverse_futility_improving() * i32::from(node.improving)
            - params::network_reverse_futility_lapse() * i32::from(self.follows_a_lapse(node))
            + params::reverse_futility_danger() * node.threats.endangered / 64
            + node.doubt / 2;
        node.depth.0 <= params::reverse_futility_depth() && estimate - margin.max(0) >= pivot
    }

    /// Razoring: this far behind near the horizon, only a capture or a check could help.
    fn razor(&mut self, node: &Node, estimate: Score, pivot: Score) -> Abortable<Option<Score>> {
        let depth = node.depth.0;
        if depth > params::razor_depth() || estimate + params::razor_margin() * depth >= pivot {
            return Ok(None);
        }
        Ok(Some(self.quiesce(node.position, pivot, true)?).filter(|&score| score < pivot))
    }

    /// Null move: if passing holds the pivot, some move will, short of zugzwang. That is why a
    /// side with only pawns never passes, and why a deep cutoff is checked with real moves.
    fn null_move(
        &mut self,
        node: &Node,
        estimate: Score,
        pivot: Score,
    ) -> Abortable<Option<Score>> {
        let may_pass = node.board().has_pieces()
            && node.ply() >= self.null_move_floor
            && node.previous[0] != PieceTo::NONE;
        let is_hopeless =
            node.threats.endangered > 0 && node.depth.0 < params::null_move_danger_depth();
        if node.depth < Depth(3) || estimate < pivot || !may_pass || is_hopeless {
            return Ok(None);
        }
        let surplus = ((estimate - pivot) / params::null_move_eval_divisor()).min(3);
        let depth = node.depth - (params::null_move_reduction() + node.depth.0 / 4 + surplus);
        let child = self.play_null_move(node.position);
        let score = self.test_child(&child, pivot, depth, node.kind.of_later_child())?;
        if score < pivot {
            return Ok(None);
        }
        let score = if score.is_win() { pivot } else { score };
        if node.depth.0 < params::null_move_verify_depth() || self.null_move_floor > 0 {
            return Ok(Some(score));
        }
        self.null_move_floor = node.ply() + 1 + depth.0.max(0) as usize * 3 / 4;
        let verified = self.test(node.position, pivot, depth, NodeType::All);
        self.null_move_floor = 0;
        Ok((verified? >= pivot).then_some(score))
    }
}
