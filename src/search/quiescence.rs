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

/// The moves that quiescence may try in one position. The baselines try the same.
pub struct ForcingMoves<'p> {
    position: &'p Position,
    picker: Picker,
    /// What the side to move can have without a move.
    stand_pat: Score,
    tried: i32,
}

impl<'p> ForcingMoves<'p> {
    /// Captures, and at a leaf quiet checks too: without them a mate in one would be lost on
    /// razoring and on the null move.
    #[inline(always)]
    pub fn new<R: Rules>(
        tree: &Tree<R>,
        position: &'p Position,
        entry: &Entry,
        eval: Score,
        is_leaf: bool,
    ) -> Self {
        let selective = tree.switches().selective;
        let mut picker = tree.picker(position.board.unpack(entry.best).filter(|m| m.is_noisy()));
        picker.keep(if is_leaf && selective { Quiets::Checks } else { Quiets::None });
        ForcingMoves {
            position,
            picker,
            stand_pat: if selective { refined(eval, entry) } else { eval },
            tried: 0,
        }
    }

    pub fn stand_pat(&self) -> Score {
        self.stand_pat
    }

    /// The next move that could reach `pivot`.
    #[inline(always)]
    pub fn next<R: Rules>(&mut self, tree: &mut Tree<R>, pivot: Score) -> Option<Move> {
        let board = &self.position.board;
        loop {
            let m = self.picker.next_forcing(&tree.rules, tree.order, board)?;
            let is_left_out = if tree.switches().selective {
                is_futile(tree.params(), board, m, self.tried, pivot - self.stand_pat)
            } else {
                !board.see_ge(m, 0)
            };
            if !is_left_out && board.is_legal(m) {
                self.tried += 1;
                return Some(m);
            }
        }
    }
}

/// The moves that quiescence tries in check, where there is no standing pat.
pub struct Evasions<'p> {
    node: Node<'p>,
    picker: Picker,
}

impl<'p> Evasions<'p> {
    #[inline(always)]
    pub fn new<R: Rules>(tree: &mut Tree<R>, position: &'p Position, entry: Entry) -> Self {
        let node = tree.bare_node(position, entry, Depth::HORIZON, NodeType::All);
        Evasions { picker: tree.picker(node.tt_move), node }
    }

    /// The next move, when those before it have achieved `best`.
    ///
    /// One evasion shows that this is no mate, and other quiet ones seldom do better. In a small
    /// ending they often do, since the draw may depend on the one right square for the king.
    #[inline(always)]
    pub fn next<R: Rules>(&mut self, tree: &mut Tree<R>, best: Score) -> Option<Move> {
        if tree.switches().selective
            && !best.is_loss()
            && !endgame::needs_precision(self.node.board())
        {
            self.picker.keep(Quiets::None);
        }
        tree.next_move(&mut self.picker, &self.node)
    }
}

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
        let (depth, kind, in_check) = (Depth::HORIZON, NodeType::All, position.board.in_check());
        let early_eval = self.early_eval(position);
        let entry = self.probe(position);
        if let Some(score) = self.tt.cutoff(&self.rules, position, &entry, pivot, depth, kind) {
            return Ok(score);
        }
        if is_leaf {
            self.rules.watch(Event::Leaf);
        }
        let result = if !self.switches().quiescence {
            NodeResult { score: self.evaluate(position).score, best: None }
        } else if in_check {
            self.try_evasions(position, entry, pivot)?
        } else {
            let eval =
                if let Some(eval) = early_eval { eval } else { self.evaluate(position) }.score;
            // The evaluation costs less to find again than to store.
            if self.switches().selective && refined(eval, &entry).min(eval) >= pivot {
                return Ok(towards_pivot(self.params(), eval, pivot));
            }
            let moves = ForcingMoves::new(self, position, &entry, eval, is_leaf);
            self.try_forcing_moves(moves, pivot)?
        };
        if self.switches().stores_at_horizon(is_leaf) {
            self.tt.store(&self.rules, position, entry, result, pivot, depth);
        }
        Ok(result.score)
    }

    /// The side to move may stand pat, or make a forcing move.
    #[inline(always)]
    fn try_forcing_moves(
        &mut self,
        mut moves: ForcingMoves,
        pivot: Score,
    ) -> Abortable<NodeResult> {
        let mut best = moves.stand_pat;
        while best < pivot
            && let Some(m) = moves.next(self, pivot)
        {
            let score = self.test_past_horizon(moves.position, m, pivot)?;
            if score >= pivot {
                let is_guess = self.switches().selective;
                let score =
                    if is_guess { towards_pivot(self.params(), score, pivot) } else { score };
                return Ok(NodeResult { score, best: Some(m) });
            }
            best = best.max(score);
        }
        Ok(NodeResult { score: best, best: None })
    }

    /// In check there is no standing pat, and a mate must be seen.
    #[inline(always)]
    fn try_evasions(
        &mut self,
        position: &Position,
        entry: Entry,
        pivot: Score,
    ) -> Abortable<NodeResult> {
        let mut moves = Evasions::new(self, position, entry);
        let mut best = Score::mated_at(position.ply);
        while let Some(m) = moves.next(self, best) {
            let score = self.test_past_horizon(position, m, pivot)?;
            if score >= pivot {
                return Ok(NodeResult { score, best: Some(m) });
            }
            best = best.max(score);
        }
        Ok(NodeResult { score: best, best: None })
    }

    #[inline(always)]
    fn test_past_horizon(
        &mut self,
        position: &Position,
        m: Move,
        pivot: Score,
    ) -> Abortable<Score> {
        self.prefetch(position, Some(m));
        let mut child = position.clone();
        self.play_onto(position, m, &mut child);
        self.rules.watch(Event::PastHorizon);
        Ok(-self.quiesce(&child, pivot.for_opponent(), false)?)
    }
}
