//! A training position, packed small, and its value under weights that are being fitted.

use shakmaty::{Bitboard, ByColor, ByRole, Color, Piece, Role, Square};

use super::record::Record;
use crate::eval::endgame::{self, Knowledge};
use crate::eval::features::{self, Counts, KingView, PHASES, TEMPO, WHOLE};
use crate::eval::{self, PieceSquareSums};

#[derive(Clone, Copy)]
pub struct Sample {
    occupied: Bitboard,
    /// The piece on each occupied square, in order.
    pieces: [u8; 32],
    kings: ByColor<Square>,
    /// The sum of the built-in tables for White, on top of which the network learns.
    tables: i16,
    counts: Counts,
    /// The share of a lead that each side keeps.
    winnable: ByColor<u8>,
    /// See [`Knowledge::Progress`].
    progress: Option<i16>,
    halfmoves: u8,
    turn: Color,
    /// From White's side: centipawns, and half-points.
    pub score: i16,
    half_points: u8,
    pub begins_game: bool,
    /// The expected result that the weights should predict.
    pub target: f32,
}

/// The value of a sample for White, and how much each phase of a weight counts towards it.
pub struct Prediction {
    pub value: f32,
    pub slopes: [f32; PHASES],
}

impl Sample {
    /// Nothing if the board has more than 32 pieces.
    pub fn new(record: &Record) -> Option<Sample> {
        let (board, mut pieces) = (&record.board, [0; 32]);
        for (index, (_, piece)) in board.pieces().iter().enumerate() {
            *pieces.get_mut(index)? = piece.role as u8 | (piece.color as u8) << 3;
        }
        let counts = features::counts(board.pieces().iter());
        let tables = PieceSquareSums::new(board);
        let knowledge = tables.knowledge(board);
        Some(Sample {
            occupied: board.pieces().occupied(),
            pieces,
            kings: ByColor::new_with(|color| board.king(color)),
            tables: tables.lead(knowledge, board.turn(), || 0).clamp(-30_000, 30_000) as i16,
            counts,
            winnable: ByColor::new_with(|color| knowledge.share(color) as u8),
            progress: match knowledge {
                Knowledge::Progress(centipawns) => Some(centipawns as i16),
                _ => None,
            },
            halfmoves: board.halfmoves().min(100) as u8,
            turn: board.turn(),
            score: record.score,
            half_points: (record.result * 2.0) as u8,
            begins_game: false,
            target: record.result,
        })
    }

    pub fn result(&self) -> f32 {
        f32::from(self.half_points) / 2.0
    }

    pub fn turn(&self) -> Color {
        self.turn
    }

    pub fn king(&self, color: Color) -> Square {
        self.kings[color]
    }

    pub fn piece_count(&self) -> usize {
        self.occupied.count()
    }

    #[inline]
    pub fn pieces(&self) -> impl Iterator<Item = (Square, Piece)> {
        self.occupied.into_iter().zip(self.pieces).map(|(square, code)| {
            let role = Role::try_from(code & 7).unwrap_or(Role::Pawn);
            (square, role.of(Color::from_white(code >> 3 == Color::White as u8)))
        })
    }

    #[inline]
    pub fn board(&self) -> shakmaty::Board {
        let (mut roles, mut colors) = ([Bitboard::EMPTY; 8], [Bitboard::EMPTY; 2]);
        for (square, code) in self.occupied.into_iter().zip(self.pieces) {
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
        visit(TEMPO, self.turn.fold_wb(1.0, -1.0));
        features::each_material_term(&self.counts, |index, times| visit(index, times as f32));
        if self.progress.is_some() {
            return;
        }
        let views = ByColor::new_with(|color| KingView::new(color, self.kings[color]));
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
        let blend = features::blend(&self.counts).map(|share| share as f32 / WHOLE as f32);
        let tapered: f32 = sum.iter().zip(blend).map(|(value, share)| value * share).sum();
        let lead = tapered + f32::from(self.progress.unwrap_or(0));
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
        let sign = if self.progress.is_some() { 0.0 } else { self.turn.fold_wb(1.0, -1.0) };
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
        let nth = nth.checked_rem(self.counts.white[0].into())?;
        let mut pawns =
            self.pieces().enumerate().filter(|(_, (_, piece))| *piece == Color::White.pawn());
        let (index, (square, _)) = pawns.nth(nth)?;
        let mut fewer = *self;
        fewer.occupied.discard(square);
        fewer.pieces[index..].rotate_left(1);
        fewer.counts.white[0] -= 1;
        Some(fewer)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::board::testing::{any_board, seeded};
    use crate::eval::faded;
    use crate::tune::{built_in, fit};

    #[test]
    fn a_sample_is_small() {
        assert!(size_of::<Sample>() <= 80);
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
