//! The zero-window test with memory: the only search that MTD(f) needs.

use super::fate::Fate;
use super::learning::Failures;
use super::node::{Kind, Node, Spot, Verdict, final_score};
use super::rules::Rules;
use super::{Outcome, Searcher};
use crate::board::{Move, PackedMove, Threats};
use crate::depth::{Depth, MAX_PLY};
use crate::score::Score;
use crate::table::Entry;

impl<R: Rules> Searcher<'_, R> {
    /// Is the value of `spot`, searched to `depth`, at least `bound`?
    ///
    /// A result below `bound` is an upper bound: the value is at most that. A result at or above
    /// `bound` is a lower bound: the value is at least that. With exact rules these are proofs
    /// about the minimax value. With pruning they are good evidence, except that a mate is never
    /// claimed without proof.
    pub(super) fn test(
        &mut self,
        spot: &Spot,
        bound: Score,
        depth: Depth,
        kind: Kind,
    ) -> Outcome<Score> {
        if depth <= Depth::HORIZON {
            return self.leaf(spot, bound);
        }
        self.poll()?;
        if let Some(score) = self.settled(spot, bound) {
            return Ok(score);
        }
        // These come first, to fill the wait for the table's memory.
        let (eval, threats) = (self.static_eval(spot), spot.board.threats());
        let entry = self.probe(spot);
        if let Some(score) = self.recall(spot, &entry, bound, depth) {
            return Ok(score);
        }
        if let Some(score) = self.tablebase_bound(spot, bound) {
            return Ok(score);
        }

        let mut node = self.node(spot, entry, eval, depth, kind);
        node.threats = threats;
        if let Some(score) = self.prune_node(&node, bound)? {
            return Ok(score);
        }
        node.depth = node.depth - self.iterative_reduction(&node);
        let verdict = self.try_moves(&node, bound)?;
        self.learn_error(&node, verdict, bound);
        self.remember(spot, node.entry, verdict, bound, depth);
        Ok(verdict.score)
    }

    /// Tries the moves of `node` until one reaches `bound`.
    pub(super) fn try_moves(&mut self, node: &Node, bound: Score) -> Outcome<Verdict> {
        let mut picker = self.picker(node.table_move);
        let mut failures = Failures::new();
        let (mut best, mut number) = (-Score::INFINITY, 0);
        while let Some(m) = self.pick(&mut picker, node) {
            if Some(m) == node.excluded {
                continue;
            }
            number += 1;
            self.table.prefetch(node.board().likely_key_after(m));
            let depth = match self.fate(node, &mut picker, m, number, bound, best)? {
                Fate::Search(depth) => depth,
                Fate::Skip(at_most) => {
                    best = best.max(at_most);
                    continue;
                }
                Fate::Cutoff(score) => return Ok(Verdict { score, best: None }),
            };
            let score = self.test_move(node, m, number, bound, depth)?;
            if score >= bound {
                self.learn_cutoff(node, m, &failures);
                return Ok(Verdict { score, best: Some(m) });
            }
            best = best.max(score);
            failures.try_push(m).ok();
        }
        match (number, node.excluded) {
            (0, None) => best = final_score(node.spot),
            (0, Some(_)) => best = bound - 1,
            (_, None) => self.learn_fail_low(node),
            _ => {}
        }
        Ok(Verdict { score: best, best: None })
    }

    /// Does `m`, the `number`th move of `node`, reach `bound` with `depth` left after it?
    #[inline]
    pub(super) fn test_move(
        &mut self,
        node: &Node,
        m: Move,
        number: i32,
        bound: Score,
        depth: Depth,
    ) -> Outcome<Score> {
        let mut child = node.spot.clone();
        self.play_onto(node.spot, m, &mut child);
        if number == 1 {
            return self.test_reply(&child, bound, depth, node.kind.of_first_child());
        }
        self.scout(node, &child, m, number, bound, depth)
    }

    /// Tests a later move at reduced depth, and in full only if it reaches `bound` there.
    #[inline]
    pub(super) fn scout(
        &mut self,
        node: &Node,
        child: &Spot,
        m: Move,
        number: i32,
        bound: Score,
        depth: Depth,
    ) -> Outcome<Score> {
        let reduced = (depth - self.reduction(node, child, m, number)).max(Depth::ONE);
        if reduced < depth {
            let score = self.test_reply(child, bound, reduced, Kind::Cut)?;
            if score < bound {
                return Ok(score);
            }
        }
        self.test_reply(child, bound, depth, node.kind.of_later_child())
    }

    /// [`Searcher::test`] of `child`, with the bound and the result as its parent sees them.
    #[inline(always)]
    pub(super) fn test_reply(
        &mut self,
        child: &Spot,
        bound: Score,
        depth: Depth,
        kind: Kind,
    ) -> Outcome<Score> {
        Ok(-self.test(child, bound.opposite_bound(), depth, kind)?)
    }

    /// The answer, if the rules of chess give it without a search.
    #[inline(always)]
    pub(super) fn settled(&self, spot: &Spot, bound: Score) -> Option<Score> {
        if let Some(score) = self.ended(spot) {
            return Some(score);
        }
        // Nothing is better than mating with this move, or worse than being mated now.
        let (worst, best) = (Score::mated_at(spot.ply), Score::mate_at(spot.ply + 1));
        if bound <= worst || bound > best {
            return Some(bound.clamp(worst, best));
        }
        let draw_suffices = bound <= Score::DRAW && self.rules.switches().selective;
        (draw_suffices && self.trail.can_repeat(&spot.board, spot.ply)).then_some(Score::DRAW)
    }

    /// The value, if the game is drawn here or the line can grow no longer.
    #[inline(always)]
    pub(super) fn ended(&self, spot: &Spot) -> Option<Score> {
        let board = &spot.board;
        let by_path = || board.is_fifty_move_draw() || self.trail.repeats(board, spot.ply);
        if board.is_insufficient_material() || self.rules.switches().selective && by_path() {
            return Some(Score::DRAW);
        }
        (spot.ply >= MAX_PLY).then(|| self.evaluate(spot))
    }

    #[inline(always)]
    pub(super) fn node<'s>(
        &mut self,
        spot: &'s Spot,
        entry: Entry,
        eval: Option<Score>,
        depth: Depth,
        kind: Kind,
    ) -> Node<'s> {
        let before = |plies| self.frame(spot.ply.checked_sub(plies)?).eval;
        let improving = eval.is_some() && eval > before(2).or_else(|| before(4));
        self.frame_mut(spot.ply).eval = eval;
        self.frame_mut(spot.ply + 1).killer = PackedMove::NONE;
        self.frame_mut(spot.ply + 2).cutoffs = 0;
        let table_move = spot.board.unpack(entry.best);
        Node {
            spot,
            depth,
            kind,
            entry,
            table_move,
            eval,
            improving,
            excluded: None,
            threats: Threats::default(),
        }
    }
}
