//! The inputs of the network: the one definition that the engine and the trainer share.

use shakmaty::{Color, Piece, Square};

/// The inputs of one zone: own and enemy pieces, six roles, 64 squares.
pub const INPUTS: usize = 2 * 6 * 64;
pub const MAX_ZONES: usize = 16;

/// Which set of weights a side uses, by where its king stands: for each of its own ranks, the
/// files from the edge to the centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zones(pub [u8; 32]);

impl Zones {
    /// One set of weights, wherever the king is.
    pub const ONE: Zones = Zones([0; 32]);

    /// A king on the wing at home, in the centre at home, on the second rank, and further out.
    #[rustfmt::skip]
    pub const FOUR: Zones = Zones([
        0, 0, 1, 1,
        2, 2, 2, 2,
        3, 3, 3, 3,
        3, 3, 3, 3,
        3, 3, 3, 3,
        3, 3, 3, 3,
        3, 3, 3, 3,
        3, 3, 3, 3,
    ]);

    /// A king on each file at home, on the wing and in the centre of the second rank, on the next two
    /// ranks, and in the enemy's half.
    #[rustfmt::skip]
    pub const EIGHT: Zones = Zones([
        0, 1, 2, 3,
        4, 4, 5, 5,
        6, 6, 6, 6,
        6, 6, 6, 6,
        7, 7, 7, 7,
        7, 7, 7, 7,
        7, 7, 7, 7,
        7, 7, 7, 7,
    ]);

    pub fn count(&self) -> usize {
        usize::from(self.0.into_iter().max().unwrap_or(0)) + 1
    }
}

/// The board as one side sees it: from its own first rank, and mirrored so that its king is on the
/// left wing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Perspective {
    side: Color,
    zone: u8,
    /// XOR with this turns a square into the one that is seen.
    flip: u8,
}

impl Perspective {
    #[inline(always)]
    pub fn new(zones: &Zones, side: Color, king: Square) -> Perspective {
        let flip = side.fold_wb(0, 56) | if king.file() as u8 >= 4 { 7 } else { 0 };
        let seen = usize::from(king as u8 ^ flip);
        Perspective { side, zone: zones.0[seen / 8 % 8 * 4 + seen % 4], flip }
    }

    /// The input that `piece` on `square` turns on, counted over all zones.
    #[inline(always)]
    pub fn input(self, piece: Piece, square: Square) -> usize {
        let table = usize::from(piece.color != self.side) * 6 + piece.role as usize - 1;
        usize::from(self.zone) * INPUTS + table * 64 + usize::from(square as u8 ^ self.flip)
    }

    /// Numbers the perspectives of one side from 0, with two for each zone.
    #[inline(always)]
    pub fn index(self) -> usize {
        2 * usize::from(self.zone) + usize::from(self.flip & 1)
    }
}
