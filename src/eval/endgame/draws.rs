//! Endings that a side certainly can't win, whatever its material says.

use shakmaty::{Bitboard, File, Role, Square};

use super::{Side, promotion_square};
use crate::board::Board;

/// Whether `side` has no forced win. No won position may ever get this answer.
pub fn cannot_win(side: &Side) -> bool {
    let is_against_bare_king = side.board.has_bare_king(!side.color);
    match side.material().0 {
        [0, 0, 0, 0, 0] => true,
        // With pieces of its own in the way, a king can be mated by very little.
        _ if !is_against_bare_king => false,
        [1, 0, 0, 0, 0] => !side.ours(Role::Pawn).into_iter().any(|pawn| side.wins_with(pawn)),
        [0, 1, 0, 0, 0] => true,
        [0, 0, _, 0, 0] => has_bishops_of_one_colour(side),
        _ => is_held_in_the_corner(side),
    }
}

/// Quiescence stands pat without looking for a move, so it would miss the stalemates on which small
/// endings turn.
pub fn is_stalemate(board: &Board) -> bool {
    board.pieces().occupied().count() <= 5
        && !board.has_pieces()
        && !board.in_check()
        && !board.has_legal_move()
}

pub fn has_bishops_of_one_colour(side: &Side) -> bool {
    let bishops = side.ours(Role::Bishop);
    bishops.is_subset(Bitboard::DARK_SQUARES) || bishops.is_subset(Bitboard::LIGHT_SQUARES)
}

/// The corner in which all the pawns of `side` would promote, if they are all on one rook's file.
pub fn rook_pawns_corner(side: &Side) -> Option<Square> {
    let pawns = side.ours(Role::Pawn);
    let corner = promotion_square(side.color, pawns.first()?);
    (matches!(corner.file(), File::A | File::H) && pawns.is_subset(corner.file())).then_some(corner)
}

/// Rook's pawns, alone or with the wrong bishop, can't drive a king from the corner in front of them.
/// This is that corner, if `side` has nothing else.
pub fn safe_corner(side: &Side) -> Option<Square> {
    let [_, 0, _, 0, 0] = side.material().0 else { return None };
    rook_pawns_corner(side).filter(|corner| {
        side.ours(Role::Bishop).into_iter().all(|bishop| bishop.is_dark() != corner.is_dark())
    })
}

pub fn is_held_in_the_corner(side: &Side) -> bool {
    safe_corner(side).is_some_and(|corner| side.their_king().distance(corner) <= 1)
}
