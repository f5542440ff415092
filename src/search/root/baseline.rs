//! The root of the baselines, which have a window where MTD(f) has a pivot.

use super::Driver;
use crate::score::Score;
use crate::search::baseline::{WideSearch, Window};
use crate::search::rules::{Question, Rules};
use crate::search::tree::{Abortable, NodeType};

impl<R: Rules> Driver<'_, R> {
    /// The value of the root moves from `first` on, by NegaScout if it `scouts` and otherwise by
    /// alpha-beta, starting with a window of `width` either side of `guess`. Where the window fails it
    /// is widened, and after a fail-low its top comes down as well.
    pub fn search_wide(
        &mut self,
        first: usize,
        guess: Score,
        scouts: bool,
        mut width: i32,
    ) -> Abortable<Score> {
        let clamped = |score: Score| score.clamp(-Score::INFINITY, Score::INFINITY);
        let mut window = Window { alpha: clamped(guess - width), beta: clamped(guess + width) };
        loop {
            let score = self.search_window(first, scouts, window)?;
            width += width / 2 + 1;
            if score <= window.alpha {
                window.beta = window.alpha.midpoint(window.beta);
                window.alpha = clamped(score - width);
            } else if score >= window.beta {
                window.beta = clamped(score + width);
            } else {
                return Ok(score);
            }
        }
    }

    /// Searches the candidates for the place `first` until one fails high. A move that does not
    /// fail low takes that place.
    fn search_window(&mut self, first: usize, scouts: bool, opened: Window) -> Abortable<Score> {
        let (root, depth, start) = (self.root.clone(), self.depth, self.tree.nodes());
        let mut node = self.tree.main_node(&root, depth, NodeType::Pv);
        let mut best = -Score::INFINITY;
        for (index, number) in self.moves.candidates(first).zip(1..) {
            let window = Window { alpha: opened.alpha.max(best), ..opened };
            node.pivot = window.alpha + 1;
            let score = self.search_root_move(&node, index, number, |tree, planned| {
                WideSearch { tree, scouts }.search_move(&node, planned, window)
            })?;
            best = best.max(score);
            if score > window.alpha {
                self.moves.promote(index, first, score, depth);
            }
            if score >= window.beta {
                break;
            }
        }
        self.moves.sort_after(first);
        let outcome = opened.bound_type(best);
        self.note_root_search(Question::Window(opened.alpha, opened.beta), outcome, best, start);
        if first == 0 {
            self.announce(outcome, best);
        }
        Ok(best)
    }
}
