//! A finished game with the score of each move.

use shakmaty::Color;

use super::record::Record;
use crate::board::{Board, Ending, Move};
use crate::score::Score;

#[derive(Clone, Debug)]
pub struct PlayedGame {
    pub start: Board,
    /// Each legal move, and the mover's score before it. A move from a book has none.
    pub moves: Vec<(Move, Option<Score>)>,
    pub ending: Ending,
}

impl PlayedGame {
    /// The quiet positions that have a score.
    pub fn records(&self) -> impl Iterator<Item = Record> {
        let result = match self.ending {
            Ending::Won(Color::White) => 1.0,
            Ending::Won(Color::Black) => 0.0,
            Ending::Drawn => 0.5,
        };
        let mut board = self.start.clone();
        self.moves.iter().filter_map(move |&(m, score)| {
            let record = score.and_then(|score| Record::if_quiet(&board, m, score));
            board = board.play(m);
            record.map(|record| Record { result, ..record })
        })
    }
}
