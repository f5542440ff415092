//! The laboratory's side of the search. It runs the driver under rules of its own, which set the
//! switches and watch through [`Rules::watch`].

mod audit;
mod by_move;
mod experiment;
#[cfg(test)]
mod tests;

pub use audit::{Audit, Player};
pub use experiment::{Method, Work, experiment};

use std::cell::RefCell;
use std::marker::PhantomData;

use crate::eval::Evaluator;
use crate::search::Task;
use crate::search::params::Params;
use crate::search::root::{Driver, Shared, Supervisor};
use crate::search::rules::{Event, RootSearch, Rules, Switches};
use crate::search::tree::Heuristics;
use crate::tt::TranspositionTable;

/// How often something has happened, and the sum of its sizes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub count: u64,
    sum: i64,
}

impl Tally {
    fn add(&mut self, size: i32) {
        self.count += 1;
        self.sum += i64::from(size);
    }

    pub fn mean(&self) -> f64 {
        self.sum as f64 / self.count.max(1) as f64
    }
}

/// The counts that show the shape of a tree. They have no noise, so they find a slip in a rule
/// long before games could.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub main_line_nodes: u64,
    /// The plies by which each late move was reduced.
    pub reductions: Tally,
    /// Each null move counts 1 if it cut off.
    pub null_moves: Tally,
    /// The singular tests that ended in less depth, with their extensions.
    pub negative_extensions: Tally,
    /// The size of the correction at each node before the horizon.
    pub corrections: Tally,
}

/// What has been seen of a search so far.
#[derive(Clone, Debug, Default)]
struct Observations {
    root_searches: Vec<RootSearch>,
    leaves: u64,
    past_horizon: u64,
    shape: Shape,
}

/// The rules of an experiment with the evaluator `E`.
struct Watched<E> {
    switches: Switches,
    params: Params,
    seen: RefCell<Observations>,
    evaluator: PhantomData<E>,
}

impl<E: Evaluator> Rules for Watched<E> {
    type Evaluator = E;

    fn switches(&self) -> &Switches {
        &self.switches
    }

    fn params(&self) -> &Params {
        &self.params
    }

    #[inline(always)]
    fn watch(&self, event: Event) {
        let mut seen = self.seen.borrow_mut();
        match event {
            Event::RootSearched(search) => seen.root_searches.push(search),
            Event::Leaf => seen.leaves += 1,
            Event::PastHorizon => seen.past_horizon += 1,
            Event::Opened { is_on_main_line, correction } => {
                seen.shape.main_line_nodes += u64::from(is_on_main_line);
                seen.shape.corrections.add(correction);
            }
            Event::LateMove { reduction } => seen.shape.reductions.add(reduction),
            Event::NullMove { cuts_off } => seen.shape.null_moves.add(cuts_off.into()),
            Event::Singular { extension: shortening @ ..0 } => {
                seen.shape.negative_extensions.add(shortening)
            }
            Event::Singular { .. } => {}
        }
    }
}

/// Gives `search` a driver for `task` that has learned nothing yet.
fn with_driver<E: Evaluator, T>(
    task: &Task,
    switches: Switches,
    evaluator: E,
    tt: &TranspositionTable,
    search: impl FnOnce(&mut Driver<Watched<E>>) -> T,
) -> T {
    let params = Params::of(E::IS_NETWORK);
    let rules = Watched { switches, params, seen: RefCell::default(), evaluator: PhantomData };
    // Each thread keeps its histories, since allocators are slow to reuse large aligned blocks.
    thread_local!(static KEPT: RefCell<Heuristics> = RefCell::default());
    KEPT.with_borrow_mut(|heuristics| {
        heuristics.clear();
        let shared = Shared::default();
        let supervisor = Supervisor::new(task, tt, &shared, 0, &|_| {});
        search(&mut Driver::new(rules, evaluator, heuristics, &supervisor))
    })
}
