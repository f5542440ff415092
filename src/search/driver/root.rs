//! The root, unrolled: its moves keep their order and their results from pass to pass.

use super::Driver;
use crate::board::{Move, PackedMove};
use crate::depth::Depth;
use crate::score::{BoundType, Score};
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Node, NodeType, Position, Tree};

#[derive(Clone, Copy, Debug)]
pub struct RootMove {
    pub m: Move,
    /// The last lower bound proved for this move, and the depth of that pass.
    pub score: Score,
    pub depth: Depth,
    /// The nodes spent under it.
    pub nodes: u64,
}

/// The root moves, best first. A move only gets ahead by failing high, so the first is always the
/// one to play.
pub struct RootMoves(Vec<RootMove>);

impl RootMoves {
    /// `moves`, in the order that any other node would try them.
    pub fn new<R: Rules>(tree: &mut Tree<R>, root: &Position, moves: &[Move]) -> RootMoves {
        let node = tree.open_node(root, Depth::ONE, NodeType::Expected);
        let mut picker = tree.picker(node.table_move());
        let ordered = std::iter::from_fn(|| tree.next_move(&mut picker, &node));
        let unsearched = |m| RootMove { m, score: Score::DRAW, depth: Depth::HORIZON, nodes: 0 };
        RootMoves(ordered.filter(|m| moves.contains(m)).map(unsearched).collect())
    }

    pub fn all(&self) -> &[RootMove] {
        &self.0
    }

    pub fn best(&self) -> RootMove {
        self.0[0]
    }

    pub fn index_of(&self, m: PackedMove) -> Option<usize> {
        self.0.iter().position(|root| root.m.packed() == m)
    }

    /// The move at `index` has proved `score`, and takes the place `first`.
    pub fn promote(&mut self, index: usize, first: usize, score: Score, depth: Depth) {
        self.0[index] = RootMove { score, depth, ..self.0[index] };
        self.0[first..=index].rotate_right(1);
    }

    /// Orders the first `count` moves by their scores.
    pub fn sort_best(&mut self, count: usize) {
        self.0[..count].sort_by_key(|root| -root.score);
    }

    /// Orders the moves behind `first`: those that lately led, then those hardest to refute.
    pub fn sort_after(&mut self, first: usize) {
        self.0[first + 1..].sort_by_key(|root| std::cmp::Reverse((root.depth, root.nodes)));
    }
}

impl<'a, R: Rules> Driver<'a, '_, R> {
    /// One pass of MTD(f): the zero-window test of the root moves from `first` on.
    pub(super) fn test_root(&mut self, first: usize, pivot: Score) -> Abortable<Score> {
        self.search_root(first, NodeType::Expected, |tree, node, m, number| {
            let score = tree.test_move(node, m, number, pivot, node.depth() - 1)?;
            Ok((score, if score >= pivot { BoundType::Lower } else { BoundType::Upper }))
        })
    }

    /// Gives each root move from `first` on to `search`, with its number, until one fails high. A
    /// move that does not fail low becomes the first of them. Returns the best score.
    pub(super) fn search_root(
        &mut self,
        first: usize,
        kind: NodeType,
        mut search: impl FnMut(&mut Tree<'a, R>, &Node, Move, i32) -> Abortable<(Score, BoundType)>,
    ) -> Abortable<Score> {
        let root = self.root.clone();
        let node = self.tree.open_node(&root, self.depth, kind);
        let mut best = -Score::INFINITY;
        self.passes += 1;
        for (index, number) in (first..self.moves.all().len()).zip(1..) {
            let (score, bound_type) =
                self.search_root_move(index, |tree, m| search(tree, &node, m, number))?;
            best = best.max(score);
            if bound_type != BoundType::Upper {
                self.moves.promote(index, first, score, self.depth);
            }
            if bound_type == BoundType::Lower {
                break;
            }
        }
        self.moves.sort_after(first);
        Ok(best)
    }

    /// Runs `search` on the root move at `index`, and counts the nodes spent under it.
    pub(super) fn search_root_move<T>(
        &mut self,
        index: usize,
        search: impl FnOnce(&mut Tree<'a, R>, Move) -> Abortable<T>,
    ) -> Abortable<T> {
        let (m, before) = (self.moves.0[index].m, self.tree.counts().nodes);
        self.tree.order().release_pickers();
        self.supervisor.report_current_move(m, index + 1);
        let result = search(&mut self.tree, m);
        self.moves.0[index].nodes += self.tree.counts().nodes - before;
        result
    }
}
