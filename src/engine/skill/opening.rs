//! The habits of people in the opening, which a search of a few nodes does not have.

use shakmaty::{File, Position, Rank, Role};

use crate::board::{Board, Move};

/// Whether the game on `board` has only just begun.
pub fn is_opening(board: &Board) -> bool {
    board.position().fullmoves().get() <= 8 && board.pieces().occupied().count() >= 28
}

/// How readily a person plays `m` there, from 0 to 1: castling, captures, pawns to the centre and
/// pieces off the first rank come first, and the king and the rooks last.
pub fn naturalness(board: &Board, m: Move) -> f64 {
    let (file, home) = (m.to().file(), board.turn().backrank());
    let is_double_step = m.to().rank() == board.turn().relative_rank(Rank::Fourth);
    match (m.role(), file) {
        _ if m.is_castling() || m.is_noisy() => 1.0,
        (Role::Pawn, File::D | File::E) if is_double_step => 1.0,
        (Role::Pawn, File::C | File::D | File::E) => 0.75,
        (Role::King | Role::Rook, _) | (_, File::A | File::H) => 0.3,
        (Role::Knight | Role::Bishop, _) if m.from().rank() == home => 0.85,
        _ => 0.55,
    }
}
