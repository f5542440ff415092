//! One pass of MTD(f): the zero-window test of the root, unrolled.

use super::Driver;
use super::report::{Pass, Report};
use crate::score::{BoundType, Bounds, Score};
use crate::search::mtdf::{Pivot, Pivots};
use crate::search::rules::{Event, Question, RootSearch, Rules};
use crate::search::tree::{Abort, Abortable, Node, NodeType, PlannedMove, Tree};

impl<'a, R: Rules> Driver<'a, R> {
    /// Do the root moves from `first` on reach the `asked` pivot? The answer is reported, with the bounds
    /// that were known `before`. It may come from another thread, even in mid-pass.
    pub(super) fn pass(
        &mut self,
        first: usize,
        pivots: &Pivots,
        asked: Pivot,
        before: Bounds,
    ) -> Abortable<Score> {
        let pivot = asked.score;
        let (depth, supervisor, start) = (self.depth, self.supervisor, self.tree.nodes());
        // Another thread may not know of a mate that this one has proved. And an iteration that is
        // done again must not be answered by the bounds that it has just shared.
        let is_shared =
            first == 0 && !self.moves.best().has_proved_mate() && !self.tree.walks_expected_line;
        let result = loop {
            if is_shared && let Some(result) = self.take_shared_answer(pivot) {
                break result;
            }
            supervisor.open_pivot.set(is_shared.then_some(pivot));
            let outcome = self.test_root(first, asked);
            supervisor.open_pivot.set(None);
            if outcome != Err(Abort::Answered) {
                break outcome?;
            }
        };
        if is_shared {
            supervisor.shared.publish(depth, pivot, result, self.moves.best().m.packed());
        }
        let (nodes, thread) = (self.tree.nodes() - start, supervisor.thread);
        let best = (result >= pivot).then(|| self.moves.all()[first].m);
        let (guess, tolerance) = (pivots.guess, pivots.tolerance(before));
        let pass = Pass { depth, pivot: asked, result, best, before, guess, tolerance, nodes };
        let Bounds { lower, upper } = pass.bounds();
        log::debug!(
            "thread {thread} depth {depth} pivot {pivot} result {result} bounds {lower} {upper} nodes {nodes}"
        );
        (supervisor.listener)(Report::Pass(pass));
        if first == 0 {
            self.announce(BoundType::of_test(result, pivot), result);
        }
        Ok(result)
    }

    /// Tests the candidates for the place `first` until one reaches the pivot, and takes that place.
    fn test_root(&mut self, first: usize, asked: Pivot) -> Abortable<Score> {
        let pivot = asked.score;
        let (root, depth, start) = (self.root.clone(), self.depth, self.tree.nodes());
        let node = Node { pivot, ..self.tree.main_node(&root, depth, NodeType::Expected) };
        let mut best = -Score::INFINITY;
        for (index, number) in self.moves.candidates(first).zip(1..) {
            let score = self.test_root_move(&node, index, number)?;
            best = best.max(score);
            if score >= pivot {
                self.moves.promote(index, first, score, depth);
                break;
            }
        }
        // The root is no node of the tree, so it has to ask for the draw of a desperado itself.
        if best < pivot
            && pivot <= Score::DRAW
            && let Some(check) = self.tree.desperado_check(&node, Score::DRAW)?
            && let Some(index) = self.moves.index_of(check.packed())
            && self.moves.candidates(first).contains(&index)
        {
            self.moves.promote(index, first, Score::DRAW, depth);
            best = Score::DRAW;
        }
        self.moves.sort_after(first);
        self.note_root_search(Question::Pivot(asked), BoundType::of_test(best, pivot), best, start);
        Ok(best)
    }

    /// The result of a pass at `pivot`, if some thread has found it. Its move takes the lead.
    fn take_shared_answer(&mut self, pivot: Score) -> Option<Score> {
        let (result, best) = self.supervisor.shared.answer(self.depth, pivot)?;
        if let Some(index) = best.and_then(|best| self.moves.index_of(best)) {
            self.moves.promote(index, 0, result, self.depth);
        }
        Some(result)
    }

    /// Does the root move at `index`, as the `number`th move of `node`, reach its pivot?
    pub fn test_root_move(&mut self, node: &Node, index: usize, number: i32) -> Abortable<Score> {
        self.search_root_move(node, index, number, |tree, planned| tree.test_move(node, planned))
    }

    /// The score that `search` finds for such a move, kept within the mates that have been proved
    /// for it. The nodes spent are put down to that move. No root move is extended or left out.
    pub(super) fn search_root_move(
        &mut self,
        node: &Node,
        index: usize,
        number: i32,
        search: impl FnOnce(&mut Tree<'a, R>, PlannedMove) -> Abortable<Score>,
    ) -> Abortable<Score> {
        let (m, before) = (self.moves.all()[index].m, self.tree.nodes());
        self.supervisor.report_current_move(m, index + 1);
        let planned = PlannedMove { m, number, depth: node.depth - 1, to_beat: -Score::INFINITY };
        let result = search(&mut self.tree, planned);
        self.moves.0[index].nodes += self.tree.nodes() - before;
        Ok(self.moves.all()[index].within_proof(result?))
    }

    /// Tells whoever watches of a search of the root that began at the node count `start`.
    pub fn note_root_search(
        &self,
        question: Question,
        bound_type: BoundType,
        score: Score,
        start: u64,
    ) {
        let (depth, nodes) = (self.depth, self.tree.nodes() - start);
        let best = (bound_type != BoundType::Upper).then(|| self.moves.best().m);
        let search = RootSearch { depth, question, bound_type, score, best, nodes };
        self.tree.rules.watch(Event::RootSearched(search));
    }
}
