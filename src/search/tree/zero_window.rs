//! The zero-window test with memory: the only search that MTD(f) needs.

use super::{Abortable, MovePlan, Node, NodeResult, NodeType, Position, Tree, TriedMoves};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// Is the value of `position`, searched to `depth`, at least `pivot`?
    ///
    /// A result below `pivot` is an upper pivot: the value is at most that. A result at or above
    /// `pivot` is a lower pivot: the value is at least that. With exact rules these are proofs
    /// about the minimax value. With pruning they are good evidence, except that a mate is never
    /// claimed without proof.
    pub(super) fn test(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Abortable<Score> {
        if depth <= Depth::HORIZON {
            return self.quiesce(position, pivot, true);
        }
        self.poll()?;
        if let Some(score) = self.answer_by_rules(position, pivot) {
            return Ok(score);
        }
        // These fill the wait for the table's memory. The network costs more than that wait, so it
        // is only asked if the table has no answer.
        let threats = position.board.threats();
        let early_eval = (!self.switches().network).then(|| self.static_eval(position));
        let entry = self.probe(position);
        if let Some(score) = self.table_cutoff(position, &entry, pivot, depth)
            && !(kind == NodeType::Expected && self.doubts_on_expected_line(score))
        {
            return Ok(score);
        }
        if let Some(score) = self.tablebase_cutoff(position, pivot) {
            return Ok(score);
        }

        let eval =
            early_eval.unwrap_or_else(|| self.static_eval_near(position, pivot, depth, kind));
        let mut node = self.bare_node(position, entry, eval, depth, kind);
        self.complete_node(&mut node, threats);
        self.learn_from_gain(&node);
        self.revise_reduction(&mut node);
        if let Some(score) = self.prune_node(&node, pivot)? {
            return Ok(score);
        }
        self.reduce_without_table_move(&mut node);
        let result = self.try_moves(&node, pivot)?;
        self.update_correction(&node, result, pivot);
        self.store(position, node.entry, result, pivot, depth);
        Ok(result.score)
    }

    /// Tries the moves of `node` until one reaches `pivot`.
    pub fn try_moves(&mut self, node: &Node, pivot: Score) -> Abortable<NodeResult> {
        let mut picker = self.picker(node.table_move);
        let mut tried = TriedMoves::new();
        let (mut best, mut number) = (-Score::INFINITY, 0);
        while let Some(m) = self.next_move(&mut picker, node) {
            if Some(m) == node.excluded {
                continue;
            }
            number += 1;
            let depth = match self.plan_move(node, &mut picker, m, number, pivot, best)? {
                MovePlan::Search(depth) => depth,
                MovePlan::Skip(at_most) => {
                    best = best.max(at_most);
                    continue;
                }
                MovePlan::Cutoff(score) => return Ok(NodeResult { score, best: None }),
            };
            let score = self.test_move(node, m, number, pivot, depth)?;
            if score >= pivot {
                self.record_cutoff(node, m, &tried);
                return Ok(NodeResult { score, best: Some(m) });
            }
            best = best.max(score);
            tried.try_push(m).ok();
        }
        match (number, node.excluded) {
            (0, None) => best = node.position.score_without_moves(),
            (0, Some(_)) => best = pivot - 1,
            (_, None) => self.record_fail_low(node),
            _ => {}
        }
        Ok(NodeResult { score: best, best: None })
    }

    /// Does `m`, the `number`th move of `node`, reach `pivot` with `depth` left after it?
    #[inline]
    pub fn test_move(
        &mut self,
        node: &Node,
        m: Move,
        number: i32,
        pivot: Score,
        depth: Depth,
    ) -> Abortable<Score> {
        self.prefetch(node.position, Some(m));
        let mut child = node.position.clone();
        self.play_onto(node.position, m, &mut child);
        if number == 1 {
            return self.test_child(&child, pivot, depth, node.kind.of_first_child());
        }
        self.test_late_move(node, &child, m, number, pivot, depth)
    }

    /// Tests a later move at reduced depth, and in full only if it reaches `pivot` there.
    #[inline]
    pub fn test_late_move(
        &mut self,
        node: &Node,
        child: &Position,
        m: Move,
        number: i32,
        pivot: Score,
        depth: Depth,
    ) -> Abortable<Score> {
        let reduced = (depth - self.late_move_reduction(node, child, m, number)).max(Depth::ONE);
        if reduced < depth {
            self.stack[node.ply()].reduction = depth.0 - reduced.0;
            let result = self.test_child(child, pivot, reduced, NodeType::Cut);
            self.stack[node.ply()].reduction = 0;
            if result? < pivot {
                return result;
            }
        }
        self.test_child(child, pivot, depth, node.kind.of_later_child())
    }

    /// [`Tree::test`] of `child`, with the pivot and the result as its parent sees them.
    #[inline(always)]
    pub(super) fn test_child(
        &mut self,
        child: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Abortable<Score> {
        Ok(-self.test(child, pivot.for_opponent(), depth, kind)?)
    }
}
