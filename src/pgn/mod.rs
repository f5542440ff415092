//! The one reader of PGN, for suites and for training games.
//!
//! It takes a file line by line, so that a fault has a line number and costs only its own game. The
//! pgn-reader crate has no line numbers, and passes over words that it can't read as SAN.

mod tokens;

use crate::board::{Board, Move, spelling};
use crate::text::Line;
use tokens::{Token, Tokenizer};

/// No game may be longer than this, with its tags and comments. So neither may a line.
pub const MAX_GAME_BYTES: usize = 1 << 20;
/// Variations may be nested this deep.
pub const MAX_NESTING: usize = 255;

/// The main line of one game, as far as it could be read.
#[derive(Debug, Default)]
pub struct Game {
    /// The line of the file on which it begins.
    pub line: u64,
    tags: Vec<(String, String)>,
    pub start: Board,
    /// What had to be mended in the `FEN` tag.
    pub repairs: Vec<String>,
    /// Each move with the comments after it.
    pub moves: Vec<(Move, String)>,
    /// `1-0`, `0-1`, `1/2-1/2` or `*`, unless the game breaks off without one.
    pub result: Option<&'static str>,
    /// The line and the cause of the first fault. Nothing after it has been read.
    pub fault: Option<(u64, String)>,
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
}

/// The game that is being read.
#[derive(Default)]
struct Unfinished {
    game: Game,
    board: Board,
    bytes: usize,
    /// How many variations are open.
    nesting: usize,
    is_past_tags: bool,
}

impl Reader {
    /// Takes the next line of the file, and returns the games that it ends.
    pub fn read_line(&mut self, line: &Line) -> Vec<Game> {
        let (text, mut finished) = (line.text(), Vec::new());
        // A tag at the start of a line is taken as the next game, or one lost brace would cost all.
        if tokens::starts_with_tag(&text) && self.tokenizer.close_comment() {
            self.fail(line.number, "a comment is never closed".to_owned());
        }
        if line.too_long {
            self.current(line.number).is_past_tags = true;
            self.fail(line.number, too_long());
            return finished;
        }
        for token in self.tokenizer.split(&text) {
            let begins_another = |current: &Unfinished| match &token {
                Token::Tag(name, _) => current.is_past_tags || current.game.tag(name).is_some(),
                _ => false,
            };
            if self.current.as_ref().is_some_and(begins_another) {
                finished.extend(self.finish());
            }
            // A comment between two games belongs to neither.
            if self.current.is_some() || !matches!(token, Token::Comment(_)) {
                let current = self.current(line.number);
                if let Err(cause) = current.take(token) {
                    current.game.fault.get_or_insert((line.number, cause));
                }
                if current.game.result.is_some() {
                    finished.extend(self.finish());
                }
            }
        }
        finished
    }

    /// The game that is under way, if any. This must be called at the end of the file.
    pub fn finish(&mut self) -> Option<Game> {
        let Unfinished { mut game, nesting, .. } = self.current.take()?;
        if nesting > 0 {
            game.fault.get_or_insert((game.line, "a variation is never closed".to_owned()));
        }
        Some(game)
    }

    fn current(&mut self, line: u64) -> &mut Unfinished {
        let new = || Unfinished { game: Game { line, ..Game::default() }, ..Unfinished::default() };
        self.current.get_or_insert_with(new)
    }

    fn fail(&mut self, line: u64, cause: String) {
        if let Some(current) = &mut self.current {
            current.is_past_tags = true;
            current.game.fault.get_or_insert((line, cause));
        }
    }
}

fn too_long() -> String {
    format!("the game is longer than {MAX_GAME_BYTES} bytes")
}

impl Unfinished {
    /// After a fault, only the end of the game is looked for.
    fn take(&mut self, token: Token) -> Result<(), String> {
        self.is_past_tags |= !matches!(token, Token::Tag(..) | Token::BadTag | Token::Comment(_));
        self.bytes += token.len() + 1;
        match token {
            Token::Open => self.nesting += 1,
            Token::Close => {
                self.nesting = self.nesting.checked_sub(1).ok_or("a ')' closes no variation")?
            }
            _ if self.nesting > 0 => {}
            Token::Result(result) => self.game.result = Some(result),
            _ if self.bytes > MAX_GAME_BYTES => return Err(too_long()),
            Token::Tag(name, value) => self.add_tag(name, value)?,
            _ if self.game.fault.is_some() => {}
            Token::BadTag => return Err("a tag is not of the form [Name \"value\"]".to_owned()),
            Token::Comment(text) => {
                if let Some((_, comment)) = self.game.moves.last_mut() {
                    comment.extend([text, " "]);
                }
            }
            Token::Word(word) => self.play(word)?,
        }
        if self.nesting > MAX_NESTING {
            return Err(format!("variations are nested more than {MAX_NESTING} deep"));
        }
        Ok(())
    }

    fn add_tag(&mut self, name: &str, value: String) -> Result<(), String> {
        /// Each tag is compared with all before it.
        const MOST_TAGS: usize = 1000;
        if self.game.tags.len() == MOST_TAGS {
            return Err(format!("the game has more than {MOST_TAGS} tags"));
        }
        let position = name.eq_ignore_ascii_case("FEN").then(|| Board::from_fen(&value));
        self.game.tags.push((name.to_owned(), value));
        if let Some(read) = position.transpose().map_err(|error| error.to_string())? {
            (self.game.start, self.game.repairs) = (read.board.clone(), read.repairs);
            self.board = read.board;
        }
        Ok(())
    }

    /// Move numbers and glyphs are passed over.
    fn play(&mut self, word: &str) -> Result<(), String> {
        let bare = spelling::without_number(word);
        // "--" is a null move, which no main line may have.
        let is_glyph =
            bare != "--" && !bare.contains(char::is_alphanumeric) || matches!(bare, "N" | "TN");
        if is_glyph || spelling::is_mark(bare) || bare.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(());
        }
        let without_glyph = bare.trim_end_matches(|c: char| !c.is_alphanumeric());
        let m = spelling::read(
            &self.board,
            if without_glyph.is_empty() { bare } else { without_glyph },
        )?;
        self.board = self.board.play(m);
        self.game.moves.push((m, String::new()));
        Ok(())
    }
}

#[cfg(test)]
mod tests;
