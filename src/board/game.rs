//! A game so far: the position, and enough of its past for the draw rules.

use shakmaty::Color;

use super::{Board, Move, Trail};
use crate::text::quote;

#[derive(Clone, Debug, Default)]
pub struct Game {
    board: Board,
    trail: Trail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Won(Color),
    Drawn,
}

impl From<Board> for Game {
    fn from(board: Board) -> Game {
        Game { board, trail: Trail::default() }
    }
}

impl Game {
    pub fn board(&self) -> &Board {
        &self.board
    }

    pub fn trail(&self) -> &Trail {
        &self.trail
    }

    /// Plays the legal move `m`.
    pub fn play(&mut self, m: Move) {
        let next = self.board.play(m);
        self.trail.advance(&self.board, &next);
        self.board = next;
    }

    /// Plays a move given in coordinates, or says why not.
    pub fn play_uci(&mut self, text: &str) -> Result<(), String> {
        let illegal = || format!("{} is not a legal move in {}", quote(text), self.board.fen());
        let m = self.board.parse_uci(text).ok_or_else(illegal)?;
        self.play(m);
        Ok(())
    }

    /// How the game has ended, if every draw is claimed.
    pub fn ending(&self) -> Option<Ending> {
        if self.board.is_checkmate() {
            return Some(Ending::Won(!self.board.turn()));
        }
        let drawn = !self.board.has_legal_move()
            || self.board.is_fifty_move_draw()
            || self.board.is_insufficient_material()
            || self.trail.repeats(&self.board, 0);
        drawn.then_some(Ending::Drawn)
    }
}
