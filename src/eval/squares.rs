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

    /// The same weights, for a caller that asks about many squares.
    #[inline(always)]
    pub fn weights(self, piece: Piece) -> impl Fn(Square) -> Sum {
        let first = (piece.color as usize) << 9 | features::kind(piece.role) << 6;
        let (row, flip) = ((usize::from(self.0) ^ first) / 64, usize::from(self.0) % 64);
        let row: &[Sum; 64] = &TABLES.as_chunks().0[row];
        move |square| row[square as usize ^ flip]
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_of_a_piece_are_those_of_its_single_squares() {
        let pieces = Color::ALL.map(|color| Role::ALL.map(|role| role.of(color)));
        for bucket in Square::ALL.iter().flat_map(|&at| Color::ALL.map(|c| KingBucket::new(c, at)))
        {
            for &piece in pieces.as_flattened() {
                let singly = Square::ALL.map(|square| bucket.weight(piece, square));
                assert_eq!(Square::ALL.map(bucket.weights(piece)), singly);
            }
        }
    }
}
