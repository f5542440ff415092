//! What the search leaves out: whole nodes first, then single moves.

use super::node::{Kind, Node, Verdict};
use super::ordering::Picker;
use super::recall::refined;
use super::rules::Rules;
use super::{Outcome, Searcher, params};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;

/// What becomes of a move.
pub enum Fate {
    /// Search it, with this depth left after it.
    Search(Depth),
    /// Leave it out, as worth at most this.
    Skip(Score),
    /// The whole node is worth at least this.
    Cutoff(Score),
}

/// A guess that clears the bound says little about by how much. MTD(f) steps by such results and
/// the table serves them to later passes, so only a part of the surplus is claimed.
fn hedged(guess: Score, bound: Score) -> Score {
    bound + (guess - bound) * params::pruned_trust() / 16
}

impl<R: Rules> Searcher<'_, R> {
    /// An answer for `node` that spares its moves a full search.
    #[inline]
    pub(super) fn prune_node(&mut self, node: &Node, bound: Score) -> Outcome<Option<Score>> {
        let Some(eval) = node.eval else { return Ok(None) };
        if node.kind == Kind::Expected || bound.is_decisive() {
            return Ok(None);
        }
        let switches = *self.rules.switches();
        let estimate = refined(eval, &node.entry);
        if switches.selective && is_far_ahead(node, estimate, bound) {
            return Ok(Some(hedged(estimate, bound)));
        }
        if switches.selective
            && let Some(score) = self.razor(node, estimate, bound)?
        {
            return Ok(Some(score));
        }
        if switches.null_move
            && let Some(score) = self.null_move(node, estimate, bound)?
        {
            return Ok(Some(score));
        }
        if switches.selective { self.probcut(node, eval, bound) } else { Ok(None) }
    }

    /// Razoring: this far behind near the horizon, only a capture could help.
    fn razor(&mut self, node: &Node, estimate: Score, bound: Score) -> Outcome<Option<Score>> {
        let depth = node.depth.0;
        if depth > params::razor_depth() || estimate + params::razor_margin() * depth >= bound {
            return Ok(None);
        }
        Ok(Some(self.leaf(node.spot, bound)?).filter(|&score| score < bound))
    }

    /// Null move: if passing holds the bound, some move will, short of zugzwang. That is why a
    /// side with only pawns never passes, and why a deep cutoff is checked with real moves.
    fn null_move(&mut self, node: &Node, estimate: Score, bound: Score) -> Outcome<Option<Score>> {
        let may_pass = node.board().has_pieces()
            && node.ply() >= self.no_pass_before
            && !self.follows_pass(node.ply());
        if node.depth < Depth(3) || estimate < bound || !may_pass {
            return Ok(None);
        }
        let surplus = ((estimate - bound) / params::null_move_eval_divisor()).min(3);
        let depth = node.depth - (params::null_move_reduction() + node.depth.0 / 4 + surplus);
        let child = self.pass(node.spot);
        let score = self.test_reply(&child, bound, depth, node.kind.of_later_child())?;
        if score < bound {
            return Ok(None);
        }
        let score = if score.is_win() { bound } else { score };
        if node.depth.0 < params::null_move_verify_depth() || self.no_pass_before > 0 {
            return Ok(Some(score));
        }
        self.no_pass_before = node.ply() + 1 + depth.0.max(0) as usize * 3 / 4;
        let verified = self.test(node.spot, bound, depth, Kind::All);
        self.no_pass_before = 0;
        Ok((verified? >= bound).then_some(score))
    }

    /// ProbCut: a capture that clears the bound by a wide margin in a shallow search will clear
    /// the bound itself in a deep one.
    fn probcut(&mut self, node: &Node, eval: Score, bound: Score) -> Outcome<Option<Score>> {
        let (raised, depth) = (bound + params::probcut_margin(), node.depth - 4);
        let refuted = node.entry.upper.score < raised && node.entry.upper.depth > depth;
        if node.depth.0 < params::probcut_depth() || refuted || raised.is_decisive() {
            return Ok(None);
        }
        let mut picker = self.picker(node.table_move.filter(|m| m.is_noisy()));
        while let Some(m) = self.pick_noisy(&mut picker, node.board(), raised - eval) {
            let child = self.play(node.spot, m);
            let mut score = self.test_reply(&child, raised, Depth::HORIZON, Kind::All)?;
            if score >= raised {
                score = self.test_reply(&child, raised, depth, node.kind.of_later_child())?;
            }
            if score >= raised {
                self.remember(
                    node.spot,
                    node.entry,
                    Verdict { score, best: Some(m) },
                    raised,
                    depth + 1,
                );
                return Ok(Some(if score.is_win() {
                    score
                } else {
                    score - params::probcut_margin()
                }));
            }
        }
        Ok(None)
    }

    /// Decides on `m`, the `number`th move of `node`, when the moves before it achieved `best`.
    #[inline]
    pub(super) fn fate(
        &mut self,
        node: &Node,
        picker: &mut Picker,
        m: Move,
        number: i32,
        bound: Score,
        best: Score,
    ) -> Outcome<Fate> {
        // While every move so far loses, leaving one out could make up a mate.
        if self.rules.switches().selective && !best.is_loss() && node.board().has_pieces() {
            if is_late(node, number) {
                picker.skip_quiets();
            }
            if let Some(at_most) = self.prune_move(node, m, number, bound) {
                return Ok(Fate::Skip(at_most));
            }
        }
        self.extend(node, m, bound)
    }

    #[inline]
    fn prune_move(&self, node: &Node, m: Move, number: i32, bound: Score) -> Option<Score> {
        let no_claim = -Score::INFINITY;
        if m.is_noisy() {
            return loses_too_much(node, m, params::noisy_exchange_margin() * node.depth.0)
                .then_some(no_claim);
        }
        let reputation = self.reputation(node, m);
        let depth = (node.depth.0 - 1 - super::reductions::usual(node.depth, number) / 1024).max(0);
        if has_bad_record(node, reputation) && !node.board().checks_directly(m) {
            return Some(no_claim);
        }
        if let Some(hope) =
            futile(node, depth, reputation, bound).filter(|_| !node.board().checks_directly(m))
        {
            return Some(hope);
        }
        loses_too_much(node, m, params::quiet_exchange_margin() * depth * depth).then_some(no_claim)
    }
}

