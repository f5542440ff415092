//! The moves that quiescence leaves out.

use crate::board::{Board, Move, exchange_value};
use crate::score::Score;
use crate::search::params::Params;

/// What the forcing move `m` is worth at most, if it loses material or falls short of `pivot` even
/// with a margin (delta pruning).
///
/// A network has already judged the threats of a position. With it, a check that can't be mate adds
/// nothing to `stand_pat`, and an even exchange adds little.
#[inline(always)]
pub fn futile_score(
    params: &Params,
    board: &Board,
    m: Move,
    stand_pat: Score,
    pivot: Score,
) -> Option<Score> {
    let gain = exchange_value(m.victim()) + exchange_value(m.promotion());
    let hope = stand_pat + gain * params.quiescence_gain / 16 + params.quiescence_margin;
    let hope_if_even = stand_pat + params.trade_margin;
    let must_gain = params.trade_margin > 0 && m.is_noisy() && hope_if_even < pivot;
    if (hope < pivot || must_gain) && !board.checks_directly(m) {
        if hope < pivot {
            return Some(hope);
        }
        return (!board.exchange_nets(m, 1)).then_some(hope_if_even);
    }
    let is_idle_check = params.quiescence_checks < 2 && !m.is_noisy() && board.leaves_a_flight(m);
    (is_idle_check || !board.exchange_nets(m, 0)).then_some(stand_pat)
}
