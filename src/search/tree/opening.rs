//! Opening a node: its static evaluation, and all else that the rules will ask of it.

use super::selectivity::{gain, reductions};
use super::state::{StaticEval, refined};
use super::{Node, NodeType, Position, Tree};
use crate::board::{PackedMove, Threats};
use crate::depth::Depth;
use crate::eval::Evaluator;
use crate::search::rules::{Event, Rules};
use crate::table::Entry;

/// What is worked out about a position while its table entry is still on the way from memory.
pub(super) struct Glance {
    threats: Threats,
    eval: Option<StaticEval>,
}

impl<R: Rules> Tree<'_, R> {
    #[inline(always)]
    pub fn evaluate(&mut self, position: &Position) -> StaticEval {
        self.evaluation.full(&self.rules, position, self.stack.previous_moves(position.ply))
    }

    /// The evaluation of a position out of check, if it costs less than the wait for the table. The
    /// network costs more, so it is asked only when the table has no answer.
    #[inline(always)]
    pub(super) fn early_eval(&mut self, position: &Position) -> Option<StaticEval> {
        let is_cheap = !R::Evaluator::IS_NETWORK && !position.board.in_check();
        if is_cheap { Some(self.evaluate(position)) } else { None }
    }

    #[inline(always)]
    pub(super) fn glance(&mut self, position: &Position) -> Glance {
        Glance { threats: position.board.threats(), eval: self.early_eval(position) }
    }

    /// Makes a node of `position`, ready for its moves to be tested.
    #[inline(always)]
    pub(super) fn open_node<'p>(
        &mut self,
        position: &'p Position,
        glance: Glance,
        entry: Entry,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        let (board, ply, threats) = (&position.board, position.ply, glance.threats);
        let static_eval = match glance.eval {
            None if !board.in_check() => Some(self.evaluate(position)),
            known => known,
        };
        let (eval, earlier) = (static_eval.map(|eval| eval.score), self.stack.last_own_eval(ply));
        let parent = self.stack.before(ply, 1).copied();
        let was_main = kind.is_on_main_line() || entry.was_main;
        let mut node = Node {
            eval,
            estimate: eval.map(|eval| refined(eval, &entry)),
            correction: static_eval.map_or(0, |eval| eval.correction.abs()),
            improving: eval.is_some() && eval > earlier,
            was_main,
            last_gain: parent.and_then(|parent| Some(-eval? - parent.eval?)),
            threats,
            ..self.bare_node(position, entry, depth, kind)
        };
        let frame = &mut self.stack[ply];
        (frame.eval, frame.attacked, frame.was_main) = (eval, threats.all, was_main);
        self.rules.watch(Event::Opened {
            is_on_main_line: kind.is_on_main_line(),
            correction: node.correction,
        });
        if let Some(parent) = parent.filter(|_| self.switches().selective) {
            self.learn_from_gain(&node, &parent);
            // The node that verifies a null move has been through this already.
            if !self.stack.is_verifying_null_move() {
                node.depth = gain::revised_depth(self.params(), &node, parent.reduction);
            }
        }
        node
    }

    /// A node of the main line, for callers that try its moves themselves.
    pub fn open_main_node<'p>(
        &mut self,
        position: &'p Position,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        debug_assert!(kind.is_on_main_line());
        let glance = self.glance(position);
        self.open_node(position, glance, self.probe(position), depth, kind)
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
            table_move: position.board.unpack(entry.best),
            eval: None,
            estimate: None,
            correction: 0,
            improving: false,
            was_main: false,
            last_gain: None,
            excluded: None,
            threats: Threats::default(),
            previous: self.stack.previous_moves(position.ply),
            older: self.stack.older_moves(position.ply),
        }
    }

    /// Takes a half-move from a node that ought to have a table move and has none.
    #[inline(always)]
    pub fn reduce_without_table_move(&self, node: &mut Node) {
        if self.switches().reductions {
            node.depth = node.depth - reductions::iterative_reduction(self.params(), node);
        }
    }
}
