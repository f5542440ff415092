//! The zero-window test with memory: the only search that MTD(f) needs.
//!
//! `test_node` lists the steps of one node, and the steps follow it in that order. When a move or a
//! node is pruned, reduced or extended is decided in `selectivity`.

use super::ordering::{Picker, Quiets, TriedMoves};
use super::rules::{Event, Rules};
use super::selectivity::extensions::{self, Extension};
use super::selectivity::node_pruning::{self, ProbCut};
use super::selectivity::reductions::{self, Evidence};
use super::selectivity::{move_pruning, towards_pivot};
use super::tree::{
    Abortable, Node, NodeResult, NodeType, PieceTo, PlannedMove, Position, StaticEval, Tree,
    refined,
};
use crate::board::Move;
use crate::depth::{Depth, Ply};
use crate::score::Score;

impl<R: Rules> Tree<'_, R> {
    /// Is the value of `position`, searched to `depth`, at least `pivot`?
    ///
    /// A result below `pivot` is an upper bound: the value is at most that. A result at or above
    /// `pivot` is a lower bound: the value is at least that. With exact rules these are proofs
    /// about the minimax value. With pruning they are good evidence, except that a mate is never
    /// claimed without proof.
    pub fn test(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Abortable<Score> {
        // Quiescence search.
        if depth <= Depth::HORIZON {
            return self.quiesce(position, pivot, true);
        }
        self.vectorized(
            #[inline(always)]
            |tree| tree.test_node(position, pivot, depth, kind),
        )
    }

    /// [`Tree::test`] before the horizon.
    #[inline(always)]
    fn test_node(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Abortable<Score> {
        self.meter.poll()?;

        // Draws, and mate-distance pruning.
        if let Some(score) = self.answer_by_rules(position, pivot) {
            return Ok(score);
        }

        // Static evaluation. It comes first, since it fills the wait for the TT's memory.
        let (threats, eval) = (position.board.threats(), self.evaluate(position));

        // Transposition table and tablebase probes.
        let entry = self.probe(position);
        let mut node = Node { pivot, depth, kind, threats, ..self.node(position, entry) };
        if let Some(score) = self.tt_cutoff(&node) {
            self.record_tt_cutoff(&node, score);
            return Ok(score);
        }
        if let Some(score) = self.tablebase_cutoff(position, pivot) {
            return Ok(score);
        }
        self.prefetch(position, node.tt_move);
        self.enter(&mut node, eval);

        // Reverse futility pruning, razoring, null-move pruning and ProbCut.
        if let Some(score) = self.prune_node(&node)? {
            return Ok(score);
        }

        // Internal iterative reduction, and the move loop.
        self.internal_iterative_reduction(&mut node);
        let result = self.try_moves(&node)?;

        // Correction history, and the transposition table store.
        self.update_correction(&node, result);
        node.entry.tt_pv |= result.score < pivot && self.borders_on_main_line(position.ply);
        self.store(&Node { depth, ..node }, result);
        Ok(result.score)
    }

    /// A node of the main line, for callers that try its moves themselves. They set its pivot.
    pub fn main_node<'p>(
        &mut self,
        position: &'p Position,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        let (threats, eval) = (position.board.threats(), self.evaluate(position));
        let mut node = Node { depth, kind, threats, ..self.node(position, self.probe(position)) };
        self.enter(&mut node, eval);
        node
    }

    /// Puts `node` on the stack, and fills in what follows from its `eval`.
    #[inline(always)]
    fn enter(&mut self, node: &mut Node, eval: Option<StaticEval>) {
        self.stack.enter(node.ply());
        if let Some(eval) = eval.filter(|_| !node.board().in_check()) {
            (node.eval, node.correction) = (Some(eval.score), eval.correction.abs());
            node.estimate = Some(refined(eval.score, &node.entry));
            let earlier = |plies| self.stack.before(node.ply(), plies)?.eval;
            node.improving = node.eval > earlier(2).or_else(|| earlier(4));
            self.learn_from_gain(node);
        }
        let is_on_main_line = node.kind.is_on_main_line();
        node.entry.tt_pv |= is_on_main_line;
        let frame = &mut self.stack.frames[node.ply()];
        (frame.eval, frame.attacked, frame.tt_pv) = (node.eval, node.threats.all, node.entry.tt_pv);
        self.rules.watch(Event::Opened { is_on_main_line, correction: node.correction });
    }

    /// Whether the node at `ply` has tried several moves under a TT-PV node. If they all fail low,
    /// it is remembered as one too.
    #[inline(always)]
    fn borders_on_main_line(&self, ply: Ply) -> bool {
        self.stack.frames[ply].number > self.params().tt_pv_moves
            && self.stack.before(ply, 1).is_some_and(|parent| parent.tt_pv)
    }

    /// An answer for `node` that spares its moves a full search.
    #[inline(always)]
    fn prune_node(&mut self, node: &Node) -> Abortable<Option<Score>> {
        // A proof holds on the expected line too. All that follows it is a guess.
        if self.desperado_check(node, node.pivot)?.is_some() {
            return Ok(Some(Score::DRAW));
        }
        if node.kind == NodeType::Expected || node.pivot.is_decisive() {
            return Ok(None);
        }
        let selective = self.switches().selective;
        if selective && let Some(score) = node_pruning::reverse_futility(self.params(), node) {
            return Ok(Some(score));
        }
        if selective && node_pruning::may_razor(self.params(), node) {
            let score = self.quiesce(node.position, node.pivot, true)?;
            if score < node.pivot {
                return Ok(Some(score));
            }
        }
        // No null move follows another, or stands near the top of the search that verifies one.
        if self.switches().null_move
            && let Some(depth) = node_pruning::null_move_depth(self.params(), node)
            && node.previous[0] != PieceTo::NONE
            && node.ply() >= self.stack.null_move_floor
            && let Some(score) = self.try_null_move(node, depth)?
        {
            return Ok(Some(score));
        }
        match node_pruning::probcut(self.params(), node) {
            Some(probcut) if selective => self.try_probcut(node, probcut),
            _ => Ok(None),
        }
    }

    /// The score of passing with `depth` left, if it reaches the pivot. For fear of zugzwang, a deep
    /// cutoff is checked with real moves.
    fn try_null_move(&mut self, node: &Node, depth: Depth) -> Abortable<Option<Score>> {
        let (child, pivot) = (self.play_null_move(node.position), node.pivot);
        let score = -self.test(&child, pivot.for_opponent(), depth, node.kind.of_later_child())?;
        self.rules.watch(Event::NullMove { cuts_off: score >= pivot });
        if score < pivot {
            return Ok(None);
        }
        let score = if score.is_win() { pivot } else { score };
        if node.depth.0 < self.params().null_move_verify_depth || self.stack.null_move_floor > 0 {
            return Ok(Some(score));
        }
        self.stack.null_move_floor = node.ply() + 1 + depth.0.max(0) as Ply * 3 / 4;
        let verified = self.test(node.position, pivot, depth, NodeType::All);
        self.stack.null_move_floor = 0;
        Ok((verified? >= pivot).then_some(score))
    }

    /// The score of a capture that passes `probcut`, first in quiescence and then at its depth.
    fn try_probcut(&mut self, node: &Node, probcut: ProbCut) -> Abortable<Option<Score>> {
        let (board, raised) = (node.board(), probcut.pivot);
        let mut picker = Picker::new(self, node.position, node.tt_move);
        picker.quiets = Quiets::None;
        while let Some(m) = picker.next_forcing(self) {
            if !board.see_ge(m, probcut.see) || !board.is_legal(m) {
                continue;
            }
            let child = self.play(node.position, m);
            let mut score = -self.quiesce(&child, raised.for_opponent(), true)?;
            if score >= raised && probcut.depth > Depth::HORIZON {
                score = -self.test(&child, raised.for_opponent(), probcut.depth, NodeType::All)?;
            }
            if score >= raised {
                let proved = Node { pivot: raised, depth: probcut.depth + 1, ..*node };
                self.store(&proved, NodeResult { score, best: Some(m) });
                return Ok(Some(towards_pivot(self.params(), score, node.pivot)));
            }
        }
        Ok(None)
    }

    /// IIR: takes a ply from a node that ought to have a TT move and has none.
    #[inline(always)]
    pub fn internal_iterative_reduction(&self, node: &mut Node) {
        if self.switches().reductions {
            node.depth = node.depth - reductions::iterative_reduction(self.params(), node);
        }
    }
}

