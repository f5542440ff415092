//! What the weights mean: the one definition that the engine and the tuner share.
//!
//! Each king has a view of the board, turned so that it stands at the bottom and on the right. Its
//! zone there picks a set of piece-square tables: six for its own pieces and six for the enemy's.
//! A table has a cell for each square, and `pst/cell.rs` says what a cell holds. Beside the tables
//! there are the material terms.

use shakmaty::{ByColor, Color, Piece, Role, Square};

/// A material term has a value for the full board, for the bare board, and evenly between.
pub const PHASES: usize = 2;
pub type Weight = [i16; PHASES];

pub const ZONES: usize = 12;

/// The zone of a king, by its own rank (first rank last) and files e to h.
#[rustfmt::skip]
pub const ZONE_MAP: [[u8; 4]; 8] = [
    [10, 10, 11, 11],
    [10, 10, 11, 11],
    [10, 10, 11, 11],
    [ 8,  8,  9,  9],
    [ 8,  8,  9,  9],
    [ 6,  6,  7,  7],
    [ 4,  4,  5,  5],
    [ 0,  1,  2,  3],
];

/// The roles that count as material: all but the king.
pub const KINDS: usize = 5;
/// The cells of one set of tables: six roles, own and enemy pieces, 64 squares.
pub const SET: usize = 6 * 2 * 64;
pub const CELLS: usize = ZONES * SET;

// Where each group of material terms starts.
pub const TEMPO: usize = 0;
pub const MATERIAL: usize = TEMPO + 1;
/// For each pair of own pieces, such as two bishops. Row `a`, column `b <= a`.
pub const ALLIES: usize = MATERIAL + KINDS;
/// For each own piece together with each enemy piece of a lesser role. Row `a`, column `b < a`.
pub const RIVALS: usize = ALLIES + KINDS * KINDS;
pub const MATERIAL_TERMS: usize = RIVALS + KINDS * KINDS;

pub const fn kind(role: Role) -> usize {
    role as usize - 1
}

/// Where the table of `role` starts within a set.
pub const fn table(role: Role, is_enemy: bool) -> usize {
    kind(role) << 7 | (is_enemy as usize) << 6
}

/// The board as one king sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KingView {
    zone: u8,
    /// Turns a colour into own or enemy (bit 6), and a square into its place in a table, which has
    /// the eighth rank first.
    flip: u8,
}

impl KingView {
    #[inline]
    pub fn new(color: Color, king: Square) -> KingView {
        let flip = color.fold_wb(56, 0) | if (king.file() as u8) < 4 { 7 } else { 0 };
        let place = usize::from(king as u8 ^ flip);
        KingView { zone: ZONE_MAP[place / 8 % 8][place % 4], flip: (color as u8) << 6 | flip }
    }

    /// The place of `piece` on `square` within a set of tables.
    #[inline(always)]
    pub fn place(self, piece: Piece, square: Square) -> usize {
        kind(piece.role) << 7 | usize::from(((piece.color as u8) << 6 | square as u8) ^ self.flip)
    }

    /// The cell of `piece` on `square`, which counts in favour of this view's king.
    #[inline(always)]
    pub fn cell(self, piece: Piece, square: Square) -> usize {
        usize::from(self.zone) * SET + self.place(piece, square)
    }
}

/// How many pieces of each kind a side has.
pub type Counts = ByColor<[u8; KINDS]>;

pub fn counts(pieces: impl Iterator<Item = (Square, Piece)>) -> Counts {
    let mut counts = Counts::default();
    for (_, piece) in pieces.filter(|(_, piece)| piece.role != Role::King) {
        counts[piece.color][kind(piece.role)] += 1;
    }
    counts
}

/// Visits the material weights, each with how often it counts for White less how often for Black.
#[inline]
pub fn each_material_term(counts: &Counts, mut visit: impl FnMut(usize, i32)) {
    let (white, black) = (counts.white.map(i32::from), counts.black.map(i32::from));
    for a in 0..KINDS {
        visit(MATERIAL + a, white[a] - black[a]);
        let twins = white[a] * (white[a] - 1) - black[a] * (black[a] - 1);
        visit(ALLIES + a * KINDS + a, twins / 2);
        for b in 0..a {
            visit(ALLIES + a * KINDS + b, white[a] * white[b] - black[a] * black[b]);
            visit(RIVALS + a * KINDS + b, white[a] * black[b] - black[a] * white[b]);
        }
    }
}

/// The phase of a full board.
pub const WHOLE: i32 = 24;

/// The phase, from the pieces left: 1 for a minor piece, 2 for a rook and 4 for a queen.
#[inline]
pub fn phase(counts: &Counts) -> i32 {
    let both = |role| i32::from(counts.white[kind(role)] + counts.black[kind(role)]);
    let left =
        both(Role::Knight) + both(Role::Bishop) + 2 * both(Role::Rook) + 4 * both(Role::Queen);
    left.min(WHOLE)
}

/// How much of [`WHOLE`] an opening and an ending value count at `phase`.
#[inline(always)]
pub const fn taper(phase: i32) -> [i32; PHASES] {
    [phase, WHOLE - phase]
}
