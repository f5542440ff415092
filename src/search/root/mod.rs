//! The root: iterative deepening, MTD(f) over the root moves, and the lines that are reported.
//!
//! It asks the tree its zero-window questions, and knows nothing of how they are answered.

mod baseline;
mod deepening;
mod drawn;
mod forced_mate;
mod iteration;
mod mate_search;
mod moves;
mod news;
mod pass;
mod pv;
mod report;
mod shared;
mod supervisor;

pub use report::{Line, Pass, Progress, Report};
pub use shared::Shared;
pub use supervisor::Supervisor;

use std::cell::RefCell;

use pulp::Simd;

use super::Task;
use super::rules::{Playing, Rules};
use super::tree::{Heuristics, Meter, Position, Tree};
use crate::board::Board;
use crate::depth::{Depth, Ply};
use crate::eval::network::Accumulators;
use crate::eval::{Evaluator, PstOnly, Showing};
use crate::score::Score;
use crate::tt::TranspositionTable;
use forced_mate::MateTests;
use moves::RootMoves;
use news::Shown;

/// What one thread keeps from move to move of a game.
#[derive(Default)]
pub struct ThreadData {
    pub heuristics: Heuristics,
    accumulators: Option<Accumulators>,
}

/// The best lines, and the work that they took.
type Outcome = (Vec<Line>, Progress);

/// Does one thread's part of `task`. Thread 0 reports to `listener`, ends the search for the
/// others, and returns the best lines. The others only help, and return no lines.
pub fn search(
    task: &Task,
    tt: &TranspositionTable,
    shared: &Shared,
    thread: usize,
    data: &mut ThreadData,
    listener: &mut dyn FnMut(Report),
) -> Outcome {
    let listener = RefCell::new(listener);
    let report = |report: Report| listener.borrow_mut()(report);
    let supervisor = Supervisor::new(task, tt, shared, thread, &report);
    // The whole search is compiled twice: with AVX2, and with what every processor has.
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = pulp::x86::V3::try_new() {
        return search_with(avx2, &supervisor, data);
    }
    search_with(pulp::Scalar::new(), &supervisor, data)
}

fn search_with(simd: impl Simd, supervisor: &Supervisor, data: &mut ThreadData) -> Outcome {
    let (task, ThreadData { heuristics, accumulators }) = (supervisor.task, data);
    let Some(network) = &task.network else {
        return play(PstOnly { pst: &task.pst, simd }, heuristics, supervisor);
    };
    accumulators.take_if(|accumulators| !accumulators.is_for(network));
    let accumulators = accumulators.get_or_insert_with(|| Accumulators::new(network.clone()));
    play(accumulators.evaluator(simd), heuristics, supervisor)
}

/// A search of `task` on one thread and with the tables, which reports nothing but shows each
/// position that it evaluates.
pub fn search_showing(
    task: &Task,
    tt: &TranspositionTable,
    data: &mut ThreadData,
    show: &mut dyn FnMut(&Board),
) -> Outcome {
    let (evaluator, shared) = (Showing { pst: &task.pst, show }, Shared::default());
    play(evaluator, &mut data.heuristics, &Supervisor::new(task, tt, &shared, 0, &|_| {}))
}

fn play(
    evaluator: impl Evaluator,
    heuristics: &mut Heuristics,
    supervisor: &Supervisor,
) -> Outcome {
    let prior = heuristics.last_score;
    let mut driver = Driver::new(Playing::default(), evaluator, heuristics, supervisor);
    let (outcome, score) = (driver.deepen(prior), driver.moves.best().score);
    heuristics.last_score = if score.is_decisive() { Score::DRAW } else { score };
    outcome
}

/// One thread's search of one task. What is public here is for the laboratory, which runs it under
/// rules of its own.
pub struct Driver<'a, R: Rules> {
    pub task: &'a Task,
    pub tree: Tree<'a, R>,
    supervisor: &'a Supervisor<'a>,
    pub root: Position,
    pub moves: RootMoves,
    shown: Shown,
    mate_tests: MateTests,
    /// The depth of the current iteration.
    pub depth: Depth,
}

impl<'a, R: Rules> Driver<'a, R> {
    pub fn new(
        rules: R,
        evaluator: R::Evaluator,
        heuristics: &'a mut Heuristics,
        supervisor: &'a Supervisor,
    ) -> Self {
        let &Supervisor { task, tt, .. } = supervisor;
        let root = Position::root(evaluator.pst(), task.game.board());
        let mut tree = Tree::new(rules, evaluator, task, tt, heuristics, Meter::new(supervisor));
        let moves = RootMoves::new(&mut tree, &root, task);
        let (shown, mate_tests) = Default::default();
        Driver { task, tree, supervisor, root, moves, shown, mate_tests, depth: Depth::ONE }
    }

    /// Prepares for tests of `depth`, whose lines may be extended to twice that length.
    pub fn begin_iteration(&mut self, depth: Depth) {
        (self.depth, self.shown.upper) = (depth, None);
        (self.tree.stack.extension_limit, self.tree.stack.seldepth) = (2 * depth.0 as Ply, 0);
        self.supervisor.depth.set(depth);
    }
}
