//! Past the horizon: forcing moves only, until the position is quiet enough to evaluate.

use super::pruning::hedged;
use super::transposition::refined;
use super::{Abortable, NodeResult, NodeType, Position, Tree};
use crate::board::{Board, Move, exchange_value};
use crate::depth::Depth;
use crate::eval::endgame;
use crate::score::Score;
use crate::search::ordering::{Picker, Quiets};
use crate::search::params;
use crate::search::rules::{Rules, Switches};
use crate::table::Entry;

impl<R: Rules> Tree<'_, R> {
    /// [`Tree::test`] at the horizon, where a position `is_leaf`, or beyond it.
    pub(super) fn quiesce(
        &mut self,
        position: &Position,
        pivot: Score,
        is_leaf: bool,
    ) -> Abortable<Score> {
        self.poll()?;
        if let Some(score) = self.answer_by_rules(position, pivot) {
            return Ok(score);
        }
        // In check there is no standing pat, unless the laboratory has turned quiescence off.
        let may_stand_pat = !position.board.in_check() || !self.switches().quiescence;
        let eval = may_stand_pat.then(|| self.evaluate_near(position, pivot, Depth::HORIZON));
        if let Some(eval) = eval.filter(|&eval| self.stands_pat_at_once(position, eval, pivot)) {
            let hedges = self.switches().network && !pivot.is_decisive();
            return Ok(if hedges {
                hedged(eval, pivot, params::network_stand_pat_trust())
            } else {
                eval
            });
        }
        let entry = self.probe(position);
        if let Some(score) = self.table_cutoff(position, &entry, pivot, Depth::HORIZON) {
            return Ok(score);
        }
        self.count_leaf(is_leaf);
        let result = match eval {
            None => self.try_evasions(position, entry, pivot)?,
            Some(score) if !self.switches().quiescence => NodeResult { score, best: None },
            Some(eval) => {
                let stand_pat = self.stand_pat(eval, &entry);
                self.try_forcing_moves(position, &entry, stand_pat, pivot, is_leaf)?
            }
        };
        if self.stores_past_horizon(is_leaf) {
            self.store(position, entry, result, pivot, Depth::HORIZON);
        }
        Ok(result.score)
    }

    /// An evaluation that reaches the pivot is not worth a wait for the table's second opinion.
    #[inline]
    fn stands_pat_at_once(&self, position: &Position, eval: Score, pivot: Score) -> bool {
        self.switches().selective && eval >= pivot && !position.board.in_check()
    }

    /// The side to move may stand pat, which is to take the score `stand_pat`, or make a forcing move.
    #[inline]
    fn try_forcing_moves(
        &mut self,
        position: &Position,
        entry: &Entry,
        stand_pat: Score,
        pivot: Score,
        is_leaf: bool,
    ) -> Abortable<NodeResult> {
        let mut best = stand_pat;
        if best >= pivot {
            return Ok(NodeResult { score: best, best: None });
        }
        let mut picker = self.forcing_picker(position, entry, is_leaf);
        while let Some(m) = self.next_forcing_move(&mut picker, position) {
            let score = match self.prune_forcing_move(position, m, stand_pat, pivot) {
                Some(at_most) => at_most,
                None => self.test_past_horizon(position, m, pivot)?,
            };
            if score >= pivot {
                return Ok(NodeResult { score, best: Some(m) });
            }
            best = best.max(score);
        }
        Ok(NodeResult { score: best, best: None })
    }

    /// In check there is no standing pat, and a mate must be seen.
    fn try_evasions(
        &mut self,
        position: &Position,
        entry: Entry,
        pivot: Score,
    ) -> Abortable<NodeResult> {
        let node = self.bare_node(position, entry, None, Depth::HORIZON, NodeType::All);
        let mut picker = self.picker(node.table_move);
        let mut best = Score::mated_at(position.ply);
        while let Some(m) = self.next_move(&mut picker, &node) {
            let score = self.test_past_horizon(position, m, pivot)?;
            if score >= pivot {
                return Ok(NodeResult { score, best: Some(m) });
            }
            best = best.max(score);
            if self.has_escaped(position, best) {
                picker.keep(Quiets::None);
            }
        }
        Ok(NodeResult { score: best, best: None })
    }

    #[inline]
    fn test_past_horizon(
        &mut self,
        position: &Position,
        m: Move,
        pivot: Score,
    ) -> Abortable<Score> {
        self.prefetch(position, Some(m));
        let mut child = position.clone();
        self.play_onto(position, m, &mut child);
        self.count_past_horizon();
        Ok(-self.quiesce(&child, pivot.for_opponent(), false)?)
    }

    #[inline]
    pub fn count_past_horizon(&mut self) {
        self.counts.quiescence += u64::from(self.switches().count_leaves);
    }

    #[inline]
    pub fn count_leaf(&mut self, is_leaf: bool) {
        self.counts.leaves += u64::from(is_leaf && self.switches().count_leaves);
    }

    #[inline]
    pub fn stores_past_horizon(&self, is_leaf: bool) -> bool {
        let switches = self.switches();
        if is_leaf { switches.store_leaves } else { switches.store_quiescence }
    }

    #[inline]
    pub fn stand_pat(&self, eval: Score, entry: &Entry) -> Score {
        if self.switches().selective { refined(eval, entry) } else { eval }
    }

    /// One evasion shows that this is no mate, and other quiet ones seldom do better. In a small
    /// ending they often do, since the draw may depend on the one right square for the king.
    #[inline]
    pub fn has_escaped(&self, position: &Position, best: Score) -> bool {
        self.switches().selective && !best.is_loss() && !endgame::needs_precision(&position.board)
    }

    /// What `m` is worth at most, if it is not to be searched, because it is futile or illegal.
    #[inline(always)]
    pub fn prune_forcing_move(
        &self,
        position: &Position,
        m: Move,
        stand_pat: Score,
        pivot: Score,
    ) -> Option<Score> {
        futile_score(self.switches(), &position.board, m, stand_pat, pivot)
            .or_else(|| (!position.board.is_legal(m)).then_some(stand_pat))
    }

    /// Captures, and at the horizon itself quiet checks too: without them a mate in one would be
    /// lost on razoring and on the null move.
    #[inline]
    pub fn forcing_picker(&self, position: &Position, entry: &Entry, is_leaf: bool) -> Picker<R> {
        let mut picker = self.picker(position.board.unpack(entry.best).filter(|m| m.is_noisy()));
        let checks = is_leaf && self.switches().selective;
        picker.keep(if checks { Quiets::Checks } else { Quiets::None });
        picker
    }

    #[inline(always)]
    pub fn next_forcing_move(
        &mut self,
        picker: &mut Picker<R>,
        position: &Position,
    ) -> Option<Move> {
        picker.next_forcing(self.order(), &position.board)
    }
}

