//! A comment in braces at the top of a file, which says nothing of whether EPD or PGN follows.

use crate::pgn;
use crate::text::Line;

/// A brace that is still open after this many lines began no comment.
const MOST_LINES: usize = 200;

/// The lines of the comment that is open, held back in case it never ends.
#[derive(Default)]
pub struct Preamble(Vec<Line>);

impl Preamble {
    /// Takes a `line` above the first record, and returns the lines that are no part of a comment.
    pub fn without_comments(&mut self, line: Line) -> Vec<Line> {
        let text = line.text();
        let mut rest = text.trim_start();
        if self.0.is_empty() && !rest.starts_with('{') {
            return vec![line];
        }
        if pgn::starts_with_tag(rest) {
            self.0.clear();
            return vec![line];
        }
        while let Some((_, after)) = rest.split_once('}') {
            self.0.clear();
            rest = after.trim_start();
            if !rest.starts_with('{') {
                return vec![Line { bytes: rest.into(), ..line }];
            }
        }
        self.0.push(line);
        if self.0.len() > MOST_LINES { self.give_up() } else { Vec::new() }
    }

    /// The lines that were held back.
    pub fn give_up(&mut self) -> Vec<Line> {
        std::mem::take(&mut self.0)
    }
}
