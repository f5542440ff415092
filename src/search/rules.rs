//! What a search is generic over: its evaluator, its numbers, and which of its parts are on.
//!
//! For [`Playing`] all of these are constants, so the compiler removes every test of a switch. The
//! laboratory has [`Rules`] of its own, with which it sets the switches and watches the search.

use std::marker::PhantomData;

use super::mtdf::Pivot;
use super::params::{DEFAULTS, Params};
use crate::board::Move;
use crate::depth::Depth;
use crate::eval::Evaluator;
use crate::score::{BoundType, Score};
use crate::tt::Replacement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switches {
    /// Everything that makes a value depend on the path or the pivot and has no switch of its own:
    /// margin pruning, corrections, draws by repetition, bounds from deeper searches.
    pub selective: bool,
    pub null_move: bool,
    pub reductions: bool,
    pub extensions: bool,
    pub quiescence: bool,
    pub tt_move: bool,
    pub capture_order: bool,
    pub killers: bool,
    pub history: bool,
    pub store_leaves: bool,
    pub store_quiescence: bool,
    pub replacement: Replacement,
    /// Evaluations are counted in units of this many centipawns.
    pub grain: i32,
}

impl Switches {
    /// The search returns the value of plain minimax.
    pub const EXACT: Switches = Switches {
        selective: false,
        null_move: false,
        reductions: false,
        extensions: false,
        ..Switches::PLAYING
    };

    pub const PLAYING: Switches = Switches {
        selective: true,
        null_move: true,
        reductions: true,
        extensions: true,
        quiescence: true,
        tt_move: true,
        capture_order: true,
        killers: true,
        history: true,
        store_leaves: true,
        store_quiescence: true,
        replacement: Replacement::Shallowest,
        grain: 1,
    };

    /// Whether a leaf, or else a node past the horizon, goes into the TT.
    #[inline(always)]
    pub fn stores_at_horizon(&self, is_leaf: bool) -> bool {
        if is_leaf { self.store_leaves } else { self.store_quiescence }
    }

    /// Whether a position has one value at each depth, however it is asked for.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        !(self.selective || self.null_move || self.reductions || self.extensions)
    }
}

/// What a search does that the laboratory counts.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A pass of MTD(f) has ended, or a search of the root with one window of a baseline.
    RootSearched(RootSearch),
    /// A node at the horizon that the TT did not answer.
    Leaf,
    /// A node past the horizon.
    PastHorizon,
    /// A node before the horizon that the TT did not answer, and the size of its correction.
    Opened { is_on_main_line: bool, correction: i32 },
    /// A move after the first is tested with so many plies less.
    LateMove { reduction: i32 },
    /// A null move has been tried.
    NullMove { cuts_off: bool },
    /// A singular test has changed the depth of the TT move by this.
    Singular { extension: i32 },
}

/// What a search of the root is asked.
#[derive(Clone, Copy, Debug)]
pub enum Question {
    Pivot(Pivot),
    /// Alpha and beta.
    Window(Score, Score),
}

#[derive(Clone, Copy, Debug)]
pub struct RootSearch {
    pub depth: Depth,
    pub question: Question,
    pub bound_type: BoundType,
    pub score: Score,
    /// The move behind the score, unless that is an upper bound.
    pub best: Option<Move>,
    pub nodes: u64,
}

pub trait Rules {
    type Evaluator: Evaluator;

    fn switches(&self) -> &Switches;

    fn params(&self) -> &Params;

    /// The one hook through which the laboratory watches. In play it compiles to nothing.
    #[inline(always)]
    fn watch(&self, _: Event) {}
}

/// The rules of play, with the evaluator `E`. Only the `spsa` feature reads its numbers at run time.
pub struct Playing<E>(Params, PhantomData<E>);

impl<E: Evaluator> Default for Playing<E> {
    fn default() -> Self {
        Playing(Params::of(E::IS_NETWORK), PhantomData)
    }
}

impl<E: Evaluator> Rules for Playing<E> {
    type Evaluator = E;

    #[inline(always)]
    fn switches(&self) -> &Switches {
        &Switches::PLAYING
    }

    #[inline(always)]
    fn params(&self) -> &Params {
        if cfg!(feature = "spsa") { &self.0 } else { &const { DEFAULTS[E::IS_NETWORK as usize] } }
    }
}
