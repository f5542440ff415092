//! From a score to the chances of a win, a draw and a loss in a game against itself.

use crate::board::Board;
use crate::score::Score;

/// Written by `scripts/fit_wdl.py`. Each is a parabola in the material on the board: the score at
/// which half the games are won, and the centipawns over which the odds grow by a factor of e.
const HALF_WON: [f64; 3] = [375.8, -785.2, 500.7];
const SPREAD: [f64; 3] = [94.8, -44.8, 35.5];

/// Wins, draws and losses in a thousand games, for the side to move.
pub fn permille(score: Score, board: &Board) -> [u32; 3] {
    let material: usize =
        board.pieces().iter().map(|(_, piece)| [1, 3, 3, 5, 9, 0][piece.role as usize - 1]).sum();
    let x = material.clamp(10, 78) as f64 / 78.0;
    let [half_won, spread] = [HALF_WON, SPREAD].map(|[a, b, c]| a + b * x + c * x * x);
    let wins = |score: Score| {
        (1000.0 / (1.0 + ((half_won - f64::from(score.0)) / spread).exp())).round() as u32
    };
    let (won, lost) = (wins(score), wins(-score));
    [won, 1000 - won - lost, lost]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;

    #[test]
    fn chances_are_symmetric_and_grow_with_the_score() {
        for board in [Board::default(), board("4k3/8/8/8/8/8/4P3/4K3 w - -")] {
            let mut before = 0;
            for score in (-1500..1500).map(Score) {
                let [won, drawn, lost] = permille(score, &board);
                assert!(won >= before && permille(-score, &board) == [lost, drawn, won]);
                before = won;
            }
            assert_eq!(permille(Score::mate_at(3), &board), [1000, 0, 0]);
        }
    }
}
