//! Making progress in endings that are won on material, by geometry.

use shakmaty::{Bitboard, Role, Square, attacks};

use super::kpk::neighbours;
use super::{Side, draws};

/// More than the tables give for good squares, so that the last capture is always welcome.
const AGAINST_BARE_KING: i32 = 600;
/// Less than that, so that promoting is progress too.
const WITH_WINNING_PAWN: i32 = 350;

/// The centipawns that `side` has gained on top of its material, if this is such an ending.
pub fn progress(side: &Side) -> Option<i32> {
    match side.material() {
        // The bitbase has already been asked whether this pawn wins.
        ([1, 0, 0, 0, 0], [0, 0, 0, 0, 0]) => {
            let rank = side.color.relative_rank(side.ours(Role::Pawn).first()?.rank());
            Some(WITH_WINNING_PAWN + 30 * rank as i32)
        }
        ([0, 0 | 1, 0, 0, 0] | [0, 2, 0, 0, 0], _) => None,
        ([0, 0, _, 0, 0], _) if draws::has_bishops_of_one_colour(side) => None,
        ([0, 1, 1, 0, 0], [0, 0, 0, 0, 0]) => {
            Some(AGAINST_BARE_KING / 2 + towards_the_bishops_corner(side))
        }
        ([0, ..], [0, 0, 0, 0, 0]) => {
            Some(AGAINST_BARE_KING + towards_a_corner(side) - 6 * room(side))
        }
        ([0, 0, 0, 0, 1], [0, 0, 0, 1, 0] | [0, 0, 1, 0, 0] | [0, 1, 0, 0, 0]) => {
            Some(towards_a_corner(side))
        }
        _ => None,
    }
}

/// The steps between two squares, without diagonal ones.
fn steps(a: Square, b: Square) -> i32 {
    (a.file().distance(b.file()) + a.rank().distance(b.rank())) as i32
}

/// The nearer their king is to a corner and to ours, the more.
fn towards_a_corner(side: &Side) -> i32 {
    let king = side.their_king();
    let to_corner =
        Bitboard::CORNERS.into_iter().map(|corner| steps(king, corner)).fold(7, i32::min);
    40 * (7 - to_corner) - 15 * steps(king, side.our_king())
}

/// Bishop and knight mate only in a corner of the bishop's colour. The king has to be driven there
/// along the edge, away from the long diagonal between the other two corners. That crosses
/// squares where it has more room, so the reward for each step is large.
fn towards_the_bishops_corner(side: &Side) -> i32 {
    let king = side.their_king();
    let is_dark = side.ours(Role::Bishop).intersects(Bitboard::DARK_SQUARES);
    let seen = if is_dark { king } else { king.flip_horizontal() };
    let from_diagonal = (seen.file() as i32 + seen.rank() as i32 - 7).abs();
    150 * from_diagonal - 15 * steps(king, side.our_king())
}

/// How many squares their king could walk to if nothing else moved.
fn room(side: &Side) -> i32 {
    let (pieces, king) = (side.board.pieces(), side.their_king());
    let hunters = pieces.occupied().without(king);
    let mut open = !hunters;
    for (square, piece) in pieces.iter().filter(|&(square, _)| square != king) {
        open &= !attacks::attacks(square, piece, hunters);
    }
    let mut room = Bitboard::from(king);
    loop {
        let new = neighbours(room) & open & !room;
        if new.is_empty() {
            return room.count() as i32;
        }
        room |= new;
    }
}
