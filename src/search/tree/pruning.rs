//! Putting the rules of `selectivity` to work: the order in which they are asked, and the small
//! searches that some of them need.

use super::selectivity::node_pruning::{self, ProbCut};
use super::selectivity::{extensions, hedged, move_pruning};
use super::{Abortable, MovePlan, Node, NodeResult, NodeType, Tree};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::ordering::{Picker, Quiets};
use crate::search::rules::{Event, Rules};

impl<R: Rules> Tree<'_, R> {
    /// An answer for `node` that spares its moves a full search.
    #[inline]
    pub(super) fn prune_node(&mut self, node: &Node, pivot: Score) -> Abortable<Option<Score>> {
        // A proof holds on the expected line too. All that follows it is a guess.
        if self.desperado_check(node, pivot)?.is_some() {
            return Ok(Some(Score::DRAW));
        }
        if node.kind == NodeType::Expected || pivot.is_decisive() {
            return Ok(None);
        }
        if self.switches().selective {
            if let Some(score) = node_pruning::reverse_futility(self.params(), node, pivot) {
                return Ok(Some(score));
            }
            if node_pruning::may_razor(self.params(), node, pivot) {
                let score = self.quiesce(node.position, pivot, true)?;
                if score < pivot {
                    return Ok(Some(score));
                }
            }
        }
        if self.switches().null_move
            && let Some(depth) = node_pruning::null_move_depth(self.params(), node, pivot)
            && self.stack.may_pass(node.ply())
            && let Some(score) = self.try_null_move(node, pivot, depth)?
        {
            return Ok(Some(score));
        }
        if self.switches().selective
            && let Some(probcut) = node_pruning::probcut(self.params(), node, pivot)
        {
            return self.try_probcut(node, pivot, probcut);
        }
        Ok(None)
    }

    /// The score of passing with `depth` left, if it reaches `pivot`. For fear of zugzwang, a deep
    /// cutoff is checked with real moves.
    fn try_null_move(
        &mut self,
        node: &Node,
        pivot: Score,
        depth: Depth,
    ) -> Abortable<Option<Score>> {
        let child = self.play_null_move(node.position);
        let score = -self.test(&child, pivot.for_opponent(), depth, node.kind.of_later_child())?;
        self.rules.watch(Event::NullMove { cuts_off: score >= pivot });
        if score < pivot {
            return Ok(None);
        }
        let score = if score.is_win() { pivot } else { score };
        if node.depth.0 < self.params().null_move_verify_depth
            || self.stack.is_verifying_null_move()
        {
            return Ok(Some(score));
        }
        self.stack.set_null_move_floor(node.ply() + 1 + depth.0.max(0) as usize * 3 / 4);
        let verified = self.test(node.position, pivot, depth, NodeType::All);
        self.stack.set_null_move_floor(0);
        Ok((verified? >= pivot).then_some(score))
    }

    /// The score of a capture that passes `probcut`, first in quiescence and then at its depth.
    fn try_probcut(
        &mut self,
        node: &Node,
        pivot: Score,
        probcut: ProbCut,
    ) -> Abortable<Option<Score>> {
        let (board, raised) = (node.board(), probcut.pivot);
        let mut picker = self.picker(node.table_move);
        picker.keep(Quiets::None);
        while let Some(m) = picker.next_forcing(&self.rules, self.order, board) {
            if !board.exchange_nets(m, probcut.exchange) || !board.is_legal(m) {
                continue;
            }
            self.prefetch(node.position, Some(m));
            let child = self.play(node.position, m);
            let mut score = -self.quiesce(&child, raised.for_opponent(), true)?;
            if score >= raised && probcut.depth > Depth::HORIZON {
                score = -self.test(&child, raised.for_opponent(), probcut.depth, NodeType::All)?;
            }
            if score >= raised {
                let result = NodeResult { score, best: Some(m) };
                self.table.store(
                    &self.rules,
                    node.position,
                    node.entry(),
                    result,
                    raised,
                    probcut.depth + 1,
                );
                return Ok(Some(hedged(score, pivot, self.params().probcut_trust)));
            }
        }
        Ok(None)
    }

    /// Decides on `m`, the `number`th move of `node`, when the moves before it achieved `best`.
    #[inline(always)]
    pub fn plan_move(
        &mut self,
        node: &Node,
        picker: &mut Picker,
        m: Move,
        number: i32,
        pivot: Score,
        best: Score,
    ) -> Abortable<MovePlan> {
        let may_prune =
            self.switches().selective && move_pruning::is_allowed(self.params(), node, best);
        if may_prune && let Some(at_most) = self.prune_move(node, picker, m, number, pivot) {
            return Ok(MovePlan::Skip(at_most));
        }
        if !self.switches().extensions || !self.stack.may_extend(node.ply()) {
            return Ok(MovePlan::Search(node.depth - 1));
        }
        if Some(m) == node.table_move
            && let Some(near) = extensions::singular_pivot(self.params(), node)
        {
            let rival = self.best_rival(node, m, near)?;
            let plan = extensions::singular_plan(self.params(), node, rival, near, pivot);
            if let MovePlan::Search(depth) = plan {
                self.rules.watch(Event::Singular { extension: depth.0 + 1 - node.depth.0 });
            }
            return Ok(plan);
        }
        let is_extended = extensions::is_sound_check(self.params(), node, m);
        Ok(MovePlan::Search(node.depth - 1 + i32::from(is_extended)))
    }

    /// What `m` is worth at most, if it is to be left out. `picker` learns if the rest are, too.
    #[inline(always)]
    fn prune_move(
        &self,
        node: &Node,
        picker: &mut Picker,
        m: Move,
        number: i32,
        pivot: Score,
    ) -> Option<Score> {
        let params = self.params();
        if move_pruning::is_late(params, node, number) {
            picker.keep(Quiets::Checks);
        }
        if m.is_noisy() && !picker.is_at_losing_captures() {
            return None;
        }
        let history = self.order.history_score(params, &node.context(), m);
        let is_poor = if m.is_noisy() {
            if let Some(hope) = move_pruning::futile_capture(params, node, m, history, pivot) {
                return Some(hope);
            }
            move_pruning::gives_too_much(params, node, m, history)
        } else {
            let (depth, is_check) =
                (move_pruning::margin_depth(params, node, number), node.threats.is_check(m));
            if !is_check
                && let Some(hope) = move_pruning::futile_quiet(params, node, depth, history, pivot)
            {
                picker.keep(Quiets::Checks);
                return Some(hope);
            }
            !is_check && move_pruning::has_bad_history(params, node, history)
                || move_pruning::hangs_too_much(params, node, m, depth, history)
        };
        is_poor.then_some(-Score::INFINITY)
    }

    /// The singular test: what the moves of `node` but `m` achieve against `near`, at half the depth.
    fn best_rival(&mut self, node: &Node, m: Move, near: Score) -> Abortable<Score> {
        let kind = if node.kind == NodeType::Cut { NodeType::Cut } else { NodeType::All };
        let others =
            Node { depth: Depth((node.depth.0 - 1) / 2), excluded: Some(m), kind, ..*node };
        Ok(self.try_moves(&others, near)?.score)
    }
}
