//! `go mate`: one zero-window test, "is there a mate by this ply?", with nothing pruned.
//!
//! The answer is yes or no, so it needs no evaluation. It runs in turns with the ordinary search,
//! which supplies a move if there is no mate and often finds long mates first.

use arrayvec::ArrayVec;

use super::history::History;
use super::node::{Kind, Node, Spot, Verdict};
use super::ranked::Ranked;
use super::rules::Rules;
use super::{Halt, Outcome, Searcher};
use crate::board::{Board, Move};
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::score::Score;
use crate::table::{Entry, Proof, Replacement};

/// Sets the prover's refutations apart in the table from the guesses of the ordinary search.
const REFUTATION_SALT: u64 = 0x5bd1_e995_9e37_7900;
/// The prover's turn is this many times the nodes of the iteration before it.
const TURN_RATIO: u64 = 8;

/// How far the prover has come.
#[derive(Default)]
pub struct MateHunt {
    /// There is no mate in this many moves or fewer.
    refuted: u32,
    nodes: u64,
    turn_ends: u64,
}

impl<R: Rules> Searcher<'_, R> {
    /// Gives the prover a turn, if a mate is wanted. True once it is found or ruled out.
    pub(super) fn look_for_mate(&mut self) -> bool {
        let Some(wanted) = self.watch.limits.mate.map(|moves| moves.min(MAX_PLY as u32 / 2)) else {
            return false;
        };
        let before = self.counts.nodes;
        // After the last iteration there is nobody left to take turns with.
        self.hunt.turn_ends = if self.iteration == Depth::MAX {
            u64::MAX
        } else {
            (before - self.hunt.nodes) * (TURN_RATIO + 1)
        };
        let found = |this: &Self| {
            this.root.moves[0]
                .score
                .mate_moves()
                .filter(|&moves| moves > 0)
                .map(|moves| moves as u32)
        };
        // With a mate in hand, only a shorter one is still of interest.
        while self.hunt.refuted < wanted.min(found(self).map_or(u32::MAX, |moves| moves - 1)) {
            match self.mate_from_root(2 * self.hunt.refuted as Ply + 1) {
                Ok(false) => self.hunt.refuted += 1,
                Ok(true) | Err(_) => break,
            }
        }
        self.hunt.nodes += self.counts.nodes - before;
        self.hunt.refuted >= wanted || found(self).is_some_and(|moves| moves <= wanted)
    }

    fn mate_from_root(&mut self, by: Ply) -> Outcome<bool> {
        let spot = self.root.spot.clone();
        for index in 0..self.root.moves.len() {
            self.memory.moves.clear();
            let child = self.play(&spot, self.root.moves[index].m);
            if self.is_mated(&child, by)? {
                self.root.promote(index, 0, Score::mate_at(by), self.iteration);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether every defence is mated by ply `by`.
    fn is_mated(&mut self, spot: &Spot, by: Ply) -> Outcome<bool> {
        if spot.ply >= by || self.ended(spot).is_some() {
            return Ok(spot.board.is_checkmate());
        }
        let depth = Depth((by - spot.ply) as i32);
        // Two plies from the end, the search costs less than a wait for the table.
        let key = (depth > Depth(2)).then_some(spot.board.key() ^ REFUTATION_SALT);
        let entry = key.map_or(Entry::EMPTY, |key| self.table.probe(key, spot.ply));
        if entry.lower.depth >= depth {
            return Ok(false);
        }
        let node = self.node(spot, entry, None, depth, Kind::Cut);
        let Some(m) = self.escape(&node, by)? else {
            return Ok(spot.board.in_check() || spot.board.has_legal_move());
        };
        if let Some(key) = key {
            let lower = Proof { score: Score::DRAW, depth };
            let entry = Entry { lower, best: m.packed(), ..Entry::EMPTY };
            self.table.store(key, spot.ply, &entry, Replacement::Shallowest);
        }
        Ok(false)
    }

    /// A defence that lasts beyond ply `by`. Checks come first: they leave few attacks to refute.
    fn escape(&mut self, node: &Node, by: Ply) -> Outcome<Option<Move>> {
        let board = node.board();
        let mut checks = ArrayVec::<Move, 8>::new();
        let mut note = |m| {
            if board.checks_directly(m) && board.is_legal(m) {
                checks.try_push(m).ok();
            }
        };
        board.each_noisy_move(&mut note);
        board.each_quiet_check(&mut note);
        for &m in &checks {
            let child = self.play(node.spot, m);
            if !self.can_mate(&child, by)? {
                return Ok(Some(m));
            }
        }
        let mut picker = self.picker(node.table_move);
        while let Some(m) = self.pick(&mut picker, node) {
            if checks.contains(&m) {
                continue;
            }
            let child = self.play(node.spot, m);
            let escapes = !self.can_mate(&child, by)?;
            let (context, bonus) = (self.context(node), History::bonus(node.depth));
            self.memory.history.update(&context, m, if escapes { bonus } else { -bonus });
            if escapes {
                return Ok(Some(m));
            }
        }
        Ok(None)
    }

    /// Whether some move mates by ply `by`.
    fn can_mate(&mut self, spot: &Spot, by: Ply) -> Outcome<bool> {
        self.poll()?;
        if self.counts.nodes >= self.hunt.turn_ends {
            return Err(Halt::Limit);
        }
        if self.ended(spot).is_some() {
            return Ok(false);
        }
        let board = &spot.board;
        if spot.ply + 1 == by {
            return Ok(self.mate_in_one(board).is_some());
        }
        let bound = Score::mate_at(by);
        let entry = self.probe(spot);
        if self.recall(spot, &entry, bound, Depth::MAX).is_some_and(|score| score >= bound) {
            return Ok(true);
        }
        let best = self.mating_move(spot, by)?;
        if let Some(m) = best {
            self.frame_mut(spot.ply).killer = m.packed();
            let depth = Depth((by - spot.ply) as i32);
            self.remember(spot, entry, Verdict { score: bound, best }, bound, depth);
        }
        Ok(best.is_some())
    }

    /// Tries the move that mated after the last defence, then the checks, then the rest.
    fn mating_move(&mut self, spot: &Spot, by: Ply) -> Outcome<Option<Move>> {
        let board = &spot.board;
        let killer = board.unpack(self.frame(spot.ply).killer).filter(|&m| board.is_legal(m));
        let moves = &mut self.memory.moves;
        let start = moves.len();
        moves.extend(killer.map(|m| Ranked::new(0, 0, m)));
        for checks in [true, false] {
            board.each_legal_move(|m| {
                if board.checks_directly(m) == checks && Some(m) != killer {
                    moves.push(Ranked::new(0, 0, m));
                }
            });
        }
        let end = moves.len();
        for index in start..end {
            self.memory.moves.truncate(end);
            let m = self.memory.moves[index].m();
            let child = self.play(spot, m);
            if self.is_mated(&child, by)? {
                return Ok(Some(m));
            }
        }
        Ok(None)
    }

    pub(super) fn mate_in_one(&mut self, board: &Board) -> Option<Move> {
        let mut mate = None;
        board.each_possible_mate(|m| {
            if mate.is_none() {
                self.counts.nodes += 1;
                mate = board.play(m).is_checkmate().then_some(m);
            }
        });
        mate
    }
}
