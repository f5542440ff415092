//! The root, unrolled: one pass over its moves.

use super::Driver;
use super::audit::RootSearch;
use super::root_moves::RootMove;
use crate::score::{BoundType, Score};
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Node, NodeType, Tree};

impl<'a, R: Rules> Driver<'a, '_, R> {
    /// One pass of MTD(f): the zero-window test of the root moves from `first` on.
    pub(super) fn test_root(&mut self, first: usize, pivot: Score) -> Abortable<Score> {
        self.search_root(first, NodeType::Expected, |tree, node, root, number| {
            let score =
                root.within_proof(tree.test_move(node, root.m, number, pivot, node.depth() - 1)?);
            Ok((score, if score >= pivot { BoundType::Lower } else { BoundType::Upper }))
        })
    }

    /// Gives each candidate for the place `first` to `search`, with its number, until one fails high. A
    /// move that does not fail low becomes the first of them. Returns the best score.
    pub(super) fn search_root(
        &mut self,
        first: usize,
        kind: NodeType,
        mut search: impl FnMut(&mut Tree<'a, R>, &Node, RootMove, i32) -> Abortable<(Score, BoundType)>,
    ) -> Abortable<Score> {
        let root = self.root.clone();
        let node = self.tree.open_node(&root, self.depth, kind);
        let (mut best, mut outcome) = (-Score::INFINITY, BoundType::Upper);
        let nodes_before = self.tree.counts().nodes;
        self.passes += 1;
        for (index, number) in self.moves.candidates(first).zip(1..) {
            let (score, bound_type) =
                self.search_root_move(index, |tree, root| search(tree, &node, root, number))?;
            best = best.max(score);
            if bound_type != BoundType::Upper {
                self.moves.promote(index, first, score, self.depth);
                outcome = bound_type;
            }
            if bound_type == BoundType::Lower {
                break;
            }
        }
        self.moves.sort_after(first);
        if let Some(log) = &mut self.log {
            let nodes = self.tree.counts().nodes - nodes_before;
            log.push(RootSearch { depth: self.depth, bound_type: outcome, score: best, nodes });
        }
        Ok(best)
    }

    /// Runs `search` on the root move at `index`, and counts the nodes spent under it.
    pub(super) fn search_root_move<T>(
        &mut self,
        index: usize,
        search: impl FnOnce(&mut Tree<'a, R>, RootMove) -> Abortable<T>,
    ) -> Abortable<T> {
        let (root, before) = (self.moves.all()[index], self.tree.counts().nodes);
        self.tree.order().release_pickers();
        self.supervisor.report_current_move(root.m, index + 1);
        let result = search(&mut self.tree, root);
        self.moves.add_nodes(index, self.tree.counts().nodes - before);
        result
    }
}
