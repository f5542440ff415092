//! The search's side of the table: when a stored bound answers a test, and what is stored.

use super::{NodeResult, Position, Tree};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params;
use crate::search::rules::Rules;
use crate::table::{Bound, Entry, Table};

impl<'a, R: Rules> Tree<'a, R> {
    pub fn table(&self) -> &'a Table {
        self.table
    }

    #[inline]
    pub fn probe(&self, position: &Position) -> Entry {
        self.table.probe(position.board.key(), position.ply)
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
        // Keys leave out the fifty-move counter, so a bound is only as good as the time left.
        let left = 100 - position.board.halfmoves() as i32;
        let holds = match stored.score.mate_ply() {
            // A forced mate is one at any depth.
            Some(mate) if is_forced => mate as i32 - position.ply as i32 <= left,
            _ => stored.depth >= depth && left > 10,
        };
        holds.then_some(stored.score)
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
        let stored = Bound { score: result.score, depth };
        let selective = self.switches().selective;
        let replaces = |old: Bound| {
            !selective || depth + params::depth_grace() >= old.depth || stored.score.is_decisive()
        };
        if result.score < bound {
            if replaces(entry.upper) {
                entry.set_upper(stored);
            }
        } else if replaces(entry.lower) {
            entry.set_lower(stored);
            entry.best = result.best.map_or(entry.best, |m| m.packed());
        }
        self.table.store(position.board.key(), position.ply, &entry, self.switches().replacement);
    }
}

/// `eval`, moved inside the bounds that searches have found.
#[inline]
pub fn refined(eval: Score, entry: &Entry) -> Score {
    let refined = eval.max(entry.lower.score).min(entry.upper.score);
    if refined.is_decisive() { eval } else { refined }
}
