use proptest::prelude::*;

use super::fen::FenError;
use super::testing::{any_board, board, game, seeded};
use super::*;

fn sorted(mut moves: Vec<Move>) -> Vec<Move> {
    moves.sort_by_key(|m| m.packed().0);
    moves
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_stages_yield_shakmatys_moves(board in any_board()) {
        let mut staged = Vec::new();
        board.each_noisy_move(|m| { assert!(m.is_noisy()); staged.push(m) });
        board.each_quiet_move(|m| { assert!(!m.is_noisy()); staged.push(m) });
        staged.retain(|&m| board.is_legal(m));
        prop_assert_eq!(sorted(staged), sorted(board.legal_moves()));
    }

    #[test]
    fn only_legal_moves_come_out_of_sixteen_bits(board in any_board()) {
        let unpacked = (0..=u16::MAX).filter_map(|bits| board.unpack(PackedMove(bits)));
        let legal: Vec<Move> = unpacked.filter(|&m| board.is_legal(m)).collect();
        prop_assert_eq!(legal, sorted(board.legal_moves()));
    }

    #[test]
    fn incremental_state_equals_fresh_state(board in any_board()) {
        for next in board.legal_moves().into_iter().map(|m| board.play(m)) {
            let fresh = Board::new(next.position.clone(), true);
            prop_assert_eq!(next.keys, fresh.keys);
            prop_assert_eq!(next.roles, fresh.roles);
            prop_assert_eq!(next.checkers, fresh.checkers);
        }
    }

    #[test]
    fn every_check_that_traps_the_king_is_a_possible_mate(board in any_board()) {
        let after = board.legal_moves().into_iter().map(|m| board.play(m));
        for board in after.chain([board.clone()]) {
            let (legal, mut possible) = (board.legal_moves(), Vec::new());
            board.each_possible_mate(|m| possible.push(m));
            for &m in &legal {
                let next = board.play(m);
                let is_trapped =
                    next.in_check() && next.legal_moves().iter().all(|m| m.role() != Role::King);
                prop_assert!(!is_trapped || possible.contains(&m));
            }
            prop_assert!(possible.iter().all(|m| legal.contains(m)));
        }
    }

    #[test]
    fn the_quiet_checks_are_those_that_check_directly(board in any_board()) {
        let (threats, mut generated, mut expected) = (board.threats(), Vec::new(), Vec::new());
        board.each_quiet_check(|m| generated.push(m));
        board.each_quiet_move(|m| expected.extend(Some(m).filter(|&m| m.is_plain() && board.checks_directly(m))));
        for moves in [&mut generated, &mut expected] {
            moves.retain(|&m| board.is_legal(m));
        }
        prop_assert!(generated.iter().all(|&m| threats.is_check(m) && board.play(m).in_check()));
        prop_assert_eq!(sorted(generated), sorted(expected));
    }

    #[test]
    fn a_null_move_equals_swapping_the_turn(board in any_board()) {
        if let Ok(swapped) = board.position.clone().swap_turn() {
            let passed = board.pass();
            prop_assert_eq!(passed.keys, Keys::of(&swapped));
            prop_assert_eq!(passed.position, swapped);
        }
    }

    #[test]
    fn fens_and_moves_read_back(board in any_board(), chess960: bool) {
        let read = Board::from_fen(&board.fen()).unwrap();
        prop_assert_eq!((read.board.key(), read.repairs.len()), (board.key(), 0));
        for m in board.legal_moves() {
            prop_assert_eq!(board.parse_uci(&m.uci(chess960).to_string()), Some(m));
        }
    }
}

#[test]
fn perft_of_the_start() {
    assert_eq!(Board::default().perft(4), 197_281);
}

#[test]
fn more_moves_than_shakmatys_list_holds() {
    let crowded = board("QQQQQQBk/Q5RB/Q6Q/Q6Q/Q6Q/Q6Q/Q6Q/KQQQQQQQ w - - 0 1");
    assert!(crowded.legal_moves().len() > 256);
    assert_eq!(crowded.perft(1), crowded.legal_moves().len() as u64);
}

