//! Games as match runners and OpenBench write them: `e4 {+0.31/12 0.05s}`, with each score in
//! pawns from the mover's side.

use shakmaty::san::SanPlus;

use super::record::{Record, parse_result};
use crate::board::{Board, Move};
use crate::score::Score;
use crate::text::quote;

/// No game is this long, so a file without results can't fill the memory.
const MOST_RECORDS: usize = 20_000;

/// Takes a PGN line by line, so that a fault has a line number and costs one game.
#[derive(Default)]
pub struct Reader {
    board: Board,
    /// The last move and the position before it, until its comment has been read.
    unscored: Option<(Board, Move)>,
    records: Vec<Record>,
    in_comment: bool,
    in_moves: bool,
    /// The rest of this game is passed over.
    spoiled: bool,
}

impl Reader {
    /// The records of the games that `line` ends.
    pub fn line(&mut self, line: &str) -> Result<Vec<Record>, String> {
        let is_tag = line.starts_with('[') && line.ends_with("\"]");
        let read = if is_tag { self.tag(line).map(|()| Vec::new()) } else { self.moves(line) };
        read.inspect_err(|_| self.spoiled |= self.in_moves || line.starts_with("[FEN"))
    }

    fn tag(&mut self, line: &str) -> Result<(), String> {
        let cut_off = self.in_moves && !self.spoiled;
        if self.in_moves {
            *self = Reader::default();
        }
        if let Some(fen) = line.strip_prefix("[FEN").and_then(|rest| rest.split('"').nth(1)) {
            self.board = Board::from_fen(fen).map_err(|error| error.to_string())?.board;
        }
        if cut_off { Err("the game before this line has no result".to_owned()) } else { Ok(()) }
    }

    fn moves(&mut self, line: &str) -> Result<Vec<Record>, String> {
        let mut finished = Vec::new();
        for word in line.replace('{', " { ").replace('}', " } ").split_whitespace() {
            self.in_moves = true;
            match word {
                _ if self.spoiled => break,
                "{" | "}" => self.in_comment = word == "{",
                _ if self.in_comment => self.score(word),
                "*" => *self = Reader::default(),
                _ => match parse_result(word) {
                    Some(result) => finished.extend(
                        std::mem::take(self)
                            .records
                            .into_iter()
                            .map(|record| Record { result, ..record }),
                    ),
                    None => self.play(word)?,
                },
            }
        }
        Ok(finished)
    }

    fn score(&mut self, word: &str) {
        let pawns = word
            .split('/')
            .next()
            .and_then(|number| number.parse::<f32>().ok())
            .filter(|pawns| pawns.abs() < 100.0);
        if let (Some((board, m)), Some(pawns)) = (self.unscored.take(), pawns) {
            self.records.extend(Record::if_quiet(&board, m, Score((pawns * 100.0).round() as i32)));
        }
    }

    fn play(&mut self, word: &str) -> Result<(), String> {
        let san = word.rsplit('.').next().unwrap_or(word).trim_end_matches(['!', '?']);
        if san.is_empty() || san.starts_with('$') {
            return Ok(());
        }
        if self.records.len() >= MOST_RECORDS {
            return Err("the game does not end".to_owned());
        }
        let m =
            san.parse::<SanPlus>().ok().and_then(|san| san.san.to_move(self.board.position()).ok());
        let m = m.ok_or_else(|| format!("{} is not a legal move", quote(word)))?.into();
        let next = self.board.play(m);
        self.unscored = Some((std::mem::replace(&mut self.board, next), m));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scores_are_turned_to_whites_side_and_a_bad_game_costs_only_itself() {
        let pgn = "[Round \"1\"]\n1. e5 {+0.10/3}\ne6 1-0\n[FEN \"4k3/8/8/8/8/8/r3P3/4K3 w - - 0 9\"]\n\
                   9. e3 {book} Ra3 {+4.10/12\n0.1s} 10. Kd2 {-4.00/9} Rxe3 {+5.00/9} 0-1";
        let mut reader = Reader::default();
        let read: Vec<_> = pgn.lines().map(|line| reader.line(line)).collect();
        assert_eq!(read.iter().filter(|line| line.is_err()).count(), 1);
        let records: Vec<_> =
            read.into_iter().flatten().flatten().map(|r| (r.score, r.result)).collect();
        assert_eq!(records, [(-410, 0.0), (-400, 0.0)]);
    }
}
