//! The moves of the root, which keep their order and their results from pass to pass.

use std::cmp::Reverse;
use std::ops::Range;

use crate::board::{Move, PackedMove};
use crate::depth::Depth;
use crate::score::{Bounds, Score};
use crate::search::Task;
use crate::search::ordering::Picker;
use crate::search::params::Params;
use crate::search::rules::Rules;
use crate::search::tree::{NodeType, Position, Tree};
use crate::tablebase::Ranking;

#[derive(Clone, Copy, Debug)]
pub struct RootMove {
    pub m: Move,
    /// The last lower bound proved for this move, and the depth of that pass.
    pub score: Score,
    pub depth: Depth,
    /// The nodes spent under it.
    pub nodes: u64,
    pub ranking: Ranking,
    /// The mates that have been proved. A later search may lose sight of one, when the TT has
    /// forgotten it or pruning hides it, but its result is kept within these.
    mates: Bounds,
}

impl RootMove {
    /// What is shown when the search has found `score`: the verdict of the tablebases, unless the
    /// score is a mate.
    pub fn shown(&self, score: Score) -> Score {
        self.ranking.verdict().filter(|_| score.mate_ply().is_none()).unwrap_or(score)
    }

    /// Whether this move, the best of the last iteration, is still the `leader`, and the `bounds` of the
    /// new one prove it about as good as it was.
    pub fn still_holds(&self, params: &Params, leader: Move, bounds: Bounds) -> bool {
        leader == self.m && bounds.lower >= self.score - params.time_holding_margin
    }

    pub fn has_proved_mate(&self) -> bool {
        self.mates != Bounds::OPEN
    }

    /// `score`, as far as it agrees with the mates that have been proved.
    pub fn within_proof(&self, score: Score) -> Score {
        score.max(self.mates.lower).min(self.mates.upper)
    }

    /// Notes that the move is worth `score`, if that is a mate.
    fn note_mate(&mut self, score: Score) {
        match score.mate_ply() {
            Some(_) if score.is_win() => self.mates.lower = self.mates.lower.max(score),
            Some(_) => self.mates.upper = self.mates.upper.min(score),
            None => {}
        }
        self.score = self.within_proof(self.score);
    }
}

/// The root moves, best first. A move only gets ahead by failing high, and never ahead of one that
/// the tablebases rank higher, so the first is always the one to play.
pub struct RootMoves(pub(super) Vec<RootMove>);

impl RootMoves {
    /// The moves of `task`, in the order that any other node would try them.
    pub fn new<R: Rules>(tree: &mut Tree<R>, root: &Position, task: &Task) -> RootMoves {
        let node = tree.main_node(root, Depth::ONE, NodeType::Expected);
        let mut picker = Picker::new(tree, root, node.tt_move);
        let (score, depth, mates) = (Score::DRAW, Depth::HORIZON, Bounds::OPEN);
        let unsearched = |m| {
            let index = task.moves.iter().position(|&wanted| wanted == m)?;
            let ranking = task.rankings.get(index).copied().unwrap_or_default();
            Some(RootMove { m, score, depth, nodes: 0, ranking, mates })
        };
        let ordered = std::iter::from_fn(|| picker.next(tree, &node));
        let mut moves: Vec<RootMove> = ordered.filter_map(unsearched).collect();
        moves.sort_by_key(|root| Reverse(root.ranking));
        RootMoves(moves)
    }

    pub fn all(&self) -> &[RootMove] {
        &self.0
    }

    pub fn best(&self) -> RootMove {
        self.0[0]
    }

    /// The moves that compete for the place `first`: those from there on with its ranking.
    pub fn candidates(&self, first: usize) -> Range<usize> {
        first..self.0.partition_point(|root| root.ranking >= self.0[first].ranking)
    }

    pub fn index_of(&self, m: PackedMove) -> Option<usize> {
        self.0.iter().position(|root| root.m.packed() == m)
    }

    /// The move at `index` has proved at least `score`, and takes the place `first`.
    pub fn promote(&mut self, index: usize, first: usize, score: Score, depth: Depth) {
        let root = &mut self.0[index];
        (root.score, root.depth) = (root.within_proof(score), depth);
        if score.is_win() {
            root.note_mate(score);
        }
        self.0[first..=index].rotate_right(1);
    }

    /// Notes that the best of the candidates for the place `first` has the `value` of a mate.
    pub fn note_value(&mut self, first: usize, value: Score) {
        let concerned = if value.is_win() { first..first + 1 } else { self.candidates(first) };
        self.0[concerned].iter_mut().for_each(|root| root.note_mate(value));
    }

    /// Whether every candidate for the place `first` has been proved to be mated.
    pub fn are_all_mated(&self, first: usize) -> bool {
        self.0[self.candidates(first)].iter().all(|root| root.mates.upper.is_loss())
    }

    /// Notes that the move at `first` is worth only `score`, when [`RootMoves::are_all_mated`]. The
    /// candidate that may hold out longest takes its place.
    pub fn note_shorter_loss(&mut self, first: usize, score: Score) {
        self.0[first].note_mate(score);
        let longest =
            self.candidates(first).min_by_key(|&index| Reverse(self.0[index].mates.upper));
        let longest = longest.expect("the move at `first` is a candidate");
        self.promote(longest, first, self.0[longest].mates.upper, self.0[first].depth);
    }

    /// Orders the first `count` moves by their scores. A proved mate is as safe as any win that the
    /// tablebases know.
    pub fn sort_best(&mut self, count: usize) {
        let highest = self.0[0].ranking;
        for root in self.0[..count].iter_mut().filter(|root| root.mates.lower.is_win()) {
            root.ranking = highest;
        }
        self.0[..count].sort_by_key(|root| Reverse((root.ranking, root.score)));
    }

    /// Orders the moves behind `first`: those that lately led, then those hardest to refute.
    pub fn sort_after(&mut self, first: usize) {
        self.0[first + 1..].sort_by_key(|root| Reverse((root.ranking, root.depth, root.nodes)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Game;
    use crate::search::Limits;
    use crate::search::testing::with_tree;

    #[test]
    fn a_move_holds_while_it_leads_and_has_lost_no_more_than_the_margin() {
        let params = Params { time_holding_margin: 10, ..Params::of(false) };
        let task = Task::new(Game::default(), Limits::default());
        let moves = with_tree(params, "startpos", |tree, root| RootMoves::new(tree, root, &task));
        let holds = |leader: usize, change: i32| {
            let bounds = Bounds { lower: moves.best().score + change, ..Bounds::OPEN };
            moves.best().still_holds(&params, moves.all()[leader].m, bounds)
        };
        assert!(holds(0, 50) && holds(0, -10) && !holds(0, -11) && !holds(1, 50));
    }
}
