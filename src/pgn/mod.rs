//! The one reader of PGN, for suites and for training games.
//!
//! It takes a file line by line, so that a fault has a line number and costs only its own game. The
//! pgn-reader crate has no line numbers, and passes over words that it can't read as SAN.

mod choices;
mod tokens;
mod unfinished;

pub use choices::Choice;
pub use tokens::starts_with_tag;

use crate::board::{Board, Move, spelling};
use crate::text::Line;
use tokens::{Token, Tokenizer};
use unfinished::Unfinished;

/// No game may be longer than this, with its tags and comments. So neither may a line.
pub const MAX_GAME_BYTES: usize = 1 << 20;
/// Variations may be nested this deep.
pub const MAX_NESTING: usize = 255;
/// A tag that runs over several lines may be this long.
const MAX_OPEN_TAG_BYTES: usize = 4096;
const BAD_TAG: &str = "a tag is not of the form [Name \"value\"]";
const OPEN_COMMENT: &str = "a comment is never closed";

/// The main line of one game, as far as it could be read.
#[derive(Debug, Default)]
pub struct Game {
    /// The line of the file on which it begins.
    pub line: u64,
    tags: Vec<(String, String)>,
    pub start: Board,
    /// What had to be mended in the tags, or left out of the variations.
    pub repairs: Vec<String>,
    /// Each move with the comments after it.
    pub moves: Vec<(Move, String)>,
    /// The first move, and those that variations give in its place.
    pub first_move: Option<Choice>,
    pub alternatives: Vec<Choice>,
    /// `1-0`, `0-1`, `1/2-1/2` or `*`, unless the game breaks off without one.
    pub result: Option<&'static str>,
    /// The line and the cause of the first fault. Nothing after it has been read.
    pub fault: Option<(u64, String)>,
    /// The file ends inside a comment, so there is no telling how much is missing.
    pub is_cut_off: bool,
}

impl Game {
    pub fn tag(&self, name: &str) -> Option<&str> {
        self.tags.iter().find(|tag| tag.0.eq_ignore_ascii_case(name)).map(|tag| tag.1.as_str())
    }
}

/// Whether a file whose first line of substance is `line` is PGN.
pub fn begins_with(line: &str) -> bool {
    let first_moves = line
        .strip_prefix("1.")
        .map(|rest| rest.split_whitespace().take(2).filter(|word| spelling::is_move(word)).count());
    tokens::starts_with_tag(line) || first_moves == Some(2)
}

#[derive(Default)]
pub struct Reader {
    tokenizer: Tokenizer,
    current: Option<Unfinished>,
    /// The beginning of a tag that the last line did not end.
    open_tag: Option<String>,
    /// The last line that had anything on it, and the one on which the last comment began.
    last_line: u64,
    comment_line: u64,
}

impl Reader {
    /// Takes the next line of the file, and returns the games that it ends.
    pub fn read_line(&mut self, line: &Line) -> Vec<Game> {
        let (text, mut finished) = (self.with_open_tag(line), Vec::new());
        // A tag at the start of a line is taken as the next game, or one lost brace would cost all.
        if tokens::starts_with_tag(&text) && self.tokenizer.close_comment() {
            self.current.iter_mut().for_each(|current| current.fail(line.number, OPEN_COMMENT));
        }
        if line.too_long {
            self.current(line.number).fail(line.number, &too_long());
            return finished;
        }
        if !self.tokenizer.is_in_comment() {
            self.comment_line = line.number;
        }
        for token in self.tokenizer.split(&text) {
            if let Token::OpenTag(beginning) = token {
                self.open_tag = Some(beginning.to_owned());
                break;
            }
            let follows_gap = line.number > std::mem::replace(&mut self.last_line, line.number) + 1;
            if self.current.as_ref().is_some_and(|current| current.is_ended_by(&token, follows_gap))
            {
                finished.extend(self.take_game());
            }
            // A comment between two games belongs to neither.
            if self.current.is_some() || !matches!(token, Token::Comment(_)) {
                let current = self.current(line.number);
                current.take(line.number, token);
                if current.has_result() {
                    finished.extend(self.take_game());
                }
            }
        }
        finished
    }

    /// The game that is under way, if any. This must be called at the end of the file.
    pub fn finish(&mut self) -> Option<Game> {
        if self.open_tag.take().is_some() {
            let line = self.last_line + 1;
            self.current(line).take(line, Token::BadTag);
        }
        if !self.tokenizer.close_comment() {
            return self.take_game();
        }
        let line = self.comment_line;
        self.current(line);
        Some(Game {
            fault: Some((line, OPEN_COMMENT.to_owned())),
            is_cut_off: true,
            ..self.take_game()?
        })
    }

    /// The text of `line`, after the beginning of any tag that it continues.
    fn with_open_tag(&mut self, line: &Line) -> String {
        let text = line.text();
        let Some(beginning) = self.open_tag.take() else { return text };
        let rest = text.trim();
        if rest.is_empty() || tokens::starts_with_tag(rest) || beginning.len() > MAX_OPEN_TAG_BYTES
        {
            self.current(line.number - 1).take(line.number - 1, Token::BadTag);
            return text;
        }
        // The lines of one tag leave no gap.
        self.last_line += 1;
        format!("{} {rest}", beginning.trim_end())
    }

    fn take_game(&mut self) -> Option<Game> {
        self.current.take().map(Unfinished::finish)
    }

    fn current(&mut self, line: u64) -> &mut Unfinished {
        self.current.get_or_insert_with(|| Unfinished::new(line))
    }
}

fn too_long() -> String {
    format!("the game is longer than {MAX_GAME_BYTES} bytes")
}

#[cfg(test)]
mod tests;
