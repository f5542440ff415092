//! Material plus piece-square tables, updated move by move.

use shakmaty::{ByColor, Color, Piece, Role, Square};

use super::endgame::{self, Knowledge};
use super::features::{self, Counts, PHASES, TEMPO, WHOLE};
use super::squares::KingBucket;
use super::sum::Sum;
use super::{WEIGHTS, material};
use crate::board::{Board, Change, Move, QuietGroup};
use crate::score::Score;

/// The running sums of one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceSquareSums {
    views: ByColor<KingBucket>,
    /// What each king sees, in its own favour.
    squares: ByColor<Sum>,
    counts: Counts,
    /// In White's favour.
    material: Sum,
    blend: [i32; PHASES],
    /// Whether the material is such that the rules for endings have to be asked.
    is_ending: bool,
}

/// What is the same for the gains of all quiet moves of one position.
#[derive(Clone, Copy, Debug)]
pub struct QuietGains {
    us: Color,
    ours: KingBucket,
    theirs: KingBucket,
    shares: [i32; PHASES],
}

impl QuietGains {
    /// The gain of each move of `group` by its target, as if no king changed its tables. Castling
    /// and promotions gain nothing.
    #[inline(always)]
    pub fn of(self, group: QuietGroup) -> impl Fn(Square) -> i32 {
        let piece = group.role().of(self.us);
        let (ours, theirs) = (self.ours.weights(piece), self.theirs.weights(piece));
        let shares = if group.is_plain() { self.shares } else { [0; PHASES] };
        let worth_on = move |square| {
            let mut sum = ours(square);
            sum.add(theirs(square), -1);
            sum.weighted(shares)
        };
        let before = worth_on(group.from());
        move |to| worth_on(to) - before
    }
}

impl PieceSquareSums {
    pub fn new(board: &Board) -> PieceSquareSums {
        let views = ByColor::new_with(|color| KingBucket::new(color, board.king(color)));
        let counts = features::counts(board.pieces().iter());
        PieceSquareSums {
            views,
            squares: views.map(|view| view.sum(board)),
            counts,
            material: material::sum(&counts),
            blend: features::blend(&counts),
            is_ending: endgame::applies(&counts),
        }
    }

    /// Follows the move `m`, which leads from `before` to `after`.
    #[inline(always)]
    pub fn update(&mut self, before: &Board, m: Move, after: &Board) {
        m.changes(
            before.turn(),
            #[inline(always)]
            |change| {
                let (piece, square, times) = match change {
                    Change::Add(piece, square) => (piece, square, 1),
                    Change::Remove(piece, square) => (piece, square, -1),
                };
                self.squares.white.add(self.views.white.weight(piece, square), times);
                self.squares.black.add(self.views.black.weight(piece, square), times);
            },
        );
        let us = before.turn();
        if m.role() == Role::King {
            // A king that changes tables has its own view summed anew; the other view stands.
            let view = KingBucket::new(us, after.king(us));
            if view != self.views[us] {
                self.views[us] = view;
                self.squares[us] = view.sum(after);
            }
        }
        if m.victim().is_some() || m.promotion().is_some() {
            self.update_material(us, m);
        }
    }

    #[inline]
    fn update_material(&mut self, us: Color, m: Move) {
        if let Some(victim) = m.victim() {
            self.recount(victim.of(!us), -1);
        }
        if let Some(role) = m.promotion() {
            self.recount(us.pawn(), -1);
            self.recount(role.of(us), 1);
        }
        self.blend = features::blend(&self.counts);
        self.is_ending = endgame::applies(&self.counts);
    }

    /// One more of `piece`, or one fewer.
    #[inline(always)]
    fn recount(&mut self, piece: Piece, change: i8) {
        let (color, kind) = (piece.color, features::kind(piece.role));
        self.counts[color][kind] -= u8::from(change < 0);
        let worth = material::one_more(&self.counts, color, kind);
        self.counts[color][kind] += u8::from(change > 0);
        self.material.add(worth, color.fold_wb(change, -change).into());
    }

    /// What is known of `board` as an ending.
    #[inline(always)]
    pub fn knowledge(&self, board: &Board) -> Knowledge {
        if self.is_ending { endgame::knowledge(board, &self.counts) } else { Knowledge::NONE }
    }

