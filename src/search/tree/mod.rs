//! The game tree: the zero-window test, and the steps from one position to the next.
//!
//! The tree knows nothing of root moves, iterations, reports or the clock. It answers one question
//! at a time, and now and then asks its [`Monitor`] whether it may go on.
//!
//! `zero_window.rs` has the test. What it remembers is in `state`, and the rules by which it prunes,
//! reduces and extends are in `selectivity`.

mod desperado;
mod learning;
mod node;
mod opening;
mod pruning;
mod quiescence;
mod selectivity;
mod state;
mod terminal;
mod zero_window;

pub use learning::TriedMoves;
pub use node::{MovePlan, Node, NodeResult, NodeType, PlannedMove, Position};
pub use quiescence::{Evasions, ForcingMoves};
pub use state::{Abort, Abortable, Counts, Monitor};

use super::ordering::{MoveOrder, Picker};
use super::params::Params;
use super::rules::{Rules, Switches};
use crate::board::{Game, Move};
use crate::depth::{Depth, Ply};
use crate::eval::{Evaluator, Pst, vectorized};
use crate::table::{Entry, TranspositionTable};
use crate::tablebase::Tablebase;
use state::{CorrectionHistory, Evaluation, Meter, Stack, Transpositions};

/// What one thread learns from its searches, and keeps from move to move of a game.
#[derive(Default)]
pub struct Heuristics {
    order: MoveOrder,
    corrections: CorrectionHistory,
}

impl Heuristics {
    /// Forgets in place, because fresh pages would be paid for on the clock.
    pub fn clear(&mut self) {
        self.order.clear();
        self.corrections.clear();
    }
}

/// One thread's walk through the tree of one search.
pub struct Tree<'a, R: Rules> {
    rules: R,
    stack: Stack,
    evaluation: Evaluation<'a, R::Evaluator>,
    table: Transpositions<'a>,
    tablebase: Option<&'a Tablebase>,
    order: &'a mut MoveOrder,
    meter: Meter<'a>,
}

impl<'a, R: Rules> Tree<'a, R> {
    /// The tree whose root is the position that `game` has reached.
    pub fn new(
        rules: R,
        evaluator: R::Evaluator,
        table: &'a TranspositionTable,
        tablebase: Option<&'a Tablebase>,
        heuristics: &'a mut Heuristics,
        game: &Game,
        monitor: &'a dyn Monitor,
    ) -> Self {
        let Heuristics { order, corrections } = heuristics;
        order.begin_search();
        Tree {
            rules,
            stack: Stack::new(game),
            evaluation: Evaluation::new(evaluator, corrections),
            table: Transpositions::new(table, game),
            tablebase,
            order,
            meter: Meter::new(monitor),
        }
    }

    #[inline(always)]
    pub fn rules(&self) -> &R {
        &self.rules
    }

    #[inline(always)]
    pub fn switches(&self) -> &Switches {
        self.rules.switches()
    }

    #[inline(always)]
    pub fn params(&self) -> &Params {
        self.rules.params()
    }

    #[inline(always)]
    pub fn pst(&self) -> &Pst {
        self.evaluation.pst()
    }

    /// Runs `work` with the vector and bit instructions that were chosen for this search. They
    /// only reach code that is inlined into it.
    #[inline(always)]
    fn vectorized<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        vectorized(
            self.evaluation.evaluator().simd(),
            #[inline(always)]
            || work(self),
        )
    }

    #[inline(always)]
    pub fn table(&self) -> &Transpositions<'a> {
        &self.table
    }

    #[inline(always)]
    pub fn order(&mut self) -> &mut MoveOrder {
        self.order
    }

    #[inline(always)]
    pub fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.meter
    }

    pub fn counts(&self) -> Counts {
        self.meter.counts()
    }

    /// The length of the longest line of this iteration.
    pub fn seldepth(&self) -> Ply {
        self.stack.seldepth()
    }

    /// Prepares for tests of `depth`.
    pub fn begin_iteration(&mut self, depth: Depth) {
        self.stack.begin_iteration(depth);
    }

    /// While this is set, the table answers no node of the expected line.
    pub fn walk_expected_line(&mut self, walks: bool) {
        self.table.walk_expected_line(walks);
    }

    /// Runs a `search` of at most `nodes`, which no limit cuts short and no count includes.
    pub fn with_node_budget<T>(&mut self, nodes: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let (meter, seldepth) = (self.meter, self.seldepth());
        self.meter = Meter::with_budget(nodes);
        let result = search(self);
        self.meter = meter;
        self.stack.restore_seldepth(seldepth);
        result
    }

    #[inline(always)]
    pub fn probe(&self, position: &Position) -> Entry {
        self.table.probe(&self.rules, position)
    }

    #[inline]
    pub fn picker(&self, table_move: Option<Move>) -> Picker {
        Picker::new(&self.rules, self.order, table_move)
    }

    #[inline(always)]
    pub fn next_move(&mut self, picker: &mut Picker, node: &Node) -> Option<Move> {
        picker.next(&self.rules, self.order, &node.context(), self.evaluation.evaluator())
    }

    /// The position after the legal move `m`.
    pub fn play(&mut self, position: &Position, m: Move) -> Position {
        let mut child = position.clone();
        self.play_onto(position, m, &mut child);
        child
    }

    /// [`Tree::play`] for a move that has its place among those of `node`.
    pub fn play_planned(&mut self, node: &Node, planned: PlannedMove) -> Position {
        self.stack[node.ply()].number = planned.number;
        self.play(node.position, planned.m)
    }

    /// [`Tree::play`] onto `child`, a clone of `position`. This spares the copy of a returned one.
    #[inline(always)]
    fn play_onto(&mut self, position: &Position, m: Move, child: &mut Position) {
        self.stack.push(&position.board, position.ply, Some(m));
        self.meter.count_node();
        child.ply += 1;
        self.evaluation.play(child.ply, Some(m));
        position.board.play_onto(m, &mut child.board);
        self.evaluation.prefetch_corrections(&child.board, self.stack.previous_moves(child.ply));
        child.sums.update(self.evaluation.pst(), &position.board, m, &child.board);
    }

    fn play_null_move(&mut self, position: &Position) -> Position {
        self.prefetch(position, None);
        self.stack.push(&position.board, position.ply, None);
        self.evaluation.play(position.ply + 1, None);
        Position { board: position.board.pass(), sums: position.sums, ply: position.ply + 1 }
    }

    /// Starts loading what is stored of the position after `m`, or after a null move.
    #[inline(always)]
    fn prefetch(&self, position: &Position, m: Option<Move>) {
        let board = &position.board;
        let key = m.map_or(board.likely_key_after_pass(), |m| board.likely_key_after(m));
        let halfmoves = if m.is_some_and(Move::is_zeroing) { 0 } else { board.halfmoves() + 1 };
        self.evaluation.prefetch(key);
        self.table.prefetch(&self.rules, key, halfmoves, position.ply + 1);
    }
}
