//! The search. Read it from the top down: `deepening`, `driver`, `mtdf`, `root`,
//! `zero_window`, `quiescence`. `docs/architecture.md` has a line on each of the other files.

mod by_move;
mod clock;
mod correction;
mod deepening;
mod driver;
mod experiment;
mod fate;
mod guess;
mod history;
mod learning;
mod limits;
mod mate;
mod mtdf;
mod negascout;
mod node;
mod ordering;
pub mod params;
mod pivot;
mod pruning;
mod pv;
mod quiescence;
mod ranked;
mod recall;
mod reductions;
mod report;
mod root;
mod rules;
mod searcher;
mod tablebase;
mod team;
mod watch;
mod zero_window;

pub use clock::Clock;
pub use driver::Driver;
pub use experiment::experiment;
pub use guess::{GuessRule, Guesses};
pub use limits::{Limits, Token};
pub use pivot::PivotRule;
pub use report::{Conclusion, Event, Line, Pass, Progress};
pub use rules::Switches;
pub use searcher::{Counts, Memory};
pub use tablebase::Tablebase;
pub use team::Team;

use std::sync::Arc;

use crate::board::{Game, Move};
use crate::score::Score;
use crate::table::{OutOfMemory, Table};
use rules::Playing;
use searcher::Searcher;

/// Why a search was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    Limit,
    /// Another thread has answered the question of this pass.
    Answered,
}

type Outcome<T> = Result<T, Halt>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    #[default]
    Mtdf,
    /// The yardstick: aspiration NegaScout on the same search.
    NegaScout,
}

/// What to search, and for how long.
#[derive(Clone)]
pub struct Task {
    pub game: Game,
    /// The legal moves to choose from.
    pub moves: Vec<Move>,
    pub limits: Limits,
    pub token: Token,
    /// How many of the best moves get a score and a line.
    pub lines: usize,
    pub algorithm: Algorithm,
    tablebase: Option<Arc<Tablebase>>,
    tablebase_verdict: Option<Score>,
}

impl Task {
    pub fn new(game: Game, limits: Limits) -> Task {
        Task {
            moves: game.board().legal_moves(),
            game,
            limits,
            token: Token::default(),
            lines: 1,
            algorithm: Algorithm::default(),
            tablebase: None,
            tablebase_verdict: None,
        }
    }

    /// Lets the search probe `tablebase`, and drops the moves that it shows to be worse.
    pub fn consult(&mut self, tablebase: Arc<Tablebase>) {
        if self.limits.mate.is_none() {
            self.tablebase_verdict = tablebase.narrow(&self.game, &mut self.moves);
            self.tablebase = Some(tablebase);
        }
    }
}

/// One thread's part in `task`. The thread of rank 0 reports, concludes and dismisses the others.
pub fn search(
    task: &Task,
    table: &Table,
    team: &Team,
    rank: usize,
    memory: &mut Memory,
    observer: &mut dyn FnMut(Event),
) -> Conclusion {
    if task.moves.is_empty() {
        return Conclusion::default();
    }
    if rank == 0 && task.tablebase_verdict.is_some() {
        team.count_tablebase_hits(task.game.board().legal_moves().len() as u64);
    }
    let mut searcher = Searcher::new(Playing, task, table, team, memory, observer);
    searcher.rank = rank;
    let conclusion = searcher.deepen(task);
    if rank == 0 {
        searcher.report_damage();
    }
    conclusion
}

/// A search on the caller's thread, with a table and a memory of its own.
pub struct Solo {
    table: Table,
    memory: Memory,
}

impl Solo {
    pub fn new(megabytes: usize) -> Result<Solo, OutOfMemory> {
        Ok(Solo { table: Table::with_megabytes(megabytes)?, memory: Memory::default() })
    }

    /// Forgets everything, so that the next search is as on a fresh start.
    pub fn clear(&mut self) {
        self.table.clear();
        self.memory.clear();
    }

    pub fn search(&mut self, task: &Task, mut observer: impl FnMut(Event)) -> Conclusion {
        self.table.begin_search();
        search(task, &self.table, &Team::default(), 0, &mut self.memory, &mut observer)
    }
}

#[cfg(test)]
mod tests;