/// Reverse futility: so far ahead that the few moves left won't lose the lead.
fn is_far_ahead(node: &Node, estimate: Score, bound: Score) -> bool {
    let margin =
        params::reverse_futility_margin() * (2 * node.depth.0 - i32::from(node.improving)) / 2;
    node.depth.0 <= params::reverse_futility_depth() && estimate - margin >= bound
}

/// Late-move pruning: with good ordering, a quiet move this far down almost never cuts off.
fn is_late(node: &Node, number: i32) -> bool {
    number
        >= (params::late_move_base() + node.depth.0 * node.depth.0)
            / (2 - i32::from(node.improving))
}

/// History pruning: a move that keeps failing in like positions will fail here.
fn has_bad_record(node: &Node, reputation: i32) -> bool {
    node.depth <= Depth(4) && reputation < -params::history_prune_margin() * node.depth.0
}

/// Futility: a quiet move gains only so much in `depth`. Returns that much if it falls short.
fn futile(node: &Node, depth: i32, reputation: i32, bound: Score) -> Option<Score> {
    let hope =
        node.eval? + params::futility_base() + params::futility_margin() * depth + reputation / 256;
    (depth < params::futility_depth() && hope < bound).then_some(hope)
}

/// Exchange pruning: the search left is too short to show what the material was given for.
fn loses_too_much(node: &Node, m: Move, allowance: i32) -> bool {
    node.depth <= Depth(9) && !node.board().exchange_nets(m, -allowance)
}
