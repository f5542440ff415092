//! The mate prover: one zero-window test, "is there a mate by this ply?", with nothing pruned. It tries
//! every attack until one works, and every defence against it. The answer needs no evaluation.

use arrayvec::ArrayVec;

use crate::board::{Board, MOST_MOVES, Move};
use crate::depth::{Depth, Ply};
use crate::score::Score;
use crate::search::ordering::{Picker, history_bonus};
use crate::search::rules::Rules;
use crate::search::tree::{Abort, Abortable, Node, NodeResult, Position, Tree};
use crate::tt::{Bound, Entry, Replacement};

/// Sets the prover's refutations apart in the TT from the guesses of the ordinary search.
const REFUTATION_SALT: u64 = 0x5bd1_e995_9e37_7900;

pub struct Prover<'t, 'a, R: Rules> {
    pub tree: &'t mut Tree<'a, R>,
    /// The prover gives up when the tree has counted this many nodes.
    pub node_limit: u64,
}

impl<R: Rules> Prover<'_, '_, R> {
    /// The first of `moves` that mates from `root` by ply `by`. If that ply would be the opponent's
    /// mate, it is the first that escapes it.
    pub fn good_move(
        &mut self,
        root: &Position,
        moves: &[Move],
        by: Ply,
    ) -> Abortable<Option<Move>> {
        let attacks = (by - root.ply) % 2 == 1;
        for &m in moves {
            let child = self.tree.play(root, m);
            let is_good =
                if attacks { self.is_mated(&child, by)? } else { !self.can_mate(&child, by)? };
            if is_good {
                return Ok(Some(m));
            }
        }
        Ok(None)
    }

    /// Whether every defence is mated by ply `by`.
    fn is_mated(&mut self, position: &Position, by: Ply) -> Abortable<bool> {
        let (board, ply, tt) = (&position.board, position.ply, self.tree.tt);
        if ply >= by || self.tree.is_draw(position) {
            return Ok(board.is_checkmate());
        }
        let depth = Depth((by - ply) as i32);
        // Two plies from the end, the search costs less than a wait for the TT.
        let key = (depth > Depth(2)).then(|| self.tree.key(position) ^ REFUTATION_SALT);
        let entry = key.map_or(Entry::EMPTY, |key| tt.probe(key, ply));
        if entry.lower.depth >= depth {
            return Ok(false);
        }
        self.tree.stack.enter(ply);
        let node = Node { depth, ..self.tree.node(position, entry) };
        let Some(m) = self.escape(&node, by)? else {
            return Ok(board.in_check() || board.has_legal_move());
        };
        if let Some(key) = key {
            let lower = Bound { score: Score::DRAW, depth };
            let entry = Entry { lower, best: m.packed(), ..Entry::EMPTY };
            tt.store(key, ply, &entry, Replacement::Shallowest);
        }
        Ok(false)
    }

    /// A defence that lasts beyond ply `by`. Checks come first: they leave few attacks to refute.
    fn escape(&mut self, node: &Node, by: Ply) -> Abortable<Option<Move>> {
        let board = node.board();
        let mut checks = ArrayVec::<Move, 8>::new();
        let mut note = |m| {
            if board.checks_directly(m) && board.is_legal(m) {
                checks.try_push(m).ok();
            }
        };
        board.each_noisy_move(&mut note);
        board.each_quiet_check(&mut note);
        if let Some(m) = self.good_move(node.position, &checks, by)? {
            return Ok(Some(m));
        }
        let mut picker = Picker::new(self.tree, node.position, node.tt_move);
        let bonus = history_bonus(self.tree.params(), node.depth);
        while let Some(m) = picker.next(self.tree, node) {
            if checks.contains(&m) {
                continue;
            }
            let child = self.tree.play(node.position, m);
            let escapes = !self.can_mate(&child, by)?;
            self.tree.history.reward(node, m, if escapes { bonus } else { -bonus });
            if escapes {
                return Ok(Some(m));
            }
        }
        Ok(None)
    }

    /// Whether some move mates by ply `by`.
    fn can_mate(&mut self, position: &Position, by: Ply) -> Abortable<bool> {
        self.tree.meter.poll()?;
        if self.tree.nodes() >= self.node_limit {
            return Err(Abort::Limit);
        }
        if self.tree.is_draw(position) {
            return Ok(false);
        }
        if position.ply + 1 == by {
            return Ok(mate_in_one(self.tree, &position.board).is_some());
        }
        let (pivot, entry) = (Score::mate_at(by), self.tree.probe(position));
        let node = Node { pivot, depth: Depth::MAX, ..self.tree.node(position, entry) };
        if self.tree.tt_cutoff(&node) >= Some(pivot) {
            return Ok(true);
        }
        let best = self.mating_move(position, by)?;
        if let Some(m) = best {
            self.tree.stack.frames[position.ply].killer = m.packed();
            let depth = Depth((by - position.ply) as i32);
            self.tree.store(&Node { depth, ..node }, NodeResult { score: pivot, best });
        }
        Ok(best.is_some())
    }

    /// Tries the move that mated after the last defence, then the checks, then the rest.
    fn mating_move(&mut self, position: &Position, by: Ply) -> Abortable<Option<Move>> {
        let (board, killer) = (&position.board, self.tree.stack.frames[position.ply].killer);
        let killer = board.unpack(killer).filter(|&m| board.is_legal(m));
        let mut attacks = ArrayVec::<Move, MOST_MOVES>::new();
        attacks.extend(killer);
        for checks in [true, false] {
            board.each_legal_move(|m| {
                if board.checks_directly(m) == checks && Some(m) != killer {
                    attacks.push(m);
                }
            });
        }
        self.good_move(position, &attacks, by)
    }
}

/// A move that mates on `board` at once. The moves that it tries are counted in `tree`.
pub fn mate_in_one<R: Rules>(tree: &mut Tree<R>, board: &Board) -> Option<Move> {
    let mut mate = None;
    board.each_possible_mate(|m| {
        if mate.is_none() {
            tree.meter.counts.nodes += 1;
            mate = board.play(m).is_checkmate().then_some(m);
        }
    });
    mate
}
