//! The zero-window test with memory: the only search that MTD(f) needs.

use super::selectivity::reductions::{self, Evidence};
use super::{
    Abortable, MovePlan, Node, NodeResult, NodeType, PlannedMove, Position, Tree, TriedMoves,
};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::rules::{Event, Rules};

impl<R: Rules> Tree<'_, R> {
    /// Is the value of `position`, searched to `depth`, at least `pivot`?
    ///
    /// A result below `pivot` is an upper bound: the value is at most that. A result at or above
    /// `pivot` is a lower bound: the value is at least that. With exact rules these are proofs
    /// about the minimax value. With pruning they are good evidence, except that a mate is never
    /// claimed without proof.
    pub(super) fn test(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Abortable<Score> {
        // Quiescence search.
        if depth <= Depth::HORIZON {
            return self.quiesce(position, pivot, true);
        }
        self.vectorized(
            #[inline(always)]
            |tree| tree.test_node(position, pivot, depth, kind),
        )
    }

    /// [`Tree::test`] before the horizon.
    #[inline(always)]
    fn test_node(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Abortable<Score> {
        self.meter.poll()?;

        // Draws, and mate-distance pruning.
        if let Some(score) = self.answer_by_rules(position, pivot) {
            return Ok(score);
        }

        // Transposition table and tablebase probes. The glance fills the wait for memory.
        let glance = self.glance(position);
        let entry = self.probe(position);
        if let Some(score) = self.table.cutoff(&self.rules, position, &entry, pivot, depth, kind) {
            self.record_table_cutoff(position, &entry, pivot, depth);
            return Ok(score);
        }
        if let Some(score) = self.tablebase_cutoff(position, pivot) {
            return Ok(score);
        }

        // Static evaluation.
        let mut node = self.open_node(position, glance, entry, depth, kind);

        // Reverse futility pruning, razoring, null-move pruning and ProbCut.
        if let Some(score) = self.prune_node(&node, pivot)? {
            return Ok(score);
        }

        // Internal iterative reduction, and the move loop.
        let depth = node.depth;
        self.reduce_without_table_move(&mut node);
        let result = self.try_moves(&node, pivot)?;

        // Correction history, and the transposition table store.
        self.update_correction(&node, result, pivot);
        let entry = self.entry_after(&node, result.score < pivot);
        self.table.store(&self.rules, position, entry, result, pivot, depth);
        Ok(result.score)
    }

    /// Tries the moves of `node` until one reaches `pivot`.
    pub fn try_moves(&mut self, node: &Node, pivot: Score) -> Abortable<NodeResult> {
        self.vectorized(
            #[inline(always)]
            |tree| tree.move_loop(node, pivot),
        )
    }

    #[inline(always)]
    fn move_loop(&mut self, node: &Node, pivot: Score) -> Abortable<NodeResult> {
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
            let score =
                self.test_move(node, PlannedMove { m, number, depth, to_beat: best }, pivot)?;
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
            (_, None) => self.record_fail_low(node, best),
            _ => {}
        }
        Ok(NodeResult { score: best, best: None })
    }

    /// Does the `planned` move of `node` reach `pivot`?
    #[inline(always)]
    pub fn test_move(
        &mut self,
        node: &Node,
        planned: PlannedMove,
        pivot: Score,
    ) -> Abortable<Score> {
        self.prefetch(node.position, Some(planned.m));
        let mut child = node.position.clone();
        self.play_onto(node.position, planned.m, &mut child);
        self.stack[node.ply()].number = planned.number;
        let mut depth = planned.depth;
        if planned.number > 1 {
            let score;
            (score, depth) = self.test_late_move(node, &child, planned, pivot)?;
            // A later move that succeeds on the expected line takes that line over.
            let confirms =
                self.params().confirms_expected_line == 1 && node.kind == NodeType::Expected;
            if score < pivot || !confirms {
                return Ok(score);
            }
        } else if self.params().first_move_most > 0
            && self.switches().reductions
            && !node.kind.is_on_main_line()
        {
            let reduction = self.reduction(node, &child, planned, pivot);
            depth = reductions::first_move_depth(self.params(), node, planned, reduction);
        }
        Ok(-self.test(&child, pivot.for_opponent(), depth, node.kind.of_first_child())?)
    }

    /// Late-move reductions: tests a later move, which leads to `child`, at less depth, and again
    /// only if it reaches `pivot` there. Returns its score, and the depth that it has earned.
    #[inline(always)]
    pub fn test_late_move(
        &mut self,
        node: &Node,
        child: &Position,
        planned: PlannedMove,
        pivot: Score,
    ) -> Abortable<(Score, Depth)> {
        let (mut depth, ply) = (planned.depth, node.ply());
        if self.switches().reductions && node.depth.0 >= self.params().reduction_depth {
            let reduction = self.reduction(node, child, planned, pivot);
            let most = if self.stack.may_extend(ply) { Depth::MAX } else { depth };
            let reduced =
                reductions::late_move_depth(self.params(), node, depth, reduction).min(most);
            self.rules.watch(Event::LateMove { reduction: depth.0 - reduced.0 });
            let kind = if reduced == depth { node.kind.of_later_child() } else { NodeType::Cut };
            self.stack[ply].reduction = reduction;
            let result = self.test(child, pivot.for_opponent(), reduced, kind);
            self.stack[ply].reduction = 0;
            let score = -result?;
            if score < pivot {
                return Ok((score, depth));
            }
            depth = reductions::research_depth(self.params(), node, planned, score).min(most);
            if depth <= reduced {
                return Ok((score, depth));
            }
        }
        Ok((-self.test(child, pivot.for_opponent(), depth, node.kind.of_later_child())?, depth))
    }

    #[inline(always)]
    fn reduction(&self, node: &Node, child: &Position, planned: PlannedMove, pivot: Score) -> i32 {
        let evidence = Evidence {
            history: self.order.history_score(self.params(), &node.context(), planned.m),
            gives_check: child.board.in_check(),
            refuted: self.stack[child.ply].cutoffs,
        };
        reductions::reduction(self.params(), node, planned, evidence, pivot)
    }
}
