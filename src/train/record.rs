//! One line of training data: `FEN | score | result`, both from White's side.

use std::fmt;
use std::str::FromStr;

use shakmaty::CastlingMode;
use shakmaty::fen::Fen;

use crate::board::{Board, Move};
use crate::score::Score;
use crate::text::quote;

#[derive(Clone, Debug)]
pub struct Record {
    pub board: Board,
    /// Centipawns.
    pub score: i16,
    /// 1 for a win, 0.5 for a draw, 0 for a loss.
    pub result: f32,
}

impl Record {
    /// The record of `board`, with a result to be filled in, unless tactics decide its `score`:
    /// tables can learn nothing from a check, a capture in the making or a mate.
    pub fn if_quiet(board: &Board, best: Move, score: Score) -> Option<Record> {
        let quiet = !board.in_check() && !best.is_noisy() && !score.is_decisive();
        let score = (score.0 * board.turn().fold_wb(1, -1)) as i16;
        quiet.then(|| Record { board: board.clone(), score, result: 0.5 })
    }
}

/// The value of a game's result, in either usual spelling. A bare `0` or `1` is not among them:
/// it is what a cut-off line ends in.
pub fn parse_result(text: &str) -> Option<f32> {
    match text.trim_matches(['[', ']']) {
        "1.0" | "1-0" => Some(1.0),
        "0.5" | "1/2-1/2" => Some(0.5),
        "0.0" | "0-1" => Some(0.0),
        _ => None,
    }
}

/// Most FENs here are flawless, and shakmaty reads those far faster than they can be repaired.
fn read_board(fen: &str) -> Result<Board, String> {
    let is_whole = fen.split(' ').count() == 6;
    let strict = fen.parse::<Fen>().ok().filter(|_| is_whole);
    match strict.and_then(|fen| fen.into_position(CastlingMode::Chess960).ok()) {
        Some(position) => Ok(Board::new(position, true)),
        None => Ok(Board::from_fen(fen).map_err(|error| error.to_string())?.board),
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} | {} | {:.1}", self.board.fen(), self.score, self.result)
    }
}

impl FromStr for Record {
    type Err = String;

    fn from_str(line: &str) -> Result<Record, String> {
        let fields: Vec<&str> = line.split('|').map(str::trim).collect();
        let [fen, score, result] = fields[..] else {
            return Err(format!(
                "expected 'FEN | score | result', found {} of its 3 fields",
                fields.len()
            ));
        };
        Ok(Record {
            board: read_board(fen)?,
            score: score
                .parse()
                .map_err(|_| format!("the score {} is not in whole centipawns", quote(score)))?,
            result: parse_result(result)
                .ok_or_else(|| format!("the result {} is not 1.0, 0.5 or 0.0", quote(result)))?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_reads_back_and_no_part_of_it_does() {
        let line = "4k3/8/8/8/8/8/4P3/4K3 b - - 3 40 | -135 | 0.5";
        assert_eq!(line.parse::<Record>().unwrap().to_string(), line);
        assert!((0..line.len()).all(|end| line[..end].parse::<Record>().is_err()));
    }
}
