//! A file of records, as EPD or PGN, streamed.

use std::collections::VecDeque;
use std::io::{self, BufRead};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::notes::Notes;
use super::preamble::Preamble;
use super::record::{Fault, Record};
use crate::board::Board;
use crate::text::{self, Line, Lines, printable, quote};
use crate::{console, pgn};

pub const MAX_LINE_BYTES: usize = 1 << 16;

/// A line that is neither blank nor a comment.
#[derive(Debug)]
pub enum Item {
    Record(Box<Record>),
    Fault(Fault),
    /// Text above the first record.
    Title(String),
}

impl Item {
    /// The record or its fault, unless this is a title.
    pub fn into_read(self) -> Option<Result<Record, Fault>> {
        match self {
            Item::Record(record) => Some(Ok(*record)),
            Item::Fault(fault) => Some(Err(fault)),
            Item::Title(_) => None,
        }
    }
}

/// Yields each item with its line number. An error is about the whole file, and is the last word.
pub struct Reader<R> {
    lines: Option<Lines<R>>,
    preamble: Preamble,
    /// Whether a line has looked like a record, and whether one has been a sound one.
    has_begun: bool,
    is_epd: bool,
    /// This reads the rest, once the file has turned out to be PGN.
    games: Option<pgn::Reader>,
    ready: VecDeque<(u64, Item)>,
}

impl<R: BufRead> Reader<R> {
    pub fn new(text: R) -> Reader<R> {
        let lines = Some(Lines::new(text, pgn::MAX_GAME_BYTES));
        Reader {
            lines,
            preamble: Preamble::default(),
            has_begun: false,
            is_epd: false,
            games: None,
            ready: VecDeque::new(),
        }
    }

    fn take(&mut self, line: Line) -> io::Result<()> {
        if self.has_begun {
            return self.read(&line);
        }
        self.preamble.without_comments(line).iter().try_for_each(|line| self.read(line))
    }

    fn finish(&mut self) -> io::Result<()> {
        self.preamble.give_up().iter().try_for_each(|line| self.read(line))?;
        self.ready.extend(self.games.as_mut().and_then(pgn::Reader::finish).map(item_of_game));
        Ok(())
    }

    fn read(&mut self, line: &Line) -> io::Result<()> {
        let text = line.text();
        let text = text.trim_matches(super::words::is_space);
        if !self.is_epd && self.games.is_none() && pgn::begins_with(text) {
            (self.has_begun, self.games) = (true, Some(pgn::Reader::default()));
        }
        if let Some(games) = &mut self.games {
            self.ready.extend(games.read_line(line).into_iter().map(item_of_game));
        } else if let Some(item) = self.item(line, text)? {
            self.is_epd |= matches!(item, Item::Record(_));
            self.ready.push_back((line.number, item));
        }
        Ok(())
    }

    /// `text` is that of `line`, trimmed.
    fn item(&mut self, line: &Line, text: &str) -> io::Result<Option<Item>> {
        let is_too_long = line.bytes.len() > MAX_LINE_BYTES;
        let has_position = text.split_whitespace().any(looks_like_a_board)
            || text.to_ascii_lowercase().contains("startpos");
        if !self.has_begun
            && !has_position
            && (text.contains(|c| c < '\t') || is_too_long && line.bytes[0] == 0)
        {
            return Err(io::Error::other("this is not a text file"));
        }
        if is_too_long {
            let cause = format!("the line is longer than {MAX_LINE_BYTES} bytes");
            return Ok(Some(Item::Fault(Fault { typed: text.to_owned(), ..cause.into() })));
        }
        if text.is_empty() || text.starts_with(['#', '%', ';']) || text.starts_with("//") {
            return Ok(None);
        }
        self.has_begun |= has_position || text.split_whitespace().any(|word| word == "bm");
        Ok(Some(match Record::parse(text) {
            Ok(record) => Item::Record(Box::new(record)),
            Err(_) if !self.has_begun => Item::Title(text.to_owned()),
            Err(fault) => Item::Fault(fault),
        }))
    }
}

/// Whether `word` is meant as the board of a FEN, even with a slip in it, and is no link or path.
fn looks_like_a_board(word: &str) -> bool {
    let fitting =
        word.chars().filter(|c| c.is_ascii_digit() || "/pnbrqkPNBRQK".contains(*c)).count();
    word.matches('/').count() >= 4 && !word.contains("://") && 3 * fitting >= 2 * word.len()
}

fn item_of_game(game: pgn::Game) -> (u64, Item) {
    (
        game.line,
        Record::from_game(game).map_or_else(Item::Fault, |record| Item::Record(Box::new(record))),
    )
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = io::Result<(u64, Item)>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            let read = match self.lines.as_mut()?.next() {
                Some(line) => line.and_then(|line| self.take(line)),
                None => {
                    self.lines = None;
                    self.finish()
                }
            };
            if let Err(error) = read {
                self.lines = None;
                return Some(Err(error));
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

/// What to tell the user of `item` besides its result.
pub fn notes(item: &Item) -> Vec<String> {
    match item {
        Item::Title(text) => vec![format!("taken as a title: {}", quote(text))],
        Item::Record(record) => record.notes.clone(),
        Item::Fault(_) => Vec::new(),
    }
}

/// Visits the records of `path` with their line numbers. Every other line is reported on stderr.
/// Returns the number of faults, and fails if there was no record.
pub fn each_record(path: &Path, mut visit: impl FnMut(u64, Record) -> Result<()>) -> Result<u64> {
    let name = printable(&path.display().to_string());
    let (mut records, mut faults, mut noted) = (0, 0, Notes::default());
    for read in Reader::new(text::open(path).with_context(|| format!("cannot read {name}"))?) {
        let (line, item) = read.with_context(|| format!("cannot read {name}"))?;
        for message in notes(&item).iter().filter_map(|note| noted.add(&name, line, note)) {
            console::tell(&message);
        }
        match item {
            Item::Record(record) => {
                records += 1;
                visit(line, *record)?;
            }
            Item::Fault(fault) => {
                faults += 1;
                console::tell(&format!("{name}:{line}: error: {}", fault.cause));
            }
            Item::Title(_) => {}
        }
    }
    noted.finish(&name).iter().for_each(|message| console::tell(message));
    ensure!(records > 0, "{name} has no usable record");
    Ok(faults)
}

/// The positions of `path` that have a move to search.
pub fn positions(path: &Path) -> Result<Vec<Board>> {
    let (name, mut boards) = (printable(&path.display().to_string()), Vec::new());
    each_record(path, |line, record| {
        if record.board.has_legal_move() {
            boards.push(record.board);
        } else {
            console::tell(&format!("{name}:{line}: note: left out, since the game is over"));
        }
        Ok(())
    })?;
    ensure!(!boards.is_empty(), "{name} has no position with a legal move");
    Ok(boards)
}
