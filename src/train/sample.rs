//! A training position, packed small, and its value under weights that are being fitted.

use shakmaty::{Bitboard, ByColor, ByRole, Color, Piece, Role, Square};

use super::record::Record;
use crate::eval::endgame::{self, Knowledge};
use crate::eval::{self, PieceSquareSums, Pst};

/// A target is kept in this many parts of a point.
const TARGET_ONE: f32 = 32_768.0;

// The bits of a sample's flags. The lowest two are White's result, in half-points.
const HALF_POINTS: u8 = 3;
const WHITE_TO_MOVE: u8 = 4;
const BEGINS_GAME: u8 = 8;
const HAS_PROGRESS: u8 = 16;

/// All of the data is held in memory, so each byte here costs hundreds of megabytes.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Sample {
    /// Four bits for the piece on each occupied square, in order: its role, and then its colour.
    pieces: u128,
    occupied: Bitboard,
    /// The sum of the tables for White, on top of which the network learns.
    tables: i16,
    /// See [`Knowledge::Progress`].
    progress: i16,
    score: i16,
    target: u16,
    /// The share of a lead that each side keeps.
    winnable: ByColor<u8>,
    halfmoves: u8,
    flags: u8,
}

impl Sample {
    /// Nothing if the board has more than 32 pieces. A network learns on top of `pst`.
    pub fn new(pst: &Pst, record: &Record) -> Option<Sample> {
        let (board, tables) = (&record.board, PieceSquareSums::new(pst, &record.board));
        let knowledge = tables.knowledge(board);
        let (progress, progress_flag) = match knowledge {
            Knowledge::Progress(centipawns) => (centipawns as i16, HAS_PROGRESS),
            _ => (0, 0),
        };
        let mut sample = Sample {
            pieces: pack(board.pieces().iter().map(|(_, piece)| piece))?,
            occupied: board.pieces().occupied(),
            tables: tables.lead(pst, knowledge, board.turn()).clamp(-30_000, 30_000) as i16,
            progress,
            score: record.score,
            target: 0,
            winnable: ByColor::new_with(|color| knowledge.share(color) as u8),
            halfmoves: board.halfmoves().min(100) as u8,
            flags: (record.result * 2.0) as u8
                | board.turn().fold_wb(WHITE_TO_MOVE, 0)
                | progress_flag,
        };
        sample.set_target(record.result);
        Some(sample)
    }

    pub fn first_of_game(self) -> Sample {
        Sample { flags: self.flags | BEGINS_GAME, ..self }
    }

    /// `samples`, cut before each one that begins a game.
    pub fn runs(samples: &[Sample]) -> impl Iterator<Item = &[Sample]> {
        samples.chunk_by(|_, next| !next.begins_game())
    }

    pub fn begins_game(&self) -> bool {
        self.flags & BEGINS_GAME != 0
    }

    /// The search's score, in centipawns for White.
    pub fn score(&self) -> i16 {
        self.score
    }

    pub fn result(&self) -> f32 {
        f32::from(self.flags & HALF_POINTS) / 2.0
    }

    /// The expected result that the weights should predict.
    pub fn target(&self) -> f32 {
        f32::from(self.target) / TARGET_ONE
    }

    pub fn set_target(&mut self, target: f32) {
        self.target = (target * TARGET_ONE).round() as u16;
    }

    pub fn turn(&self) -> Color {
        Color::from_white(self.flags & WHITE_TO_MOVE != 0)
    }

    /// What takes the place of the piece-square tables, in a won ending.
    pub fn progress(&self) -> Option<i16> {
        (self.flags & HAS_PROGRESS != 0).then_some(self.progress)
    }

    pub fn piece_count(&self) -> usize {
        self.occupied.count()
    }

    /// Each occupied square, and the four bits of its piece.
    #[inline(always)]
    fn codes(&self) -> impl Iterator<Item = (Square, u8)> + use<> {
        let mut rest = self.pieces;
        self.occupied.into_iter().map(move |square| {
            let code = rest as u8 & 15;
            rest >>= 4;
            (square, code)
        })
    }

    #[inline(always)]
    pub fn pieces(&self) -> impl Iterator<Item = (Square, Piece)> + use<> {
        self.codes().map(|(square, code)| {
            let role = Role::try_from(code & 7).unwrap_or(Role::Pawn);
            (square, role.of(Color::from_white(code >> 3 == Color::White as u8)))
        })
    }

    #[inline(always)]
    pub fn board(&self) -> shakmaty::Board {
        let (mut roles, mut colors) = ([Bitboard::EMPTY; 8], [Bitboard::EMPTY; 2]);
        for (square, code) in self.codes() {
            roles[usize::from(code & 7)].add(square);
            colors[usize::from(code >> 3 & 1)].add(square);
        }
        let by_role = ByRole::new_with(|role| roles[role as usize]);
        shakmaty::Board::try_from_bitboards(
            by_role,
            ByColor::new_with(|side| colors[side as usize]),
        )
        .expect("each square has one piece")
    }

    /// What the tables give for White, before any scaling.
    pub fn tables_lead(&self) -> i32 {
        self.tables.into()
    }

    /// The evaluation for White when the side to move gets `residual` on top of the tables,
    /// and its slope against that residual.
    #[inline]
    pub fn with_residual(&self, residual: f32) -> (f32, f32) {
        let sign = if self.progress().is_some() { 0.0 } else { self.turn().fold_wb(1.0, -1.0) };
        let lead = f32::from(self.tables) + sign * residual;
        let kept = self.kept_share(lead);
        (lead * kept, sign * kept)
    }

    /// How much of White's `lead` is left after scaling and fading.
    #[inline]
    pub fn kept_share(&self, lead: f32) -> f32 {
        let winnable = i32::from(self.winnable[Color::from_white(lead > 0.0)]);
        (winnable * eval::fade(self.halfmoves.into())) as f32
            / (i32::from(endgame::FULL) * eval::UNFADED) as f32
    }

    /// The same position without its `nth` white pawn, counted round and round.
    pub fn without_white_pawn(&self, nth: usize) -> Option<Sample> {
        let pawns = self.board().by_piece(Color::White.pawn());
        let gone = pawns.into_iter().nth(nth.checked_rem(pawns.count())?)?;
        let others = self.pieces().filter(|&(square, _)| square != gone).map(|(_, piece)| piece);
        Some(Sample { pieces: pack(others)?, occupied: self.occupied.without(gone), ..*self })
    }
}

/// Nothing if there are more than 32 `pieces`.
fn pack(pieces: impl Iterator<Item = Piece>) -> Option<u128> {
    (0..).step_by(4).zip(pieces).try_fold(0, |packed, (shift, piece)| {
        let code = u128::from(piece.role as u8 | (piece.color as u8) << 3);
        Some(packed | code.checked_shl(shift)?)
    })
}

/// The square of a king on the `board` of a sample.
#[inline(always)]
pub fn king(board: &shakmaty::Board, color: Color) -> Square {
    board.king_of(color).expect("a sample has both kings")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_hundred_million_samples_fit_in_eleven_gigabytes() {
        assert!(size_of::<Sample>() as u64 * 300_000_000 < 11_000_000_000);
    }
}
