//! MTD(f) on one root move at a time, a variant that the laboratory measures.
//!
//! A pass that fails low refutes every root move, and when the value falls, each lower pivot
//! refutes them all again. Here the bounds close on the leading move alone. The others are then
//! refuted once, and one that can't be takes the lead and gets an MTD(f) of its own.

use crate::score::{BoundType, Score};
use crate::search::mtdf::{Pivot, PivotRule, Pivots, Reason, mtdf};
use crate::search::root::Driver;
use crate::search::rules::{Question, Rules};
use crate::search::tree::{Abortable, Node, NodeType};

impl<R: Rules> Driver<'_, R> {
    pub(super) fn mtdf_by_move(
        &mut self,
        guess: Score,
        rule: PivotRule,
        tolerance: i32,
    ) -> Abortable<Score> {
        let root = self.root.clone();
        let node = self.tree.main_node(&root, self.depth, NodeType::Expected);
        let test = |this: &mut Self, index: usize, number: i32, pivot: Score| {
            let score = this.test_root_move(&Node { pivot, ..node }, index, number)?;
            if score >= pivot {
                this.moves.promote(index, 0, score, node.depth);
            }
            Ok(score)
        };
        let converge = |this: &mut Self, guess: Score| {
            let bounds = mtdf(Pivots::new(rule, guess, tolerance), |pivot, _| {
                let start = this.tree.nodes();
                let score = test(this, 0, 1, pivot.score)?;
                let bound_type = BoundType::of_test(score, pivot.score);
                this.note_root_search(Question::Pivot(pivot), bound_type, score, start);
                Ok(score)
            });
            bounds.map(|bounds| bounds.lower)
        };
        let above = |value: Score| value + 1 + if value.is_decisive() { 0 } else { tolerance / 2 };
        let mut value = converge(self, guess)?;
        let start = self.tree.nodes();
        for (index, number) in self.moves.candidates(0).zip(1..).skip(1) {
            let pivot = above(value);
            let score = test(self, index, number, pivot)?;
            if score >= pivot {
                value = converge(self, score)?;
            }
        }
        self.moves.sort_after(0);
        // The sweep over the other moves counts as one pass.
        let question = Question::Pivot(Pivot { score: above(value), reason: Reason::Rivals });
        self.note_root_search(question, BoundType::Upper, value, start);
        Ok(value)
    }
}
