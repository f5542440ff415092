//! What a searched node teaches the killers, the history and the corrections.

use arrayvec::ArrayVec;

use super::history::{History, Step};
use super::node::{Kind, Node, Verdict};
use super::rules::Rules;
use super::{Searcher, params};
use crate::board::Move;
use crate::score::Score;

/// The first moves of a node that fell short.
pub type Failures = ArrayVec<Move, 24>;

impl<R: Rules> Searcher<'_, R> {
    /// How well `m` has done in positions like this one.
    #[inline(always)]
    pub(super) fn reputation(&self, node: &Node, m: Move) -> i32 {
        if m.is_noisy() {
            self.memory.history.of_noisy(node.board().turn(), m)
        } else {
            self.memory.history.of_quiets(&self.context(node)).of(m)
        }
    }

    /// Rewards the move that cut off, at the cost of those tried before it.
    pub(super) fn learn_cutoff(&mut self, node: &Node, best: Move, failures: &Failures) {
        let (context, bonus) = (self.context(node), History::bonus(node.depth));
        if !best.is_noisy() && self.rules.switches().killers {
            self.frame_mut(node.ply()).killer = best.packed();
        }
        self.frame_mut(node.ply()).cutoffs += 1;
        self.memory.history.update(&context, best, bonus);
        // A capture that cuts off says nothing against the quiet moves before it.
        for &m in failures.iter().filter(|m| m.is_noisy() || !best.is_noisy()) {
            self.memory.history.update(&context, m, -bonus * params::history_penalty() / 16);
        }
    }

    /// No move reached the bound, so the quiet move that led here was a good one.
    pub(super) fn learn_fail_low(&mut self, node: &Node) {
        let Some(parent) = node.ply().checked_sub(1) else { return };
        let frame = self.frame(parent);
        if frame.was_quiet && frame.step != Step::NONE && node.kind != Kind::All {
            let (earlier, step) = (self.earlier(parent), frame.step);
            self.memory.history.update_continuations(earlier, step, History::bonus(node.depth));
        }
    }

    /// Corrects the evaluation where the verdict proves it wrong, and no capture is the reason.
    pub(super) fn learn_error(&mut self, node: &Node, verdict: Verdict, bound: Score) {
        let Some(eval) = node.eval.filter(|_| self.rules.switches().selective) else {
            return;
        };
        let proved =
            if verdict.score >= bound { verdict.score > eval } else { verdict.score < eval };
        if proved && !verdict.score.is_decisive() && !verdict.best.is_some_and(Move::is_noisy) {
            let earlier = self.earlier(node.ply());
            self.memory.corrections.update(node.board(), earlier, verdict.score - eval, node.depth);
        }
    }
}
