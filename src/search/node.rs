//! The zero-window test with memory: the only search that MTD(f) needs.
//!
//! `test_node` lists the steps of one node, and the steps follow it in that order. When a move or a
//! node is pruned, reduced or extended is decided in `selectivity`.

use super::ordering::{Picker, Quiets};
use super::rules::{Event, Rules};
use super::selectivity::node_pruning::{self, ProbCut};
use super::selectivity::reductions::{self, Evidence};
use super::selectivity::{extensions, move_pruning, towards_pivot};
use super::tree::{
    Abortable, MovePlan, Node, NodeResult, NodeType, PlannedMove, Position, StaticEval, Tree,
    TriedMoves, refined,
};
use crate::board::{Move, Threats};
use crate::depth::Depth;
use crate::score::Score;
use crate::tt::Entry;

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

        // Transposition table and tablebase probes. The early setup fills the wait for memory.
        let early = self.early_setup(position);
        let entry = self.probe(position);
        if let Some(score) = self.tt.cutoff(&self.rules, position, &entry, pivot, depth, kind) {
            self.record_tt_cutoff(position, &entry, pivot, depth);
            return Ok(score);
        }
        if let Some(score) = self.tablebase_cutoff(position, pivot) {
            return Ok(score);
        }

        // Static evaluation.
        let mut node = self.set_up_node(position, early, entry, depth, kind);

        // Reverse futility pruning, razoring, null-move pruning and ProbCut.
        if let Some(score) = self.prune_node(&node, pivot)? {
            return Ok(score);
        }

        // Internal iterative reduction, and the move loop.
        self.internal_iterative_reduction(&mut node);
        let result = self.try_moves(&node, pivot)?;

        // Correction history, and the transposition table store.
        self.update_correction(&node, result, pivot);
        let entry = self.entry_after(&node, result.score < pivot);
        self.tt.store(&self.rules, position, entry, result, pivot, depth);
        Ok(result.score)
    }
}

/// The part of a node's setup that is done while its TT entry is still on the way from memory.
struct EarlySetup {
    threats: Threats,
    eval: Option<StaticEval>,
}

/// Setting up the node.
impl<R: Rules> Tree<'_, R> {
    #[inline(always)]
    fn early_setup(&mut self, position: &Position) -> EarlySetup {
        EarlySetup { threats: position.board.threats(), eval: self.early_eval(position) }
    }

    /// Makes a node of `position`, ready for its moves to be tested.
    #[inline(always)]
    fn set_up_node<'p>(
        &mut self,
        position: &'p Position,
        early: EarlySetup,
        entry: Entry,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        let (board, ply, threats) = (&position.board, position.ply, early.threats);
        let static_eval = match early.eval {
            None if !board.in_check() => Some(self.evaluate(position)),
            known => known,
        };
        let (eval, earlier) = (static_eval.map(|eval| eval.score), self.stack.last_own_eval(ply));
        let parent = self.stack.before(ply, 1).copied();
        let tt_pv = kind.is_on_main_line() || entry.tt_pv;
        let node = Node {
            eval,
            estimate: eval.map(|eval| refined(eval, &entry)),
            correction: static_eval.map_or(0, |eval| eval.correction.abs()),
            improving: eval.is_some() && eval > earlier,
            tt_pv,
            last_gain: parent.and_then(|parent| Some(-eval? - parent.eval?)),
            threats,
            ..self.bare_node(position, entry, depth, kind)
        };
        let frame = &mut self.stack[ply];
        (frame.eval, frame.attacked, frame.tt_pv) = (eval, threats.all, tt_pv);
        self.rules.watch(Event::Opened {
            is_on_main_line: kind.is_on_main_line(),
            correction: node.correction,
        });
        if let Some(parent) = parent.filter(|_| self.switches().selective) {
            self.learn_from_gain(&node, &parent);
        }
        node
    }

    /// A node of the main line, for callers that try its moves themselves.
    pub fn set_up_main_node<'p>(
        &mut self,
        position: &'p Position,
        depth: Depth,
        kind: NodeType,
    ) -> Node<'p> {
        debug_assert!(kind.is_on_main_line());
        let early = self.early_setup(position);
        self.set_up_node(position, early, self.probe(position), depth, kind)
    }
}

