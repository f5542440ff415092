//! The search with every choice left to the caller, for the laboratory and for tests.

use super::with_driver;
use crate::board::{Board, Game};
use crate::depth::Depth;
use crate::eval::PstOnly;
use crate::score::Score;
use crate::search::mtdf::{PivotRule, Pivots};
use crate::search::rules::{RootSearch, Switches};
use crate::search::{Limits, Task};
use crate::tt::TranspositionTable;

/// How one iteration finds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Zero-window tests of the root, until its bounds are within `tolerance`.
    Mtd { rule: PivotRule, tolerance: i32 },
    /// The same on one root move at a time.
    MtdByMove { rule: PivotRule, tolerance: i32 },
    /// A baseline, with a window of `width` either side of the guess, or else a full one.
    Wide { scouts: bool, width: Option<i32> },
}

/// The work of an experiment up to the end of an iteration.
#[derive(Clone, Copy, Debug)]
pub struct Work {
    pub nodes: u64,
    /// Nodes at the horizon that the TT did not answer.
    pub leaves: u64,
    /// Nodes past the horizon.
    pub quiescence: u64,
}

/// Deepens on `board`, which must have a legal move, by `method` under `switches`.
///
/// `steer` is given the depth and value of each iteration, the work so far, and the passes of that
/// iteration. It returns the first guess for the next depth, or ends the experiment. The first
/// depth starts from `guess`.
pub fn experiment(
    board: &Board,
    switches: Switches,
    tt: &TranspositionTable,
    method: Method,
    mut guess: Score,
    mut steer: impl FnMut(Depth, Score, Work, &[RootSearch]) -> Option<Score>,
) {
    let task = Task::new(Game::new(board.clone()), Limits::default());
    with_driver(&task, switches, PstOnly::new(&task.pst), tt, |driver| {
        for depth in Depth::MAX.iterations() {
            driver.begin_iteration(depth);
            let outcome = match method {
                Method::Mtd { rule, tolerance } => {
                    driver.converge(0, Pivots::new(rule, guess, tolerance))
                }
                Method::MtdByMove { rule, tolerance } => {
                    driver.mtdf_by_move(guess, rule, tolerance)
                }
                Method::Wide { scouts, width } => {
                    driver.search_wide(0, guess, scouts, width.unwrap_or(2 * Score::INFINITY.0))
                }
            };
            let Ok(value) = outcome else { return };
            let (nodes, mut seen) = (driver.tree.nodes(), driver.tree.rules.seen.borrow_mut());
            let work = Work { nodes, leaves: seen.leaves, quiescence: seen.past_horizon };
            let passes = std::mem::take(&mut seen.root_searches);
            let Some(next) = steer(depth, value, work, &passes) else { return };
            guess = next;
        }
    });
}
