//! MTD(f) on one root move at a time.
//!
//! A pass that fails low refutes every root move, and when the value falls, each lower pivot
//! refutes them all again. Here the bounds close on the leading move alone. The others are then
//! refuted once, and one that refuses takes the lead and gets an MTD(f) of its own.

use super::mtdf::mtdf;
use super::pivot::{PivotRule, Pivots};
use super::rules::Rules;
use super::{Outcome, Searcher};
use crate::score::Score;

impl<R: Rules> Searcher<'_, R> {
    pub(super) fn move_by_move(
        &mut self,
        first: usize,
        guess: Score,
        rule: PivotRule,
        tolerance: i32,
    ) -> Outcome<Score> {
        let spot = self.root.spot.clone();
        let node = self.begin_pass(&spot);
        let depth = node.depth - 1;
        let converge = |this: &mut Self, guess: Score| {
            let bounds = mtdf(guess, Pivots::new(rule), tolerance, |pivot| {
                this.counts.passes += 1;
                let score =
                    this.on_root_move(first, |this, m| this.test_move(&node, m, 1, pivot, depth))?;
                if score >= pivot {
                    this.root.promote(first, first, score, node.depth);
                }
                Ok(score)
            });
            bounds.map(|bounds| bounds.lower)
        };
        let mut value = converge(self, guess)?;
        for (index, number) in (first + 1..self.root.moves.len()).zip(2..) {
            let bound = value + 1 + if value.is_decisive() { 0 } else { tolerance / 2 };
            let score =
                self.on_root_move(index, |this, m| this.test_move(&node, m, number, bound, depth))?;
            if score >= bound {
                self.root.promote(index, first, score, node.depth);
                value = converge(self, score)?;
            }
        }
        self.root.sort_after(first);
        Ok(value)
    }
}
