//! The zero-window test with memory: the only search that MTD(f) needs.

use super::selectivity::reductions::{self, Candidate};
use super::{Abortable, MovePlan, Node, NodeResult, NodeType, Position, Tree, TriedMoves};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::rules::Rules;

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
        self.meter.poll()?;

        // Draws, and mate-distance pruning.
        if let Some(score) = self.answer_by_rules(position, pivot) {
            return Ok(score);
        }

        // Transposition table and tablebase probes.
        let entry = self.probe(position);
        let stored = self.table.cutoff(&self.rules, position, &entry, pivot, depth, kind);
        if let Some(score) = stored.or_else(|| self.tablebase_cutoff(position, pivot)) {
            return Ok(score);
        }

        // Static evaluation.
        let mut node = self.open_node(position, entry, pivot, depth, kind);

        // Reverse futility pruning, razoring and null-move pruning.
        if let Some(score) = self.prune_node(&node, pivot)? {
            return Ok(score);
        }

        // Internal iterative reduction, and the move loop.
        self.reduce_without_table_move(&mut node);
        let result = self.try_moves(&node, pivot)?;

        // Correction history, and the transposition table store.
        self.update_correction(&node, result, pivot);
        self.table.store(&self.rules, position, node.entry, result, pivot, depth);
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
            return Ok(-self.test(
                &child,
                pivot.for_opponent(),
                depth,
                node.kind.of_first_child(),
            )?);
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
        if self.switches().reductions && node.depth >= Depth(3) {
            let history = self.order.history_score(&node.context(), m);
            let (gives_check, refuted) = (child.board.in_check(), self.stack[child.ply].cutoffs);
            let candidate = Candidate { m, number, history, gives_check, refuted };
            let reduction = reductions::late_move_reduction(self.params(), node, candidate);
            let reduced = (depth - reduction).max(Depth::ONE);
            if reduced < depth {
                self.stack[node.ply()].reduction = depth.0 - reduced.0;
                let result = self.test(child, pivot.for_opponent(), reduced, NodeType::Cut);
                self.stack[node.ply()].reduction = 0;
                if -result? < pivot {
                    return Ok(-result?);
                }
            }
        }
        Ok(-self.test(child, pivot.for_opponent(), depth, node.kind.of_later_child())?)
    }
}
