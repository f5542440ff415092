//! Past the horizon: captures only, until the position is quiet enough to evaluate.

use super::node::{Kind, Spot, Verdict};
use super::recall::refined;
use super::rules::Rules;
use super::{Outcome, Searcher, params};
use crate::board::{Move, exchange_value};
use crate::depth::Depth;
use crate::score::Score;
use crate::table::Entry;

impl<R: Rules> Searcher<'_, R> {
    /// [`Searcher::test`] at the horizon.
    #[inline]
    pub(super) fn leaf(&mut self, spot: &Spot, bound: Score) -> Outcome<Score> {
        self.quiesce(spot, bound, true)
    }

    fn quiesce(&mut self, spot: &Spot, bound: Score, is_leaf: bool) -> Outcome<Score> {
        self.poll()?;
        if let Some(score) = self.settled(spot, bound) {
            return Ok(score);
        }
        let entry = self.probe(spot);
        if let Some(score) = self.recall(spot, &entry, bound, Depth::HORIZON) {
            return Ok(score);
        }
        self.count_leaf(is_leaf);
        let verdict = if !self.rules.switches().quiescence {
            Verdict { score: self.evaluate(spot), best: None }
        } else if spot.board.in_check() {
            self.try_evasions(spot, entry, bound)?
        } else {
            self.try_captures(spot, &entry, bound)?
        };
        if self.stores_past_horizon(is_leaf) {
            self.remember(spot, entry, verdict, bound, Depth::HORIZON);
        }
        Ok(verdict.score)
    }

    /// The side to move may stand on its evaluation, or make a capture that loses no material.
    #[inline]
    fn try_captures(&mut self, spot: &Spot, entry: &Entry, bound: Score) -> Outcome<Verdict> {
        let standing = self.standing_score(spot, entry);
        let mut best = standing;
        if best >= bound {
            return Ok(Verdict { score: best, best: None });
        }
        let mut picker = self.picker(capture_from_table(spot, entry));
        while let Some(m) = self.pick_noisy(&mut picker, &spot.board, 0) {
            let score = match self.hopeless_capture(spot, m, standing, bound) {
                Some(at_most) => at_most,
                None => self.test_past_horizon(spot, m, bound)?,
            };
            if score >= bound {
                return Ok(Verdict { score, best: Some(m) });
            }
            best = best.max(score);
        }
        Ok(Verdict { score: best, best: None })
    }

    /// In check there is no standing still, and a mate must be seen.
    fn try_evasions(&mut self, spot: &Spot, entry: Entry, bound: Score) -> Outcome<Verdict> {
        let node = self.node(spot, entry, Depth::HORIZON, Kind::All);
        let mut picker = self.picker(node.table_move);
        let mut best = Score::mated_at(spot.ply);
        while let Some(m) = self.pick(&mut picker, &node) {
            let score = self.test_past_horizon(spot, m, bound)?;
            if score >= bound {
                return Ok(Verdict { score, best: Some(m) });
            }
            best = best.max(score);
            if self.has_escaped(best) {
                picker.skip_quiets();
            }
        }
        Ok(Verdict { score: best, best: None })
    }

    #[inline]
    fn test_past_horizon(&mut self, spot: &Spot, m: Move, bound: Score) -> Outcome<Score> {
        let child = self.play_past_horizon(spot, m);
        Ok(-self.quiesce(&child, bound.opposite_bound(), false)?)
    }

    #[inline]
    pub(super) fn play_past_horizon(&mut self, spot: &Spot, m: Move) -> Spot {
        self.counts.quiescence += u64::from(self.rules.switches().count_leaves);
        self.play(spot, m)
    }

    #[inline]
    pub(super) fn count_leaf(&mut self, is_leaf: bool) {
        self.counts.leaves += u64::from(is_leaf && self.rules.switches().count_leaves);
    }

    #[inline]
    pub(super) fn stores_past_horizon(&self, is_leaf: bool) -> bool {
        let switches = self.rules.switches();
        if is_leaf { switches.store_leaves } else { switches.store_quiescence }
    }

    #[inline]
    pub(super) fn standing_score(&self, spot: &Spot, entry: &Entry) -> Score {
        let eval = self.evaluate(spot);
        if self.rules.switches().selective { refined(eval, entry) } else { eval }
    }

    /// One evasion shows that this is no mate, and other quiet ones seldom do better.
    #[inline]
    pub(super) fn has_escaped(&self, best: Score) -> bool {
        self.rules.switches().selective && !best.is_loss()
    }

    /// Delta pruning: a capture that falls short even with a margin is worth at most that.
    #[inline]
    pub(super) fn hopeless_capture(
        &self,
        spot: &Spot,
        m: Move,
        standing: Score,
        bound: Score,
    ) -> Option<Score> {
        let gain = exchange_value(m.victim()) + exchange_value(m.promotion());
        let hope = standing + gain * 5 / 4 + params::quiescence_margin();
        let hopeless =
            self.rules.switches().selective && hope < bound && !spot.board.checks_directly(m);
        hopeless.then_some(hope)
    }
}

/// The table's move, if quiescence would have tried it anyway.
#[inline]
pub fn capture_from_table(spot: &Spot, entry: &Entry) -> Option<Move> {
    spot.board.unpack(entry.best).filter(|&m| m.is_noisy() && spot.board.exchange_nets(m, 0))
}
