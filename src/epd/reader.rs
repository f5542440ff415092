//! A file of records, streamed.

use std::io::{self, BufRead};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::record::{Fault, Record};
use crate::board::Board;
use crate::text::{self, Line, Lines, printable, quote};

pub const MAX_LINE_BYTES: usize = 1 << 16;

/// A line that is neither blank nor a comment.
#[derive(Debug)]
pub enum Item {
    Record(Box<Record>),
    Fault(Fault),
    /// Text above the first record.
    Title(String),
}

/// Yields each item with its line number. An error is about the whole file, and is the last word.
pub struct Reader<R> {
    lines: Option<Lines<R>>,
    has_begun: bool,
}

impl<R: BufRead> Reader<R> {
    pub fn new(text: R) -> Reader<R> {
        Reader { lines: Some(Lines::new(text, MAX_LINE_BYTES)), has_begun: false }
    }

    fn item(&mut self, line: &Line) -> io::Result<Option<Item>> {
        let text = line.text();
        let text = text.trim_matches(super::words::is_space);
        let has_position = text.split_whitespace().any(|word| word.matches('/').count() >= 4)
            || text.to_ascii_lowercase().contains("startpos");
        if !self.has_begun
            && !has_position
            && (text.contains('\0') || line.too_long && line.bytes[0] == 0)
        {
            return Err(io::Error::other("this is not a text file"));
        }
        if !self.has_begun && is_pgn(text) {
            return Err(io::Error::other(
                "this is a PGN file of games, not an EPD file of positions",
            ));
        }
        if line.too_long {
            return Ok(Some(Item::Fault(
                format!("the line is longer than {MAX_LINE_BYTES} bytes").into(),
            )));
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

fn is_pgn(line: &str) -> bool {
    let is_tag = line.starts_with('[') && line.ends_with("\"]");
    let first_moves = line.strip_prefix("1.").map(|rest| {
        rest.split_whitespace().take(2).filter(|word| super::spelling::is_move(word)).count()
    });
    is_tag || first_moves == Some(2)
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = io::Result<(u64, Item)>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let read = self
                .lines
                .as_mut()?
                .next()?
                .and_then(|line| Ok(self.item(&line)?.map(|item| (line.number, item))));
            if read.is_err() {
                self.lines = None;
            }
            if let Some(read) = read.transpose() {
                return Some(read);
            }
        }
    }
}

/// What to tell the user of `item` besides its result.
pub fn notes(item: &Item) -> Vec<String> {
    match item {
        Item::Title(text) => vec![format!("taken as a title: {}", quote(text))],
        Item::Record(record) => record.repairs.clone(),
        Item::Fault(_) => Vec::new(),
    }
}

/// Visits the records of `path` with their line numbers. Every other line is reported on stderr.
/// Returns the number of faults, and fails if there was no record.
pub fn each_record(path: &Path, mut visit: impl FnMut(u64, Record) -> Result<()>) -> Result<u64> {
    let name = printable(&path.display().to_string());
    let (mut records, mut faults) = (0, 0);
    for read in Reader::new(text::open(path).with_context(|| format!("cannot read {name}"))?) {
        let (line, item) = read.with_context(|| format!("cannot read {name}"))?;
        notes(&item).iter().for_each(|note| eprintln!("{name}:{line}: note: {note}"));
        match item {
            Item::Record(record) => {
                records += 1;
                visit(line, *record)?;
            }
            Item::Fault(fault) => {
                faults += 1;
                eprintln!("{name}:{line}: error: {}", fault.cause);
            }
            Item::Title(_) => {}
        }
    }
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
            eprintln!("{name}:{line}: note: left out, since the game is over");
        }
        Ok(())
    })?;
    ensure!(!boards.is_empty(), "{name} has no position with a legal move");
    Ok(boards)
}
