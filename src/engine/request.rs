//! What a caller asks of the engine, and what it gets back.

use crate::board::{Game, Move};
use crate::search::{Limits, Line, Progress, StopToken, Task};

/// One search to be done: a position or a game, and the limits.
///
/// ```
/// use zeroin::shakmaty::Chess;
/// use zeroin::{Engine, Limits, Request};
///
/// // Without limits, the search runs until another thread stops it.
/// let request = Request::new(Chess::default(), Limits::default());
/// let token = request.stop_token();
/// let searching = std::thread::spawn(|| Engine::new().search(request, |_| {}));
/// token.stop();
/// assert!(searching.join().unwrap().best_move().is_some());
/// ```
#[derive(Debug)]
pub struct Request {
    pub(super) task: Task,
    /// UCI's `go infinite`: this is analysis, and no move is due until it is stopped.
    pub(super) infinite: bool,
    /// Another program times the move, so a time per move has to leave the `Move Overhead`.
    pub(super) is_remote: bool,
}

impl Request {
    /// A search of a [`Game`], or of a position that has no past.
    pub fn new(game: impl Into<Game>, limits: Limits) -> Request {
        Request { task: Task::new(game.into(), limits), infinite: false, is_remote: false }
    }

    /// Chooses among these moves only. If none of them is legal, the search returns no move.
    #[must_use]
    pub fn root_moves(mut self, moves: &[shakmaty::Move]) -> Request {
        self.task.moves.retain(|&m| moves.contains(&m.into()));
        self
    }

    /// The token that stops this search.
    pub fn stop_token(&self) -> StopToken {
        self.task.token.clone()
    }

    /// The search begins on the opponent's time.
    pub(crate) fn pondering(mut self) -> Request {
        self.task.token = StopToken::new(true);
        self
    }

    /// Only the move and its score are wanted. In a search of a few hundred nodes, the principal
    /// variations and their reports would take a good part of the time.
    pub(crate) fn without_pv(mut self) -> Request {
        self.task.wants_pv = false;
        self
    }

    /// The search is asked for by UCI's `go`.
    pub(crate) fn over_uci(self, infinite: bool) -> Request {
        Request { infinite, is_remote: true, ..self }
    }

    pub(crate) fn is_infinite(&self) -> bool {
        self.infinite
    }

    /// A move that may be played without any search.
    pub(crate) fn first_move(&self) -> Option<Move> {
        self.task.moves.first().copied()
    }
}

/// How a search ended.
#[derive(Clone, Debug, Default)]
pub struct SearchResult {
    book_move: Option<Move>,
    lines: Vec<Line>,
    progress: Progress,
}

impl SearchResult {
    /// The move to play. There is none if the position has no legal move.
    pub fn best_move(&self) -> Option<shakmaty::Move> {
        self.expected_moves().first().map(|&m| m.into())
    }

    /// As many lines as the option `MultiPV` asks for, the one to play first. There are none if the
    /// move came from the book.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The work of the whole search.
    pub fn progress(&self) -> Progress {
        self.progress
    }

    pub(super) fn from_book(m: Move) -> SearchResult {
        SearchResult { book_move: Some(m), ..SearchResult::default() }
    }

    pub(super) fn from_search(lines: Vec<Line>, progress: Progress) -> SearchResult {
        SearchResult { book_move: None, lines, progress }
    }

    /// The move to play, and the play expected after it.
    pub(crate) fn expected_moves(&self) -> &[Move] {
        self.lines.first().map_or(self.book_move.as_slice(), |line| &line.moves)
    }
}
