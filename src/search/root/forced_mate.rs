//! Asking outright whether a winning move mates.
//!
//! A pass is content with any move that reaches its pivot. In a won position that is some capture,
//! and as the pivot climbs, each pass finds more material to win, at a great cost and never with the
//! mate. A pivot that only a mate reaches is far cheaper: against it nearly every quiet move is
//! futile, so the attack keeps to checks and captures.

use super::Driver;
use crate::depth::{Depth, Ply};
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Node, NodeType};

/// A move has to be proved worth this much.
const WON: Score = Score(500);
/// These tests wait until the search has so many nodes, and then get one in so many.
const AFTER_NODES: u64 = 100_000;
const SHARE: u64 = 8;

/// How far these tests have come.
#[derive(Default)]
pub struct MateTests {
    /// No mate in so many moves has been found.
    moves: Ply,
    nodes: u64,
}

impl<R: Rules> Driver<'_, R> {
    /// Looks for a mate by the best move, whose `lower` bound has been proved. The root move keeps
    /// the proof of one.
    pub(super) fn test_for_mate(&mut self, lower: Score) -> Abortable<()> {
        while lower >= WON && !lower.is_win() && self.tree.switches().selective {
            let (start, plies) = (self.tree.nodes(), 2 * self.mate_tests.moves + 1);
            let depth = Depth(plies as i32 + 2);
            if start < AFTER_NODES || self.mate_tests.nodes > start / SHARE || depth > self.depth {
                break;
            }
            let (root, pivot) = (self.root.clone(), Score::mate_at(plies));
            let node = Node { pivot, ..self.tree.main_node(&root, depth, NodeType::Expected) };
            let score = self.test_root_move(&node, 0, 1)?;
            self.mate_tests.moves += 1;
            self.mate_tests.nodes += self.tree.nodes() - start;
            if score >= pivot {
                self.moves.promote(0, 0, score, self.depth);
                break;
            }
        }
        Ok(())
    }
}
