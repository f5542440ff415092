//! The root, unrolled: its moves keep their order and their results from pass to pass.

use super::node::{Kind, Node, Spot};
use super::report::Event;
use super::rules::Rules;
use super::{Outcome, Searcher};
use crate::board::{Board, Move};
use crate::depth::Depth;
use crate::score::Score;

#[derive(Clone, Copy, Debug)]
pub struct RootMove {
    pub m: Move,
    /// The last lower bound proved for this move, and the depth of that pass.
    pub score: Score,
    pub depth: Depth,
    /// Nodes spent under it.
    pub effort: u64,
}

pub struct Root {
    pub spot: Spot,
    /// Best first. A move only gets ahead by failing high, so the first is always the one to play.
    pub moves: Vec<RootMove>,
}

impl Root {
    pub fn new(board: &Board, moves: &[Move]) -> Root {
        let unsearched = |&m| RootMove { m, score: Score::DRAW, depth: Depth::HORIZON, effort: 0 };
        Root { spot: Spot::root(board), moves: moves.iter().map(unsearched).collect() }
    }

    /// The move at `index` has proved `score`, and takes the place `first`.
    pub fn promote(&mut self, index: usize, first: usize, score: Score, depth: Depth) {
        self.moves[index] = RootMove { score, depth, ..self.moves[index] };
        self.moves[first..=index].rotate_right(1);
    }

    /// Orders the moves behind `first`: those that lately led, then those hardest to refute.
    pub fn sort_after(&mut self, first: usize) {
        self.moves[first + 1..].sort_by_key(|root| std::cmp::Reverse((root.depth, root.effort)));
    }
}

impl<R: Rules> Searcher<'_, R> {
    /// Puts the root moves in the order that any other node would try them.
    pub(super) fn order_root(&mut self) {
        let spot = self.root.spot.clone();
        let node = self.root_node(&spot, self.iteration);
        let (mut picker, mut place) = (self.picker(node.table_move), 0);
        while let Some(m) = self.pick(&mut picker, &node) {
            if let Some(index) = self.root.moves.iter().position(|root| root.m == m) {
                self.root.moves.swap(place, index);
                place += 1;
            }
        }
    }

    /// A node whose moves are searched to `depth` whatever the table says.
    pub(super) fn root_node<'s>(&mut self, spot: &'s Spot, depth: Depth) -> Node<'s> {
        let node = self.node(spot, self.probe(spot), self.static_eval(spot), depth, Kind::Expected);
        Node { threats: spot.board.threats(), ..node }
    }

    pub(super) fn begin_pass<'s>(&mut self, spot: &'s Spot) -> Node<'s> {
        self.counts.passes += 1;
        self.root_node(spot, self.iteration)
    }

    /// One pass: [`Searcher::test`] of the root moves from `first` on. A move that fails high
    /// becomes the first of them; a pass that fails low names no move.
    pub(super) fn pass_over_root(&mut self, first: usize, pivot: Score) -> Outcome<Score> {
        let spot = self.root.spot.clone();
        let node = self.begin_pass(&spot);
        let mut best = -Score::INFINITY;
        for (index, number) in (first..self.root.moves.len()).zip(1..) {
            let score = self.on_root_move(index, |this, m| {
                this.test_move(&node, m, number, pivot, node.depth - 1)
            })?;
            best = best.max(score);
            if score >= pivot {
                self.root.promote(index, first, score, node.depth);
                break;
            }
        }
        self.root.sort_after(first);
        Ok(best)
    }

    /// Runs `search` on the root move at `index`, and books the effort.
    pub(super) fn on_root_move(
        &mut self,
        index: usize,
        search: impl FnOnce(&mut Self, Move) -> Outcome<Score>,
    ) -> Outcome<Score> {
        let (m, before) = (self.root.moves[index].m, self.counts.nodes);
        self.memory.moves.clear();
        if self.watch.is_time_to_speak() {
            (self.observer)(Event::CurrentMove { depth: self.iteration, m, number: index + 1 });
        }
        let score = search(self, m);
        self.root.moves[index].effort += self.counts.nodes - before;
        score
    }
}
