//! A random part of a book of openings.
//!
//! Books have millions of lines, and OpenBench waits only seconds for the first opening. So the book
//! is only cut into its entries, and none but those that are drawn is read as chess.

use std::io::{self, BufRead};

use fastrand::Rng;

use super::format::Record;
use crate::board::Board;
use crate::pgn;
use crate::text::{Line, Lines};

/// The positions of at most `count` entries of an EPD or PGN `book`, each as likely as any other. A
/// game stands for the position at its end. `complain` hears of each drawn entry that can't be used.
pub fn draw(
    book: impl BufRead,
    count: usize,
    rng: &mut Rng,
    mut complain: impl FnMut(u64, String),
) -> io::Result<Vec<Board>> {
    let (mut cutter, mut reservoir) = (Cutter::default(), Reservoir::new(count));
    for line in Lines::new(book, pgn::MAX_GAME_BYTES) {
        let line = line?;
        match cutter.part_of(line.text().trim()) {
            Part::Beginning => reservoir.begin(line, rng),
            Part::Rest => reservoir.extend(line),
            Part::Nothing => {}
        }
    }
    let read = if cutter.is_pgn == Some(true) { ends_of_games } else { positions_of_records };
    let mut boards = Vec::new();
    for (line, board) in reservoir.entries.iter().flat_map(|entry| read(entry)) {
        match board {
            Ok(board) if board.has_legal_move() => boards.push(board),
            Ok(_) => complain(line, "the game is over".to_owned()),
            Err(cause) => complain(line, cause),
        }
    }
    Ok(boards)
}

/// A line number, and the position there or what is wrong with it.
type Reading = (u64, Result<Board, String>);

fn positions_of_records(lines: &[Line]) -> Vec<Reading> {
    let read = |line: &Line| Record::parse(line.text().trim()).map_err(|fault| fault.cause);
    lines.iter().map(|line| (line.number, read(line).map(|record| record.board))).collect()
}

fn ends_of_games(lines: &[Line]) -> Vec<Reading> {
    let mut reader = pgn::Reader::default();
    let games: Vec<pgn::Game> = lines.iter().flat_map(|line| reader.read_line(line)).collect();
    let end = |game: pgn::Game| match game.fault {
        Some((line, cause)) => (line, Err(cause)),
        None => (game.line, Ok(game.moves.iter().fold(game.start, |board, (m, _)| board.play(*m)))),
    };
    games.into_iter().chain(reader.finish()).map(end).collect()
}

/// What a line is of an entry.
enum Part {
    Beginning,
    Rest,
    Nothing,
}

/// Finds where entries begin, by the look of the lines alone.
#[derive(Default)]
struct Cutter {
    /// Unknown until the first entry.
    is_pgn: Option<bool>,
    is_in_game: bool,
    is_in_tags: bool,
}

impl Cutter {
    fn part_of(&mut self, line: &str) -> Part {
        if self.is_pgn.is_none() && (pgn::begins_with(line) || Record::parse(line).is_ok()) {
            self.is_pgn = Some(pgn::begins_with(line));
        }
        match self.is_pgn {
            None => Part::Nothing,
            _ if line.is_empty() => Part::Nothing,
            Some(false) if line.starts_with(['#', '%', ';', '/']) => Part::Nothing,
            Some(false) => Part::Beginning,
            Some(true) => self.part_of_game(line),
        }
    }

    /// A game ends with its result, or else where the tags of the next one begin.
    fn part_of_game(&mut self, line: &str) -> Part {
        let is_tag = pgn::starts_with_tag(line);
        let begins = !self.is_in_game || is_tag && !self.is_in_tags;
        self.is_in_tags = is_tag;
        self.is_in_game = !["*", "1-0", "0-1", "1/2-1/2"].iter().any(|end| line.ends_with(end));
        if begins { Part::Beginning } else { Part::Rest }
    }
}

/// Reservoir sampling: a fair sample of a stream whose length is not known beforehand.
struct Reservoir {
    room: usize,
    seen: u64,
    entries: Vec<Vec<Line>>,
    /// Where the entry that is being read is kept, if it is.
    current: Option<usize>,
}

impl Reservoir {
    fn new(room: usize) -> Reservoir {
        Reservoir { room, seen: 0, entries: Vec::new(), current: None }
    }

    fn begin(&mut self, line: Line, rng: &mut Rng) {
        self.seen += 1;
        self.current = if self.entries.len() < self.room {
            self.entries.push(Vec::new());
            Some(self.entries.len() - 1)
        } else {
            usize::try_from(rng.u64(..self.seen)).ok().filter(|&place| place < self.room)
        };
        if let Some(place) = self.current {
            self.entries[place] = vec![line];
        }
    }

    fn extend(&mut self, line: Line) {
        if let Some(place) = self.current {
            self.entries[place].push(line);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::game;

    /// The FENs that are drawn, and the lines that are complained of.
    fn drawn(book: &str, count: usize, seed: u64) -> (Vec<String>, Vec<u64>) {
        let mut bad = Vec::new();
        let boards =
            draw(book.as_bytes(), count, &mut Rng::with_seed(seed), |line, _| bad.push(line));
        (boards.unwrap().iter().map(Board::fen).collect(), bad)
    }

    #[test]
    fn a_game_stands_for_its_last_position_with_or_without_tags_and_result() {
        let ending = "4k3/8/8/8/8/8/4P3/4K3 w - - 0 1";
        let book = format!(
            "[Event \"?\"]\n[Result \"*\"]\n\n1. e4\ne5 *\n1. d4 d5 1/2-1/2\n\n\
             [Event \"?\"]\n1. e5 *\n[Event \"?\"]\n1. c4\n[FEN \"{ending}\"]\n1. e3"
        );
        let expected = [
            ("startpos", "e2e4 e7e5"),
            ("startpos", "d2d4 d7d5"),
            ("startpos", "c2c4"),
            (ending, "e2e3"),
        ]
        .map(|(start, moves)| game(start, moves).board().fen());
        assert_eq!(drawn(&book, 9, 0), (expected.to_vec(), vec![9]));
        assert!(
            (0..20).all(|seed| drawn(&book, 2, seed).0.iter().all(|fen| expected.contains(fen)))
        );
    }

    #[test]
    fn every_line_of_a_book_is_as_likely_to_be_drawn() {
        let fen = |number| format!("4k3/8/8/8/8/8/4P3/4K3 w - - 0 {number}");
        let book: String = (1..=10).map(|number| fen(number) + "\n# remark\n").collect();
        let all: Vec<String> =
            (0..1000).flat_map(|seed| drawn(&format!("A title\n{book}"), 2, seed).0).collect();
        assert_eq!(all.len(), 2000);
        for number in 1..=10 {
            let times = all.iter().filter(|&drawn| *drawn == fen(number)).count();
            assert!((150..250).contains(&times), "line {number}: {times}");
        }
    }
}
