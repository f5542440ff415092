//! Zobrist keys, updated move by move from shakmaty's numbers.

use shakmaty::zobrist::{Zobrist64, ZobristValue};
use shakmaty::{CastlingSide, Chess, Color, EnPassantMode, Piece, Position, Square};

/// The key of a position, and keys of its parts by which the search files what it learns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub whole: u64,
    /// Four keys of 16 bits: see [`Keys::parts`].
    parts: u64,
}

/// By colour and role, a one at the foot of each part that the piece belongs to.
const PARTS_OF: [[u64; 6]; 2] = {
    const fn of_side(side: u64) -> [u64; 6] {
        let (pawn, minor) = (1, 1 << 16 | side);
        [pawn, minor, minor, side, side, minor]
    }
    [of_side(1 << 32), of_side(1 << 48)]
};

impl Keys {
    pub(super) fn of(position: &Chess) -> Keys {
        let mut keys = Keys::default();
        position.board().iter().for_each(|(square, piece)| keys.toggle(piece, square));
        Keys { whole: position.zobrist_hash::<Zobrist64>(EnPassantMode::Legal).0, ..keys }
    }

    #[inline]
    pub(super) fn toggle(&mut self, piece: Piece, square: Square) {
        let key = of_piece(piece, square);
        self.whole ^= key;
        self.parts ^= (key & 0xffff) * PARTS_OF[piece.color as usize][piece.role as usize - 1];
    }

    /// The keys of the pawns; of kings, knights and bishops; and of each side without its pawns.
    #[inline]
    pub fn parts(&self) -> [u16; 4] {
        [0, 16, 32, 48].map(|shift| (self.parts >> shift) as u16)
    }
}

#[inline]
pub(super) fn of_piece(piece: Piece, square: Square) -> u64 {
    Zobrist64::zobrist_for_piece(square, piece).0
}

pub(super) fn of_turn() -> u64 {
    Zobrist64::zobrist_for_white_turn().0
}

pub(super) fn of_castling(position: &Chess) -> u64 {
    let mut key = 0;
    for color in Color::ALL {
        for side in CastlingSide::ALL {
            if position.castles().has(color, side) {
                key ^= Zobrist64::zobrist_for_castling_right(color, side).0;
            }
        }
    }
    key
}

pub(super) fn of_en_passant(square: Option<Square>) -> u64 {
    square.map_or(0, |square| Zobrist64::zobrist_for_en_passant_file(square.file()).0)
}
