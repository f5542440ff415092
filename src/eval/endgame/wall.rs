//! A locked wall of pawns that no piece can cross.

use shakmaty::{Bitboard, ByColor, Color, Piece, Role, attacks};

use crate::board::{Board, advance, pawn_attacks};

/// A king can walk round fewer pawns than this.
const FEWEST_PAWNS: usize = 6;

/// Whether no pawn can move, and no piece can ever take anything that is not offered to it.
#[inline(always)]
pub fn is_locked(board: &Board) -> bool {
    let (pieces, pawns) = (board.pieces(), board.pieces().pawns());
    let ahead = advance(Color::White, pawns & pieces.white())
        | advance(Color::Black, pawns & pieces.black());
    ahead.is_subset(pawns) && pawns.count() >= FEWEST_PAWNS && nothing_gets_through(board)
}

#[cold]
fn nothing_gets_through(board: &Board) -> bool {
    let pieces = board.pieces();
    let pawns = ByColor::new_with(|side| pieces.by_piece(side.pawn()));
    if pawn_attacks(Color::White, pawns.white).intersects(pawns.black) || board.has_en_passant() {
        return false;
    }
    let reach = ByColor::new_with(|side| {
        let guarded = pawn_attacks(!side, pawns[!side]);
        let of_role = |role: Role| {
            let forbidden = if role == Role::King { pawns[side] | guarded } else { pawns[side] };
            reachable(role.of(side), pieces.by_piece(role.of(side)), forbidden)
        };
        Role::ALL[1..].iter().fold(Bitboard::EMPTY, |all, &role| all | of_role(role))
    });
    reach.white.is_disjoint(reach.black | pawns.black) && reach.black.is_disjoint(pawns.white)
}

/// The squares that such a `piece` can come to from `start`, without entering `forbidden` ones.
fn reachable(piece: Piece, start: Bitboard, forbidden: Bitboard) -> Bitboard {
    let (mut reached, mut fresh) = (start, start);
    while let Some(square) = fresh.pop_front() {
        // On a full board, each move is one step.
        let new = attacks::attacks(square, piece, Bitboard::FULL) & !forbidden & !reached;
        (reached, fresh) = (reached | new, fresh | new);
    }
    reached
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;

    #[test]
    fn a_wall_holds_only_if_no_pawn_can_move_and_nothing_can_cross() {
        for (fen, holds) in [
            ("4k3/8/8/p1p1p1p1/P1P1P1P1/8/8/4KB2 w - -", true),
            ("4k3/8/8/1p1p1p1p/1P1P1P1P/1P6/8/2B1K3 b - -", true),
            ("4k3/8/1p1p1p1p/pPpPpPpP/P1P1P1P1/8/8/R3K2R w - -", true),
            // A bishop of the other colour, a rook on an open file, a knight and a queen.
            ("4k3/8/8/p1p1p1p1/P1P1P1P1/8/8/2B1K3 w - -", false),
            ("4k3/8/8/p1p1p1p1/P1P1P1P1/8/8/4K2R w - -", false),
            ("4k3/8/1p1p1p1p/pPpPpPpP/P1P1P1P1/8/8/N3K3 w - -", false),
            ("4k3/8/1p1p1p1p/pPpPpPpP/P1P1P1P1/8/8/Q3K3 w - -", false),
            // A way round for the king, a pawn that can move, and one that can capture.
            ("4k3/8/8/p1p1p3/P1P1P3/8/8/4KB2 w - -", false),
            ("4k3/8/8/p1p1p1p1/P1P1P1P1/8/7P/4KB2 w - -", false),
            ("4k3/8/8/ppp1p1p1/PPP1P1P1/8/8/4KB2 w - -", false),
            ("4k3/8/1p1p1p1p/pPpPpPpP/P1P1P1P1/8/8/4K3 w - a6", false),
            ("K3k3/8/8/p1p1p1p1/P1P1P1P1/8/8/5B2 w - -", false),
        ] {
            assert_eq!(is_locked(&board(fen)), holds, "{fen}");
        }
    }
}
