//! The search's side of the TT: when a stored bound answers a test, and what is stored.
//!
//! A value depends on more than the position: on the fifty-move counter, and on which positions of
//! the game would be drawn if they came again. NegaScout notices a stale bound when it searches its
//! principal variation afresh. MTD(f) has no such nodes, so both go into the key.

use crate::board::Game;
use crate::depth::{Depth, Ply};
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{NodeResult, NodeType, Position};
use crate::tt::{Bound, Entry, TranspositionTable};

/// What the fifty-move counter adds to a key: nothing while the limit is far off, then one number
/// for every eight plies, and near the limit one for each.
static COUNTER_KEYS: [u64; 128] = {
    let (mut keys, mut counter) = ([0; 128], 14);
    while counter < keys.len() {
        let step = if counter < 78 { counter - (counter - 14) % 8 } else { counter };
        keys[counter] = (step as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        counter += 1;
    }
    keys
};

/// One search's access to the TT.
pub struct Transpositions<'a> {
    tt: &'a TranspositionTable,
    /// See [`Repetitions::repeated_key`](crate::board::Repetitions::repeated_key).
    repeated_key: u64,
    /// While this is set, the TT answers no node of the expected line.
    pub walks_expected_line: bool,
}

impl<'a> Transpositions<'a> {
    /// For a search from the position that `game` has reached.
    pub fn new(tt: &'a TranspositionTable, game: &Game) -> Self {
        let repeated_key = game.repetitions().repeated_key(game.board());
        Transpositions { tt, repeated_key, walks_expected_line: false }
    }

    pub fn tt(&self) -> &'a TranspositionTable {
        self.tt
    }

    /// The key under which `position` is stored.
    #[inline(always)]
    pub fn key(&self, rules: &impl Rules, position: &Position) -> u64 {
        position.board.key() ^ self.path_key(rules, position.board.halfmoves(), position.ply)
    }

    /// What the way to a position at `ply` adds to its key. Exact mode has no draws by the path.
    #[inline(always)]
    fn path_key(&self, rules: &impl Rules, halfmoves: u32, ply: Ply) -> u64 {
        // After a capture or a pawn move, no position of the game can come again.
        let repeated = if halfmoves as Ply >= ply { self.repeated_key } else { 0 };
        if rules.switches().selective {
            COUNTER_KEYS[halfmoves as usize % 128] ^ repeated
        } else {
            0
        }
    }

    /// Starts loading the entry of a position at `ply`, by its own `key` and fifty-move counter.
    #[inline(always)]
    pub fn prefetch(&self, rules: &impl Rules, key: u64, halfmoves: u32, ply: Ply) {
        self.tt.prefetch(key ^ self.path_key(rules, halfmoves, ply));
    }

    #[inline(always)]
    pub fn probe(&self, rules: &impl Rules, position: &Position) -> Entry {
        self.tt.probe(self.key(rules, position), position.ply)
    }

    /// The answer to a test of `pivot` at `depth`, if `entry` holds one that a node of this `kind`
    /// may take.
    #[inline(always)]
    pub fn cutoff(
        &self,
        rules: &impl Rules,
        position: &Position,
        entry: &Entry,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Option<Score> {
        let (stored, is_forced) = if entry.lower.score >= pivot {
            (entry.lower, entry.lower.score.is_win())
        } else if entry.upper.score < pivot {
            (entry.upper, entry.upper.score.is_loss())
        } else {
            return None;
        };
        if !rules.switches().selective {
            return (stored.depth == depth).then_some(stored.score);
        }
        // Draws and mates are the scores that the path can make or spoil.
        let depends_on_path = stored.score == Score::DRAW || stored.score.is_decisive();
        if kind == NodeType::Expected && (self.walks_expected_line || depends_on_path) {
            return None;
        }
        // A forced win is one at any depth, as long as the fifty-move counter leaves time for it.
        let left = 100 - position.board.halfmoves() as i32;
        let holds = match stored.score.decisive_ply() {
            Some(end) if is_forced => end as i32 - position.ply as i32 <= left,
            _ => stored.depth >= depth,
        };
        holds.then_some(stored.score)
    }

    /// Stores the result of a test of `pivot` beside what `entry` knew before.
    #[inline(always)]
    pub fn store(
        &self,
        rules: &impl Rules,
        position: &Position,
        mut entry: Entry,
        result: NodeResult,
        pivot: Score,
        depth: Depth,
    ) {
        let (new, switches) = (Bound { score: result.score, depth }, rules.switches());
        let replaces = |old: Bound| {
            !switches.selective
                || depth + rules.params().depth_grace >= old.depth
                || new.score.is_decisive()
        };
        if result.score < pivot {
            if replaces(entry.upper) {
                entry.set_upper(new);
            }
        } else if replaces(entry.lower) {
            entry.set_lower(new);
            entry.best = result.best.map_or(entry.best, |m| m.packed());
        }
        self.tt.store(self.key(rules, position), position.ply, &entry, switches.replacement);
    }
}

/// `eval`, moved inside the bounds that searches have found.
#[inline]
pub fn refined(eval: Score, entry: &Entry) -> Score {
    let refined = eval.max(entry.lower.score).min(entry.upper.score);
    if refined.is_decisive() { eval } else { refined }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::eval::{Pst, PstOnly};
    use crate::search::rules::Playing;

    /// What is stored of the start position after tests that end in these scores, at these pivots
    /// and depths.
    fn stored(rules: &impl Rules, tests: &[(i32, i32, i32)]) -> Entry {
        let (tt, game) = (TranspositionTable::with_bytes(1024).unwrap(), Game::default());
        let (access, position) =
            (Transpositions::new(&tt, &game), Position::root(Pst::built_in(), game.board()));
        for &(score, pivot, depth) in tests {
            let (entry, result) =
                (access.probe(rules, &position), NodeResult { score: Score(score), best: None });
            access.store(rules, &position, entry, result, Score(pivot), Depth(depth));
        }
        access.probe(rules, &position)
    }

    #[test]
    fn a_bound_gives_way_to_one_that_is_a_little_shallower_or_a_mate() {
        let rules = Playing::<PstOnly>::default();
        let lower = |score, depth| stored(&rules, &[(10, 10, 9), (score, 20, depth)]).lower.score;
        let (shallowest, mate) = (9 - rules.params().depth_grace, Score::mate_at(9));
        assert_eq!([lower(30, shallowest), lower(30, shallowest - 1)], [Score(30), Score(10)]);
        assert_eq!(lower(mate.0, 1), mate);
    }

    #[test]
    fn a_new_bound_keeps_an_opposite_one_unless_it_contradicts_it() {
        let rules = Playing::<PstOnly>::default();
        let lower = |upper| stored(&rules, &[(10, 10, 5), (upper, upper + 1, 6)]).lower.score;
        assert_eq!([lower(30), lower(5)], [Score(10), Entry::EMPTY.lower.score]);
    }
}