/// Pruning the whole node.
impl<R: Rules> Tree<'_, R> {
    /// An answer for `node` that spares its moves a full search.
    #[inline]
    fn prune_node(&mut self, node: &Node, pivot: Score) -> Abortable<Option<Score>> {
        // A proof holds on the expected line too. All that follows it is a guess.
        if self.desperado_check(node, pivot)?.is_some() {
            return Ok(Some(Score::DRAW));
        }
        if node.kind == NodeType::Expected || pivot.is_decisive() {
            return Ok(None);
        }
        if self.switches().selective {
            if let Some(score) = node_pruning::reverse_futility(self.params(), node, pivot) {
                return Ok(Some(score));
            }
            if node_pruning::may_razor(self.params(), node, pivot) {
                let score = self.quiesce(node.position, pivot, true)?;
                if score < pivot {
                    return Ok(Some(score));
                }
            }
        }
        if self.switches().null_move
            && let Some(depth) = node_pruning::null_move_depth(self.params(), node, pivot)
            && self.stack.may_pass(node.ply())
            && let Some(score) = self.try_null_move(node, pivot, depth)?
        {
            return Ok(Some(score));
        }
        if self.switches().selective
            && let Some(probcut) = node_pruning::probcut(self.params(), node, pivot)
        {
            return self.try_probcut(node, pivot, probcut);
        }
        Ok(None)
    }

    /// The score of passing with `depth` left, if it reaches `pivot`. For fear of zugzwang, a deep
    /// cutoff is checked with real moves.
    fn try_null_move(
        &mut self,
        node: &Node,
        pivot: Score,
        depth: Depth,
    ) -> Abortable<Option<Score>> {
        let child = self.play_null_move(node.position);
        let score = -self.test(&child, pivot.for_opponent(), depth, node.kind.of_later_child())?;
        self.rules.watch(Event::NullMove { cuts_off: score >= pivot });
        if score < pivot {
            return Ok(None);
        }
        let score = if score.is_win() { pivot } else { score };
        if node.depth.0 < self.params().null_move_verify_depth
            || self.stack.is_verifying_null_move()
        {
            return Ok(Some(score));
        }
        self.stack.set_null_move_floor(node.ply() + 1 + depth.0.max(0) as usize * 3 / 4);
        let verified = self.test(node.position, pivot, depth, NodeType::All);
        self.stack.set_null_move_floor(0);
        Ok((verified? >= pivot).then_some(score))
    }

    /// The score of a capture that passes `probcut`, first in quiescence and then at its depth.
    fn try_probcut(
        &mut self,
        node: &Node,
        pivot: Score,
        probcut: ProbCut,
    ) -> Abortable<Option<Score>> {
        let (board, raised) = (node.board(), probcut.pivot);
        let mut picker = self.picker(node.tt_move);
        picker.keep(Quiets::None);
        while let Some(m) = picker.next_forcing(&self.rules, self.order, board) {
            if !board.see_ge(m, probcut.see) || !board.is_legal(m) {
                continue;
            }
            self.prefetch(node.position, Some(m));
            let child = self.play(node.position, m);
            let mut score = -self.quiesce(&child, raised.for_opponent(), true)?;
            if score >= raised && probcut.depth > Depth::HORIZON {
                score = -self.test(&child, raised.for_opponent(), probcut.depth, NodeType::All)?;
            }
            if score >= raised {
                let result = NodeResult { score, best: Some(m) };
                self.tt.store(
                    &self.rules,
                    node.position,
                    node.entry(),
                    result,
                    raised,
                    probcut.depth + 1,
                );
                return Ok(Some(towards_pivot(self.params(), score, pivot)));
            }
        }
        Ok(None)
    }
}

/// The move loop.
impl<R: Rules> Tree<'_, R> {
    /// IIR: takes a ply from a node that ought to have a TT move and has none.
    #[inline(always)]
    pub fn internal_iterative_reduction(&self, node: &mut Node) {
        if self.switches().reductions {
            node.depth = node.depth - reductions::iterative_reduction(self.params(), node);
        }
    }

    /// Tries the moves of `node` until one reaches `pivot`.
    pub fn try_moves(&mut self, node: &Node, pivot: Score) -> Abortable<NodeResult> {
        self.vectorized(
            #[inline(always)]
            |tree| tree.move_loop(node, pivot),
        )
    }

    #[inline(always)]
    fn move_loop(&mut self, node: &Node, pivot: Score) -> Abortable<NodeResult> {
        let mut picker = self.picker(node.tt_move);
        let mut tried = TriedMoves::new();
        let (mut best, mut number) = (-Score::INFINITY, 0);
        while let Some(m) = self.next_move(&mut picker, node) {
            if Some(m) == node.excluded {
                continue;
            }
            number += 1;
            let depth = match self.plan_move(node, &mut picker, m, number, pivot, best)? {
                MovePlan::Search(depth) => depth,
                MovePlan::Skip(at_most) => {
                    best = best.max(at_most);
                    continue;
                }
                MovePlan::Cutoff(score) => return Ok(NodeResult { score, best: None }),
            };
            let score =
                self.test_move(node, PlannedMove { m, number, depth, to_beat: best }, pivot)?;
            if score >= pivot {
                self.record_cutoff(node, m, &tried);
                return Ok(NodeResult { score, best: Some(m) });
            }
            best = best.max(score);
            tried.try_push(m).ok();
        }
        match (number, node.excluded) {
            (0, None) => best = node.position.score_without_moves(),
            (0, Some(_)) => best = pivot - 1,
            (_, None) => self.record_fail_low(node, best),
            _ => {}
        }
        Ok(NodeResult { score: best, best: None })
    }
}

