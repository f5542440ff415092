//! The search's side of the table: when a stored bound answers a test, and what is stored.
//!
//! A value depends on more than the position: on the fifty-move counter, and on which positions of
//! the game would be drawn if they came again. NegaScout notices a stale bound when it searches its
//! principal variation afresh. MTD(f) has no such nodes, so both go into the key.

use crate::board::Game;
use crate::depth::{Depth, Ply};
use crate::score::Score;
use crate::search::params::Params;
use crate::search::rules::Rules;
use crate::search::tree::{NodeResult, NodeType, Position};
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

/// One search's access to the table.
pub struct Transpositions<'a> {
    table: &'a TranspositionTable,
    /// See [`Repetitions::repeated_key`](crate::board::Repetitions::repeated_key).
    repeated_key: u64,
    walks_expected_line: bool,
}

impl<'a> Transpositions<'a> {
    /// For a search from the position that `game` has reached.
    pub fn new(table: &'a TranspositionTable, game: &Game) -> Self {
        let repeated_key = game.repetitions().repeated_key(game.board());
        Transpositions { table, repeated_key, walks_expected_line: false }
    }

    pub fn table(&self) -> &'a TranspositionTable {
        self.table
    }

    /// While this is set, the table answers no node of the expected line.
    pub fn walk_expected_line(&mut self, walks: bool) {
        self.walks_expected_line = walks;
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
        self.table.prefetch(key ^ self.path_key(rules, halfmoves, ply));
    }

    #[inline]
    pub fn probe(&self, rules: &impl Rules, position: &Position) -> Entry {
        self.table.probe(self.key(rules, position), position.ply)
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
        let fails_high = entry.lower.score >= pivot;
        let (stored, is_forced) = if fails_high {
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
        let walks = self.walks_expected_line || rules.params().walks_expected_line == 1;
        if kind == NodeType::Expected && (walks || depends_on_path) {
            return None;
        }
        // A forced win is one at any depth, as long as the fifty-move counter leaves time for it.
        let left = 100 - position.board.halfmoves() as i32;
        let holds = match stored.score.decisive_ply() {
            Some(end) if is_forced => end as i32 - position.ply as i32 <= left,
            _ => is_trusted(rules.params(), stored, fails_high, depth, kind),
        };
        holds.then_some(stored.score)
    }

    /// Stores the result of a test of `pivot` beside what `entry` knew before.
    #[inline]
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
        // What a shallower search said of the other side is no guide beside the new bound.
        let outdates = |old: Bound| rules.params().drops_opposite_bound == 1 && old.depth < depth;
        if result.score < pivot {
            if replaces(entry.upper) {
                entry.set_upper(new);
                if outdates(entry.lower) && !entry.lower.score.is_win() {
                    entry.lower = Entry::EMPTY.lower;
                }
            }
        } else if replaces(entry.lower) {
            entry.set_lower(new);
            if outdates(entry.upper) && !entry.upper.score.is_loss() {
                entry.upper = Entry::EMPTY.upper;
            }
            entry.best = result.best.map_or(entry.best, |m| m.packed());
        }
        self.table.store(self.key(rules, position), position.ply, &entry, switches.replacement);
    }
}

/// Whether the `stored` bound, a lower one if it `fails_high`, is good enough for a test at `depth`.
///
/// One lucky move makes a lower bound, so that needs more depth than an upper one. And near the
/// horizon, where a second look is cheap, a bound that surprises a node of this `kind` gets one.
#[inline(always)]
fn is_trusted(
    params: &Params,
    stored: Bound,
    fails_high: bool,
    depth: Depth,
    kind: NodeType,
) -> bool {
    if depth <= Depth::HORIZON {
        return stored.depth >= depth;
    }
    let is_expected = fails_high == (kind == NodeType::Cut);
    stored.depth >= depth + i32::from(fails_high) * params.fail_high_depth
        && (is_expected || depth.0 > params.expected_bound_depth)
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
    use crate::board::{Board, Move};
    use crate::eval::Evaluator;
    use crate::search::rules::Playing;

    /// Brings the network's numbers into a test that evaluates nothing.
    struct Learned;

    impl Evaluator for Learned {
        const IS_NETWORK: bool = true;

        fn play(&mut self, _: Ply, _: Option<Move>) {}

        fn residual(&mut self, _: &Board, _: Ply) -> i32 {
            0
        }
    }

    /// What is stored of the start position after tests that end in these scores, at these pivots
    /// and depths.
    fn stored(rules: &impl Rules, tests: &[(i32, i32, i32)]) -> Entry {
        let (table, game) = (TranspositionTable::with_bytes(1024).unwrap(), Game::default());
        let (access, position) = (Transpositions::new(&table, &game), Position::root(game.board()));
        for &(score, pivot, depth) in tests {
            let (entry, result) =
                (access.probe(rules, &position), NodeResult { score: Score(score), best: None });
            access.store(rules, &position, entry, result, Score(pivot), Depth(depth));
        }
        access.probe(rules, &position)
    }

    #[test]
    fn a_new_bound_keeps_an_opposite_one_that_is_as_deep() {
        let rules = Playing::<Learned>::default();
        let lower = |upper_depth| stored(&rules, &[(10, 10, 5), (30, 31, upper_depth)]).lower.score;
        assert_eq!([lower(5), lower(6)], [Score(10), Entry::EMPTY.lower.score]);
        let mate = Score::mate_at(9).0;
        assert_eq!(stored(&rules, &[(mate, 10, 5), (mate, mate + 1, 9)]).lower.score, Score(mate));
    }

    #[test]
    fn a_lower_bound_needs_more_depth_and_near_the_horizon_a_node_that_expects_it() {
        let trusted = |stored, fails_high, depth, kind| {
            is_trusted(
                &Params::NETWORK,
                Bound { score: Score(1), depth: Depth(stored) },
                fails_high,
                Depth(depth),
                kind,
            )
        };
        assert!(trusted(4, true, 3, NodeType::Cut) && !trusted(3, true, 3, NodeType::Cut));
        assert!(trusted(3, false, 3, NodeType::All) && !trusted(9, false, 3, NodeType::Cut));
        assert!(trusted(15, true, 14, NodeType::All) && trusted(0, true, 0, NodeType::All));
    }
}
