//! The piece-square weights, rearranged so that a piece costs one look-up for each king.

use shakmaty::{Color, Piece, Role, Square};

use super::WEIGHTS;
use super::features::{self, BASE, KingView, OFFSETS, SET, ZONES};
use super::sum::Sum;
use crate::board::Board;

/// The room for one zone: a bit for the side, three for the role, six for the square.
const STRIDE: usize = 1 << 10;

/// Each zone's offsets with the base tables added in.
static TABLES: [Sum; ZONES * STRIDE] = {
    let mut tables = [Sum::ZERO; ZONES * STRIDE];
    let mut cell = 0;
    while cell < ZONES * SET {
        let (zone, place) = (cell / SET, cell % SET);
        let (is_enemy, within_side) = (place / (SET / 2), place % (SET / 2));
        let mut sum = Sum::of(WEIGHTS[BASE + place]);
        sum.add(Sum::of(WEIGHTS[OFFSETS + cell]), 1);
        tables[zone * STRIDE + is_enemy * STRIDE / 2 + within_side] = sum;
        cell += 1;
    }
    tables
};

/// A king's [`KingView`], as the number that turns a piece on a square into its place in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct KingBucket(u16);

impl KingBucket {
    #[inline]
    pub fn new(color: Color, king: Square) -> KingBucket {
        let KingView { zone, flip, .. } = KingView::new(color, king);
        KingBucket(u16::from(zone) << 10 | (color as u16) << 9 | u16::from(flip))
    }

    /// The weight of `piece` on `square`, in favour of this king.
    #[inline(always)]
    pub fn weight(self, piece: Piece, square: Square) -> Sum {
        let place = (piece.color as usize) << 9 | features::kind(piece.role) << 6 | square as usize;
        TABLES[usize::from(self.0) ^ place]
    }

    #[inline(never)]
    pub fn sum(self, board: &Board) -> Sum {
        let mut sum = Sum::ZERO;
        for color in Color::ALL {
            for piece in Role::ALL.map(|role| role.of(color)) {
                board.pieces().by_piece(piece).for_each(|at| sum.add(self.weight(piece, at), 1));
            }
        }
        sum
    }
}