/// Pruning or extending one move.
impl<R: Rules> Tree<'_, R> {
    /// Decides on `m`, the `number`th move of `node`, when the moves before it achieved `best`.
    #[inline(always)]
    pub fn plan_move(
        &mut self,
        node: &Node,
        picker: &mut Picker,
        m: Move,
        number: i32,
        pivot: Score,
        best: Score,
    ) -> Abortable<MovePlan> {
        let may_prune = self.switches().selective && move_pruning::is_allowed(node, best);
        if may_prune && let Some(at_most) = self.prune_move(node, picker, m, number, pivot) {
            return Ok(MovePlan::Skip(at_most));
        }
        if !self.switches().extensions || !self.stack.may_extend(node.ply()) {
            return Ok(MovePlan::Search(node.depth - 1));
        }
        if Some(m) == node.tt_move
            && let Some(near) = extensions::singular_pivot(self.params(), node)
        {
            let rival = self.singular_search(node, m, near)?;
            let plan = extensions::singular_plan(self.params(), node, rival, near, pivot);
            if let MovePlan::Search(depth) = plan {
                self.rules.watch(Event::Singular { extension: depth.0 + 1 - node.depth.0 });
            }
            return Ok(plan);
        }
        let is_extended = extensions::is_sound_check(node, m);
        Ok(MovePlan::Search(node.depth - 1 + i32::from(is_extended)))
    }

    /// What `m` is worth at most, if it is to be left out. `picker` learns if the rest are, too.
    #[inline(always)]
    fn prune_move(
        &self,
        node: &Node,
        picker: &mut Picker,
        m: Move,
        number: i32,
        pivot: Score,
    ) -> Option<Score> {
        let params = self.params();
        if move_pruning::is_late(params, node, number) {
            picker.keep(Quiets::Checks);
        }
        let is_poor = if m.is_noisy() {
            picker.is_at_losing_captures() && move_pruning::see_prunes_noisy(params, node, m)
        } else {
            let depth = move_pruning::margin_depth(params, node, number);
            if !node.threats.is_check(m) {
                let history = self.order.history_score(params, &node.context(), m);
                if let Some(hope) = move_pruning::futility(params, node, depth, history, pivot) {
                    picker.keep(Quiets::Checks);
                    return Some(hope);
                }
                if move_pruning::has_bad_history(params, node, history) {
                    return Some(-Score::INFINITY);
                }
            }
            move_pruning::see_prunes_quiet(params, node, m, depth)
        };
        is_poor.then_some(-Score::INFINITY)
    }

    /// The singular search: what the moves of `node` but `m` achieve against `near`, at half the depth.
    fn singular_search(&mut self, node: &Node, m: Move, near: Score) -> Abortable<Score> {
        let kind = if node.kind == NodeType::Cut { NodeType::Cut } else { NodeType::All };
        let others =
            Node { depth: Depth((node.depth.0 - 1) / 2), excluded: Some(m), kind, ..*node };
        Ok(self.try_moves(&others, near)?.score)
    }
}

/// Searching one move.
impl<R: Rules> Tree<'_, R> {
    /// Does the `planned` move of `node` reach `pivot`?
    #[inline(always)]
    pub fn test_move(
        &mut self,
        node: &Node,
        planned: PlannedMove,
        pivot: Score,
    ) -> Abortable<Score> {
        self.prefetch(node.position, Some(planned.m));
        let mut child = node.position.clone();
        self.play_onto(node.position, planned.m, &mut child);
        self.stack[node.ply()].number = planned.number;
        if planned.number > 1 {
            return Ok(self.test_late_move(node, &child, planned, pivot)?.0);
        }
        Ok(-self.test(&child, pivot.for_opponent(), planned.depth, node.kind.of_first_child())?)
    }

    /// Late-move reductions (LMR): tests a later move, which leads to `child`, at less depth, and again
    /// only if it reaches `pivot` there. Returns its score, and the depth that it has earned.
    #[inline(always)]
    pub fn test_late_move(
        &mut self,
        node: &Node,
        child: &Position,
        planned: PlannedMove,
        pivot: Score,
    ) -> Abortable<(Score, Depth)> {
        let mut depth = planned.depth;
        if self.switches().reductions && node.depth > Depth::ONE {
            let evidence = Evidence {
                history: self.order.history_score(self.params(), &node.context(), planned.m),
                gives_check: child.board.in_check(),
                refuted: self.stack[child.ply].cutoffs,
            };
            let reduced = reductions::lmr(self.params(), node, planned, evidence, pivot);
            self.rules.watch(Event::LateMove { reduction: depth.0 - reduced.0 });
            let kind = if reduced == depth { node.kind.of_later_child() } else { NodeType::Cut };
            let score = -self.test(child, pivot.for_opponent(), reduced, kind)?;
            if score < pivot {
                return Ok((score, depth));
            }
            let most = if self.stack.may_extend(node.ply()) { Depth::MAX } else { depth };
            depth = reductions::research_depth(self.params(), node, planned, score).min(most);
            if depth <= reduced {
                return Ok((score, depth));
            }
        }
        Ok((-self.test(child, pivot.for_opponent(), depth, node.kind.of_later_child())?, depth))
    }
}
