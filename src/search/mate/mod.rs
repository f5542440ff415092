//! `go mate`: one zero-window test, "is there a mate by this ply?", with nothing pruned.
//!
//! The answer is yes or no, so it needs no evaluation. The prover runs in turns with the ordinary
//! search, which supplies a move if there is no mate and often finds long mates first.

mod prover;

pub use prover::mate_in_one;

use super::rules::Rules;
use super::tree::{Position, Tree};
use crate::board::Move;
use crate::depth::{MAX_PLY, Ply};
use crate::score::Score;
use prover::Prover;

/// In all, the prover may spend this many times the nodes of the ordinary search.
const TURN_RATIO: u64 = 8;

/// How far the search for a mate has come.
pub struct MateSearch {
    /// The longest mate of interest, in moves.
    wanted: u32,
    /// There is no mate in this many moves or fewer.
    refuted: u32,
    /// The nodes that the prover has spent.
    nodes: u64,
}

impl MateSearch {
    pub fn new(wanted: u32) -> MateSearch {
        MateSearch { wanted: wanted.min(MAX_PLY as u32 / 2), refuted: 0, nodes: 0 }
    }

    /// Looks for a mate that is shorter than any in `known`, the best score so far. Returns the
    /// one of `moves` that gives it, and its score. The `last` turn has no limit of its own.
    pub fn take_turn<R: Rules>(
        &mut self,
        tree: &mut Tree<R>,
        root: &Position,
        moves: &[Move],
        known: Score,
        last: bool,
    ) -> Option<(Move, Score)> {
        let before = tree.counts().nodes;
        let node_limit = if last { u64::MAX } else { (before - self.nodes) * (TURN_RATIO + 1) };
        let longest = moves_to_win(known).map_or(self.wanted, |moves| self.wanted.min(moves - 1));
        let (mut prover, mut found) = (Prover::new(tree, node_limit), None);
        while self.refuted < longest && found.is_none() {
            let by = 2 * self.refuted as Ply + 1;
            match prover.mating_move_among(root, moves, by) {
                Ok(Some(m)) => found = Some((m, Score::mate_at(by))),
                Ok(None) => self.refuted += 1,
                Err(_) => break,
            }
        }
        self.nodes += tree.counts().nodes - before;
        found
    }

    /// Whether the wanted mate is found or ruled out, when `known` is the best score so far.
    pub fn is_settled(&self, known: Score) -> bool {
        self.refuted >= self.wanted || moves_to_win(known).is_some_and(|moves| moves <= self.wanted)
    }
}

/// The moves to mate, if `score` is a mate that the side to move gives.
fn moves_to_win(score: Score) -> Option<u32> {
    score.mate_moves().filter(|&moves| moves > 0).map(i32::unsigned_abs)
}
