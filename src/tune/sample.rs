//! A training position, packed small, and its value under weights that are being fitted.

use shakmaty::{Bitboard, ByColor, ByRole, Color, Piece, Role, Square};

use super::record::Record;
use crate::eval::endgame::{self, Knowledge};
use crate::eval::features::{self, KingView, PHASES, TEMPO, WHOLE};
use crate::eval::{self, PieceSquareSums};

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
    /// The sum of the built-in tables for White, on top of which the network learns.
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

/// The value of a sample for White, and how much each phase of a weight counts towards it.
pub struct Prediction {
    pub value: f32,
    pub slopes: [f32; PHASES],
}

impl Sample {
    /// Nothing if the board has more than 32 pieces.
    pub fn new(record: &Record) -> Option<Sample> {
        let (board, tables) = (&record.board, PieceSquareSums::new(&record.board));
        let knowledge = tables.knowledge(board);
        let (progress, progress_flag) = match knowledge {
            Knowledge::Progress(centipawns) => (centipawns as i16, HAS_PROGRESS),
            _ => (0, 0),
        };
        let mut sample = Sample {
            pieces: pack(board.pieces().iter().map(|(_, piece)| piece))?,
            occupied: board.pieces().occupied(),
            tables: tables.lead(knowledge, board.turn(), || 0).clamp(-30_000, 30_000) as i16,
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

    fn has_progress(&self) -> bool {
        self.flags & HAS_PROGRESS != 0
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

    /// Visits each weight that the position uses, with how often it counts for White.
    #[inline]
    pub fn each_term(&self, mut visit: impl FnMut(usize, f32)) {
        visit(TEMPO, self.turn().fold_wb(1.0, -1.0));
        let counts = features::counts(self.pieces());
        features::each_material_term(&counts, |index, times| visit(index, times as f32));
        if self.has_progress() {
            return;
        }
        let board = self.board();
        let views = ByColor::new_with(|color| KingView::new(color, king(&board, color)));
        for (square, piece) in self.pieces() {
            visit(views.white.index(piece, square), 1.0);
            visit(views.black.index(piece, square), -1.0);
        }
    }

    /// The evaluation under `folded`: weights with each base added into its offsets.
    #[inline]
    pub fn predict(&self, folded: &[[f32; PHASES]]) -> Prediction {
        let mut sum = [0.0; PHASES];
        self.each_term(|index, times| {
            (0..PHASES).for_each(|phase| sum[phase] += folded[index][phase] * times)
        });
        let blend = features::blend(&features::counts(self.pieces()))
            .map(|share| share as f32 / WHOLE as f32);
        let tapered: f32 = sum.iter().zip(blend).map(|(value, share)| value * share).sum();
        let lead = tapered + f32::from(self.progress);
        let kept = self.kept_share(lead);
        Prediction { value: lead * kept, slopes: blend.map(|share| share * kept) }
    }

    /// What the built-in tables give for White, before any scaling.
    pub fn tables_lead(&self) -> i32 {
        self.tables.into()
    }

    /// The evaluation for White when the side to move gets `residual` on top of the built-in
    /// tables, and its slope against that residual.
    #[inline]
    pub fn with_residual(&self, residual: f32) -> (f32, f32) {
        let sign = if self.has_progress() { 0.0 } else { self.turn().fold_wb(1.0, -1.0) };
        let lead = f32::from(self.tables) + sign * residual;
        let kept = self.kept_share(lead);
        (lead * kept, sign * kept)
    }

    /// How much of White's `lead` is left after scaling and fading.
    #[inline]
    fn kept_share(&self, lead: f32) -> f32 {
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
    use proptest::prelude::*;

    use super::*;
    use crate::board::testing::{any_board, seeded};
    use crate::eval::faded;
    use crate::tune::{built_in, fit};

    #[test]
    fn three_hundred_million_samples_fit_in_eleven_gigabytes() {
        assert!(size_of::<Sample>() as u64 * 300_000_000 < 11_000_000_000);
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn the_tuner_and_the_engine_give_the_same_score(board in any_board()) {
            let engine = faded(PieceSquareSums::new(&board).score_with(&board, || 0), &board).0 * board.turn().fold_wb(1, -1);
            let sample = Sample::new(&Record { board, score: 0, result: 0.5 }).unwrap();
            let tuner = sample.predict(&fit::folded(&built_in())).value;
            // The engine rounds towards zero three times.
            prop_assert!((tuner - engine as f32).abs() < 3.0, "{tuner} against {engine}");
        }
    }
}
