//! The state of one thread's walk through the game tree, and the steps from one position to the next.
//!
//! The tree knows nothing of root moves, iterations, reports or the clock. It answers one question
//! at a time, in `node.rs` and `quiescence.rs`, and now and then asks its [`Monitor`] whether it
//! may go on.

mod evaluation;
mod history;
mod meter;
mod stack;
mod terminal;
mod transposition;
mod types;

pub use evaluation::StaticEval;
pub use history::PieceTo;
pub use meter::{Abort, Abortable, Counts, Meter, Monitor};
pub use transposition::refined;
pub use types::{Node, NodeResult, NodeType, PlannedMove, Position};

use bytemuck::{write_zeroes, zeroed_box};

use super::Task;
use super::ordering::MoveList;
use super::params::Params;
use super::rules::{Rules, Switches};
use crate::board::Move;
use crate::depth::MAX_PLY;
use crate::eval::{Evaluator, vectorized};
use crate::score::Score;
use crate::tablebase::Tablebase;
use crate::tt::{Entry, TranspositionTable};
use evaluation::CorrectionHistory;
use history::History;
use stack::Stack;

/// What one thread keeps from move to move of a game.
pub struct Heuristics {
    history: Box<History>,
    corrections: Box<CorrectionHistory>,
    /// One for each ply, so that no node allocates.
    move_lists: Box<[MoveList; MAX_PLY + 1]>,
    /// The first guess of the next search.
    pub last_score: Score,
}

impl Default for Heuristics {
    fn default() -> Self {
        let (history, corrections, move_lists) = (zeroed_box(), zeroed_box(), zeroed_box());
        Heuristics { history, corrections, move_lists, last_score: Score::DRAW }
    }
}

impl Heuristics {
    /// Forgets in place, because fresh pages would be paid for on the clock.
    pub fn clear(&mut self) {
        write_zeroes(&mut *self.history);
        write_zeroes(&mut *self.corrections);
        self.last_score = Score::DRAW;
    }
}

/// One thread's walk through the tree of one search.
pub struct Tree<'a, R: Rules> {
    pub rules: R,
    pub(super) evaluator: R::Evaluator,
    pub(super) stack: Stack,
    pub(super) meter: Meter<'a>,
    pub(super) tt: &'a TranspositionTable,
    /// While this is set, the TT answers no node of the expected line.
    pub(super) walks_expected_line: bool,
    tablebase: Option<&'a Tablebase>,
    corrections: &'a mut CorrectionHistory,
    pub(super) history: &'a mut History,
    pub(super) move_lists: &'a mut [MoveList; MAX_PLY + 1],
}

impl<'a, R: Rules> Tree<'a, R> {
    /// The tree whose root is the position that the game of `task` has reached.
    pub fn new(
        rules: R,
        evaluator: R::Evaluator,
        task: &'a Task,
        tt: &'a TranspositionTable,
        heuristics: &'a mut Heuristics,
        meter: Meter<'a>,
    ) -> Self {
        Tree {
            rules,
            evaluator,
            stack: Stack::new(&task.game),
            meter,
            tt,
            walks_expected_line: false,
            tablebase: task.tablebase.as_deref(),
            corrections: &mut heuristics.corrections,
            history: &mut heuristics.history,
            move_lists: &mut heuristics.move_lists,
        }
    }

    #[inline(always)]
    pub fn switches(&self) -> &Switches {
        self.rules.switches()
    }

    #[inline(always)]
    pub fn params(&self) -> &Params {
        self.rules.params()
    }

    pub fn nodes(&self) -> u64 {
        self.meter.counts.nodes
    }

    /// Runs `work` with the vector and bit instructions that were chosen for this search. They
    /// only reach code that is inlined into it.
    #[inline(always)]
    pub(super) fn vectorized<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        vectorized(
            self.evaluator.simd(),
            #[inline(always)]
            || work(self),
        )
    }

    /// Runs a `search` of at most `nodes`, which no limit cuts short and no count includes.
    pub fn with_node_budget<T>(&mut self, nodes: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let outside = (self.meter, self.stack.seldepth);
        self.meter = Meter::with_budget(nodes);
        let result = search(self);
        (self.meter, self.stack.seldepth) = outside;
        result
    }

    /// [`Node::new`] for a `position` on the current line.
    #[inline(always)]
    pub fn node<'p>(&self, position: &'p Position, entry: Entry) -> Node<'p> {
        Node::new(position, entry, self.stack.previous_moves(position.ply))
    }

    /// The position after the legal move `m`.
    pub fn play(&mut self, position: &Position, m: Move) -> Position {
        let mut child = position.clone();
        self.play_onto(position, m, &mut child);
        child
    }

    /// [`Tree::play`] onto `child`, a clone of `position`. This spares the copy of a returned one.
    #[inline(always)]
    pub(super) fn play_onto(&mut self, position: &Position, m: Move, child: &mut Position) {
        self.stack.push(&position.board, position.ply, Some(m));
        self.meter.counts.nodes += 1;
        child.ply += 1;
        self.evaluator.play(child.ply, Some(m));
        position.board.play_onto(m, &mut child.board);
        child.sums.update(self.evaluator.pst(), &position.board, m, &child.board);
    }

    pub(super) fn play_null_move(&mut self, position: &Position) -> Position {
        self.prefetch(position, None);
        self.stack.push(&position.board, position.ply, None);
        self.evaluator.play(position.ply + 1, None);
        Position { board: position.board.pass(), sums: position.sums, ply: position.ply + 1 }
    }
}
