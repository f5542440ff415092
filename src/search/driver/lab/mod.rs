//! The laboratory's side of the search. It runs the driver under rules of its own, which set the
//! switches and watch through [`Rules::watch`]. Nothing that plays depends on this folder.

mod audit;
mod by_move;
mod experiment;

pub use audit::{Audit, audit, move_played};
pub use experiment::{Method, Work, experiment};

use std::cell::RefCell;
use std::marker::PhantomData;

use super::supervisor::Supervisor;
use super::{Driver, Report, Shared, Task};
use crate::eval::Evaluator;
use crate::search::params::Params;
use crate::search::rules::{Event, Playing, RootSearch, Rules, Switches};
use crate::search::tree::Heuristics;
use crate::table::TranspositionTable;

/// What has been seen of a search so far.
#[derive(Clone, Debug, Default)]
struct Observations {
    root_searches: Vec<RootSearch>,
    leaves: u64,
    past_horizon: u64,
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
        }
    }
}

/// Gives `search` a driver for `task` that has learned nothing yet.
fn with_driver<E: Evaluator, T>(
    task: &Task,
    switches: Switches,
    evaluator: E,
    table: &TranspositionTable,
    search: impl FnOnce(&mut Driver<Watched<E>>) -> T,
) -> T {
    let params = *Playing::<E>::default().params();
    let rules = Watched { switches, params, seen: RefCell::default(), evaluator: PhantomData };
    let (mut heuristics, shared) = (Heuristics::default(), Shared::default());
    let mut listener = |_: Report| {};
    let supervisor = Supervisor::new(task, table, &shared, 0, &mut listener);
    search(&mut Driver::new(rules, evaluator, task, table, &mut heuristics, &supervisor))
}
