//! The PV nodes of NegaScout and of plain alpha-beta, before the horizon and past it.

use super::{WideSearch, Window};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::node::MoveLoop;
use crate::search::quiescence::ForcingMoves;
use crate::search::rules::{Event, Rules};
use crate::search::tree::{Abortable, Node, NodeResult, NodeType, PlannedMove, Position};

impl<R: Rules> WideSearch<'_, '_, R> {
    /// The value of the `planned` move of `node`.
    pub fn search_move(
        &mut self,
        node: &Node,
        planned: PlannedMove,
        window: Window,
    ) -> Abortable<Score> {
        self.tree.stack.frames[node.ply()].number = planned.number;
        let (child, mut depth) = (self.tree.play(node.position, planned.m), planned.depth);
        if planned.number > 1 && self.scouts {
            let score;
            (score, depth) = self.tree.test_late_move(node, &child, planned)?;
            // In play, even a move that clears beta is searched again with the care of a PV node.
            if score <= window.alpha || score >= window.beta && self.tree.switches().is_exact() {
                return Ok(score);
            }
        }
        Ok(-self.search(&child, window.reversed(), depth)?)
    }

    fn search(&mut self, position: &Position, window: Window, depth: Depth) -> Abortable<Score> {
        if depth <= Depth::HORIZON {
            return self.quiesce(position, window, true);
        }
        self.tree.meter.poll()?;
        let node = Node { depth, ..self.tree.node(position, self.tree.probe(position)) };
        let known = self.known_score(&node, window);
        if let Some(score) = known.or_else(|| self.tree.tablebase_score(position)) {
            return Ok(score);
        }
        let mut node = self.tree.main_node(position, depth, NodeType::Pv);
        self.tree.internal_iterative_reduction(&mut node);
        let result = self.search_moves(&node, window)?;
        let draw = window.beta.min(Score::DRAW);
        if result.score < draw && self.tree.desperado_check(&node, draw)?.is_some() {
            return Ok(Score::DRAW);
        }
        // An exact value corrects the evaluation in either direction.
        let is_above_eval = window.contains(result.score) && Some(result.score) > node.eval;
        node.pivot = if is_above_eval { result.score } else { window.beta };
        self.tree.update_correction(&node, result);
        self.store(Node { depth, ..node }, result, window);
        Ok(result.score)
    }

    fn search_moves(&mut self, node: &Node, mut window: Window) -> Abortable<NodeResult> {
        let (mut node, mut moves, mut best) = (*node, MoveLoop::new(self.tree, node), None);
        while moves.best < window.beta {
            node.pivot = window.alpha + 1;
            let Some(planned) = self.tree.next_move(&node, &mut moves)? else { break };
            let score = self.search_move(&node, planned, window)?;
            moves.best = moves.best.max(score);
            if score > window.alpha {
                (window.alpha, best) = (score, Some(planned.m));
            } else {
                moves.tried.try_push(planned.m).ok();
            }
        }
        match best {
            Some(best) => self.tree.record_cutoff(&node, best, &moves.tried),
            None if moves.number == 0 => moves.best = node.position.score_without_moves(),
            None => self.tree.record_fail_low(&node, moves.best),
        }
        Ok(NodeResult { score: moves.best, best })
    }

    /// Quiescence under a wide window.
    fn quiesce(&mut self, position: &Position, opened: Window, is_leaf: bool) -> Abortable<Score> {
        self.tree.meter.poll()?;
        let mut node = self.tree.node(position, self.tree.probe(position));
        if let Some(score) = self.known_score(&node, opened) {
            return Ok(score);
        }
        if is_leaf {
            self.tree.rules.watch(Event::Leaf);
        }
        node.eval = self.tree.evaluate(position).map(|eval| eval.score);
        let mut moves = ForcingMoves::new(self.tree, &node, is_leaf);
        let mut result = NodeResult { score: moves.stand_pat, best: None };
        while result.score < opened.beta {
            let window = Window { alpha: opened.alpha.max(result.score), ..opened };
            node.pivot = window.alpha + 1;
            let Some(m) = moves.next(self.tree, &node, result.score) else { break };
            let child = self.tree.play(position, m);
            self.tree.rules.watch(Event::PastHorizon);
            let score = -self.quiesce(&child, window.reversed(), false)?;
            result.score = result.score.max(score);
            result.best = if score > window.alpha { Some(m) } else { result.best };
        }
        if self.tree.switches().stores_at_horizon(is_leaf) {
            self.store(node, result, opened);
        }
        Ok(result.score)
    }
}
