//! What the tables can't know of endings: which are drawn, and how the won ones are won.
//!
//! All of it is chosen by the material or by locked pawns, so a middlegame pays only for
//! [`applies`] and [`is_locked`]. The rules are
//! held to the tablebases by `tests.rs`.

mod draws;
mod kpk;
mod mating;
mod scale;
mod wall;

pub use scale::FULL;
pub use wall::is_locked;

use shakmaty::{Bitboard, ByColor, Color, Role, Square};

use super::features::Counts;
use crate::board::Board;
use crate::score::Score;

/// What is known of one ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knowledge {
    /// Neither side can win against the right defence.
    CertainDraw,
    /// One side has the material to win. These centipawns, for White, grow as it makes progress,
    /// and take the place of the piece-square tables: since nearly all such games are won, results
    /// can't teach the tables which squares lead to the mate.
    Progress(i32),
    /// The tables count, and each side keeps this share of its lead, out of [`FULL`].
    Shares(ByColor<u8>),
}

impl Knowledge {
    /// Nothing but what the tables say.
    pub const NONE: Knowledge = Knowledge::Shares(ByColor { white: FULL, black: FULL });

    /// No lead counts, and the search is left to find the exceptions.
    pub const LEVEL: Knowledge = Knowledge::Shares(ByColor { white: 0, black: 0 });

    /// The share of its lead that `leader` keeps, out of [`FULL`].
    #[inline]
    pub fn share(self, leader: Color) -> i32 {
        match self {
            Knowledge::CertainDraw => 0,
            Knowledge::Progress(_) => FULL.into(),
            Knowledge::Shares(shares) => shares[leader].into(),
        }
    }

    /// The score for `turn` when White has this `lead`. `residual` is added for `turn` wherever the
    /// piece-square tables count.
    #[inline(always)]
    pub fn score(self, mut lead: i32, turn: Color, residual: impl FnOnce() -> i32) -> Score {
        let sign = turn.fold_wb(1, -1);
        if !matches!(self, Knowledge::Progress(_)) {
            lead += sign * residual();
        }
        Score::evaluation(sign * lead * self.share(Color::from_white(lead > 0)) / i32::from(FULL))
    }
}

/// Whether any rule here could apply: not while both sides have a pawn and a knight, rook or queen.
#[inline]
pub fn applies(counts: &Counts) -> bool {
    let is_ample =
        |[pawns, knights, _, rooks, queens]: [u8; 5]| (pawns > 0) & (knights | rooks | queens > 0);
    !(is_ample(counts.white) & is_ample(counts.black))
}

/// What is known of `board`, whose material is `counts`.
pub fn knowledge(board: &Board, counts: &Counts) -> Knowledge {
    let sides = ByColor::new_with(|color| Side { board, counts, color });
    if sides.iter().all(draws::cannot_win) || draws::is_stalemate(board) {
        return Knowledge::CertainDraw;
    }
    let progress = |side: &Side| mating::progress(side).map(|gain| side.color.fold_wb(gain, -gain));
    let progress = sides.iter().find_map(progress);
    match progress {
        Some(centipawns) => Knowledge::Progress(centipawns),
        None => Knowledge::Shares(sides.map(|side| scale::share(&side))),
    }
}

/// Whether the last points of a score matter on `board`, because they are all that shows the way to
/// the win.
pub fn needs_precision(board: &Board) -> bool {
    let pieces = board.pieces();
    pieces.occupied().count() <= 6 || Color::ALL.iter().any(|&color| board.has_bare_king(color))
}

/// An ending, as seen by the side that hopes to win it.
struct Side<'a> {
    board: &'a Board,
    counts: &'a Counts,
    color: Color,
}

impl Side<'_> {
    /// Our pawns, knights, bishops, rooks and queens, and then theirs.
    fn material(&self) -> ([u8; 5], [u8; 5]) {
        (self.counts[self.color], self.counts[!self.color])
    }

    /// How far our pieces outweigh theirs, in pawns. Pawns themselves are not counted.
    fn surplus(&self) -> i32 {
        let force = |[_, knights, bishops, rooks, queens]: [u8; 5]| {
            3 * i32::from(knights + bishops) + 5 * i32::from(rooks) + 9 * i32::from(queens)
        };
        force(self.counts[self.color]) - force(self.counts[!self.color])
    }

    fn ours(&self, role: Role) -> Bitboard {
        self.board.pieces().by_piece(role.of(self.color))
    }

    fn theirs(&self, role: Role) -> Bitboard {
        self.board.pieces().by_piece(role.of(!self.color))
    }

    fn our_king(&self) -> Square {
        self.board.king(self.color)
    }

    fn their_king(&self) -> Square {
        self.board.king(!self.color)
    }

    fn is_to_move(&self) -> bool {
        self.board.turn() == self.color
    }

    /// Whether our `pawn` would win if it and the kings were alone on the board.
    fn wins_with(&self, pawn: Square) -> bool {
        let [pawn, king, defender] = [pawn, self.our_king(), self.their_king()]
            .map(|at| self.color.fold_wb(at, at.flip_vertical()));
        kpk::wins(pawn, king, defender, self.is_to_move())
    }
}

/// Where a pawn of `color` on `square` would promote.
fn promotion_square(color: Color, square: Square) -> Square {
    Square::from_coords(square.file(), (!color).backrank())
}

#[cfg(test)]
mod tests;
