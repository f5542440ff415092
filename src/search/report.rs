//! What a search tells its caller. Nothing here knows of UCI.

use std::time::Duration;

use crate::board::Move;
use crate::depth::{Depth, Ply};
use crate::score::{Bounds, Score};

/// The work of a search so far, over all its threads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub nodes: u64,
    pub time: Duration,
    pub permille_full: usize,
    pub tablebase_hits: u64,
}

impl Progress {
    pub fn nodes_per_second(&self) -> u64 {
        (self.nodes as f64 / self.time.as_secs_f64().max(1e-6)) as u64
    }
}

/// A root move with its score and principal variation.
#[derive(Clone, Debug)]
pub struct Line {
    pub depth: Depth,
    pub longest: Ply,
    pub score: Score,
    /// The iteration was cut short, and the move may be better than this.
    pub is_lower_bound: bool,
    /// Never empty, and legal. If the score is a mate, it ends in that mate.
    pub moves: Vec<Move>,
}

/// One zero-window test of the root.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub depth: Depth,
    pub pivot: Score,
    pub result: Score,
    /// What is known after it.
    pub bounds: Bounds,
    pub nodes: u64,
}

#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// The best lines, best first: after each iteration, and once more when the search ends.
    Lines(&'a [Line], Progress),
    Pass(Pass),
    CurrentMove {
        depth: Depth,
        m: Move,
        number: usize,
    },
    /// Nothing new, but still searching.
    Alive(Progress),
    Warning(&'a str),
}

/// The end of a search.
#[derive(Clone, Debug, Default)]
pub struct Conclusion {
    /// Best first. Empty only if there was no legal move.
    pub lines: Vec<Line>,
    pub progress: Progress,
}
