//! How much of a lead is real: some material can't win, and the fifty-move rule ends the rest.

use shakmaty::{Bitboard, Color};

use super::features::Counts;

/// The share of a lead that counts in full.
pub const FULL: i32 = 16;

/// The share of its lead that `leader` keeps, out of [`FULL`].
#[inline(always)]
pub fn winnable(counts: &Counts, bishops: Bitboard, leader: Color) -> i32 {
    let is_ample =
        |[pawns, knights, _, rooks, queens]: [u8; 5]| (pawns > 0) & (knights | rooks | queens > 0);
    if is_ample(counts.white) & is_ample(counts.black) {
        FULL
    } else {
        winnable_ending(counts, bishops, leader)
    }
}

fn winnable_ending(counts: &Counts, bishops: Bitboard, leader: Color) -> i32 {
    let force = |[_, knights, bishops, rooks, queens]: [u8; 5]| {
        3 * i32::from(knights + bishops) + 5 * i32::from(rooks) + 9 * i32::from(queens)
    };
    let (ours, theirs) = (counts[leader], counts[!leader]);
    match (ours, theirs) {
        // A lone minor piece, or two knights, can't force mate.
        ([0, 0, 0 | 1, 0, 0] | [0, 1, 0, 0, 0], _) | ([0, 2, 0, 0, 0], [0, ..]) => 0,
        // Without pawns, being a minor piece up is seldom enough.
        ([0, 2, 0, 0, 0], _) => FULL / 4,
        ([0, ..], _) if force(ours) - force(theirs) <= 3 => FULL / 4,
        ([_, 0, 1, 0, 0], [_, 0, 1, 0, 0]) if on_both_colours(bishops) => FULL / 2,
        _ => FULL,
    }
}

fn on_both_colours(bishops: Bitboard) -> bool {
    (bishops & Bitboard::DARK_SQUARES).any() && (bishops & Bitboard::LIGHT_SQUARES).any()
}

/// The share of a lead with a fresh fifty-move counter.
pub const UNFADED: i32 = 256;

/// The share of a lead that is left after `halfmoves` without progress, out of [`UNFADED`].
pub fn fade(halfmoves: u32) -> i32 {
    UNFADED - 3 * halfmoves.min(100) as i32 / 2
}
