//! MTD(f) on one root move at a time, a variant that the laboratory measures.
//!
//! A pass that fails low refutes every root move, and when the value falls, each lower pivot
//! refutes them all again. Here the bounds close on the leading move alone. The others are then
//! refuted once, and one that can't be takes the lead and gets an MTD(f) of its own.

use super::Driver;
use super::mtdf::mtdf;
use super::pivot::{PivotRule, Pivots};
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, NodeType};

impl<R: Rules> Driver<'_, '_, R> {
    pub(super) fn mtdf_by_move(
        &mut self,
        first: usize,
        guess: Score,
        rule: PivotRule,
        tolerance: i32,
    ) -> Abortable<Score> {
        let root = self.root.clone();
        let node = self.tree.open_node(&root, self.depth, NodeType::Expected);
        self.passes += 1;
        let test = |this: &mut Self, index: usize, number: i32, pivot: Score| {
            let depth = this.depth;
            let score = this.search_root_move(index, |tree, root| {
                tree.test_move(&node, root.m, number, pivot, depth - 1)
            })?;
            if score >= pivot {
                this.moves.promote(index, first, score, depth);
            }
            Ok(score)
        };
        let converge = |this: &mut Self, guess: Score| {
            let bounds = mtdf(guess, Pivots::new(rule), tolerance, |pivot, _| {
                this.passes += 1;
                test(this, first, 1, pivot)
            });
            bounds.map(|bounds| bounds.lower)
        };
        let mut value = converge(self, guess)?;
        for (index, number) in self.moves.candidates(first).zip(1..).skip(1) {
            let pivot = value + 1 + if value.is_decisive() { 0 } else { tolerance / 2 };
            let score = test(self, index, number, pivot)?;
            if score >= pivot {
                value = converge(self, score)?;
            }
        }
        self.moves.sort_after(first);
        Ok(value)
    }
}
