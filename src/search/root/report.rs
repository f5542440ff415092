//! What a search tells its caller. Nothing here knows of UCI.

use std::time::Duration;

use crate::board::Move;
use crate::depth::{Depth, Ply};
use crate::score::{BoundType, Bounds, Score, Value};
use crate::search::mtdf::Pivot;

/// What a search says while it runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Report<'a> {
    /// The best lines, best first. They come after each iteration, and when the search ends. In a
    /// long iteration they also come when a pass finds a new best move or moves the score far, and
    /// the value of the first is then a bound.
    Lines(&'a [Line], Progress),
    /// A zero-window test of the root has ended.
    Pass(Pass),
    /// The root move that is being searched. It is named now and then in a long search.
    #[non_exhaustive]
    CurrentMove {
        /// The depth of the iteration.
        depth: u32,
        /// The move.
        m: shakmaty::Move,
        /// Its place among the root moves, from 1.
        number: usize,
    },
    /// There is nothing new, but the search goes on.
    Progress(Progress),
    /// Something that the user should know, such as a damaged tablebase file.
    Warning(&'a str),
}

/// The work of a search so far, over all its threads.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The positions visited.
    pub nodes: u64,
    /// The time since the search began.
    pub time: Duration,
    /// The thousandths of the transposition table that this search has written.
    pub hashfull: usize,
    /// The positions found in the tablebases.
    pub tablebase_hits: u64,
}

impl Progress {
    pub(crate) fn nodes_per_second(&self) -> u64 {
        (self.nodes as f64 / self.time.as_secs_f64().max(1e-6)) as u64
    }
}

/// A root move with its score and principal variation.
#[derive(Clone, Debug)]
pub struct Line {
    pub(crate) depth: Depth,
    pub(crate) seldepth: Ply,
    pub(crate) score: Score,
    pub(crate) bound_type: BoundType,
    /// The tablebases or the rules for endings vouch for the score of 0.
    pub(crate) is_certain_draw: bool,
    /// The network's scores foretell a result differently from those of the tables alone.
    pub(crate) uses_network: bool,
    pub(crate) moves: Vec<Move>,
}

impl Line {
    /// The depth of the iteration that found this line, in plies.
    pub fn depth(&self) -> u32 {
        self.depth.0 as u32
    }

    /// The value of the line for the side to move.
    pub fn value(&self) -> Value {
        self.score.value()
    }

    /// Whether the iteration had not ended, and the move may be better than its value says.
    pub fn is_lower_bound(&self) -> bool {
        self.bound_type == BoundType::Lower
    }

    /// Whether the iteration had not ended, and the move may be worse than its value says.
    pub fn is_upper_bound(&self) -> bool {
        self.bound_type == BoundType::Upper
    }

    /// The root move and the play expected after it. All are legal, and there is at least one.
    pub fn moves(&self) -> Vec<shakmaty::Move> {
        self.moves.iter().map(|&m| m.into()).collect()
    }
}

/// One pass of MTD(f): a test of whether the value of the root reaches a pivot.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub(crate) depth: Depth,
    pub(crate) pivot: Pivot,
    pub(crate) result: Score,
    /// The move that failed high.
    pub(crate) best: Option<Move>,
    /// The first guess of the iteration, and its tolerance before this pass.
    pub(crate) guess: Score,
    pub(crate) tolerance: i32,
    /// What was known of the value before this pass.
    pub(super) before: Bounds,
    pub(crate) nodes: u64,
}

impl Pass {
    /// The depth of the iteration, in plies.
    pub fn depth(&self) -> u32 {
        self.depth.0 as u32
    }

    /// What the pass asked: is the value at least this?
    pub fn pivot(&self) -> Value {
        self.pivot.score.value()
    }

    /// The least that the value can be after this pass, if one of this iteration has failed high.
    pub fn lower_bound(&self) -> Option<Value> {
        Some(self.bounds().lower).filter(|&lower| lower != Bounds::OPEN.lower).map(Score::value)
    }

    /// The most that the value can be after this pass, if one of this iteration has failed low.
    pub fn upper_bound(&self) -> Option<Value> {
        Some(self.bounds().upper).filter(|&upper| upper != Bounds::OPEN.upper).map(Score::value)
    }

    /// The positions that this pass visited, on the thread that reports it.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The bound that the pass found: a lower one if it failed high, and otherwise an upper one.
    pub fn bound(&self) -> Value {
        self.result.value()
    }

    /// The move that reached the pivot, if one did.
    pub fn best_move(&self) -> Option<shakmaty::Move> {
        self.best.map(Into::into)
    }

    /// Whether the value reached the pivot.
    pub fn failed_high(&self) -> bool {
        self.result >= self.pivot.score
    }

    pub(crate) fn is_first(&self) -> bool {
        self.before == Bounds::OPEN
    }

    /// What is known of the value after this pass.
    pub(crate) fn bounds(&self) -> Bounds {
        let mut bounds = self.before;
        bounds.narrow(self.pivot.score, self.result);
        bounds
    }
}
