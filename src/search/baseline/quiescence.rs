//! Quiescence under a wide window. It searches the same moves as the tree's own quiescence.

use super::{WideSearch, Window};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::quiescence::{Evasions, ForcingMoves};
use crate::search::rules::{Event, Rules};
use crate::search::tree::{Abortable, NodeResult, Position};

impl<R: Rules> WideSearch<'_, '_, R> {
    pub(super) fn quiesce(
        &mut self,
        position: &Position,
        opened: Window,
        is_leaf: bool,
    ) -> Abortable<Score> {
        self.tree.meter.poll()?;
        let entry = self.tree.probe(position);
        if let Some(score) = self.known_score(position, &entry, opened, Depth::HORIZON) {
            return Ok(score);
        }
        if is_leaf {
            self.tree.rules.watch(Event::Leaf);
        }
        let searches = self.tree.switches().quiescence;
        let mut result = NodeResult { score: Score::mated_at(position.ply), best: None };
        if searches && position.board.in_check() {
            let mut moves = Evasions::new(self.tree, position, entry);
            while result.score < opened.beta
                && let Some(m) = moves.next(self.tree, result.score)
            {
                self.search_past_horizon(position, m, opened, &mut result)?;
            }
        } else {
            let eval = self.tree.evaluate(position).score;
            let mut moves = ForcingMoves::new(self.tree, position, &entry, eval, is_leaf);
            result.score = moves.stand_pat();
            while searches && result.score < opened.beta {
                let pivot = opened.alpha.max(result.score) + 1;
                let Some(m) = moves.next(self.tree, pivot) else { break };
                self.search_past_horizon(position, m, opened, &mut result)?;
            }
        }
        if self.tree.switches().stores_at_horizon(is_leaf) {
            self.store(position, entry, result, opened, Depth::HORIZON);
        }
        Ok(result.score)
    }

    /// Searches `m` in what `result` has left of the window `opened`, and takes it into `result`.
    fn search_past_horizon(
        &mut self,
        position: &Position,
        m: Move,
        opened: Window,
        result: &mut NodeResult,
    ) -> Abortable<()> {
        let window = Window { alpha: opened.alpha.max(result.score), ..opened };
        let child = self.tree.play(position, m);
        self.tree.rules.watch(Event::PastHorizon);
        let score = -self.quiesce(&child, window.reversed(), false)?;
        result.score = result.score.max(score);
        result.best = if score > window.alpha { Some(m) } else { result.best };
        Ok(())
    }
}
