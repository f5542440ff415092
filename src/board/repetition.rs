//! The positions that led to this one, for the repetition rule.

use shakmaty::{Bitboard, Position, attacks};

use super::{Board, keys};
use crate::depth::Ply;

#[derive(Clone, Copy, Debug)]
struct Visit {
    key: u64,
    occupied: Bitboard,
}

/// Earlier positions, oldest first: those of the game, then those of the line being searched.
#[derive(Clone, Debug, Default)]
pub struct Repetitions {
    visits: Vec<Visit>,
    /// How many of them lie before the root.
    root: usize,
}

impl Repetitions {
    /// Moves the root on from `board` to `next`, forgetting what can no longer recur.
    pub(super) fn advance(&mut self, board: &Board, next: &Board) {
        self.record(board, 0);
        self.root += 1;
        if next.reversible == 0 {
            *self = Repetitions::default();
        }
    }

    /// Notes that the line being searched passes through `board` at `ply`.
    #[inline]
    pub fn record(&mut self, board: &Board, ply: Ply) {
        self.visits.truncate(self.root + ply);
        self.visits.push(Visit { key: board.key(), occupied: board.pieces().occupied() });
    }

    /// Every second position before `board`, from `nearest` plies back, with its distance.
    #[inline]
    fn back(&self, board: &Board, ply: Ply, nearest: Ply) -> impl Iterator<Item = (Ply, &Visit)> {
        let earlier = &self.visits[..self.root + ply];
        let farthest = earlier.len().min(board.reversible.into());
        (nearest..farthest + 1).step_by(2).map(move |back| (back, &earlier[earlier.len() - back]))
    }

    /// Whether `board`, at `ply`, stands for the third time, or for the second time since the
    /// root: what can be repeated once there can be repeated again.
    #[inline]
    pub fn repeats(&self, board: &Board, ply: Ply) -> bool {
        if board.reversible < 4 {
            return false;
        }
        let mut matches = self.back(board, ply, 4).filter(|(_, seen)| seen.key == board.key());
        matches.next().is_some_and(|(back, _)| back < ply || matches.next().is_some())
    }

    /// Whether the side to move has a move to a position that [`Repetitions::repeats`].
    #[inline(always)]
    pub fn can_repeat(&self, board: &Board, ply: Ply) -> bool {
        board.reversible >= 3 && self.has_move_back(board, ply)
    }

    fn has_move_back(&self, board: &Board, ply: Ply) -> bool {
        let occupied = board.pieces().occupied();
        self.back(board, ply, 3).any(|(back, seen)| {
            let left = (occupied & !seen.occupied).single_square();
            let entered = (seen.occupied & !occupied).single_square();
            let (Some(from), Some(to)) = (left, entered) else { return false };
            let Some(role) = board.role_at(from) else { return false };
            let piece = role.of(board.turn());
            let moved = keys::of_piece(piece, from) ^ keys::of_piece(piece, to) ^ keys::of_turn();
            board.key() ^ moved == seen.key
                && board.position.us().contains(from)
                && attacks::attacks(from, piece, occupied).contains(to)
                && (back < ply
                    || self.back(board, ply, back + 4).any(|(_, older)| older.key == seen.key))
        })
    }

    /// The keys of the positions that have stood twice or more, up to and including `root`.
    fn repeated(&self, root: &Board) -> Vec<u64> {
        let mut keys: Vec<u64> = self.visits[..self.root].iter().map(|visit| visit.key).collect();
        keys.push(root.key());
        keys.sort_unstable();
        keys.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).map(|same| same[0]).collect()
    }

    /// Whether any position has recurred since the last capture or pawn move, up to `root`.
    pub fn has_repeated(&self, root: &Board) -> bool {
        !self.repeated(root).is_empty()
    }

    /// One key for all the positions that would be drawn if a search from `root` met them. It is
    /// scrambled, so that it can't cancel the key of one of them.
    pub fn repeated_key(&self, root: &Board) -> u64 {
        self.repeated(root)
            .into_iter()
            .fold(0, |all, key| all ^ key.wrapping_mul(0xd6e8_feb8_6659_fd93))
    }
}