/// How far the moves of one node have come.
pub struct MoveLoop<'p> {
    picker: Picker<'p>,
    /// How many moves have been picked, and the most that they have achieved.
    pub number: i32,
    pub best: Score,
    pub tried: TriedMoves,
}

impl<'p> MoveLoop<'p> {
    #[inline(always)]
    pub fn new(tree: &Tree<impl Rules>, node: &Node<'p>) -> Self {
        let picker = Picker::new(tree, node.position, node.tt_move);
        MoveLoop { picker, number: 0, best: -Score::INFINITY, tried: TriedMoves::new() }
    }
}

impl<R: Rules> Tree<'_, R> {
    /// The move loop: tries the moves of `node` until one reaches the pivot.
    pub fn try_moves(&mut self, node: &Node) -> Abortable<NodeResult> {
        self.vectorized(
            #[inline(always)]
            |tree| tree.move_loop(node),
        )
    }

    #[inline(always)]
    fn move_loop(&mut self, node: &Node) -> Abortable<NodeResult> {
        let mut moves = MoveLoop::new(self, node);
        while let Some(planned) = self.next_move(node, &mut moves)? {
            let score = self.test_move(node, planned)?;
            if score >= node.pivot {
                self.record_cutoff(node, planned.m, &moves.tried);
                return Ok(NodeResult { score, best: Some(planned.m) });
            }
            moves.best = moves.best.max(score);
            moves.tried.try_push(planned.m).ok();
        }
        match (moves.number, node.excluded) {
            (0, None) => moves.best = node.position.score_without_moves(),
            (0, Some(_)) => moves.best = node.pivot - 1,
            (_, None) if moves.best < node.pivot => self.record_fail_low(node, moves.best),
            _ => {}
        }
        Ok(NodeResult { score: moves.best, best: None })
    }

    /// The next move that is not pruned, with any extension. After a multi-cut there is none.
    #[inline(always)]
    pub fn next_move(
        &mut self,
        node: &Node,
        moves: &mut MoveLoop,
    ) -> Abortable<Option<PlannedMove>> {
        self.prune_quiets(node, moves);
        while let Some(m) = moves.picker.next(self, node) {
            if Some(m) == node.excluded {
                continue;
            }
            moves.number += 1;
            if self.switches().selective && self.prunes_move(node, moves, m) {
                continue;
            }
            match self.extension(node, m)? {
                Extension::Plies(plies) => {
                    let (number, depth) = (moves.number, node.depth - 1 + plies);
                    return Ok(Some(PlannedMove { m, number, depth, to_beat: moves.best }));
                }
                Extension::MultiCut(score) => {
                    moves.best = score;
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Futility pruning of all quiet moves but checks, which spares their generation.
    #[inline(always)]
    fn prune_quiets(&self, node: &Node, moves: &mut MoveLoop) {
        if self.switches().selective
            && moves.picker.is_before_quiets()
            && move_pruning::is_allowed(node, moves.best)
            && let Some(hope) = move_pruning::futility_of_all(self.params(), node, moves.number + 1)
        {
            (moves.picker.quiets, moves.best) = (Quiets::Checks, moves.best.max(hope));
        }
    }

    /// Late-move, futility, history and SEE pruning. The picker learns if the other quiet moves go too.
    #[inline(always)]
    fn prunes_move(&self, node: &Node, moves: &mut MoveLoop, m: Move) -> bool {
        let (params, picker) = (self.params(), &mut moves.picker);
        if !move_pruning::is_allowed(node, moves.best) {
            return false;
        }
        if move_pruning::is_late(params, node, moves.number) {
            picker.quiets = Quiets::Checks;
        }
        if m.is_noisy() {
            return picker.is_at_losing_captures()
                && move_pruning::see_prunes_noisy(params, node, m);
        }
        let depth = move_pruning::margin_depth(params, node, moves.number);
        if !node.threats.is_check(m) {
            let history = self.history.score(params, node, m);
            if let Some(hope) = move_pruning::futility(params, node, depth, history) {
                (picker.quiets, moves.best) = (Quiets::Checks, moves.best.max(hope));
                return true;
            }
            if move_pruning::has_bad_history(params, node, history) {
                return true;
            }
        }
        move_pruning::see_prunes_quiet(params, node, m, depth)
    }

    /// Singular and check extensions.
    #[inline(always)]
    fn extension(&mut self, node: &Node, m: Move) -> Abortable<Extension> {
        if !self.switches().extensions || node.ply() >= self.stack.extension_limit {
            return Ok(Extension::Plies(0));
        }
        if Some(m) == node.tt_move
            && let Some(near) = extensions::singular_pivot(self.params(), node)
        {
            // The singular search: what the other moves achieve at half the depth.
            let kind = if node.kind == NodeType::Cut { NodeType::Cut } else { NodeType::All };
            let (depth, excluded) = (Depth((node.depth.0 - 1) / 2), Some(m));
            let rival =
                self.try_moves(&Node { pivot: near, depth, kind, excluded, ..*node })?.score;
            let extension = extensions::singular(self.params(), node, rival, near);
            if let Extension::Plies(extension) = extension {
                self.rules.watch(Event::Singular { extension });
            }
            return Ok(extension);
        }
        Ok(Extension::Plies(extensions::is_sound_check(node, m).into()))
    }

    /// Does the `planned` move of `node` reach the pivot?
    #[inline(always)]
    pub fn test_move(&mut self, node: &Node, planned: PlannedMove) -> Abortable<Score> {
        let mut child = node.position.clone();
        self.play_onto(node.position, planned.m, &mut child);
        self.stack.frames[node.ply()].number = planned.number;
        if planned.number > 1 {
            return Ok(self.test_late_move(node, &child, planned)?.0);
        }
        let (pivot, kind) = (node.pivot.for_opponent(), node.kind.of_first_child());
        Ok(-self.test(&child, pivot, planned.depth, kind)?)
    }

    /// Late-move reductions (LMR): tests a later move, which leads to `child`, at less depth, and again
    /// only if it reaches the pivot there. Returns its score, and the depth that it has earned.
    #[inline(always)]
    pub fn test_late_move(
        &mut self,
        node: &Node,
        child: &Position,
        planned: PlannedMove,
    ) -> Abortable<(Score, Depth)> {
        let (mut depth, child_pivot) = (planned.depth, node.pivot.for_opponent());
        if self.switches().reductions && node.depth > Depth::ONE {
            let evidence = Evidence {
                history: self.history.score(self.params(), node, planned.m),
                gives_check: child.board.in_check(),
                refuted: self.stack.frames[child.ply].cutoffs,
            };
            let reduced = reductions::lmr(self.params(), node, planned, evidence);
            self.rules.watch(Event::LateMove { reduction: depth.0 - reduced.0 });
            let kind = if reduced == depth { node.kind.of_later_child() } else { NodeType::Cut };
            let score = -self.test(child, child_pivot, reduced, kind)?;
            if score < node.pivot {
                return Ok((score, depth));
            }
            let most = if node.ply() < self.stack.extension_limit { Depth::MAX } else { depth };
            depth = reductions::research_depth(self.params(), node, planned, score).min(most);
            if depth <= reduced {
                return Ok((score, depth));
            }
        }
        Ok((-self.test(child, child_pivot, depth, node.kind.of_later_child())?, depth))
    }
}
