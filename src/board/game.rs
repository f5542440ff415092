//! A game so far: the position, and enough of its past for the draw rules.

use shakmaty::{Chess, Color};

use super::{Board, Move, Repetitions};
use crate::text::quote;

/// A position together with the moves that led to it, so that a search can see repetitions. The
/// default is a new game from the standard start.
///
/// ```
/// use zeroin::shakmaty::san::San;
///
/// let mut game = zeroin::Game::default();
/// for san in ["e4", "e5", "Nf3"] {
///     let m = san.parse::<San>()?.to_move(game.position())?;
///     game.play_move(m)?;
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Game {
    board: Board,
    repetitions: Repetitions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Won(Color),
    Drawn,
}

/// The error of [`Game::play_move`]. Its text names the move and the position.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{m} is not a legal move in {fen}")]
pub struct IllegalMove {
    m: shakmaty::Move,
    fen: String,
}

impl From<Chess> for Game {
    fn from(position: Chess) -> Game {
        Game::new(Board::from_position(position))
    }
}

impl Game {
    /// The position that the game has reached.
    pub fn position(&self) -> &Chess {
        self.board.position()
    }

    /// Plays `m`. If it is not legal, the game stays as it was.
    ///
    /// ```
    /// use zeroin::shakmaty::san::San;
    ///
    /// let mut game = zeroin::Game::default();
    /// let m = "e4".parse::<San>()?.to_move(game.position())?;
    /// game.play_move(m)?;
    /// let error = game.play_move(m).unwrap_err();
    /// assert!(error.to_string().starts_with("e2-e4 is not a legal move in rnbqkbnr/"));
    /// assert!(!game.try_play(m));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn play_move(&mut self, m: shakmaty::Move) -> Result<(), IllegalMove> {
        let legal = self.board.legal_moves().into_iter().find(|&legal| m == legal.into());
        self.play(legal.ok_or_else(|| IllegalMove { m, fen: self.board.fen() })?);
        Ok(())
    }

    /// Plays `m` if it is legal, and returns whether it was.
    #[must_use = "an illegal move is not played"]
    pub fn try_play(&mut self, m: shakmaty::Move) -> bool {
        self.play_move(m).is_ok()
    }

    /// A game that starts from `board`.
    pub(crate) fn new(board: Board) -> Game {
        Game { board, repetitions: Repetitions::default() }
    }

    pub(crate) fn board(&self) -> &Board {
        &self.board
    }

    pub(crate) fn repetitions(&self) -> &Repetitions {
        &self.repetitions
    }

    /// Plays the legal move `m`.
    pub(crate) fn play(&mut self, m: Move) {
        let next = self.board.play(m);
        self.repetitions.advance(&self.board, &next);
        self.board = next;
    }

    /// Plays a move given in coordinates, or says why not.
    pub(crate) fn play_uci(&mut self, text: &str) -> Result<(), String> {
        let illegal = || format!("{} is not a legal move in {}", quote(text), self.board.fen());
        let m = self.board.parse_uci(text).ok_or_else(illegal)?;
        self.play(m);
        Ok(())
    }

    /// Whether `m` brings about a position for the third time.
    pub(crate) fn repeats_after(&self, m: Move) -> bool {
        let mut after = self.clone();
        after.play(m);
        after.repetitions.repeats(&after.board, 0)
    }

    /// Whether the rules make the game a draw after `m`.
    pub(crate) fn is_drawn_after(&self, m: Move) -> bool {
        let mut after = self.clone();
        after.play(m);
        after.ending() == Some(Ending::Drawn)
    }

    /// How the game has ended, if every draw is claimed.
    pub(crate) fn ending(&self) -> Option<Ending> {
        if self.board.is_checkmate() {
            return Some(Ending::Won(!self.board.turn()));
        }
        let drawn = !self.board.has_legal_move()
            || self.board.is_fifty_move_draw()
            || self.board.is_insufficient_material()
            || self.repetitions.repeats(&self.board, 0);
        drawn.then_some(Ending::Drawn)
    }
}
