//! The moves that quiescence leaves out.

use crate::board::{Board, Move, see_value};
use crate::score::Score;
use crate::search::params::Params;

/// What the forcing move `m` is worth at most, if it is not worth a search, when `tried` moves have
/// had one.
#[inline(always)]
pub fn futile_score(
    params: &Params,
    board: &Board,
    m: Move,
    tried: i32,
    stand_pat: Score,
    pivot: Score,
) -> Option<Score> {
    // Delta pruning: the victim, with a margin, does not make up the deficit.
    let gain = see_value(m.victim()) + see_value(m.promotion());
    let hope = stand_pat + gain * params.delta_gain / 16 + params.delta_margin;
    // The biggest victims come first, so if those fail the rest will.
    let is_late = tried >= params.quiescence_moves;
    if (hope < pivot || is_late) && !board.checks_directly(m) {
        return Some(if is_late { stand_pat } else { hope });
    }
    let is_sound = if m.is_noisy() {
        board.see_ge(m, needed_see(params, stand_pat, pivot))
    } else {
        // A network has already judged the threats, so with it only a possible mate adds anything.
        (params.quiescence_checks == 2 || !board.leaves_a_flight(m)) && board.see_ge(m, 0)
    };
    (!is_sound).then_some(stand_pat)
}

/// What a capture has to net: the further `stand_pat` is from the pivot, the less an even exchange
/// can help. A capture that wins a piece is always tried, since it may decide the game.
#[inline(always)]
fn needed_see(params: &Params, stand_pat: Score, pivot: Score) -> i32 {
    let needed = params.quiescence_exchange_base
        + (pivot - stand_pat) * params.quiescence_exchange_deficit / 64;
    needed.min(see_value(Some(shakmaty::Role::Knight)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;

    /// Whether `m` is left out after `tried` moves, when standing pat falls short by `deficit`.
    fn is_left_out(params: &Params, fen: &str, m: &str, tried: i32, deficit: i32) -> bool {
        let board = board(fen);
        futile_score(params, &board, board.parse_uci(m).unwrap(), tried, Score(0), Score(deficit))
            .is_some()
    }

    #[test]
    fn with_the_network_a_quiet_check_is_kept_only_if_the_king_has_no_flight() {
        let (mate, flight) = ("6k1/5ppp/8/8/8/8/8/R3K3 w - -", "6k1/5pp1/7p/8/8/8/8/R3K3 w - -");
        assert!(!is_left_out(&Params::NETWORK, mate, "a1a8", 9, 5000));
        assert!(is_left_out(&Params::NETWORK, flight, "a1a8", 0, 1));
        assert!(!is_left_out(&Params::PST, flight, "a1a8", 0, 1));
    }

    #[test]
    fn a_capture_is_kept_if_it_is_early_and_can_make_up_the_deficit() {
        let (guarded, loose) = ("6k1/8/2p5/3n4/8/2N5/8/4K3 w - -", "6k1/8/8/3n4/8/2N5/8/4K3 w - -");
        let left_out =
            |fen, tried, deficit| is_left_out(&Params::NETWORK, fen, "c3d5", tried, deficit);
        assert!(left_out(guarded, 0, 600) && !left_out(guarded, 0, 10));
        assert!(left_out(loose, 9, 600) && !left_out(loose, 0, 600));
        assert!(is_left_out(&Params::PST, loose, "c3d5", 0, 900));
    }
}
