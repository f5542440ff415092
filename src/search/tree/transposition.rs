//! The search's side of the TT: when a stored bound answers a test, and what is stored.
//!
//! A value depends on more than the position: on the fifty-move counter, and on which positions of
//! the game would be drawn if they came again. NegaScout notices a stale bound when it searches its
//! principal variation afresh. MTD(f) has no such nodes, so both go into the key.

use super::{Node, NodeResult, NodeType, Position, Tree};
use crate::board::Move;
use crate::depth::Ply;
use crate::eval::Evaluator;
use crate::score::Score;
use crate::search::rules::Rules;
use crate::tt::{Bound, Entry};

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

impl<R: Rules> Tree<'_, R> {
    /// The key under which `position` is stored.
    #[inline(always)]
    pub fn key(&self, position: &Position) -> u64 {
        position.board.key() ^ self.path_key(position.board.halfmoves(), position.ply)
    }

    /// What the way to a position at `ply` adds to its key. Exact mode has no draws by the path.
    #[inline(always)]
    fn path_key(&self, halfmoves: u32, ply: Ply) -> u64 {
        // After a capture or a pawn move, no position of the game can come again.
        let repeated = if halfmoves as Ply >= ply { self.stack.repeated_key } else { 0 };
        u64::from(self.switches().selective) * (COUNTER_KEYS[halfmoves as usize % 128] ^ repeated)
    }

    /// Starts loading what is stored of the position after `m`, or after a null move.
    #[inline(always)]
    pub fn prefetch(&self, position: &Position, m: Option<Move>) {
        let board = &position.board;
        let key = m.map_or(board.likely_key_after_pass(), |m| board.likely_key_after(m));
        let halfmoves = if m.is_some_and(Move::is_zeroing) { 0 } else { board.halfmoves() + 1 };
        self.evaluator.prefetch(key);
        self.tt.prefetch(key ^ self.path_key(halfmoves, position.ply + 1));
    }

    #[inline(always)]
    pub fn probe(&self, position: &Position) -> Entry {
        self.tt.probe(self.key(position), position.ply)
    }

    /// The answer to the test of `node`, if its entry holds one that such a node may take.
    #[inline(always)]
    pub fn tt_cutoff(&self, node: &Node) -> Option<Score> {
        let &Node { position, pivot, depth, kind, entry, .. } = node;
        let (stored, is_forced) = if entry.lower.score >= pivot {
            (entry.lower, entry.lower.score.is_win())
        } else if entry.upper.score < pivot {
            (entry.upper, entry.upper.score.is_loss())
        } else {
            return None;
        };
        if !self.switches().selective {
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

    /// Stores the `result` of the test of `node` beside what its entry knew before.
    #[inline(always)]
    pub fn store(&self, node: &Node, result: NodeResult) {
        let &Node { position, pivot, depth, mut entry, .. } = node;
        let (new, switches) = (Bound { score: result.score, depth }, self.switches());
        let replaces = |old: Bound| {
            !switches.selective
                || depth + self.params().depth_grace >= old.depth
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
        self.tt.store(self.key(position), position.ply, &entry, switches.replacement);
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
    use crate::depth::Depth;
    use crate::search::params::Params;
    use crate::search::testing::with_tree;

    /// The lower bound that the start position has after tests that end in these scores, at these
    /// pivots and depths.
    fn lower_bound(tests: [(i32, i32, i32); 2]) -> Score {
        with_tree(Params { depth_grace: 4, ..Params::ZERO }, "startpos", |tree, root| {
            for (score, pivot, depth) in tests {
                let (pivot, depth) = (Score(pivot), Depth(depth));
                let node = Node { pivot, depth, ..tree.node(root, tree.probe(root)) };
                tree.store(&node, NodeResult { score: Score(score), best: None });
            }
            tree.probe(root).lower.score
        })
    }

    #[test]
    fn a_bound_gives_way_to_one_that_is_a_little_shallower_or_a_mate() {
        let lower = |score, depth| lower_bound([(10, 10, 9), (score, 20, depth)]).0;
        let mate = Score::mate_at(9).0;
        assert_eq!([lower(30, 5), lower(30, 4), lower(mate, 1)], [30, 10, mate]);
    }

    #[test]
    fn a_new_bound_keeps_an_opposite_one_unless_it_contradicts_it() {
        let lower = |upper| lower_bound([(10, 10, 5), (upper, upper + 1, 6)]);
        assert_eq!([lower(30), lower(5)], [Score(10), Entry::EMPTY.lower.score]);
    }
}
