//! Past the horizon: forcing moves only, until the position is quiet enough to evaluate.

use super::ordering::{Picker, Quiets};
use super::rules::{Event, Rules};
use super::selectivity::forcing_moves::is_futile;
use super::selectivity::towards_pivot;
use super::tree::{Abortable, Node, NodeResult, NodeType, Position, Tree, refined};
use crate::board::Move;
use crate::depth::Depth;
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
        let (early_eval, entry) = (self.early_eval(position), self.probe(position));
        if let Some(score) = self.tt_cutoff(position, &entry, pivot, Depth::HORIZON, NodeType::All)
        {
            return Ok(score);
        }
        if is_leaf {
            self.rules.watch(Event::Leaf);
        }
        let eval =
            if let Some(eval) = early_eval { Some(eval.score) } else { self.stand_pat(position) };
        // The evaluation costs less to find again than to store.
        let is_guess = self.switches().selective && eval.is_some();
        if let Some(eval) =
            eval.filter(|&eval| is_guess && refined(eval, &entry).min(eval) >= pivot)
        {
            return Ok(towards_pivot(self.params(), eval, pivot));
        }
        let (mut moves, mut result) = ForcingMoves::new(self, position, entry, eval, is_leaf);
        while result.score < pivot
            && let Some(m) = moves.next(self, result.score, pivot)
        {
            self.prefetch(position, Some(m));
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
            self.store(position, entry, result, pivot, Depth::HORIZON);
        }
        Ok(result.score)
    }

    /// What the side to move can have without a move. In check there is no standing pat, since a
    /// mate must be seen.
    #[inline(always)]
    pub fn stand_pat(&mut self, position: &Position) -> Option<Score> {
        let must_evade = position.board.in_check() && self.switches().quiescence;
        if must_evade { None } else { Some(self.evaluate(position).score) }
    }
}

/// The moves that quiescence tries in one position. The baselines try the same.
pub struct ForcingMoves<'p> {
    picker: Picker<'p>,
    /// In check, the node whose evasions are listed.
    in_check: Option<Node<'p>>,
    stand_pat: Score,
    tried: i32,
}

impl<'p> ForcingMoves<'p> {
    /// The moves, and the result before any of them is tried. Without an `eval` to stand pat on, they
    /// are the evasions. Otherwise they are the captures, and at a leaf quiet checks too: without
    /// those, a mate in one would be lost on razoring and on the null move.
    #[inline(always)]
    pub fn new<R: Rules>(
        tree: &mut Tree<R>,
        position: &'p Position,
        entry: Entry,
        eval: Option<Score>,
        is_leaf: bool,
    ) -> (Self, NodeResult) {
        let tt_move = position.board.unpack(entry.best).filter(|m| m.is_noisy() || eval.is_none());
        let (mut picker, mut in_check) = (Picker::new(tree, position, tt_move), None);
        let stand_pat = if let Some(eval) = eval {
            let selective = tree.switches().selective;
            picker.quiets = if is_leaf && selective { Quiets::Checks } else { Quiets::None };
            if selective { refined(eval, &entry) } else { eval }
        } else {
            in_check = Some(tree.bare_node(position, Entry::EMPTY, Depth::HORIZON, NodeType::All));
            Score::mated_at(position.ply)
        };
        let result = NodeResult { score: stand_pat, best: None };
        (ForcingMoves { picker, in_check, stand_pat, tried: 0 }, result)
    }

    /// The next move that could reach `pivot`, when those before it have achieved `best`.
    #[inline(always)]
    pub fn next<R: Rules>(
        &mut self,
        tree: &mut Tree<R>,
        best: Score,
        pivot: Score,
    ) -> Option<Move> {
        let (board, selective) = (&self.picker.position.board, tree.switches().selective);
        if let Some(node) = &self.in_check {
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
                is_futile(tree.params(), board, m, self.tried, pivot - self.stand_pat)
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
