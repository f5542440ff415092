//! Quiescence under a wide window. It searches the same moves as the tree's own quiescence.

use super::{WideSearch, Window};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::ordering::Quiets;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, NodeResult, NodeType, Position};

impl<R: Rules> WideSearch<'_, '_, R> {
    pub(super) fn quiesce(
        &mut self,
        position: &Position,
        opened: Window,
        is_leaf: bool,
    ) -> Abortable<Score> {
        self.tree.poll()?;
        let entry = self.tree.probe(position);
        if let Some(score) = self.known_score(position, &entry, opened, Depth::HORIZON) {
            return Ok(score);
        }
        self.tree.count_leaf(is_leaf);
        let searches = self.tree.switches().quiescence;
        let evades = searches && position.board().in_check();
        let node = self.tree.bare_node(position, entry, None, Depth::HORIZON, NodeType::All);
        let (stand_pat, mut picker) = if evades {
            (Score::mated_at(position.ply()), self.tree.picker(node.table_move()))
        } else {
            let eval = self.tree.evaluate(position);
            (self.tree.stand_pat(eval, &entry), self.tree.forcing_picker(position, &entry, is_leaf))
        };
        let mut result = NodeResult { score: stand_pat, best: None };
        while searches && result.score < opened.beta {
            let next = if evades {
                self.tree.next_move(&mut picker, &node)
            } else {
                self.tree.next_forcing_move(&mut picker, position)
            };
            let Some(m) = next else { break };
            let window = Window { alpha: opened.alpha.max(result.score), ..opened };
            let score = match self.tree.prune_forcing_move(position, m, stand_pat, window.alpha + 1)
            {
                Some(at_most) if !evades => at_most,
                _ => {
                    let child = self.tree.play(position, m);
                    self.tree.count_past_horizon();
                    -self.quiesce(&child, window.reversed(), false)?
                }
            };
            result.score = result.score.max(score);
            result.best = if score > window.alpha { Some(m) } else { result.best };
            if evades && self.tree.has_escaped(position, result.score) {
                picker.keep(Quiets::None);
            }
        }
        if self.tree.stores_past_horizon(is_leaf) {
            self.store(position, entry, result, opened, Depth::HORIZON);
        }
        Ok(result.score)
    }
}
