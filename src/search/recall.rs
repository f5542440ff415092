//! The search's side of the table: when a stored bound answers a test, and what is stored.

use super::node::{Spot, Verdict};
use super::rules::Rules;
use super::{Searcher, params};
use crate::depth::Depth;
use crate::score::Score;
use crate::table::{Entry, Proof};

impl<R: Rules> Searcher<'_, R> {
    #[inline]
    pub(super) fn probe(&self, spot: &Spot) -> Entry {
        self.table.probe(spot.board.key(), spot.ply)
    }

    /// The answer to a test of `bound` at `depth`, if `entry` holds one.
    #[inline]
    pub(super) fn recall(
        &self,
        spot: &Spot,
        entry: &Entry,
        bound: Score,
        depth: Depth,
    ) -> Option<Score> {
        let (proof, is_forced) = if entry.lower.score >= bound {
            (entry.lower, entry.lower.score.is_win())
        } else if entry.upper.score < bound {
            (entry.upper, entry.upper.score.is_loss())
        } else {
            return None;
        };
        if !self.rules.switches().selective {
            return (proof.depth == depth).then_some(proof.score);
        }
        // Keys leave out the fifty-move counter, so a bound is only as good as the time left.
        let left = 100 - spot.board.halfmoves() as i32;
        let holds = match proof.score.mate_ply() {
            // A forced mate is one at any depth.
            Some(mate) if is_forced => mate as i32 - spot.ply as i32 <= left,
            _ => proof.depth >= depth && left > 10,
        };
        holds.then_some(proof.score)
    }

    /// Stores the verdict of a test of `bound` beside what `entry` knew before.
    #[inline]
    pub(super) fn remember(
        &self,
        spot: &Spot,
        mut entry: Entry,
        verdict: Verdict,
        bound: Score,
        depth: Depth,
    ) {
        let proof = Proof { score: verdict.score, depth };
        let selective = self.rules.switches().selective;
        let replaces = |old: Proof| {
            !selective || depth + params::depth_grace() >= old.depth || proof.score.is_decisive()
        };
        if verdict.score < bound {
            if replaces(entry.upper) {
                entry.set_upper(proof);
            }
        } else if replaces(entry.lower) {
            entry.set_lower(proof);
            entry.best = verdict.best.map_or(entry.best, |m| m.packed());
        }
        self.table.store(spot.board.key(), spot.ply, &entry, self.rules.switches().replacement);
    }
}

/// `eval`, moved inside the bounds that searches have found.
#[inline]
pub fn refined(eval: Score, entry: &Entry) -> Score {
    let refined = eval.max(entry.lower.score).min(entry.upper.score);
    if refined.is_decisive() { eval } else { refined }
}
