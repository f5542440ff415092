//! Past the horizon: forcing moves only, until the position is quiet enough to evaluate.

use super::ordering::{Picker, Quiets};
use super::rules::{Event, Rules};
use super::selectivity::forcing_moves::is_futile;
use super::selectivity::towards_pivot;
use super::tree::{Abortable, Node, NodeResult, Position, Tree, refined};
use crate::board::Move;
use crate::eval::endgame;
use crate::score::Score;
use crate::tt::Entry;

impl<R: Rules> Tree<'_, R> {
    /// [`Tree::test`] at the horizon, where a position `is_leaf`, or beyond it.
    pub fn quiesce(
        &mut self,
        position: &Position,
        pivot: Score,
        is_leaf: bool,
    ) -> Abortable<Score> {
        self.vectorized(
            #[inline(always)]
            |tree| tree.quiesce_node(position, pivot, is_leaf),
        )
    }

    #[inline(always)]
    fn quiesce_node(
        &mut self,
        position: &Position,
        pivot: Score,
        is_leaf: bool,
    ) -> Abortable<Score> {
        self.meter.poll()?;
        if let Some(score) = self.answer_by_rules(position, pivot) {
            return Ok(score);
        }
        let (eval, params) = (self.evaluate(position).map(|eval| eval.score), self.params());
        let is_guess = self.switches().selective && eval.is_some();
        // Far above the pivot, the TT so seldom knows better that it is not worth the wait.
        let is_far_above = is_guess && eval >= Some(pivot + params.stand_pat_margin);
        let entry = if is_far_above { Entry::EMPTY } else { self.probe(position) };
        let node = Node { pivot, eval, ..self.node(position, entry) };
        if let Some(score) = self.tt_cutoff(&node) {
            return Ok(score);
        }
        if is_leaf {
            self.rules.watch(Event::Leaf);
        }
        // Standing pat. The evaluation costs less to find again than to store.
        if let Some(eval) =
            eval.filter(|&eval| is_guess && refined(eval, &entry).min(eval) >= pivot)
        {
            return Ok(towards_pivot(params, eval, pivot));
        }
        let mut moves = ForcingMoves::new(self, &node, is_leaf);
        let mut result = NodeResult { score: moves.stand_pat, best: None };
        while result.score < pivot
            && let Some(m) = moves.next(self, &node, result.score)
        {
            let mut child = position.clone();
            self.play_onto(position, m, &mut child);
            self.rules.watch(Event::PastHorizon);
            result.score = result.score.max(-self.quiesce(&child, pivot.for_opponent(), false)?);
            result.best = (result.score >= pivot).then_some(m);
        }
        if is_guess && result.best.is_some() {
            result.score = towards_pivot(self.params(), result.score, pivot);
        }
        if self.switches().stores_at_horizon(is_leaf) {
            self.store(&node, result);
        }
        Ok(result.score)
    }
}

/// The moves that quiescence tries in one position. The baselines try the same.
pub struct ForcingMoves<'p> {
    picker: Picker<'p>,
    /// What the side to move can have without a move. In check that is to be mated.
    pub stand_pat: Score,
    tried: i32,
}

impl<'p> ForcingMoves<'p> {
    /// In check these are the evasions. Otherwise they are the captures, and at a leaf quiet checks too:
    /// without those, a mate in one would be lost on razoring and on the null move.
    #[inline(always)]
    pub fn new<R: Rules>(tree: &mut Tree<R>, node: &Node<'p>, is_leaf: bool) -> Self {
        let tt_move = node.tt_move.filter(|m| m.is_noisy() || node.eval.is_none());
        tt_move.inspect(|&m| tree.prefetch(node.position, Some(m)));
        let mut picker = Picker::new(tree, node.position, tt_move);
        let stand_pat = if let Some(eval) = node.eval {
            let selective = tree.switches().selective;
            picker.quiets = if is_leaf && selective { Quiets::Checks } else { Quiets::None };
            if selective { refined(eval, &node.entry) } else { eval }
        } else {
            tree.stack.enter(node.ply());
            Score::mated_at(node.ply())
        };
        ForcingMoves { picker, stand_pat, tried: 0 }
    }

    /// The next move that could reach the pivot, when those before it have achieved `best`.
    #[inline(always)]
    pub fn next<R: Rules>(&mut self, tree: &mut Tree<R>, node: &Node, best: Score) -> Option<Move> {
        let (board, selective) = (node.board(), tree.switches().selective);
        if node.eval.is_none() {
            // One evasion shows that this is no mate, and other quiet ones seldom do better. In a small
            // ending they often do, since the draw may depend on the one right square for the king.
            if selective && !best.is_loss() && !endgame::needs_precision(board) {
                self.picker.quiets = Quiets::None;
            }
            return self.picker.next(tree, node);
        }
        while tree.switches().quiescence {
            let m = self.picker.next_forcing(tree)?;
            let is_left_out = if selective {
                is_futile(tree.params(), board, m, self.tried, node.pivot - self.stand_pat)
            } else {
                !board.see_ge(m, 0)
            };
            if !is_left_out && board.is_legal(m) {
                self.tried += 1;
                return Some(m);
            }
        }
        None
    }
}
