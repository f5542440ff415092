//! The search's side of the table: when a stored bound answers a test, and what is stored.
//!
//! A value depends on more than the position: on the fifty-move counter, and on which positions of
//! the game would be drawn if they came again. NegaScout notices a stale bound when it searches its
//! principal variation afresh. MTD(f) has no such nodes, so both go into the key.

use super::{NodeResult, Position, Tree};
use crate::board::Move;
use crate::depth::{Depth, Ply};
use crate::eval::Evaluator;
use crate::score::Score;
use crate::search::params;
use crate::search::rules::Rules;
use crate::table::{Bound, Entry, TranspositionTable};

/// What the fifty-move counter adds to a key: nothing while the limit is far off, then one number
/// for every eight half-moves, and near the limit one for each.
static COUNTER_KEYS: [u64; 128] = {
    let (mut keys, mut counter) = ([0; 128], 14);
    while counter < keys.len() {
        let step = if counter < 78 { counter - (counter - 14) % 8 } else { counter };
        keys[counter] = (step as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        counter += 1;
    }
    keys
};

impl<'a, R: Rules> Tree<'a, R> {
    pub fn table(&self) -> &'a TranspositionTable {
        self.table
    }

    /// The key under which `position` is stored.
    #[inline(always)]
    pub fn key(&self, position: &Position) -> u64 {
        position.board.key() ^ self.path_key(position.board.halfmoves(), position.ply)
    }

    /// What the way to a position at `ply` adds to its key. Exact mode has no draws by the path.
    #[inline(always)]
    fn path_key(&self, halfmoves: u32, ply: Ply) -> u64 {
        // After a capture or a pawn move, no position of the game can come again.
        let repeated = if halfmoves as Ply >= ply { self.repeated_key } else { 0 };
        if self.switches().selective {
            COUNTER_KEYS[halfmoves as usize % 128] ^ repeated
        } else {
            0
        }
    }

    /// Starts loading what is stored of the position after `m`, or after a null move.
    #[inline(always)]
    pub(super) fn prefetch(&self, position: &Position, m: Option<Move>) {
        let board = &position.board;
        let key = m.map_or(board.likely_key_after_pass(), |m| board.likely_key_after(m));
        let halfmoves = if m.is_some_and(Move::is_zeroing) { 0 } else { board.halfmoves() + 1 };
        self.evaluator.prefetch(key);
        self.table.prefetch(key ^ self.path_key(halfmoves, position.ply + 1));
    }

    #[inline]
    pub fn probe(&self, position: &Position) -> Entry {
        self.table.probe(self.key(position), position.ply)
    }

    /// The answer to a test of `bound` at `depth`, if `entry` holds one.
    #[inline]
    pub fn table_cutoff(
        &self,
        position: &Position,
        entry: &Entry,
        bound: Score,
        depth: Depth,
    ) -> Option<Score> {
        let (stored, is_forced) = if entry.lower.score >= bound {
            (entry.lower, entry.lower.score.is_win())
        } else if entry.upper.score < bound {
            (entry.upper, entry.upper.score.is_loss())
        } else {
            return None;
        };
        if !self.switches().selective {
            return (stored.depth == depth).then_some(stored.score);
        }
        // A forced win is one at any depth, as long as the fifty-move counter leaves time for it.
        let left = 100 - position.board.halfmoves() as i32;
        let holds = match stored.score.decisive_ply() {
            Some(end) if is_forced => end as i32 - position.ply as i32 <= left,
            _ => stored.depth >= depth,
        };
        holds.then_some(stored.score)
    }

    /// Whether a node on the expected line is searched although the table has the answer `score`.
    /// Draws and mates are the scores that the path can make or spoil.
    #[inline]
    pub(super) fn doubts_on_expected_line(&self, score: Score) -> bool {
        self.switches().selective
            && (self.walks_expected_line || score == Score::DRAW || score.is_decisive())
    }

    /// While this is set, the table answers no node of the expected line.
    pub fn walk_expected_line(&mut self, walks: bool) {
        self.walks_expected_line = walks;
    }

    /// Stores the result of a test of `bound` beside what `entry` knew before.
    #[inline]
    pub fn store(
        &self,
        position: &Position,
        mut entry: Entry,
        result: NodeResult,
        bound: Score,
        depth: Depth,
    ) {
        let new = Bound { score: result.score, depth };
        let selective = self.switches().selective;
        let replaces = |old: Bound| {
            !selective || depth + params::depth_grace() >= old.depth || new.score.is_decisive()
        };
        if result.score < bound {
            if replaces(entry.upper) {
                entry.set_upper(new);
            }
        } else if replaces(entry.lower) {
            entry.set_lower(new);
            entry.best = result.best.map_or(entry.best, |m| m.packed());
        }
        self.table.store(self.key(position), position.ply, &entry, self.switches().replacement);
    }
}

/// `eval`, moved inside the bounds that searches have found.
#[inline]
pub fn refined(eval: Score, entry: &Entry) -> Score {
    let refined = eval.max(entry.lower.score).min(entry.upper.score);
    if refined.is_decisive() { eval } else { refined }
}
