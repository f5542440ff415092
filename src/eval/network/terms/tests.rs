use proptest::prelude::*;

use super::*;
use crate::board::testing::{any_board, board, seeded};

fn counts(pieces: &Board, turn: Color) -> Vec<usize> {
    let mut counts = vec![0; TERMS];
    each_term(pieces, turn, |term, times| counts[term] += times);
    counts
}

/// The terms of White, who is to move.
fn of_white(pieces: &str) -> Vec<usize> {
    counts(board(&format!("{pieces} w - -")).pieces(), Color::White)
}

#[test]
fn a_pawn_fork_is_a_double_threat() {
    let counts = of_white("7k/8/8/2n1r3/3P4/8/8/K7");
    // The knight and the rook are each attacked by a pawn, and the rook defends the knight.
    assert_eq!(counts[THREATS..DOUBLE_THREAT], [0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0]);
    assert_eq!([counts[DOUBLE_THREAT], counts[LOOSE_PIECES]], [1, 1]);
}

#[test]
fn mobility_leaves_out_own_pieces_and_squares_that_pawns_guard() {
    // The knight has b3 and c2. Its king stands on one, and a pawn may guard the other.
    assert_eq!(of_white("7k/8/8/p7/8/8/2K5/N7")[MOBILITY[0] + 1], 1);
    assert_eq!(of_white("7k/8/8/8/p7/8/2K5/N7")[MOBILITY[0]], 1);
}

#[test]
fn pins_and_safe_checks_are_seen() {
    let pinned = of_white("4k3/4n3/8/8/8/8/8/K3R3");
    assert_eq!(pinned[PINS..][..2], [0, 1]);
    assert_eq!(of_white("6k1/5ppp/8/8/8/8/8/K3R3")[SAFE_CHECKS..][..4], [0, 0, 1, 0]);
    assert_eq!(of_white("r5k1/5ppp/8/8/8/8/8/1K2R3")[SAFE_CHECKS..][..4], [0, 0, 0, 0]);
}

#[test]
fn a_pawn_is_passed_if_no_enemy_pawn_can_stop_it() {
    // The pawn on a6 is passed and blocked. The one on g4 has yet to pass the one on h6.
    let counts = of_white("8/k7/P6p/8/6P1/8/8/K7");
    let passers = &counts[PASSERS..SIDE_TERMS];
    assert_eq!((passers[4 * 4 + 2], passers.iter().sum::<usize>()), (1, 1));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_terms_are_the_same_for_either_colour_and_either_wing(board in any_board()) {
        let (mut pieces, turn) = (board.pieces().clone(), board.turn());
        let expected = counts(&pieces, turn);
        pieces.flip_horizontal();
        prop_assert_eq!(&counts(&pieces, turn), &expected);
        pieces.mirror();
        prop_assert_eq!(&counts(&pieces, !turn), &expected);
    }
}
