//! Which parts of the search are switched on, and which evaluator it uses.
//!
//! The search is generic over [`Rules`]. For [`Playing`] the switches are a constant, and the
//! compiler removes every test of them; the laboratory passes [`Switches`] as values.

use std::marker::PhantomData;

use crate::eval::{Evaluator, TablesOnly};
use crate::table::Replacement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switches {
    /// Everything that makes a value depend on the path or the bound and has no switch of its own:
    /// margin pruning, corrections, draws by repetition, bounds from deeper searches.
    pub selective: bool,
    pub null_move: bool,
    pub reductions: bool,
    pub extensions: bool,
    /// The rules and numbers that were chosen by games with the network, and apply with it alone.
    pub network: bool,
    pub quiescence: bool,
    pub table_move: bool,
    pub capture_order: bool,
    pub killers: bool,
    pub history: bool,
    pub store_leaves: bool,
    pub store_quiescence: bool,
    pub replacement: Replacement,
    /// Evaluations are counted in units of this many centipawns.
    pub grain: i32,
    pub count_leaves: bool,
}

impl Switches {
    /// The search returns the value of plain minimax.
    pub const EXACT: Switches = Switches {
        selective: false,
        null_move: false,
        reductions: false,
        extensions: false,
        count_leaves: true,
        ..Switches::PLAYING
    };

    pub const PLAYING: Switches = Switches {
        selective: true,
        null_move: true,
        reductions: true,
        extensions: true,
        network: false,
        quiescence: true,
        table_move: true,
        capture_order: true,
        killers: true,
        history: true,
        store_leaves: true,
        store_quiescence: true,
        replacement: Replacement::Shallowest,
        grain: 1,
        count_leaves: false,
    };

    /// Whether a position has one value at each depth, however it is asked for.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        !(self.selective || self.null_move || self.reductions || self.extensions)
    }
}

pub trait Rules: Copy {
    type Evaluator: Evaluator;

    fn switches(&self) -> &Switches;
}

/// The rules of play, with the evaluator `E`.
pub struct Playing<E>(PhantomData<E>);

impl<E> Playing<E> {
    pub const RULES: Self = Playing(PhantomData);
}

// Deriving these two would ask the same of the evaluator.
impl<E> Clone for Playing<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Playing<E> {}

impl<E: Evaluator> Rules for Playing<E> {
    type Evaluator = E;

    #[inline(always)]
    fn switches(&self) -> &Switches {
        &const { Switches { network: E::IS_NETWORK, ..Switches::PLAYING } }
    }
}

impl Rules for Switches {
    type Evaluator = TablesOnly;

    fn switches(&self) -> &Switches {
        self
    }
}
