//! From a score to the chances of a win, a draw and a loss in a game against itself.

use crate::board::Board;
use crate::score::Score;

/// How the scores of one evaluator foretell a win. Each field is a parabola in the material on the
/// board, with its constant term first.
pub struct Model {
    /// The score at which half the games are won.
    half_won: [f64; 3],
    /// The centipawns over which the odds of a win grow by a factor of e.
    spread: [f64; 3],
}

// `scripts/fit_wdl.py` writes these two lines.
pub const TABLES: Model = Model { half_won: [202.2, -312.7, 181.5], spread: [38.9, 73.2, -19.6] };
pub const NETWORK: Model = Model { half_won: [177.3, -174.6, 94.8], spread: [31.3, 31.5, 17.3] };

impl Model {
    /// Wins, draws and losses in a thousand games, for the side to move.
    pub fn permille(&self, score: Score, board: &Board) -> [u32; 3] {
        let material: usize = board
            .pieces()
            .iter()
            .map(|(_, piece)| [1, 3, 3, 5, 9, 0][piece.role as usize - 1])
            .sum();
        let x = material.clamp(10, 78) as f64 / 78.0;
        let [half_won, spread] =
            [self.half_won, self.spread].map(|[a, b, c]| a + b * x + c * x * x);
        let wins = |score: Score| {
            (1000.0 / (1.0 + ((half_won - f64::from(score.0)) / spread).exp())).round() as u32
        };
        let (won, lost) = (wins(score), wins(-score));
        [won, 1000 - won - lost, lost]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;

    #[test]
    fn chances_are_symmetric_and_grow_with_the_score() {
        let boards = [Board::default(), board("4k3/8/8/8/8/8/4P3/4K3 w - -")];
        for model in [TABLES, NETWORK] {
            for board in &boards {
                let mut before = 0;
                for score in (-1500..1500).map(Score) {
                    let [won, drawn, lost] = model.permille(score, board);
                    assert!(won >= before && model.permille(-score, board) == [lost, drawn, won]);
                    before = won;
                }
                assert_eq!(model.permille(Score::mate_at(3), board), [1000, 0, 0]);
            }
        }
    }
}
