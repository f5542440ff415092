//! The baselines that MTD(f) is measured against, and the only wide windows in the program.
//!
//! Every zero-window node under them is the tree's own test, and their own nodes use the same
//! TT, ordering, pruning and reductions, with the usual care of PV nodes: no cutoff from the
//! TT, no pruning of the whole node, and smaller reductions.

mod negascout;

use super::rules::Rules;
use super::tree::{Node, NodeResult, Tree};
use crate::score::{BoundType, Score};
use crate::tt::{Bound, Entry};

/// Only values strictly between `alpha` and `beta` are found exactly.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub alpha: Score,
    pub beta: Score,
}

impl Window {
    /// The same window as the opponent sees it.
    fn reversed(self) -> Window {
        Window { alpha: -self.beta, beta: -self.alpha }
    }

    fn contains(self, score: Score) -> bool {
        self.alpha < score && score < self.beta
    }

    /// What kind of result `score` is.
    pub fn bound_type(self, score: Score) -> BoundType {
        if self.contains(score) { BoundType::Exact } else { BoundType::of_test(score, self.beta) }
    }
}

/// A search of the tree with wide windows.
pub struct WideSearch<'t, 'a, R: Rules> {
    pub tree: &'t mut Tree<'a, R>,
    /// NegaScout tests later moves with a zero window first. Plain alpha-beta does not.
    pub scouts: bool,
}

impl<R: Rules> WideSearch<'_, '_, R> {
    /// A result that needs no search. In play, a PV node takes none from the TT.
    fn known_score(&self, node: &Node, window: Window) -> Option<Score> {
        let (tree, trusts_tt) = (&*self.tree, !self.tree.switches().selective);
        let known = |pivot| {
            let stored = tree.tt_cutoff(&Node { pivot, ..*node }).filter(|_| trusts_tt);
            tree.answer_by_rules(node.position, pivot).or(stored)
        };
        let Entry { lower, upper, .. } = node.entry;
        let is_exact = lower == upper && lower.depth == node.depth && trusts_tt;
        tree.terminal_score(node.position)
            .or_else(|| known(window.beta).filter(|&score| score >= window.beta))
            .or_else(|| known(window.alpha + 1).filter(|&score| score <= window.alpha))
            .or_else(|| is_exact.then_some(lower.score))
    }

    /// A value inside the window is stored as both bounds at once.
    fn store(&self, mut node: Node, result: NodeResult, window: Window) {
        if window.contains(result.score) {
            node.entry.set_upper(Bound { score: result.score, depth: node.depth });
        }
        self.tree.store(&Node { pivot: window.alpha + 1, ..node }, result);
    }
}
