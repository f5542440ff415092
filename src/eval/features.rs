//! What the weights mean: the one definition that the engine and the tuner share.
//!
//! The evaluation is a sum of weights. Each king has a view of the board, turned so that it
//! stands at the bottom and on the right, and its zone there picks a set of piece-square tables:
//! six for its own pieces and six for the enemy's. A zone's tables are offsets on base tables
//! that all zones share.

use shakmaty::{ByColor, Color, Piece, Role, Square};

/// Each weight has a value for the full board, for the bare board, and evenly between.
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
/// The weights of one set of tables: own and enemy pieces, six roles, 64 squares.
pub const SET: usize = 2 * 6 * 64;

// Where each group of weights starts.
pub const TEMPO: usize = 0;
pub const MATERIAL: usize = TEMPO + 1;
/// For each pair of own pieces, such as two bishops. Row `a`, column `b <= a`.
pub const ALLIES: usize = MATERIAL + KINDS;
/// For each own piece together with each enemy piece of a lesser role. Row `a`, column `b < a`.
pub const RIVALS: usize = ALLIES + KINDS * KINDS;
pub const BASE: usize = RIVALS + KINDS * KINDS;
pub const OFFSETS: usize = BASE + SET;
pub const COUNT: usize = OFFSETS + ZONES * SET;

/// The base weight that the weight at `index` is an offset on.
pub const fn base_of(index: usize) -> Option<usize> {
    if index >= OFFSETS { Some(BASE + (index - OFFSETS) % SET) } else { None }
}

pub const fn kind(role: Role) -> usize {
    role as usize - 1
}

/// The board as one king sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KingView {
    color: Color,
    pub zone: u8,
    /// Turns a square into its place in a table, which is written eighth rank first.
    pub flip: u8,
}

impl KingView {
    #[inline]
    pub fn new(color: Color, king: Square) -> KingView {
        let flip = color.fold_wb(56, 0) | if (king.file() as u8) < 4 { 7 } else { 0 };
        let place = usize::from(king as u8 ^ flip);
        KingView { color, zone: ZONE_MAP[place / 8 % 8][place % 4], flip }
    }

    /// The weight of `piece` on `square`, in favour of this view's king.
    #[inline]
    pub fn index(self, piece: Piece, square: Square) -> usize {
        let table = usize::from(piece.color != self.color) * 6 + kind(piece.role);
        OFFSETS + usize::from(self.zone) * SET + table * 64 + usize::from(square as u8 ^ self.flip)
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

/// The shares of [`blend`] add up to this.
pub const WHOLE: i32 = 24;

/// How much each phase counts, by the pieces left: 1 for a minor piece, 2 a rook, 4 a queen.
#[inline]
pub fn blend(counts: &Counts) -> [i32; PHASES] {
    let both = |role| i32::from(counts.white[kind(role)] + counts.black[kind(role)]);
    let left =
        both(Role::Knight) + both(Role::Bishop) + 2 * both(Role::Rook) + 4 * both(Role::Queen);
    let progress = (WHOLE - left.min(WHOLE)) * (PHASES as i32 - 1);
    std::array::from_fn(|phase| (WHOLE - (progress - phase as i32 * WHOLE).abs()).max(0))
}
