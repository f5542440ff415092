//! A bound is used only while it holds, and a mate that is announced stays.

use super::tests::{EVALUATORS, Thread, check_line, to_depth};
use super::*;
use crate::board::testing::game;
use crate::score::Score;

/// The best line of each report of one search.
fn reported(thread: &mut Thread, fen: &str, moves: &str, limits: Limits) -> Vec<Line> {
    let (task, mut lines) = (thread.task(game(fen, moves), limits), Vec::new());
    thread.search(&task, |report| {
        if let Report::Lines([line, ..], _) = report {
            check_line(&task.game, line);
            lines.push(line.clone());
        }
    });
    lines
}

fn score(thread: &mut Thread, fen: &str, moves: &str, limits: Limits) -> Score {
    reported(thread, fen, moves, limits).pop().unwrap().score
}

#[test]
fn neither_a_draw_nor_a_win_outlives_the_counter() {
    for network in EVALUATORS {
        let mut thread = Thread::new(network, 1 << 20);
        let mate_in_two = Score::mate_at(3);
        for (counter, expected) in
            [(98, Score::DRAW), (0, mate_in_two), (98, Score::DRAW), (97, mate_in_two)]
        {
            let fen = format!("k7/8/8/2K5/8/8/8/7R w - - {counter} 80");
            assert_eq!(score(&mut thread, &fen, "", to_depth(14)), expected, "{counter}");
        }
    }
}

#[test]
fn neither_a_draw_nor_a_win_outlives_the_repetitions() {
    for network in EVALUATORS {
        let (mut thread, fen) = (Thread::new(network, 1 << 20), "6k1/8/8/8/8/8/RR6/4K1N1 w - -");
        let (once, twice) = ("g1f3 g8h8 f3g1", "g1f3 g8h8 f3g1 h8g8 g1f3 g8h8 f3g1");
        for moves in [twice, once, twice] {
            let score = score(&mut thread, fen, moves, to_depth(10));
            assert!(if moves == twice { score == Score::DRAW } else { score.is_loss() }, "{score}");
        }
    }
}

#[test]
fn a_search_that_the_tt_could_answer_still_goes_past_half_its_depth() {
    for network in EVALUATORS {
        for moves in ["", "e2e4 c7c5", "d2d4 d7d5 c2c4"] {
            let mut thread = Thread::new(network, 4 << 20);
            reported(&mut thread, "startpos", moves, to_depth(14));
            for depth in [6, 9, 12, 14] {
                let last = reported(&mut thread, "startpos", moves, to_depth(depth)).pop().unwrap();
                assert!(last.seldepth > depth as usize / 2, "{last:?}");
            }
        }
    }
}

#[test]
fn a_mate_stays_or_gets_shorter_however_little_the_tt_holds() {
    for network in EVALUATORS {
        for fen in [
            "8/8/8/8/8/2k5/8/K5Q1 w - -",
            "8/1k6/8/2K5/8/8/8/6Q1 b - -",
            "3k4/8/8/4K3/8/8/8/7R w - -",
        ] {
            let lines = reported(
                &mut Thread::new(network, 1 << 15),
                fen,
                "",
                Limits::default().nodes(500_000),
            );
            assert!(
                lines
                    .iter()
                    .all(|line| line.score.mate_ply().is_some() == line.score.is_decisive())
            );
            let mates: Vec<_> = lines
                .iter()
                .map(|line| line.score.mate_ply())
                .skip_while(Option::is_none)
                .collect();
            assert!(!mates.is_empty() && !mates.contains(&None), "{fen}: {mates:?}");
            assert!(mates.is_sorted_by(|earlier, later| earlier >= later), "{fen}: {mates:?}");
        }
    }
}

#[test]
fn a_plain_search_finds_a_mate_by_zugzwang() {
    for network in EVALUATORS {
        // Morphy's problem: after 1. Ra6 every move of Black's allows mate.
        let fen = "kbK5/pp6/1P6/8/8/8/8/R7 w - -";
        let score =
            score(&mut Thread::new(network, 1 << 20), fen, "", Limits::default().nodes(400_000));
        assert_eq!(score, Score::mate_at(3));
    }
}

#[test]
fn go_mate_serves_the_side_that_is_mated() {
    for network in EVALUATORS {
        let mated = |fen, moves| {
            score(&mut Thread::new(network, 1 << 20), fen, "", Limits::default().mate(moves))
        };
        assert_eq!(mated("kbK5/pp6/RP6/8/8/8/8/8 b - -", 1), Score::mated_at(2));
        assert_eq!(mated("k7/8/8/2K5/8/8/8/7Q b - -", 4), Score::mated_at(6));
    }
}

