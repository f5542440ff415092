//! The 16 numbers of a cell, and how the material blends them into one.
//!
//! What a square is worth depends on the pieces that are left: a king's shelter on the enemy queen,
//! a pawn's square on the colour of the bishops. So a cell has an opening and an ending value, as
//! in any tapered evaluation, and 14 more numbers that say how its worth changes when the material
//! differs from what is usual at that phase. The *blend* has a factor for each number, and the
//! worth of a piece is the dot product of its cell and the blend.

use std::array::from_fn;

use crate::eval::features::{WHOLE, taper};

pub const LANES: usize = 16;

/// The lanes, as one king sees them. Those that count pieces come in pairs: own, then enemy.
pub mod lane {
    pub const OPENING: usize = 0;
    pub const ENDING: usize = 1;
    pub const PAWNS: usize = 2;
    pub const KNIGHTS: usize = 4;
    /// The bishops on the colour of the king's corner, and then those on the other colour.
    pub const BISHOPS: [usize; 2] = [6, 8];
    pub const ROOKS: usize = 10;
    pub const QUEENS: usize = 12;
    /// For having the move: in the opening, then in the ending.
    pub const TEMPO: usize = 14;
}

/// The factor in a blend at which a number counts as centipawns.
pub const ONE: i32 = 8 * WHOLE;
/// A piece more than usual has a quarter of that factor, and a pawn an eighth. So the numbers of
/// their lanes are finer than centipawns, and rounding them costs little.
pub const PIECE: i16 = ONE as i16 / 4;
const PAWN: i16 = ONE as i16 / 8;

/// A cell, a sum of cells, or a blend.
///
/// The operations are plain loops over integers, which the compiler turns into whatever vector
/// instructions their caller has enabled. So every processor gets the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub struct Cell(pub [i16; LANES]);

impl Cell {
    #[inline(always)]
    pub fn plus(self, other: &Cell) -> Cell {
        Cell(from_fn(|lane| self.0[lane] + other.0[lane]))
    }

    #[inline(always)]
    pub fn minus(self, other: &Cell) -> Cell {
        Cell(from_fn(|lane| self.0[lane] - other.0[lane]))
    }

    #[inline(always)]
    pub fn dot(&self, other: &Cell) -> i32 {
        self.0.iter().zip(&other.0).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum()
    }

    /// The same factors for own and enemy pawns, knights, bishops of a colour, rooks and queens.
    const fn for_both_sides([pawns, knights, bishops, rooks, queens]: [i16; 5]) -> Cell {
        let mut lanes = [0; LANES];
        let mut side = 0;
        while side < 2 {
            lanes[lane::PAWNS + side] = pawns;
            lanes[lane::KNIGHTS + side] = knights;
            lanes[lane::BISHOPS[0] + side] = bishops;
            lanes[lane::BISHOPS[1] + side] = bishops;
            lanes[lane::ROOKS + side] = rooks;
            lanes[lane::QUEENS + side] = queens;
            side += 1;
        }
        Cell(lanes)
    }
}

/// Promoted pieces beyond these change no blend, since games have too few of them to learn from.
const MOST: Cell = Cell::for_both_sides([8 * PAWN, 2 * PIECE, PIECE, 2 * PIECE, PIECE]);

/// For each table of a set and each colour of square, what a piece there adds to the counts.
static ONE_PIECE: [[Cell; 2]; 12] = {
    let mut all = [[Cell([0; LANES]); 2]; 12];
    let mut at = 0;
    // Kings, which have the last two tables, are not counted.
    while at < 10 * 2 {
        let (table, colour) = (at / 2, at % 2);
        let lanes = [lane::PAWNS, lane::KNIGHTS, lane::BISHOPS[colour], lane::ROOKS, lane::QUEENS];
        all[table][colour].0[lanes[table / 2] + table % 2] = if table < 2 { PAWN } else { PIECE };
        at += 1;
    }
    all
};

/// The blend of an empty board: for each phase, without and with the move.
static WITHOUT_PIECES: [[Cell; 2]; WHOLE as usize + 1] = {
    let mut all = [[Cell([0; LANES]); 2]; WHOLE as usize + 1];
    let mut at = 0;
    while at < 2 * all.len() {
        let [opening, ending] = taper(at as i32 / 2);
        let (opening, ending, tempo) = (opening as i16, ending as i16, 4 * (at as i16 % 2) - 2);
        // It is usual to have a share of each piece of the start, and from three pawns to seven.
        let (piece, pawns) = (PIECE * opening / WHOLE as i16, 3 * PAWN + 4 * opening);
        let mut blend = Cell::for_both_sides([-pawns, -2 * piece, -piece, -2 * piece, -piece]);
        blend.0[lane::OPENING] = opening * (ONE / WHOLE) as i16;
        blend.0[lane::ENDING] = ending * (ONE / WHOLE) as i16;
        blend.0[lane::TEMPO] = opening * tempo;
        blend.0[lane::TEMPO + 1] = ending * tempo;
        all[at / 2][at % 2] = blend;
        at += 1;
    }
    all
};

/// The pieces that one king sees, counted in the lanes of a blend.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PieceCounts(Cell);

impl PieceCounts {
    /// Counts the piece at `place` in a set of tables.
    #[inline(always)]
    pub fn add(&mut self, place: usize) {
        self.0 = self.0.plus(one_piece(place));
    }

    #[inline(always)]
    pub fn remove(&mut self, place: usize) {
        self.0 = self.0.minus(one_piece(place));
    }

    #[inline(always)]
    pub fn blend(&self, phase: i32, has_the_move: bool) -> Cell {
        let counts = Cell(from_fn(|lane| self.0.0[lane].min(MOST.0[lane])));
        counts.plus(&WITHOUT_PIECES[phase as usize][usize::from(has_the_move)])
    }
}

#[inline(always)]
fn one_piece(place: usize) -> &'static Cell {
    &ONE_PIECE[place / 64][(place ^ place >> 3) & 1]
}

#[cfg(test)]
mod tests {
    use shakmaty::Color;

    use super::*;
    use crate::board::testing::board;
    use crate::eval::features::{KingView, counts, phase};

    fn whites_blend(fen: &str) -> [i16; LANES] {
        let (board, mut seen) = (board(fen), PieceCounts::default());
        let view = KingView::new(Color::White, board.king(Color::White));
        board.pieces().iter().for_each(|(square, piece)| seen.add(view.place(piece, square)));
        seen.blend(phase(&counts(board.pieces().iter())), board.turn() == Color::White).0
    }

    #[test]
    fn the_pieces_of_the_start_are_just_the_usual_ones() {
        let blend = whites_blend("rnbqkbnr/ppppppp1/8/8/8/8/PPPPPPPP/RNBQKBNR w - -");
        assert_eq!(blend, [192, 0, PAWN, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 48, 0]);
    }

    #[test]
    fn the_colour_of_a_bishop_is_told_by_the_corner_of_the_king() {
        let own_bishops = |fen| lane::BISHOPS.map(|lane| whites_blend(fen)[lane] > 0);
        assert_eq!(own_bishops("4k3/8/8/8/8/8/8/5BK1 w - -"), [true, false]);
        assert_eq!(own_bishops("4k3/8/8/8/8/8/8/1K3B2 w - -"), [false, true]);
    }
}
