//! What a search is asked to do.

use std::sync::Arc;

use super::time::{Limits, StopToken};
use crate::board::{Game, Move};
use crate::eval::Pst;
use crate::eval::network::Network;
use crate::tablebase::{Ranking, Tablebase};

/// The algorithms that the engine can play with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    Mtdf,
    /// The yardstick: aspiration NegaScout on the same search.
    NegaScout,
}

/// What to search, and for how long. All threads of a search are given the same task.
#[derive(Debug)]
pub struct Task {
    pub game: Game,
    /// The legal moves to choose from. There must be at least one.
    pub moves: Vec<Move>,
    pub limits: Limits,
    pub token: StopToken,
    /// How many of the best moves get a score and a line.
    pub lines: usize,
    /// Without this, a line holds its root move alone, and is only reported when the search ends.
    pub wants_pv: bool,
    pub algorithm: Algorithm,
    /// The tables to play with, unless there is a network, which brings its own.
    pub pst: Arc<Pst>,
    pub network: Option<Arc<Network>>,
    /// The tablebases to probe inside the tree.
    pub tablebase: Option<Arc<Tablebase>>,
    /// What the tablebases say of each of `moves`. It is empty unless the root is in them.
    pub rankings: Vec<Ranking>,
}

impl Task {
    /// A search of all the moves of `game` for the best one, by MTD(f) with the tables alone.
    pub fn new(game: Game, limits: Limits) -> Task {
        Task {
            moves: game.board().legal_moves(),
            game,
            limits,
            token: StopToken::new(false),
            lines: 1,
            wants_pv: true,
            algorithm: Algorithm::default(),
            pst: Pst::built_in().clone(),
            network: None,
            tablebase: None,
            rankings: Vec::new(),
        }
    }
}
