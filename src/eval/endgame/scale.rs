//! How much of a lead is real in endings that are usually drawn. These rules have exceptions, which
//! are left for the search to find.

use shakmaty::{Bitboard, File, Rank, Role, Square};

use super::{Side, draws, promotion_square};

/// The share of a lead that counts in full.
pub const FULL: u8 = 16;

/// The share of its lead that `side` keeps, out of [`FULL`].
pub fn share(side: &Side) -> u8 {
    let pawn = |pawns: Bitboard| pawns.first().expect("the material has a pawn");
    match side.material() {
        // A lone minor piece, bishops of one colour, or two knights can't force mate.
        ([0, 1, 0, 0, 0], _) | ([0, 2, 0, 0, 0], [0, ..]) => 0,
        ([0, 0, _, 0, 0], _) if draws::has_bishops_of_one_colour(side) => 0,
        ([0, 2, 0, 0, 0], _) => FULL / 4,
        ([0, 0, 0, 0, 1], [1, 0, 0, 0, 0])
            if holds_against_a_queen(side, pawn(side.theirs(Role::Pawn))) =>
        {
            0
        }
        ([0, 0, 0, 1, 0], [1, 0, 0, 0, 0]) => {
            rook_against_pawn(side, pawn(side.theirs(Role::Pawn)))
        }
        // Without pawns, like material is a dead draw, and a minor piece more is seldom enough.
        ([0, ..], [0, ..])
            if side.surplus() <= 1 && side.board.pieces().occupied().count() <= 6 =>
        {
            0
        }
        ([0, ..], _) if side.surplus() <= 3 => FULL / 4,
        // A knight can't lose a move, so it can't free the corner for a pawn that is one step short.
        ([1, 1, 0, 0, 0], [0, 0, 0, 0, 0])
            if is_blocked_on_the_seventh(side, pawn(side.ours(Role::Pawn))) =>
        {
            0
        }
        // Doubled rook's pawns are seldom better than one.
        ([_, 0, 0, 0, 0], [0, 0, 0, 0, 0])
            if draws::rook_pawns_corner(side).is_some()
                && !side.ours(Role::Pawn).into_iter().any(|pawn| side.wins_with(pawn)) =>
        {
            1
        }
        ([_, 0, 1, 0, 0], [0, 0, 0, 0, 0]) if loses_the_race_to_the_corner(side) => FULL / 8,
        (_, [0, 0, 0, 0, 0]) => FULL,
        // The defender's own pawns may take its last moves away, or give ours a capture.
        (_, [_, 0, 0, 0, 0]) if draws::is_held_in_the_corner(side) => {
            u8::from(has_knights_pawn(side)) * FULL / 4
        }
        (_, [_, _, _, 0, 0]) if draws::is_held_in_the_corner(side) => 1,
        ([_, 0, 1, 0, 0], [_, 0, 1, 0, 0]) if has_opposite_bishops(side) => FULL / 2,
        _ => FULL,
    }
}

/// A rook's or bishop's pawn on its seventh rank draws by stalemate, unless the queen stands in its
/// way or her king is near.
fn holds_against_a_queen(side: &Side, pawn: Square) -> bool {
    let goal = promotion_square(!side.color, pawn);
    let corner =
        Square::from_coords(if pawn.file() < File::E { File::A } else { File::H }, goal.rank());
    matches!(pawn.file(), File::A | File::C | File::F | File::H)
        && pawn.distance(goal) == 1
        && (side.their_king().distance(pawn) == 1 || side.their_king().distance(corner) <= 1)
        && !side.ours(Role::Queen).contains(goal)
        && side.our_king().distance(pawn) > 2
}

/// The rook wins if its king is back in time. Otherwise it must give itself for the pawn.
fn rook_against_pawn(side: &Side, pawn: Square) -> u8 {
    let goal = promotion_square(!side.color, pawn);
    let steps_to_guard = |king: Square| king.distance(goal).saturating_sub(1) as i32;
    let their_moves = pawn.distance(goal) as i32 + steps_to_guard(side.their_king());
    let spare_moves = their_moves - steps_to_guard(side.our_king()) + i32::from(side.is_to_move());
    match spare_moves {
        ..=1 => FULL / 8,
        2 => FULL / 4,
        3 => FULL / 2,
        _ => FULL,
    }
}

/// Whether their king will reach a corner that holds the draw before our king can bar the way, and
/// no later than a pawn gets there.
fn loses_the_race_to_the_corner(side: &Side) -> bool {
    draws::safe_corner(side).is_some_and(|corner| {
        let steps =
            side.their_king().distance(corner).saturating_sub(u32::from(!side.is_to_move()));
        side.our_king().distance(corner) >= steps + 2
            && side.ours(Role::Pawn).into_iter().all(|pawn| pawn.distance(corner) >= steps)
    })
}

fn is_blocked_on_the_seventh(side: &Side, pawn: Square) -> bool {
    pawn.rank() == side.color.relative_rank(Rank::Seventh)
        && draws::rook_pawns_corner(side)
            .is_some_and(|corner| side.their_king().distance(corner) <= 1)
}

/// Whether the defender has a pawn on the file beside our rook's pawns.
fn has_knights_pawn(side: &Side) -> bool {
    let beside = if side.ours(Role::Pawn).is_subset(File::A) { File::B } else { File::G };
    side.theirs(Role::Pawn).intersects(beside)
}

fn has_opposite_bishops(side: &Side) -> bool {
    let is_dark = |bishops: Bitboard| bishops.intersects(Bitboard::DARK_SQUARES);
    is_dark(side.ours(Role::Bishop)) != is_dark(side.theirs(Role::Bishop))
}
