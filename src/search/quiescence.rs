//! Past the horizon: forcing moves only, until the position is quiet enough to evaluate.

use super::node::{Kind, Spot, Verdict};
use super::ordering::{Picker, Quiets};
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
        let eval = self.evaluate(spot);
        if self.stands_clear(spot, eval, bound) {
            return Ok(eval);
        }
        let entry = self.probe(spot);
        if let Some(score) = self.recall(spot, &entry, bound, Depth::HORIZON) {
            return Ok(score);
        }
        self.count_leaf(is_leaf);
        let verdict = if !self.rules.switches().quiescence {
            Verdict { score: eval, best: None }
        } else if spot.board.in_check() {
            self.try_evasions(spot, entry, bound)?
        } else {
            self.try_forcing_moves(spot, &entry, self.standing_score(eval, &entry), bound, is_leaf)?
        };
        if self.stores_past_horizon(is_leaf) {
            self.remember(spot, entry, verdict, bound, Depth::HORIZON);
        }
        Ok(verdict.score)
    }

    /// An evaluation that reaches the bound is not worth a wait for the table's second opinion.
    #[inline]
    fn stands_clear(&self, spot: &Spot, eval: Score, bound: Score) -> bool {
        self.rules.switches().selective && eval >= bound && !spot.board.in_check()
    }

    /// The side to move may take the `standing` score, or make a forcing move.
    #[inline]
    fn try_forcing_moves(
        &mut self,
        spot: &Spot,
        entry: &Entry,
        standing: Score,
        bound: Score,
        is_leaf: bool,
    ) -> Outcome<Verdict> {
        let mut best = standing;
        if best >= bound {
            return Ok(Verdict { score: best, best: None });
        }
        let mut picker = self.forcing_picker(spot, entry, is_leaf);
        while let Some(m) = self.pick_forcing(&mut picker, &spot.board) {
            let score = match self.idle_move(spot, m, standing, bound) {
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
        let node = self.node(spot, entry, None, Depth::HORIZON, Kind::All);
        let mut picker = self.picker(node.table_move);
        let mut best = Score::mated_at(spot.ply);
        while let Some(m) = self.pick(&mut picker, &node) {
            let score = self.test_past_horizon(spot, m, bound)?;
            if score >= bound {
                return Ok(Verdict { score, best: Some(m) });
            }
            best = best.max(score);
            if self.has_escaped(best) {
                picker.keep(Quiets::None);
            }
        }
        Ok(Verdict { score: best, best: None })
    }

    #[inline]
    fn test_past_horizon(&mut self, spot: &Spot, m: Move, bound: Score) -> Outcome<Score> {
        if !m.is_noisy() {
            self.table.prefetch(spot.board.likely_key_after(m));
        }
        let mut child = spot.clone();
        self.play_onto(spot, m, &mut child);
        self.count_past_horizon();
        Ok(-self.quiesce(&child, bound.opposite_bound(), false)?)
    }

    #[inline]
    pub(super) fn count_past_horizon(&mut self) {
        self.counts.quiescence += u64::from(self.rules.switches().count_leaves);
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
    pub(super) fn standing_score(&self, eval: Score, entry: &Entry) -> Score {
        if self.rules.switches().selective { refined(eval, entry) } else { eval }
    }

    /// One evasion shows that this is no mate, and other quiet ones seldom do better.
    #[inline]
    pub(super) fn has_escaped(&self, best: Score) -> bool {
        self.rules.switches().selective && !best.is_loss()
    }

    /// What `m` is worth at most, if it is not to be searched: because it falls short of the bound
    /// even with a margin (delta pruning), loses material, or is illegal.
    #[inline(always)]
    pub(super) fn idle_move(
        &self,
        spot: &Spot,
        m: Move,
        standing: Score,
        bound: Score,
    ) -> Option<Score> {
        let board = &spot.board;
        let gain = exchange_value(m.victim()) + exchange_value(m.promotion());
        let hope = standing + gain * params::quiescence_gain() / 16 + params::quiescence_margin();
        if self.rules.switches().selective && hope < bound && !board.checks_directly(m) {
            return Some(hope);
        }
        (!board.exchange_nets(m, 0) || !board.is_legal(m)).then_some(standing)
    }

    /// Captures, and at the horizon itself quiet checks too: without them a mate in one would be
    /// lost on razoring and on the null move.
    #[inline]
    pub(super) fn forcing_picker(&self, spot: &Spot, entry: &Entry, is_leaf: bool) -> Picker {
        let mut picker = self.picker(spot.board.unpack(entry.best).filter(|m| m.is_noisy()));
        let checks = is_leaf && self.rules.switches().selective && params::quiescence_checks() == 1;
        picker.keep(if checks { Quiets::Checks } else { Quiets::None });
        picker
    }
}