#[test]
fn sloppy_fens_are_repaired_with_a_word() {
    for (sent, meant) in [
        ("w KQkq - 0 1", "w Q - 0 1"),
        ("w Q d6 0 1", "w Q - 0 1"),
        ("w Qx - 0 1", "w Q - 0 1"),
        ("w Q -", "w Q - 0 1"),
        ("b", "b - - 0 1"),
        ("w - 3 7", "w - - 3 7"),
        ("w - - -5 0", "w - - 0 1"),
        ("w - - 99999999999999999999999 7", "w - - 9999 7"),
    ] {
        let read = Board::from_fen(&format!("4k3/8/8/4P3/8/8/8/R3K3 {sent}")).unwrap();
        assert_eq!(read.board.fen(), format!("4k3/8/8/4P3/8/8/8/R3K3 {meant}"));
        assert!(!read.repairs.is_empty(), "{sent}");
    }
    assert!(board("4k3/8/8/8/8/8/8/R3K3 w - -1 12").fen().ends_with(" w - - 1 12"));
}

#[test]
fn unplayable_fens_name_their_cause() {
    let error = |fen| Board::from_fen(fen).unwrap_err();
    assert_eq!(error("8/7k/8/8/8/8/8/2Q5 w - -"), FenError::Impossible("a king is missing"));
    assert!(error("4k3/8/8/8/8/8/4R3/4K3 w - -").to_string().contains("not to move is in check"));
    assert!(matches!(error("r6k1/8/8/8/8/8/8/1K6 w - -"), FenError::Placement(_)));
    assert!(matches!(error("4k3/8/8/8/8/8/8/4K3 x - -"), FenError::Turn(_)));
    assert!(matches!(error("4k3/8/8/8/8/8/8/4K3 w - - 0 1 e1e2"), FenError::Stray(_)));
}

#[test]
fn exchanges_net_what_a_player_would_count() {
    for (fen, m, value) in [
        ("4k3/8/2p5/3p4/8/8/3R4/4K3 w - -", "d2d5", -400),
        ("3rk3/8/8/3p4/8/8/3R4/3RK3 w - -", "d2d5", 100),
        ("8/8/4k3/3p4/8/8/3R4/3RK3 w - -", "d2d5", 100),
        ("4k3/8/8/3pP3/8/8/8/4K3 w - d6", "e5d6", 100),
        ("r3k3/1P6/8/8/8/8/8/4K3 w - -", "b7b8q", -100),
        ("4k3/8/2p5/8/8/2N5/8/4K3 w - -", "c3d5", -320),
    ] {
        let board = board(fen);
        let m = board.parse_uci(m).unwrap();
        assert!(board.see_ge(m, value) && !board.see_ge(m, value + 1), "{fen}");
    }
}

#[test]
fn a_game_is_drawn_by_the_third_occurrence() {
    let shuffle = "g1f3 g8f6 f3g1 f6g8 ";
    assert_eq!(game("startpos", shuffle).ending(), None);
    assert_eq!(game("startpos", &shuffle.repeat(2)).ending(), Some(Ending::Drawn));
}

#[test]
fn a_third_occurrence_in_the_game_is_seen_a_move_ahead() {
    let can_repeat = |moves: &str| {
        let game = game("startpos", moves);
        game.repetitions().can_repeat(game.board(), 0)
    };
    assert!(!can_repeat("g1f3 g8f6 f3g1"));
    assert!(can_repeat("g1f3 g8f6 f3g1 f6g8 g1f3 g8f6 f3g1"));
}

#[test]
fn a_repetition_is_seen_a_move_ahead() {
    let (mut repetitions, mut board) = (Repetitions::default(), Board::default());
    for (ply, m) in ["e2e3", "g8f6", "g1f3", "f6g8"].into_iter().enumerate() {
        assert!(!repetitions.can_repeat(&board, ply));
        repetitions.record(&board, ply);
        board = board.play(board.parse_uci(m).unwrap());
    }
    assert!(repetitions.can_repeat(&board, 4));
}
