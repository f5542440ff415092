//! The root: iterative deepening, MTD(f) over the root moves, and the lines that are reported.
//!
//! It asks the tree its zero-window questions, and knows nothing of how they are answered.

mod baseline;
mod deepening;
mod drawn;
mod forced_mate;
mod iteration;
mod moves;
mod news;
mod pass;
mod pv;
mod report;
mod shared;
mod supervisor;

pub use iteration::Algorithm;
pub use report::{Line, Pass, Progress, Report};
pub use shared::Shared;
pub use supervisor::Supervisor;

use std::sync::Arc;

use super::rules::{Playing, Rules};
use super::time::{Limits, StopToken};
use super::tree::{Heuristics, Position, Tree};
use crate::board::{Board, Game, Move};
use crate::depth::Depth;
use crate::eval::network::{Accumulators, Network};
use crate::eval::{Evaluator, Pst, PstOnly, Showing};
use crate::score::Score;
use crate::tablebase::{Ranking, Tablebase};
use crate::tt::TranspositionTable;
use forced_mate::MateTests;
use moves::RootMoves;
use news::Shown;

/// What to search, and for how long. All threads of a search are given the same task.
#[derive(Debug)]
pub struct Task {
    pub game: Game,
    /// The legal moves to choose from. There must be at least one.
    pub moves: Vec<Move>,
    pub limits: Limits,
    pub token: StopToken,
    /// How many of the best moves get a score and a line.
    pub lines: usize,
    /// Without this, a line holds its root move alone, and is only reported when the search ends.
    pub wants_pv: bool,
    pub algorithm: Algorithm,
    /// The tables to play with, unless there is a network, which brings its own.
    pub pst: Arc<Pst>,
    pub network: Option<Arc<Network>>,
    /// The tablebases to probe inside the tree.
    pub tablebase: Option<Arc<Tablebase>>,
    /// What the tablebases say of each of `moves`. It is empty unless the root is in them.
    pub rankings: Vec<Ranking>,
}

impl Task {
    /// A search of all the moves of `game` for the best one, by MTD(f) with the tables alone.
    pub fn new(game: Game, limits: Limits) -> Task {
        Task {
            moves: game.board().legal_moves(),
            game,
            limits,
            token: StopToken::new(false),
            lines: 1,
            wants_pv: true,
            algorithm: Algorithm::default(),
            pst: Pst::built_in().clone(),
            network: None,
            tablebase: None,
            rankings: Vec::new(),
        }
    }
}

/// What one thread keeps from move to move of a game.
#[derive(Default)]
pub struct ThreadData {
    heuristics: Heuristics,
    accumulators: Option<Accumulators>,
    /// The first guess of the next search.
    last_score: Score,
}

impl ThreadData {
    pub fn clear(&mut self) {
        self.heuristics.clear();
        self.last_score = Score::DRAW;
    }
}

/// Does one thread's part of `task`. Thread 0 reports to `listener`, ends the search for the
/// others, and returns the best lines. The others only help, and return no lines.
pub fn search(
    task: &Task,
    tt: &TranspositionTable,
    shared: &Shared,
    thread: usize,
    data: &mut ThreadData,
    listener: &mut dyn FnMut(Report),
) -> (Vec<Line>, Progress) {
    let supervisor = Supervisor::new(task, tt, shared, thread, listener);
    let ThreadData { heuristics, accumulators, last_score } = data;
    let search = Search { task, tt, heuristics, supervisor: &supervisor, last_score };
    let accumulators = task.network.as_ref().map(|network| {
        accumulators.take_if(|accumulators| !accumulators.is_for(network));
        accumulators.get_or_insert_with(|| Accumulators::new(network.clone()))
    });
    pulp::Arch::new().dispatch(AnySearch { search, accumulators })
}

/// A search of `task` on one thread and with the tables, which reports nothing but shows each
/// position that it evaluates.
pub fn search_showing(
    task: &Task,
    tt: &TranspositionTable,
    data: &mut ThreadData,
    show: &mut dyn FnMut(&Board),
) -> (Vec<Line>, Progress) {
    let (shared, mut listener) = (Shared::default(), |_: Report| {});
    let supervisor = Supervisor::new(task, tt, &shared, 0, &mut listener);
    let ThreadData { heuristics, last_score, .. } = data;
    let search = Search { task, tt, heuristics, supervisor: &supervisor, last_score };
    search.run(Showing { pst: &task.pst, show })
}

/// All that a search needs but its evaluator.
struct Search<'a, 'l> {
    task: &'a Task,
    tt: &'a TranspositionTable,
    heuristics: &'a mut Heuristics,
    supervisor: &'a Supervisor<'l>,
    last_score: &'a mut Score,
}

impl Search<'_, '_> {
    fn run(self, evaluator: impl Evaluator) -> (Vec<Line>, Progress) {
        let Search { task, tt, heuristics, supervisor, last_score } = self;
        let mut driver =
            Driver::new(Playing::default(), evaluator, task, tt, heuristics, supervisor);
        let result = driver.deepen(*last_score);
        let score = driver.moves.best().score;
        *last_score = if score.is_decisive() { Score::DRAW } else { score };
        result
    }
}

/// A search with either evaluator. It is compiled once for each set of vector instructions.
struct AnySearch<'a, 'l> {
    search: Search<'a, 'l>,
    accumulators: Option<&'a mut Accumulators>,
}

impl pulp::WithSimd for AnySearch<'_, '_> {
    type Output = (Vec<Line>, Progress);

    fn with_simd<S: pulp::Simd>(self, simd: S) -> Self::Output {
        let pst = &self.search.task.pst;
        match self.accumulators {
            Some(accumulators) => self.search.run(accumulators.evaluator(simd)),
            None => self.search.run(PstOnly { pst, simd }),
        }
    }
}

/// One thread's search of one task. What is public here is for the laboratory, which runs it under
/// rules of its own.
pub struct Driver<'a, 'l, R: Rules> {
    pub task: &'a Task,
    pub tree: Tree<'a, R>,
    supervisor: &'a Supervisor<'l>,
    pub root: Position,
    pub moves: RootMoves,
    shown: Shown,
    mate_tests: MateTests,
    /// The depth of the current iteration.
    pub depth: Depth,
}

impl<'a, 'l, R: Rules> Driver<'a, 'l, R> {
    pub fn new(
        rules: R,
        evaluator: R::Evaluator,
        task: &'a Task,
        tt: &'a TranspositionTable,
        heuristics: &'a mut Heuristics,
        supervisor: &'a Supervisor<'l>,
    ) -> Self {
        let tablebase = task.tablebase.as_deref();
        let mut tree =
            Tree::new(rules, evaluator, tt, tablebase, heuristics, &task.game, supervisor);
        let root = Position::root(tree.pst(), task.game.board());
        let moves = RootMoves::new(&mut tree, &root, task);
        Driver {
            task,
            tree,
            supervisor,
            root,
            moves,
            shown: Shown::default(),
            mate_tests: MateTests::default(),
            depth: Depth::ONE,
        }
    }

    pub fn begin_iteration(&mut self, depth: Depth) {
        (self.depth, self.shown.upper) = (depth, None);
        self.tree.begin_iteration(depth);
        self.supervisor.begin_iteration(depth);
    }
}
