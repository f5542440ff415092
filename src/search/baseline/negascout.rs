//! The PV nodes of NegaScout and of plain alpha-beta.

use super::{WideSearch, Window};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, MovePlan, Node, NodeResult, NodeType, Position, TriedMoves};

impl<R: Rules> WideSearch<'_, '_, R> {
    /// The value of `m`, the `number`th move of `node`, with `depth` left after it.
    pub fn search_move(
        &mut self,
        node: &Node,
        m: Move,
        number: i32,
        window: Window,
        depth: Depth,
    ) -> Abortable<Score> {
        let child = self.tree.play(node.position(), m);
        if number > 1 && self.scouts {
            let score =
                self.tree.test_late_move(node, &child, m, number, window.alpha + 1, depth)?;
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
        self.tree.meter().poll()?;
        let entry = self.tree.probe(position);
        let known = self.known_score(position, &entry, window, depth);
        if let Some(score) = known.or_else(|| self.tree.tablebase_score(position)) {
            return Ok(score);
        }
        let mut node = self.tree.open_main_node(position, depth, NodeType::Pv);
        self.tree.reduce_without_table_move(&mut node);
        let result = self.search_moves(&node, window)?;
        // An exact value corrects the evaluation in either direction.
        let is_above_eval = window.contains(result.score) && Some(result.score) > node.eval();
        let pivot = if is_above_eval { result.score } else { window.beta };
        self.tree.update_correction(&node, result, pivot);
        self.store(position, entry, result, window, depth);
        Ok(result.score)
    }

    fn search_moves(&mut self, node: &Node, mut window: Window) -> Abortable<NodeResult> {
        let (mut picker, mut tried) = (self.tree.picker(node.table_move()), TriedMoves::new());
        let (mut result, mut number) = (NodeResult { score: -Score::INFINITY, best: None }, 0);
        while result.score < window.beta
            && let Some(m) = self.tree.next_move(&mut picker, node)
        {
            number += 1;
            let pivot = window.alpha + 1;
            let score =
                match self.tree.plan_move(node, &mut picker, m, number, pivot, result.score)? {
                    MovePlan::Search(depth) => self.search_move(node, m, number, window, depth)?,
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
            None if number == 0 => result.score = node.position().score_without_moves(),
            None => self.tree.record_fail_low(node),
        }
        Ok(result)
    }
}