    /// The value of `board` for the side to move, whatever the fifty-move counter says.
    /// `residual` is added for that side wherever the piece-square tables count.
    #[inline(always)]
    pub fn score_with(&self, board: &Board, residual: impl FnOnce() -> i32) -> Score {
        self.score_knowing(self.knowledge(board), board.turn(), residual)
    }

    /// [`PieceSquareSums::score_with`], for a caller that has the `knowledge` already.
    #[inline(always)]
    pub fn score_knowing(
        &self,
        knowledge: Knowledge,
        turn: Color,
        residual: impl FnOnce() -> i32,
    ) -> Score {
        let for_white = |centipawns: i32| turn.fold_wb(centipawns, -centipawns);
        let lead = self.lead(knowledge, turn, || for_white(residual()));
        let share = knowledge.share(Color::from_white(lead > 0));
        Score::evaluation(for_white(lead) * share / i32::from(endgame::FULL))
    }

    /// The sum of all weights and the `residual`, for White and before any scaling.
    #[inline(always)]
    pub fn lead(&self, knowledge: Knowledge, turn: Color, residual: impl FnOnce() -> i32) -> i32 {
        let mut sum = self.material;
        sum.add(Sum::of(WEIGHTS[TEMPO]), turn.fold_wb(1, -1));
        if let Knowledge::Progress(progress) = knowledge {
            return self.taper(sum) + progress;
        }
        sum.add(self.squares.white, 1);
        sum.add(self.squares.black, -1);
        self.taper(sum) + residual()
    }

    fn taper(&self, sum: Sum) -> i32 {
        sum.phases().iter().zip(self.blend).map(|(value, share)| value * share).sum::<i32>() / WHOLE
    }

    /// What the quiet moves of `us` gain by the tables, times `weight`.
    #[inline(always)]
    pub fn quiet_gains(&self, us: Color, weight: i32) -> QuietGains {
        let shares = self.blend.map(|share| share * weight / WHOLE);
        QuietGains { us, ours: self.views[us], theirs: self.views[!us], shares }
    }

    /// What `piece` on `square` adds for White, before any scaling: its value and its two tables.
    pub fn contribution(&self, piece: Piece, square: Square) -> i32 {
        let mut sum = Sum::ZERO;
        if piece.role != Role::King {
            sum.add(
                Sum::of(WEIGHTS[features::MATERIAL + features::kind(piece.role)]),
                piece.color.fold_wb(1, -1),
            );
        }
        sum.add(self.views.white.weight(piece, square), 1);
        sum.add(self.views.black.weight(piece, square), -1);
        self.taper(sum)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use shakmaty::{EnPassantMode, Position, fen::Fen};

    use super::*;
    use crate::board::testing::{any_board, board, seeded};
    use crate::eval::faded;

    fn score(board: &Board) -> Score {
        PieceSquareSums::new(board).score_with(board, || 0)
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn incremental_sums_equal_fresh_sums(board in any_board()) {
            for m in board.legal_moves() {
                let (mut evaluator, next) = (PieceSquareSums::new(&board), board.play(m));
                evaluator.update(&board, m, &next);
                prop_assert_eq!(evaluator, PieceSquareSums::new(&next));
            }
        }

        #[test]
        fn colours_and_wings_are_alike(original in any_board()) {
            let mut setup = original.position().to_setup(EnPassantMode::Legal).into_mirrored();
            let flipped = Fen::try_from_setup(setup.clone()).unwrap().to_string();
            prop_assert_eq!(score(&board(&flipped)), score(&original));
            setup.board.flip_horizontal();
            let mirrored = format!("{} {} - -", setup.board, setup.turn.char());
            prop_assert_eq!(score(&board(&mirrored)), score(&original));
        }
    }

    #[test]
    fn a_lead_fades_towards_the_fifty_move_limit() {
        let after =
            |count| faded(Score(400), &board(&format!("7k/8/8/8/4K3/8/R7/8 w - - {count} 70")));
        assert!(after(0) == Score(400) && after(40) < after(0) && after(90) < after(40));
    }
}
