//! The game tree: the zero-window test, and the steps from one position to the next.
//!
//! The tree knows nothing of root moves, iterations, reports or the clock. It answers one question
//! at a time, and now and then asks its [`Monitor`] whether it may go on.

mod correction;
mod evaluation;
mod extensions;
mod hindsight;
mod learning;
mod monitor;
mod move_pruning;
mod node;
mod pruning;
mod quiescence;
mod reductions;
mod terminal;
#[cfg(test)]
mod testing;
mod transposition;
mod zero_window;

pub use learning::TriedMoves;
pub use monitor::{Abort, Abortable, Counts, Monitor};
pub use node::{MovePlan, Node, NodeResult, NodeType, Position};

use shakmaty::Bitboard;

use super::ordering::{MoveOrder, Picker, PieceTo};
use super::rules::{Rules, Switches};
use crate::board::{Game, Move, PackedMove, Repetitions, Threats};
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::eval::Evaluator;
use crate::score::Score;
use crate::table::{Entry, TranspositionTable};
use crate::tablebase::Tablebase;
use correction::CorrectionHistory;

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

/// What the nodes below a node need to know of it.
#[derive(Clone, Copy)]
struct StackEntry {
    /// The move being searched.
    played: PieceTo,
    /// That move in full, if it is a quiet one.
    quiet_move: Option<Move>,
    /// The half-moves by which its search is reduced.
    reduction: i32,
    /// The squares that the opponent attacks.
    attacked: Bitboard,
    eval: Option<Score>,
    /// How many nodes at this ply have cut off under the current grandparent.
    cutoffs: i32,
}

impl StackEntry {
    const EMPTY: StackEntry = StackEntry {
        played: PieceTo::NONE,
        quiet_move: None,
        reduction: 0,
        attacked: Bitboard::EMPTY,
        eval: None,
        cutoffs: 0,
    };
}

