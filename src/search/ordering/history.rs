//! Which moves have been cutting off: the statistics behind move ordering and reductions.

use shakmaty::{Bitboard, Color};

use super::Context;
use crate::board::Move;
use crate::depth::Depth;
use crate::search::params::Params;

/// A move as the histories know it: the piece, and the square that it goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceTo(u16);

/// Twelve pieces on 64 squares, and one more value for "no move".
pub const PIECE_SQUARES: usize = 12 * 64 + 1;

impl PieceTo {
    /// A null move, or the time before the root.
    pub const NONE: PieceTo = PieceTo(PIECE_SQUARES as u16 - 1);

    #[inline]
    pub fn new(color: Color, m: Move) -> PieceTo {
        PieceTo((color as u16 * 6 + m.role() as u16 - 1) * 64 + m.to() as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0).min(PIECE_SQUARES - 1)
    }
}

/// The reward for a cutoff at `depth`.
#[inline(always)]
pub fn history_bonus(params: &Params, depth: Depth) -> i32 {
    (params.history_bonus * (3 * depth.0 - 1) / 3).min(params.history_bonus_limit)
}

/// Adds `bonus` to `cell` with "gravity": the nearer the cell is to `±limit`, the less it moves
/// that way, so that old lessons fade.
#[inline]
pub fn apply_bonus(cell: &mut i16, bonus: i32, limit: i32) {
    let value = i32::from(*cell);
    *cell = (value + bonus - value * bonus.abs() / limit) as i16;
}

/// A zeroed array on the heap, never built on the stack.
pub fn boxed<T: Clone, const N: usize>(zero: T) -> Box<[T; N]> {
    vec![zero; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

const LIMIT: i32 = 16_384;
const QUIETS: usize = 4 * 4096;

#[inline(always)]
fn quiet_index(attacked: Bitboard, m: Move) -> usize {
    let case =
        usize::from(attacked.contains(m.from())) * 2 + usize::from(attacked.contains(m.to()));
    case * 4096 + usize::from(m.from()) * 64 + usize::from(m.to())
}

/// The rows of the history that apply to the quiet moves of one node.
pub struct QuietHistory<'a> {
    attacked: Bitboard,
    own: &'a [i16; QUIETS],
    continuations: [&'a [i16; PIECE_SQUARES / 2]; 2],
}

impl QuietHistory<'_> {
    #[inline(always)]
    pub fn of(&self, m: Move) -> i32 {
        let piece_to = (m.role() as usize - 1) * 64 + usize::from(m.to());
        let [reply, follow_up] = self.continuations.map(|row| i32::from(row[piece_to]));
        i32::from(self.own[quiet_index(self.attacked, m)]) * 3 / 2 + reply + follow_up
    }
}

pub struct History {
    /// By side, whether origin and target are attacked, and origin and target.
    quiet: Box<[[i16; QUIETS]; 2]>,
    /// By a previous move, and this one.
    continuation: Box<[[i16; PIECE_SQUARES]; PIECE_SQUARES]>,
    /// By the move, and its victim.
    noisy: Box<[[i16; 8]; PIECE_SQUARES]>,
}

impl Default for History {
    fn default() -> History {
        History {
            quiet: boxed([0; QUIETS]),
            continuation: boxed([0; PIECE_SQUARES]),
            noisy: boxed([0; 8]),
        }
    }
}

impl History {
    pub fn clear(&mut self) {
        self.quiet.as_flattened_mut().fill(0);
        self.continuation.as_flattened_mut().fill(0);
        self.noisy.as_flattened_mut().fill(0);
    }

    #[inline(always)]
    pub fn of_quiets(&self, context: &Context) -> QuietHistory<'_> {
        let side = context.board.turn() as usize;
        QuietHistory {
            attacked: context.threats.all,
            own: &self.quiet[side],
            continuations: context
                .previous
                .map(|previous| &self.continuation[previous.index()].as_chunks().0[side]),
        }
    }

    #[inline]
    pub fn of_noisy(&self, turn: Color, m: Move) -> i32 {
        self.noisy[PieceTo::new(turn, m).index()][m.victim().map_or(0, usize::from)].into()
    }

    pub fn update(&mut self, context: &Context, m: Move, bonus: i32) {
        let piece_to = PieceTo::new(context.board.turn(), m);
        if m.is_noisy() {
            apply_bonus(
                &mut self.noisy[piece_to.index()][m.victim().map_or(0, usize::from)],
                bonus,
                LIMIT,
            );
        } else {
            self.update_squares(context.board.turn(), context.threats.all, m, bonus);
            self.update_continuations(context.previous, piece_to, bonus);
        }
    }

    #[inline]
    pub fn update_squares(&mut self, side: Color, attacked: Bitboard, m: Move, bonus: i32) {
        apply_bonus(&mut self.quiet[side as usize][quiet_index(attacked, m)], bonus, LIMIT);
    }

    pub fn update_continuations(&mut self, previous: [PieceTo; 2], piece_to: PieceTo, bonus: i32) {
        for previous in previous.into_iter().filter(|&previous| previous != PieceTo::NONE) {
            apply_bonus(&mut self.continuation[previous.index()][piece_to.index()], bonus, LIMIT);
        }
    }
}