#[test]
fn a_dead_draw_scores_zero_from_depth_four_to_ten() {
    for network in EVALUATORS {
        for fen in [
            "8/2k5/8/6r1/8/3K4/1R6/8 b - -",
            "k7/8/8/P7/8/4B3/4K3/8 w - -",
            "6QK/8/8/8/8/8/2p5/1k6 w - -",
        ] {
            let lines = reported(&mut Thread::new(network, 1 << 20), fen, "", to_depth(10));
            assert!(lines.iter().skip(3).all(|line| line.score == Score::DRAW), "{fen}: {lines:?}");
        }
    }
}

#[test]
fn a_capture_that_leaves_the_wrong_bishop_is_avoided() {
    for network in EVALUATORS {
        // After Bxb4 the rook's pawn is left with a bishop that doesn't cover its corner.
        let fen = "1k6/8/8/8/1p6/P7/8/4B1K1 w - -";
        let lines =
            reported(&mut Thread::new(network, 1 << 20), fen, "", Limits::default().nodes(100_000));
        let winning = game(fen, "").board().parse_uci("a3b4").unwrap();
        assert_eq!(lines.last().unwrap().moves[0], winning);
    }
}

#[test]
fn a_check_at_the_horizon_does_not_drive_a_king_from_its_fortress() {
    for network in EVALUATORS {
        for fen in [
            "8/8/8/8/K2Q4/8/6kp/8 w - -",
            "2Q5/8/8/8/K7/8/5p2/5k2 w - -",
            "7K/4Q3/8/8/8/8/3k1p2/8 w - -",
        ] {
            let score = score(
                &mut Thread::new(network, 1 << 20),
                fen,
                "",
                Limits::default().nodes(100_000),
            );
            assert!(score.0.abs() < 100, "{fen}: {score}");
        }
    }
}

#[test]
fn a_mate_in_two_by_a_quiet_move_is_found_in_a_short_search() {
    for network in EVALUATORS {
        // Two promotions to a rook, where a queen would stalemate, and Morphy's zugzwang.
        for fen in [
            "8/8/8/8/8/2k5/K1p5/8 b - -",
            "8/5P1k/5K2/8/8/8/8/8 w - -",
            "kbK5/pp6/1P6/8/8/8/8/R7 w - -",
        ] {
            assert_eq!(
                score(&mut Thread::new(network, 1 << 20), fen, "", to_depth(8)),
                Score::mate_at(3),
                "{fen}"
            );
        }
    }
}

#[test]
fn a_move_that_the_rules_make_a_draw_is_a_certain_one() {
    let perpetual = ("4Q3/6pk/8/8/8/1rr5/q5PP/7K w - -", "e8h5 h7g8 h5e8 g8h7 e8h5 h7g8 h5e8");
    for network in EVALUATORS {
        let is_certain = |(fen, moves)| {
            let line = reported(&mut Thread::new(network, 1 << 20), fen, moves, to_depth(8))
                .pop()
                .unwrap();
            assert_eq!(line.score, Score::DRAW);
            line.is_certain_draw
        };
        assert!(is_certain(perpetual) && is_certain(("8/8/8/4k3/8/8/8/K6Q b - - 99 90", "")));
        assert!(!is_certain((perpetual.0, "e8h5 h7g8 h5e8")));
    }
}

#[test]
fn a_line_that_is_mated_sooner_than_the_search_saw_says_so() {
    // Ke2 allows a mate at once by a promotion to a knight, which quiescence does not try.
    let game = game("5Q2/7k/3R4/2pP4/4Pp2/5R2/6pr/1q1K4 w - -", "");
    for network in EVALUATORS {
        let mut thread = Thread::new(network, 1 << 20);
        let task = Task {
            lines: 3,
            algorithm: Algorithm::NegaScout,
            ..thread.task(game.clone(), to_depth(1))
        };
        thread.search(&task, |_| {}).0.iter().for_each(|line| check_line(&game, line));
    }
}

#[test]
fn a_desperado_that_checks_for_ever_is_a_draw_and_one_that_runs_out_of_checks_is_not() {
    for network in EVALUATORS {
        let of = |fen| score(&mut Thread::new(network, 1 << 20), fen, "", to_depth(14));
        assert_eq!(of("7k/2R4P/8/8/1P3K2/8/8/r7 b - -"), Score::DRAW);
        assert_eq!(of("7R/8/8/2k3p1/8/8/p4r2/K7 w - -"), Score::DRAW);
        assert!(of("7R/8/8/6p1/3k2P1/8/2q5/K7 w - -") < Score(-300));
    }
}