/// One thread's walk through the tree of one search.
pub struct Tree<'a, R: Rules> {
    rules: R,
    evaluator: R::Evaluator,
    table: &'a TranspositionTable,
    tablebase: Option<&'a Tablebase>,
    heuristics: &'a mut Heuristics,
    repetitions: Repetitions,
    /// See [`Repetitions::repeated_key`].
    repeated_key: u64,
    walks_expected_line: bool,
    stack: [StackEntry; MAX_PLY + 3],
    /// No move is extended from this ply on, or lines would never end.
    extension_limit: Ply,
    /// While a null move is being verified, no other is tried above this ply.
    null_move_floor: Ply,
    seldepth: Ply,
    counts: Counts,
    monitor: &'a dyn Monitor,
    /// The node count at which the monitor is asked next.
    next_poll: u64,
    /// Whether reaching `next_poll` ends the search: see [`Tree::with_node_budget`].
    is_on_budget: bool,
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
        heuristics.order.begin_search();
        Tree {
            rules,
            evaluator,
            table,
            tablebase,
            heuristics,
            repetitions: game.repetitions().clone(),
            repeated_key: game.repetitions().repeated_key(game.board()),
            walks_expected_line: false,
            stack: [StackEntry::EMPTY; MAX_PLY + 3],
            extension_limit: 0,
            null_move_floor: 0,
            seldepth: 0,
            counts: Counts::default(),
            monitor,
            next_poll: 0,
            is_on_budget: false,
        }
    }

    #[inline(always)]
    pub fn switches(&self) -> &Switches {
        self.rules.switches()
    }

    #[inline(always)]
    pub fn order(&mut self) -> &mut MoveOrder {
        &mut self.heuristics.order
    }

    /// The length of the longest line since [`Tree::limit_extensions`].
    pub fn seldepth(&self) -> Ply {
        self.seldepth
    }

    /// Prepares for tests of `depth`, whose lines may be extended to twice that length.
    pub fn limit_extensions(&mut self, depth: Depth) {
        (self.extension_limit, self.seldepth) = (2 * depth.0 as Ply, 0);
    }

    /// The position after the legal move `m`.
    pub fn play(&mut self, position: &Position, m: Move) -> Position {
        let mut child = position.clone();
        self.play_onto(position, m, &mut child);
        child
    }

    /// [`Tree::play`] onto `child`, a clone of `position`. This spares the copy of a returned one.
    #[inline(always)]
    fn play_onto(&mut self, position: &Position, m: Move, child: &mut Position) {
        self.push(position, PieceTo::new(position.board.turn(), m), (!m.is_noisy()).then_some(m));
        self.counts.nodes += 1;
        child.ply += 1;
        self.evaluator.play(child.ply, Some(m));
        position.board.play_onto(m, &mut child.board);
        self.heuristics.corrections.prefetch(&child.board, self.previous_moves(child.ply));
        child.tables.update(&position.board, m, &child.board);
    }

    fn play_null_move(&mut self, position: &Position) -> Position {
        self.prefetch(position, None);
        self.push(position, PieceTo::NONE, None);
        self.evaluator.play(position.ply + 1, None);
        Position { board: position.board.pass(), tables: position.tables, ply: position.ply + 1 }
    }

    /// Notes that the current line goes on from `position` with the move `played`.
    #[inline(always)]
    fn push(&mut self, position: &Position, played: PieceTo, quiet_move: Option<Move>) {
        self.repetitions.record(&position.board, position.ply);
        self.seldepth = self.seldepth.max(position.ply + 1);
        let entry = &mut self.stack[position.ply];
        (entry.played, entry.quiet_move) = (played, quiet_move);
    }

    /// The two moves before `ply`, the later one first.
    #[inline]
    fn previous_moves(&self, ply: Ply) -> [PieceTo; 2] {
        let played = |entry: &StackEntry| entry.played;
        [1, 2].map(|back| self.stack.get(ply.wrapping_sub(back)).map_or(PieceTo::NONE, played))
    }

    /// Makes a node of `position`, ready for its moves to be searched to `depth`.
    pub fn open_node<'p>(
        &mut self,
        position: &'p Position,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        let (entry, eval) = (self.probe(position), self.static_eval(position));
        let mut node = self.bare_node(position, entry, eval, depth, kind);
        self.complete_node(&mut node, position.board.threats());
        self.learn_from_gain(&node);
        node
    }

    /// Gives a bare node what only a full-width search needs.
    #[inline(always)]
    fn complete_node(&mut self, node: &mut Node, threats: Threats) {
        self.stack[node.ply()].attacked = threats.all;
        (node.threats, node.doubt) = (threats, self.doubt(node));
    }

    /// A node from what is known of `position` already. Its threats are left empty.
    #[inline(always)]
    pub fn bare_node<'p>(
        &mut self,
        position: &'p Position,
        entry: Entry,
        eval: Option<Score>,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        let ply = position.ply;
        let eval_before = |plies| self.stack[ply.checked_sub(plies)?].eval;
        let improving = eval.is_some() && eval > eval_before(2).or_else(|| eval_before(4));
        self.stack[ply].eval = eval;
        self.stack[ply + 2].cutoffs = 0;
        self.order().set_killer(ply + 1, PackedMove::NONE);
        Node {
            position,
            depth,
            kind,
            entry,
            table_move: position.board.unpack(entry.best),
            eval,
            improving,
            doubt: 0,
            excluded: None,
            threats: Threats::default(),
            previous: self.previous_moves(ply),
        }
    }

    #[inline]
    pub fn picker(&self, table_move: Option<Move>) -> Picker<R> {
        Picker::new(self.rules, &self.heuristics.order, table_move)
    }

    #[inline(always)]
    pub fn next_move(&mut self, picker: &mut Picker<R>, node: &Node) -> Option<Move> {
        picker.next(self.order(), &node.context())
    }
}
