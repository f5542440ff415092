//! The PV nodes of NegaScout and of plain alpha-beta.

use super::{WideSearch, Window};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{
    Abortable, MovePlan, Node, NodeResult, NodeType, PlannedMove, Position, TriedMoves,
};

impl<R: Rules> WideSearch<'_, '_, R> {
    /// The value of the `planned` move of `node`.
    pub fn search_move(
        &mut self,
        node: &Node,
        planned: PlannedMove,
        window: Window,
    ) -> Abortable<Score> {
        let (child, mut depth) = (self.tree.play_planned(node, planned), planned.depth);
        if planned.number > 1 && self.scouts {
            let score;
            (score, depth) = self.tree.test_late_move(node, &child, planned, window.alpha + 1)?;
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
        let entry = self.tree.probe(position);
        let known = self.known_score(position, &entry, window, depth);
        if let Some(score) = known.or_else(|| self.tree.tablebase_score(position)) {
            return Ok(score);
        }
        let mut node = self.tree.set_up_main_node(position, depth, NodeType::Pv);
        self.tree.internal_iterative_reduction(&mut node);
        let result = self.search_moves(&node, window)?;
        let draw = window.beta.min(Score::DRAW);
        if result.score < draw && self.tree.desperado_check(&node, draw)?.is_some() {
            return Ok(Score::DRAW);
        }
        // An exact value corrects the evaluation in either direction.
        let is_above_eval = window.contains(result.score) && Some(result.score) > node.eval;
        let pivot = if is_above_eval { result.score } else { window.beta };
        self.tree.update_correction(&node, result, pivot);
        self.store(position, node.entry(), result, window, depth);
        Ok(result.score)
    }

    fn search_moves(&mut self, node: &Node, mut window: Window) -> Abortable<NodeResult> {
        let (mut picker, mut tried) = (self.tree.picker(node.tt_move), TriedMoves::new());
        let (mut result, mut number) = (NodeResult { score: -Score::INFINITY, best: None }, 0);
        while result.score < window.beta
            && let Some(m) = self.tree.next_move(&mut picker, node)
        {
            number += 1;
            let pivot = window.alpha + 1;
            let score =
                match self.tree.plan_move(node, &mut picker, m, number, pivot, result.score)? {
                    MovePlan::Search(depth) => self.search_move(
                        node,
                        PlannedMove { m, number, depth, to_beat: result.score },
                        window,
                    )?,
                    MovePlan::Skip(score) | MovePlan::Cutoff(score) => {
                        result.score = result.score.max(score);
                        continue;
                    }
                };
            result.score = result.score.max(score);
            if score > window.alpha {
                (window.alpha, result.best) = (score, Some(m));
            } else {
                tried.try_push(m).ok();
            }
        }
        match result.best {
            Some(best) => self.tree.record_cutoff(node, best, &tried),
            None if number == 0 => result.score = node.position.score_without_moves(),
            None => self.tree.record_fail_low(node, result.score),
        }
        Ok(result)
    }
}
