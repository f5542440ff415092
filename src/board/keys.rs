//! Zobrist keys, updated move by move from shakmaty's numbers.

use shakmaty::zobrist::{Zobrist64, ZobristValue};
use shakmaty::{CastlingSide, Chess, Color, EnPassantMode, Piece, Position, Role, Square};

/// The key of a position, and keys of its parts by which the search files what it learns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub whole: u64,
    /// Keys of 16 bits, side by side: see [`Keys::parts`].
    groups: u64,
    quarters: u64,
}

pub const PARTS: usize = 7;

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
        let group = u32::from(piece.role != Role::Pawn) << piece.color as u32;
        let quarter = square as u32 >> 4 & 2 | square as u32 >> 2 & 1;
        self.groups ^= (key & 0xffff) << (16 * group);
        self.quarters ^= (key & 0xffff) << (16 * quarter);
    }

    /// The keys of the pawns, of each side without its pawns, and of each quarter of the board.
    #[inline(always)]
    pub fn parts(&self) -> [u16; PARTS] {
        let [groups, quarters] =
            [self.groups, self.quarters].map(|keys| move |at: u32| (keys >> (16 * at)) as u16);
        [groups(0), groups(1), groups(2), quarters(0), quarters(1), quarters(2), quarters(3)]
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
