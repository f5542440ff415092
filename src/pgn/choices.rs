//! The first moves that a game offers: that of its main line, and those of the variations on it.
//! In a puzzle, these and their marks are the answer.

use crate::board::spelling::{self, Mark};
use crate::board::{Board, Move};

/// One first move, with what the game says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    pub m: Move,
    pub mark: Option<Mark>,
    /// In how many moves its line mates, if it ends in a mate by the side that began.
    pub mate: Option<usize>,
}

/// A line from the start of the game, as far as it has been read.
#[derive(Default)]
pub struct Branch {
    board: Board,
    plies: usize,
    first: Option<Choice>,
}

impl Branch {
    pub fn new(start: &Board) -> Branch {
        Branch { board: start.clone(), ..Branch::default() }
    }

    /// Whether a variation that opens now is one on the first move.
    pub fn is_after_first_move(&self) -> bool {
        self.plies == 1
    }

    /// Takes a word of the line, and returns its move if it is one. Move numbers and glyphs are
    /// passed over, but for the marks of the first move.
    pub fn read(&mut self, word: &str) -> Result<Option<Move>, String> {
        let bare = spelling::without_number(word);
        // "--" is a null move, which no line that counts may have.
        let is_glyph =
            bare != "--" && !bare.contains(char::is_alphanumeric) || matches!(bare, "N" | "TN");
        let is_move = !(is_glyph
            || spelling::is_mark(bare)
            || bare.bytes().all(|byte| byte.is_ascii_digit()));
        let played = is_move.then(|| self.play(bare)).transpose()?;
        if let Some(first) = self.first.as_mut().filter(|_| self.plies == 1) {
            first.mark = first.mark.or(Mark::of(bare));
        }
        Ok(played)
    }

    fn play(&mut self, word: &str) -> Result<Move, String> {
        let without_glyph = word.trim_end_matches(|c: char| !c.is_alphanumeric());
        let m = spelling::read(
            &self.board,
            if without_glyph.is_empty() { word } else { without_glyph },
        )?;
        self.first.get_or_insert(Choice { m, mark: None, mate: None });
        (self.board, self.plies) = (self.board.play(m), self.plies + 1);
        Ok(m)
    }

    /// The first move, now that the line has ended.
    pub fn choice(&self) -> Option<Choice> {
        let mates = self.plies % 2 == 1 && self.board.is_checkmate();
        Some(Choice { mate: mates.then_some(self.plies.div_ceil(2)), ..self.first? })
    }
}
