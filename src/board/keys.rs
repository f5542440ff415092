//! Zobrist keys, updated move by move from shakmaty's numbers.

use shakmaty::zobrist::{Zobrist64, ZobristValue};
use shakmaty::{CastlingSide, Chess, Color, EnPassantMode, Piece, Position, Role, Square};

/// The key of a position, and keys of its parts by which the search files what it learns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    pub whole: u64,
    pub pawns: u32,
    /// Kings, knights and bishops.
    pub minors: u32,
    /// Everything but pawns, by colour.
    pub pieces: [u32; 2],
}

impl Keys {
    pub(super) fn of(position: &Chess) -> Keys {
        let mut keys = Keys::default();
        position.board().iter().for_each(|(square, piece)| keys.toggle(piece, square));
        Keys { whole: position.zobrist_hash::<Zobrist64>(EnPassantMode::Legal).0, ..keys }
    }

    #[inline]
    pub(super) fn toggle(&mut self, piece: Piece, square: Square) {
        let key = of_piece(piece, square);
        let only_if = |condition: bool| key as u32 * u32::from(condition);
        self.whole ^= key;
        self.pawns ^= only_if(piece.role == Role::Pawn);
        self.minors ^= only_if(matches!(piece.role, Role::Knight | Role::Bishop | Role::King));
        self.pieces[0] ^= only_if(piece.role != Role::Pawn && piece.color as usize == 0);
        self.pieces[1] ^= only_if(piece.role != Role::Pawn && piece.color as usize == 1);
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
