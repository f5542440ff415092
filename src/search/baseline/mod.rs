//! The baselines that MTD(f) is measured against, and the only wide windows in the program.
//!
//! Every zero-window node under them is the tree's own test, and their own nodes use the same
//! TT, ordering, pruning and reductions, with the usual care of PV nodes: no cutoff from the
//! TT, no pruning of the whole node, and smaller reductions.

mod negascout;
mod quiescence;
mod window;

pub use window::{Window, aspiration};

use super::rules::Rules;
use super::tree::{NodeResult, NodeType, Position, Tree};
use crate::depth::Depth;
use crate::score::Score;
use crate::tt::{Bound, Entry};

/// A search of the tree with wide windows.
pub struct WideSearch<'t, 'a, R: Rules> {
    tree: &'t mut Tree<'a, R>,
    /// NegaScout tests later moves with a zero window first. Plain alpha-beta does not.
    scouts: bool,
}

impl<'t, 'a, R: Rules> WideSearch<'t, 'a, R> {
    pub fn new(tree: &'t mut Tree<'a, R>, scouts: bool) -> Self {
        WideSearch { tree, scouts }
    }

    /// A result that needs no search. In play, a PV node takes none from the TT.
    fn known_score(
        &self,
        position: &Position,
        entry: &Entry,
        window: Window,
        depth: Depth,
    ) -> Option<Score> {
        let (tree, trusts_tt) = (&*self.tree, !self.tree.switches().selective);
        let known = |pivot| {
            tree.answer_by_rules(position, pivot).or_else(|| {
                let stored =
                    tree.tt.cutoff(&tree.rules, position, entry, pivot, depth, NodeType::Pv);
                stored.filter(|_| trusts_tt)
            })
        };
        let Entry { lower, upper, .. } = *entry;
        let is_exact = lower == upper && lower.depth == depth && trusts_tt;
        tree.terminal_score(position)
            .or_else(|| known(window.beta).filter(|&score| score >= window.beta))
            .or_else(|| known(window.alpha + 1).filter(|&score| score <= window.alpha))
            .or_else(|| is_exact.then_some(lower.score))
    }

    /// A value inside the window is stored as both bounds at once.
    fn store(
        &self,
        position: &Position,
        mut entry: Entry,
        result: NodeResult,
        window: Window,
        depth: Depth,
    ) {
        if window.contains(result.score) {
            entry.set_upper(Bound { score: result.score, depth });
        }
        self.tree.tt.store(&self.tree.rules, position, entry, result, window.alpha + 1, depth);
    }
}
