//! The accumulators of the line being searched.
//!
//! Playing a move only notes it. The sums are brought up to date when a position is evaluated,
//! since many positions never are.

use bytemuck::Zeroable;
use shakmaty::{ByColor, Color, Role};

use super::Network;
use super::kernels::{self, Block};
use super::rows::Rows;
use crate::board::{Board, Change, Move};
use crate::depth::{MAX_PLY, Ply};
use crate::memory::prefetch;

const PLIES: usize = MAX_PLY + 2;

/// How the position at one ply was reached, and whether its sums have been worked out.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// There is no move at the root or after a null move.
    m: Option<Move>,
    is_summed: bool,
}

/// One side's accumulator for each position from the root to the current one.
pub struct Line {
    side: Color,
    entries: [Entry; PLIES],
    sums: Vec<Block>,
    /// For each perspective, the pieces that it last saw and their accumulator. When the king changes its
    /// perspective, only the difference from those has to be summed.
    by_perspective: Vec<(shakmaty::Board, Vec<Block>)>,
}

impl Line {
    pub fn for_each_side(network: &Network) -> ByColor<Line> {
        let empty_board = (shakmaty::Board::empty(), network.hidden_biases.clone());
        ByColor::new_with(|side| Line {
            side,
            entries: [Entry::default(); PLIES],
            sums: vec![Block::zeroed(); PLIES * network.blocks()],
            by_perspective: vec![empty_board.clone(); 2 * network.zones.count()],
        })
    }

    /// Notes that the position at `ply` is reached by `m`, or by no move.
    #[inline(always)]
    pub fn play(&mut self, ply: Ply, m: Option<Move>) {
        self.entries[ply] = Entry { m, is_summed: false };
    }

    /// The accumulator at `ply`, which is so many `blocks` long and must be up to date.
    #[inline(always)]
    pub fn sums(&self, ply: Ply, blocks: usize) -> &[Block] {
        &self.sums[ply * blocks..][..blocks]
    }

    /// Starts loading the weights of the piece that `mover` moved to reach `ply`.
    #[inline(always)]
    pub fn prefetch(&self, ply: Ply, mover: Color, rows: Rows) {
        if let Some(m) = self.entries[ply].m {
            for square in [m.from(), m.to()] {
                rows.of(m.role().of(mover), square).iter().for_each(prefetch);
            }
        }
    }

    /// Works out the sums of `board`, the position at `ply`, from the nearest ancestor that has them.
    #[inline(always)]
    pub fn bring_up_to_date(&mut self, board: &Board, ply: Ply, rows: Rows) {
        let mover = |at: Ply| board.turn() ^ (ply - at).is_multiple_of(2);
        let mut known = ply;
        while !self.entries[known].is_summed {
            let changes_perspective = |m: Move| {
                m.role() == Role::King && mover(known) == self.side && !rows.hold_from(m.from())
            };
            if known == 0 || self.entries[known].m.is_some_and(changes_perspective) {
                return self.refresh(board, ply, rows);
            }
            known -= 1;
        }
        for at in known + 1..ply + 1 {
            self.apply_move(at, mover(at), rows);
        }
    }

    /// Works out the sums at `ply` from those at the ply before.
    #[inline(always)]
    fn apply_move(&mut self, ply: Ply, mover: Color, rows: Rows) {
        let blocks = rows.blocks();
        let (before, after) = self.sums[(ply - 1) * blocks..][..2 * blocks].split_at_mut(blocks);
        self.entries[ply].is_summed = true;
        match self.entries[ply].m {
            Some(m) if m.is_plain() => {
                let piece = m.role().of(mover);
                let (to, from) = (rows.of(piece, m.to()), rows.of(piece, m.from()));
                match m.victim() {
                    None => kernels::update(after, before, [to], [from]),
                    Some(role) => {
                        let victim = rows.of(role.of(!mover), m.to());
                        kernels::update(after, before, [to], [from, victim]);
                    }
                }
            }
            Some(m) => {
                after.copy_from_slice(before);
                m.changes(
                    mover,
                    #[inline(always)]
                    |change| match change {
                        Change::Add(piece, square) => kernels::add(after, rows.of(piece, square)),
                        Change::Remove(piece, square) => {
                            kernels::subtract(after, rows.of(piece, square))
                        }
                    },
                );
            }
            None => after.copy_from_slice(before),
        }
    }

    /// Works out the sums of `board` from the position that the same perspective saw last.
    #[inline(always)]
    fn refresh(&mut self, board: &Board, ply: Ply, rows: Rows) {
        let (seen, sums) = &mut self.by_perspective[rows.perspective().index()];
        let sums = &mut sums[..rows.blocks()];
        for color in Color::ALL {
            for role in Role::ALL {
                let piece = role.of(color);
                let (then, now) = (seen.by_piece(piece), board.pieces().by_piece(piece));
                for square in then & !now {
                    kernels::subtract(sums, rows.of(piece, square));
                }
                for square in now & !then {
                    kernels::add(sums, rows.of(piece, square));
                }
            }
        }
        seen.clone_from(board.pieces());
        self.sums[ply * sums.len()..][..sums.len()].copy_from_slice(sums);
        self.entries[ply].is_summed = true;
    }
}