/// What the forcing move `m` is worth at most, if it loses material or falls short of `pivot` even
/// with a margin (delta pruning).
///
/// The network has already judged the threats of a position. With it, a check that can't be mate
/// adds nothing to `stand_pat`, and an even exchange adds little.
#[inline(always)]
fn futile_score(
    switches: &Switches,
    board: &Board,
    m: Move,
    stand_pat: Score,
    pivot: Score,
) -> Option<Score> {
    let gain = exchange_value(m.victim()) + exchange_value(m.promotion());
    let hope = stand_pat + gain * params::quiescence_gain() / 16 + params::quiescence_margin();
    let hope_if_even = stand_pat + params::network_trade_margin();
    let falls_short = switches.selective && hope < pivot;
    let must_gain = switches.network && m.is_noisy() && hope_if_even < pivot;
    if (falls_short || must_gain) && !board.checks_directly(m) {
        if falls_short {
            return Some(hope);
        }
        return (!board.exchange_nets(m, 1)).then_some(hope_if_even);
    }
    let is_idle_check = switches.network && !m.is_noisy() && board.leaves_a_flight(m);
    (is_idle_check || !board.exchange_nets(m, 0)).then_some(stand_pat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::game;

    /// Whether the move is left out, when standing pat falls short of the pivot by `deficit`.
    fn is_idle(fen: &str, m: &str, deficit: i32) -> bool {
        let game = game(fen, "");
        let m = game.board().parse_uci(m).unwrap();
        let switches = Switches { network: true, ..Switches::PLAYING };
        futile_score(&switches, game.board(), m, Score(0), Score(deficit)).is_some()
    }

    #[test]
    fn a_quiet_check_is_kept_only_if_the_king_has_no_flight() {
        assert!(!is_idle("6k1/5ppp/8/8/8/8/8/R3K3 w - - 0 1", "a1a8", 500));
        assert!(is_idle("6k1/5pp1/7p/8/8/8/8/R3K3 w - - 0 1", "a1a8", 1));
    }

    #[test]
    fn an_even_exchange_is_kept_only_near_the_bound() {
        let defended = "6k1/8/2p5/3n4/8/2N5/8/4K3 w - - 0 1";
        assert!(is_idle(defended, "c3d5", 400) && !is_idle(defended, "c3d5", 10));
        assert!(!is_idle("6k1/8/8/3n4/8/2N5/8/4K3 w - - 0 1", "c3d5", 400));
    }
}
