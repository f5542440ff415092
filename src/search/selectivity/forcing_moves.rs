//! The moves that quiescence leaves out.

use shakmaty::Role;

use crate::board::{Board, Move, see_value};
use crate::search::params::Params;

/// Whether the forcing move `m` is not worth a search, when `tried` moves have had one and standing
/// pat falls short of the pivot by `deficit`.
#[inline(always)]
pub fn is_futile(params: &Params, board: &Board, m: Move, tried: i32, deficit: i32) -> bool {
    // A quiet check is only tried if it could be mate.
    if !m.is_noisy() {
        return board.leaves_a_flight(m) || !board.see_ge(m, 0);
    }
    // The biggest victims come first, so if those fail the rest will.
    if tried >= params.quiescence_moves && !board.checks_directly(m) {
        return true;
    }
    // SEE pruning: the greater the deficit, the less an even exchange can help. A capture that wins
    // a piece is always tried, since it may decide the game.
    let needed = params.quiescence_see_base + deficit * params.quiescence_see_deficit / 64;
    !board.see_ge(m, needed.min(see_value(Some(Role::Knight))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;

    fn is_left_out(fen: &str, m: &str, tried: i32, deficit: i32) -> bool {
        let params = Params { quiescence_moves: 2, quiescence_see_deficit: 16, ..Params::ZERO };
        is_futile(&params, &board(fen), board(fen).parse_uci(m).unwrap(), tried, deficit)
    }

    #[test]
    fn a_quiet_check_is_kept_only_if_the_king_has_no_flight() {
        assert!(!is_left_out("6k1/5ppp/8/8/8/8/8/R3K3 w - -", "a1a8", 9, 5000));
        assert!(is_left_out("6k1/5pp1/7p/8/8/8/8/R3K3 w - -", "a1a8", 0, 1));
    }

    #[test]
    fn a_capture_is_kept_if_it_is_early_and_wins_enough() {
        let (guarded, loose) = ("6k1/8/2p5/3n4/8/2N5/8/4K3 w - -", "6k1/8/8/3n4/8/2N5/8/4K3 w - -");
        assert!(is_left_out(guarded, "c3d5", 0, 4) && !is_left_out(guarded, "c3d5", 0, 3));
        assert!(is_left_out(loose, "c3d5", 2, 1) && !is_left_out(loose, "c3d5", 1, 5000));
    }
}
