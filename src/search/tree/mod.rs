//! The state of one thread's walk through the game tree, and the steps from one position to the next.
//!
//! The tree knows nothing of root moves, iterations, reports or the clock. It answers one question
//! at a time, in `node.rs` and `quiescence.rs`, and now and then asks its [`Monitor`] whether it
//! may go on.

mod correction;
mod evaluation;
mod learning;
mod meter;
mod stack;
mod terminal;
mod transposition;
mod types;

pub use evaluation::StaticEval;
pub use learning::TriedMoves;
pub use meter::{Abort, Abortable, Counts, Meter, Monitor};
pub use transposition::refined;
pub use types::{MovePlan, Node, NodeResult, NodeType, PlannedMove, Position};

use super::ordering::{MoveOrder, Picker};
use super::params::Params;
use super::rules::{Rules, Switches};
use crate::board::{Game, Move, PackedMove, Threats};
use crate::depth::{Depth, Ply};
use crate::eval::{Evaluator, Pst, vectorized};
use crate::tablebase::Tablebase;
use crate::tt::{Entry, TranspositionTable};
use correction::CorrectionHistory;
use evaluation::Evaluation;
use stack::Stack;
use transposition::Transpositions;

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
    pub rules: R,
    pub(super) stack: Stack,
    evaluation: Evaluation<'a, R::Evaluator>,
    pub(super) tt: Transpositions<'a>,
    tablebase: Option<&'a Tablebase>,
    pub(super) order: &'a mut MoveOrder,
    pub(super) meter: Meter<'a>,
}

impl<'a, R: Rules> Tree<'a, R> {
    /// The tree whose root is the position that `game` has reached.
    pub fn new(
        rules: R,
        evaluator: R::Evaluator,
        tt: &'a TranspositionTable,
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
            tt: Transpositions::new(tt, game),
            tablebase,
            order,
            meter: Meter::new(monitor),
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

    #[inline(always)]
    pub fn pst(&self) -> &Pst {
        self.evaluation.pst()
    }

    /// Runs `work` with the vector and bit instructions that were chosen for this search. They
    /// only reach code that is inlined into it.
    #[inline(always)]
    pub(super) fn vectorized<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        vectorized(
            self.evaluation.evaluator().simd(),
            #[inline(always)]
            || work(self),
        )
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
        self.tt.probe(&self.rules, position)
    }

    #[inline(always)]
    pub fn evaluate(&mut self, position: &Position) -> StaticEval {
        self.evaluation.full(&self.rules, position, self.stack.previous_moves(position.ply))
    }

    /// The evaluation of a position out of check, if it costs less than the wait for the TT. The
    /// network costs more, so it is asked only when the TT has no answer.
    #[inline(always)]
    pub(super) fn early_eval(&mut self, position: &Position) -> Option<StaticEval> {
        let is_cheap = !R::Evaluator::IS_NETWORK && !position.board.in_check();
        if is_cheap { Some(self.evaluate(position)) } else { None }
    }

    /// A node whose moves are only to be listed: it has no evaluation, and knows of no threats.
    #[inline(always)]
    pub fn bare_node<'p>(
        &mut self,
        position: &'p Position,
        entry: Entry,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        self.stack.enter(position.ply);
        self.order.set_killer(position.ply + 1, PackedMove::NONE);
        Node {
            position,
            depth,
            kind,
            entry,
            tt_move: position.board.unpack(entry.best),
            eval: None,
            estimate: None,
            correction: 0,
            improving: false,
            tt_pv: false,
            last_gain: None,
            excluded: None,
            threats: Threats::default(),
            previous: self.stack.previous_moves(position.ply),
            older: self.stack.older_moves(position.ply),
        }
    }

    #[inline]
    pub fn picker(&self, tt_move: Option<Move>) -> Picker {
        Picker::new(&self.rules, self.order, tt_move)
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
    pub(super) fn play_onto(&mut self, position: &Position, m: Move, child: &mut Position) {
        self.stack.push(&position.board, position.ply, Some(m));
        self.meter.count_node();
        child.ply += 1;
        self.evaluation.play(child.ply, Some(m));
        position.board.play_onto(m, &mut child.board);
        self.evaluation.prefetch_corrections(&child.board, self.stack.previous_moves(child.ply));
        child.sums.update(self.evaluation.pst(), &position.board, m, &child.board);
    }

    pub(super) fn play_null_move(&mut self, position: &Position) -> Position {
        self.prefetch(position, None);
        self.stack.push(&position.board, position.ply, None);
        self.evaluation.play(position.ply + 1, None);
        Position { board: position.board.pass(), sums: position.sums, ply: position.ply + 1 }
    }

    /// Starts loading what is stored of the position after `m`, or after a null move.
    #[inline(always)]
    pub(super) fn prefetch(&self, position: &Position, m: Option<Move>) {
        let board = &position.board;
        let key = m.map_or(board.likely_key_after_pass(), |m| board.likely_key_after(m));
        let halfmoves = if m.is_some_and(Move::is_zeroing) { 0 } else { board.halfmoves() + 1 };
        self.evaluation.prefetch(key);
        self.tt.prefetch(&self.rules, key, halfmoves, position.ply + 1);
    }
}
