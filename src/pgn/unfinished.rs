//! The game that is being read, token by token.

use super::choices::Branch;
use super::tokens::{Token, is_well_known};
use super::{BAD_TAG, Game, MAX_GAME_BYTES, MAX_NESTING, too_long};
use crate::board::Board;
use crate::text::quote;

/// Each tag is compared with all before it.
const MOST_TAGS: usize = 1000;
/// What a `Variant` tag may call chess or Chess960, in its letters and digits alone.
const CHESS: [&str; 15] = [
    "",
    "standard",
    "chess",
    "normal",
    "orthodox",
    "classical",
    "fromposition",
    "chess960",
    "960",
    "frc",
    "fischerandom",
    "fischerrandom",
    "fischerrandomchess",
    "wildfr",
    "freestyle",
];

#[derive(Default)]
pub struct Unfinished {
    game: Game,
    main_line: Branch,
    /// The variations that are open. Only those on the first move are followed.
    variations: Vec<Option<Box<Branch>>>,
    /// How many more are open than may be.
    excess_nesting: usize,
    bytes: usize,
    is_past_tags: bool,
}

impl Unfinished {
    pub fn new(line: u64) -> Unfinished {
        Unfinished { game: Game { line, ..Game::default() }, ..Unfinished::default() }
    }

    pub fn has_result(&self) -> bool {
        self.game.result.is_some()
    }

    /// Whether `token` belongs to the next game. A game without moves ends where a tag comes again,
    /// if that `follows_gap` or gives another position. Otherwise the tag is merely there twice.
    pub fn is_ended_by(&self, token: &Token, follows_gap: bool) -> bool {
        let (name, value) = match token {
            Token::Tag(name, value) => (name, value),
            Token::LooseTag(name, value) if is_well_known(name) => (name, value),
            _ => return false,
        };
        let Some(earlier) = self.game.tag(name).filter(|_| !self.is_past_tags) else {
            return self.is_past_tags;
        };
        let begins_again = self.game.tags[0].0 == *name && self.game.tag("FEN").is_some();
        follows_gap
            || earlier.trim() != value.trim() && (name.eq_ignore_ascii_case("FEN") || begins_again)
    }

    /// Notes a fault after which no tag can belong to this game.
    pub fn fail(&mut self, line: u64, cause: &str) {
        self.is_past_tags = true;
        self.game.fault.get_or_insert_with(|| (line, cause.to_owned()));
    }

    /// Takes a `token` from that `line`. After a fault, only the end of the game is looked for.
    pub fn take(&mut self, line: u64, token: Token) {
        if let Err(cause) = self.read(token) {
            self.game.fault.get_or_insert((line, cause));
        }
    }

    pub fn finish(mut self) -> Game {
        let line = self.game.line;
        if !self.variations.is_empty() {
            self.fail(line, "a variation is never closed");
        }
        self.game.first_move = self.main_line.choice();
        if let Some(variant) = self.game.tag("Variant").filter(|variant| !is_chess(variant)) {
            // Whatever else went wrong, this is the cause.
            let fault =
                Some((line, format!("the variant {} is not chess or Chess960", quote(variant))));
            return Game { line, fault, tags: self.game.tags, ..Game::default() };
        }
        self.game
    }

    fn read(&mut self, token: Token) -> Result<(), String> {
        let was_past_tags = self.is_past_tags;
        self.is_past_tags |=
            matches!(token, Token::Open | Token::Close | Token::Result(_) | Token::Word(_));
        self.bytes += token.len() + 1;
        let is_in_variation = !self.variations.is_empty();
        match token {
            Token::Open => self.open_variation()?,
            Token::Close => self.close_variation()?,
            Token::Result(result) if !is_in_variation => self.game.result = Some(result),
            _ if self.bytes > MAX_GAME_BYTES => return Err(too_long()),
            Token::Word(word) if is_in_variation => self.follow_variation(word),
            _ if is_in_variation => {}
            Token::Tag(name, value) => self.add_tag(name, value)?,
            Token::LooseTag(name, value) if !was_past_tags => {
                self.add_tag(name, value)?;
                self.note(format!(
                    "the tag {} lacks a quotation mark around its value",
                    quote(name)
                ));
            }
            _ if self.game.fault.is_some() => {}
            Token::Comment(text) => {
                if let Some((_, comment)) = self.game.moves.last_mut() {
                    comment.extend([text, " "]);
                }
            }
            Token::Word(word) => {
                self.game.moves.extend(self.main_line.read(word)?.map(|m| (m, String::new())))
            }
            _ => return Err(BAD_TAG.to_owned()),
        }
        Ok(())
    }

    fn note(&mut self, text: String) {
        if self.game.repairs.len() < MOST_TAGS {
            self.game.repairs.push(text);
        }
    }

    fn open_variation(&mut self) -> Result<(), String> {
        if self.variations.len() == MAX_NESTING {
            self.excess_nesting += 1;
            return Err(format!("variations are nested more than {MAX_NESTING} deep"));
        }
        let around = self.variations.last().map_or(Some(&self.main_line), Option::as_deref);
        let is_followed =
            self.game.fault.is_none() && around.is_some_and(Branch::is_after_first_move);
        self.variations.push(is_followed.then(|| Box::new(Branch::new(&self.game.start))));
        Ok(())
    }

    fn close_variation(&mut self) -> Result<(), String> {
        if self.excess_nesting > 0 {
            self.excess_nesting -= 1;
            return Ok(());
        }
        let variation = self.variations.pop().ok_or("a ')' closes no variation")?;
        self.game.alternatives.extend(variation.and_then(|branch| branch.choice()));
        Ok(())
    }

    /// A variation counts as far as it can be read.
    fn follow_variation(&mut self, word: &str) {
        let Some(variation) = self.variations.last_mut() else { return };
        let Some(Err(cause)) = variation.as_mut().map(|branch| branch.read(word)) else { return };
        match variation.take().and_then(|branch| branch.choice()) {
            Some(choice) => self.game.alternatives.push(choice),
            None => self.note(format!("left out a variation on the first move: {cause}")),
        }
    }

    /// Of a tag that is there twice, the first counts.
    fn add_tag(&mut self, name: &str, value: String) -> Result<(), String> {
        if self.game.tag(name).is_some() {
            return Ok(());
        }
        if self.game.tags.len() == MOST_TAGS {
            return Err(format!("the game has more than {MOST_TAGS} tags"));
        }
        let position = name.eq_ignore_ascii_case("FEN").then(|| Board::from_fen(&value));
        self.game.tags.push((name.to_owned(), value));
        if let Some(read) = position.transpose().map_err(|error| error.to_string())? {
            self.game.repairs.extend(read.repairs);
            (self.main_line, self.game.start) = (Branch::new(&read.board), read.board);
        }
        Ok(())
    }
}

fn is_chess(variant: &str) -> bool {
    CHESS.contains(&variant.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "").as_str())
}
