//! The 32 bytes that begin a game: its first position, and how it ended.

use std::num::NonZeroU32;

use bytemuck::{Pod, Zeroable};
use shakmaty::{
    Bitboard, CastlingMode, Chess, Color, EnPassantMode, Position, PositionError, Rank, Role,
    Setup, Square,
};

use crate::board::{Board, Ending};

pub const START_BYTES: usize = size_of::<Start>();
const MOST_PIECES: usize = 32;
/// The code of a rook that may still castle. The other codes count the roles from 0.
const CASTLING_ROOK: u8 = 6;
const BLACK_PIECE: u8 = 8;
const BLACK_TO_MOVE: u8 = 0x80;
const NO_SQUARE: u8 = 64;
const ENDINGS: [Ending; 3] = [Ending::Won(Color::Black), Ending::Drawn, Ending::Won(Color::White)];

/// Numbers are little-endian.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Start {
    occupied: [u8; 8],
    /// Four bits for the piece on each occupied square, in order.
    pieces: [u8; MOST_PIECES / 2],
    turn_and_en_passant: u8,
    halfmoves: u8,
    fullmoves: [u8; 2],
    unused_score: [u8; 2],
    ending: u8,
    unused: u8,
}

/// Whether the format has room for `board`.
pub fn can_start(board: &Board) -> bool {
    board.pieces().occupied().count() <= MOST_PIECES
}

pub fn write(board: &Board, ending: Ending) -> [u8; START_BYTES] {
    let setup = board.position().to_setup(EnPassantMode::Legal);
    let mut pieces = 0_u128;
    for (index, (square, piece)) in setup.board.iter().take(MOST_PIECES).enumerate() {
        let may_castle = setup.castling_rights.contains(square);
        let role = if may_castle { CASTLING_ROOK } else { piece.role as u8 - 1 };
        pieces |= u128::from(role | piece.color.fold_wb(0, BLACK_PIECE)) << (4 * index);
    }
    bytemuck::cast(Start {
        occupied: setup.board.occupied().0.to_le_bytes(),
        pieces: pieces.to_le_bytes(),
        turn_and_en_passant: setup.turn.fold_wb(0, BLACK_TO_MOVE)
            | setup.ep_square.map_or(NO_SQUARE, u8::from),
        halfmoves: setup.halfmoves.try_into().unwrap_or(u8::MAX),
        fullmoves: setup.fullmoves.get().try_into().unwrap_or(u16::MAX).to_le_bytes(),
        ending: ENDINGS.iter().position(|&each| each == ending).expect("all are listed") as u8,
        ..Start::zeroed()
    })
}

/// The position and the ending that `bytes` stand for, if a game can begin so. The cheap tests come
/// first, since after damage this is asked at every byte.
pub fn read(bytes: &[u8; START_BYTES]) -> Option<(Board, Ending)> {
    let start: Start = bytemuck::cast(*bytes);
    let ending = *ENDINGS.get(usize::from(start.ending))?;
    let mut setup = Setup::empty();
    setup.turn = Color::from_black(start.turn_and_en_passant & BLACK_TO_MOVE != 0);
    setup.ep_square = match start.turn_and_en_passant & !BLACK_TO_MOVE {
        NO_SQUARE => None,
        square => Some(
            Square::try_from(square)
                .ok()
                .filter(|square| square.rank() == setup.turn.relative_rank(Rank::Sixth))?,
        ),
    };
    let occupied = Bitboard(u64::from_le_bytes(start.occupied));
    if occupied.count() > MOST_PIECES {
        return None;
    }
    for (index, square) in occupied.into_iter().enumerate() {
        let code = (u128::from_le_bytes(start.pieces) >> (4 * index)) as u8;
        let role = match code & 7 {
            CASTLING_ROOK => {
                setup.castling_rights.add(square);
                Role::Rook
            }
            role => Role::try_from(role + 1).ok()?,
        };
        setup.board.set_piece_at(square, role.of(Color::from_black(code & BLACK_PIECE != 0)));
    }
    setup.halfmoves = start.halfmoves.into();
    setup.fullmoves =
        NonZeroU32::new(u16::from_le_bytes(start.fullmoves).into()).unwrap_or(NonZeroU32::MIN);
    // Self-play may start from any position that a FEN can give.
    let position: Chess = setup
        .position(CastlingMode::Chess960)
        .or_else(PositionError::ignore_too_much_material)
        .or_else(PositionError::ignore_impossible_check)
        .ok()?;
    Some((Board::from_position(position), ending))
}
