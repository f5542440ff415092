//! The search with every choice left to the caller, for the laboratory and for tests.

use super::supervisor::Supervisor;
use super::{Driver, Method, Report, Shared, Task};
use crate::board::{Board, Game};
use crate::depth::Depth;
use crate::eval::TablesOnly;
use crate::score::Score;
use crate::search::rules::Switches;
use crate::search::time::Limits;
use crate::search::tree::{Counts, Heuristics};
use crate::table::TranspositionTable;

/// Deepens on `board`, which must have a legal move, by `method` under `switches`.
///
/// `steer` is given the depth and value of each iteration, the counts so far, and the passes of
/// that iteration. It returns the first guess for the next depth, or ends the experiment. The
/// first depth starts from `guess`.
pub fn experiment(
    board: &Board,
    switches: Switches,
    table: &TranspositionTable,
    method: Method,
    mut guess: Score,
    mut steer: impl FnMut(Depth, Score, Counts, u64) -> Option<Score>,
) {
    let task = Task::new(Game::new(board.clone()), Limits::default());
    let (mut heuristics, shared) = (Heuristics::default(), Shared::default());
    let mut listener = |_: Report| {};
    let supervisor = Supervisor::new(&task, table, &shared, 0, &mut listener);
    let mut driver = Driver::new(switches, TablesOnly, &task, table, &mut heuristics, &supervisor);
    for depth in Depth::MAX.iterations() {
        driver.begin_iteration(depth);
        driver.passes = 0;
        let Ok(value) = driver.iterate(0, guess, method) else { return };
        let Some(next) = steer(depth, value, driver.tree.counts(), driver.passes) else { return };
        guess = next;
    }
}
