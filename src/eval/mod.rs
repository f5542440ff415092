//! Material plus piece-square tables, updated move by move. See `docs/evaluation.md`.

pub mod bare_king;
pub mod features;
pub mod scale;
#[rustfmt::skip]
mod weights;

pub use weights::WEIGHTS;

use shakmaty::{ByColor, Color, Piece, Role, Square};

use crate::board::{Board, Change, Move};
use crate::score::Score;
use features::{COUNT, Counts, PHASES, TEMPO, View, WHOLE, Weight};

/// The weights with each base added into its offsets, so that a piece costs one look-up a view.
static FOLDED: [Weight; COUNT] = {
    let mut folded = WEIGHTS;
    let mut cell = 0;
    while cell < COUNT * PHASES {
        let (index, phase) = (cell / PHASES, cell % PHASES);
        if let Some(base) = features::base_of(index) {
            folded[index][phase] += WEIGHTS[base][phase];
        }
        cell += 1;
    }
    folded
};

/// A sum of weights, phase by phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Sum([i32; PHASES]);

impl Sum {
    #[inline(always)]
    fn add(&mut self, index: usize, times: i32) {
        for (sum, weight) in self.0.iter_mut().zip(FOLDED[index]) {
            *sum += i32::from(weight) * times;
        }
    }

    fn of_squares(view: View, board: &Board) -> Sum {
        let mut sum = Sum::default();
        for color in Color::ALL {
            for piece in Role::ALL.map(|role| role.of(color)) {
                board.pieces().by_piece(piece).for_each(|at| sum.add(view.index(piece, at), 1));
            }
        }
        sum
    }

    fn of_material(counts: &Counts) -> Sum {
        let mut sum = Sum::default();
        features::each_material_term(counts, |index, times| sum.add(index, times));
        sum
    }
}

/// The running sums of one position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evaluator {
    views: ByColor<View>,
    /// What each king sees, in its own favour.
    squares: ByColor<Sum>,
    counts: Counts,
    /// In White's favour.
    material: Sum,
    blend: [i32; PHASES],
}

impl Evaluator {
    pub fn new(board: &Board) -> Evaluator {
        let views = ByColor::new_with(|color| View::new(color, board.king(color)));
        let counts = features::counts(board.pieces().iter());
        Evaluator {
            views,
            squares: views.map(|view| Sum::of_squares(view, board)),
            counts,
            material: Sum::of_material(&counts),
            blend: features::blend(&counts),
        }
    }

    /// Follows the move `m`, which leads from `before` to `after`.
    #[inline]
    pub fn update(&mut self, before: &Board, m: Move, after: &Board) {
        before.changes(
            m,
            #[inline(always)]
            |change| {
                let (piece, square, times) = match change {
                    Change::Add(piece, square) => (piece, square, 1),
                    Change::Remove(piece, square) => (piece, square, -1),
                };
                self.squares.white.add(self.views.white.index(piece, square), times);
                self.squares.black.add(self.views.black.index(piece, square), times);
            },
        );
        let us = before.turn();
        if m.role() == Role::King {
            // A king that changes tables has its own view summed anew; the other view stands.
            let view = View::new(us, after.king(us));
            if view != self.views[us] {
                self.views[us] = view;
                self.squares[us] = Sum::of_squares(view, after);
            }
        }
        if m.victim().is_some() || m.promotion().is_some() {
            self.update_material(us, m);
        }
    }

    fn update_material(&mut self, us: Color, m: Move) {
        if let Some(victim) = m.victim() {
            self.counts[!us][features::kind(victim)] -= 1;
        }
        if let Some(role) = m.promotion() {
            self.counts[us][features::kind(Role::Pawn)] -= 1;
            self.counts[us][features::kind(role)] += 1;
        }
        self.material = Sum::of_material(&self.counts);
        self.blend = features::blend(&self.counts);
    }

    /// The value of `board` for the side to move, whatever the fifty-move counter says.
    #[inline]
    pub fn score(&self, board: &Board) -> Score {
        let lead = self.lead(board);
        let leader = Color::from_white(lead > 0);
        let share = scale::winnable(&self.counts, board.pieces().bishops(), leader);
        Score::evaluation(board.turn().fold_wb(lead, -lead) * share / scale::FULL)
    }

    /// The sum of all weights, for White.
    #[inline]
    pub fn lead(&self, board: &Board) -> i32 {
        let mut sum = self.material;
        sum.add(TEMPO, board.turn().fold_wb(1, -1));
        if let Some(drive) = bare_king::drive(&self.counts, board.pieces()) {
            return self.taper(sum) + drive;
        }
        for phase in 0..PHASES {
            sum.0[phase] += self.squares.white.0[phase] - self.squares.black.0[phase];
        }
        self.taper(sum)
    }

    fn taper(&self, sum: Sum) -> i32 {
        sum.0.iter().zip(self.blend).map(|(value, share)| value * share).sum::<i32>() / WHOLE
    }

    /// What `piece` on `square` adds for White, before any scaling: its value and its two tables.
    pub fn contribution(&self, piece: Piece, square: Square) -> i32 {
        let mut sum = Sum::default();
        if piece.role != Role::King {
            sum.add(features::MATERIAL + features::kind(piece.role), piece.color.fold_wb(1, -1));
        }
        sum.add(self.views.white.index(piece, square), 1);
        sum.add(self.views.black.index(piece, square), -1);
        self.taper(sum)
    }
}

/// `score`, drawn towards zero as the fifty-move limit comes nearer.
pub fn faded(score: Score, board: &Board) -> Score {
    Score(score.0 * scale::fade(board.halfmoves()) / scale::UNFADED)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use shakmaty::{EnPassantMode, Position, fen::Fen};

    use super::*;
    use crate::board::testing::{any_board, board, seeded};

    fn score(board: &Board) -> Score {
        Evaluator::new(board).score(board)
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn incremental_sums_equal_fresh_sums(board in any_board()) {
            for m in board.legal_moves() {
                let (mut evaluator, next) = (Evaluator::new(&board), board.play(m));
                evaluator.update(&board, m, &next);
                prop_assert_eq!(evaluator, Evaluator::new(&next));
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
    fn material_that_cannot_mate_is_a_draw() {
        for pieces in ["N7", "B7", "NN6"] {
            for turn in ["w", "b"] {
                let fen = format!("7k/8/8/8/4K3/8/{pieces}/8 {turn} - -");
                assert_eq!(score(&board(&fen)), Score::DRAW, "{fen}");
            }
        }
        assert!(score(&board("7k/8/8/8/4K3/8/R7/8 w - -")) > Score(300));
    }

    #[test]
    fn a_lead_fades_towards_the_fifty_move_limit() {
        let after =
            |count| faded(Score(400), &board(&format!("7k/8/8/8/4K3/8/R7/8 w - - {count} 70")));
        assert!(after(0) == Score(400) && after(40) < after(0) && after(90) < after(40));
    }
}
