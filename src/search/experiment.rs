//! The search with every choice left to the caller, for the laboratory and for tests.

use super::driver::Driver;
use super::rules::Switches;
use super::team::Team;
use super::{Counts, Memory, Searcher, Task};
use crate::board::Board;
use crate::depth::Depth;
use crate::score::Score;
use crate::table::Table;

/// Deepens on `board`, which must have a legal move, with `driver` under `switches`.
///
/// `steer` is given the value of each iteration and the counts so far, and returns the first
/// guess for the next depth or ends the experiment. The first depth starts from `guess`.
pub fn experiment(
    board: &Board,
    switches: Switches,
    table: &Table,
    driver: Driver,
    mut guess: Score,
    mut steer: impl FnMut(Depth, Score, Counts) -> Option<Score>,
) {
    let task = Task::new(board.clone().into(), Default::default());
    let (mut memory, team, mut observer) =
        (Memory::default(), Team::default(), |_: super::Event| {});
    let mut searcher = Searcher::new(switches, &task, table, &team, &mut memory, &mut observer);
    for depth in Depth::MAX.iterations() {
        searcher.iteration = depth;
        let Ok(value) = searcher.iterate(0, guess, driver) else { return };
        let Some(next) = steer(depth, value, searcher.counts) else { return };
        guess = next;
    }
}
