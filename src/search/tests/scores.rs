//! A bound is used only while it holds, a mate that is announced stays, and a draw scores 0.

use super::*;

/// Morphy's problem: after 1. Ra6 every move of Black's allows mate.
const MORPHY: &str = "kbK5/pp6/1P6/8/8/8/8/R7 w - -";

/// Checks that each evaluator, on a fresh thread, ends on a line that `is_right`.
fn assert_line(game: Game, limits: Limits, is_right: impl Fn(&Line) -> bool) {
    for line in Thread::both(1 << 20).map(|mut thread| thread.best(&game, limits)) {
        assert!(is_right(&line), "{}: {line:?}", game.board().fen());
    }
}

fn assert_score(fen: &str, limits: Limits, score: Score) {
    assert_line(game(fen, ""), limits, |line| line.score == score);
}

/// The best score of each report of one search.
fn reported(mut thread: Thread, fen: &str, limits: Limits) -> Vec<Score> {
    let mut scores = Vec::new();
    thread.search(Task::new(game(fen, ""), limits), |report| {
        scores.extend(if let Report::Lines(lines, _) = report {
            Some(lines[0].score)
        } else {
            None
        })
    });
    scores
}

#[test]
fn the_fifty_move_rule_draws_all_but_a_mate() {
    assert_score("8/8/8/4k3/8/8/8/K6Q w - - 98 90", to_depth(8), Score::DRAW);
    assert_score("7k/8/6K1/8/8/8/8/R7 w - - 99 90", to_depth(8), Score::mate_at(1));
}

#[test]
fn neither_a_draw_nor_a_win_outlives_the_counter() {
    let (draw, mate) = (Score::DRAW, Score::mate_at(3));
    for mut thread in Thread::both(1 << 20) {
        let at = |counter| game(&format!("k7/8/8/2K5/8/8/8/7R w - - {counter} 80"), "");
        let scores = [98, 0, 98, 97].map(|counter| thread.best(&at(counter), to_depth(14)).score);
        assert_eq!(scores, [draw, mate, draw, mate]);
    }
}

#[test]
fn the_losing_side_takes_a_third_repetition_and_that_draw_does_not_outlive_it() {
    let [once, twice] = ["g1f3 g8h8 f3g1", "g1f3 g8h8 f3g1 h8g8 g1f3 g8h8 f3g1"]
        .map(|moves| game("6k1/8/8/8/8/8/RR6/4K1N1 w - -", moves));
    for mut thread in Thread::both(1 << 20) {
        let [drawn, lost, again] =
            [&twice, &once, &twice].map(|game| thread.best(game, to_depth(10)));
        assert_eq!(twice.board().san_line(&drawn.moves), "4... Kg8");
        assert!(drawn.score == Score::DRAW && lost.score.is_loss() && again.score == Score::DRAW);
    }
}

#[test]
fn a_search_that_the_tt_could_answer_still_goes_past_half_its_depth() {
    for moves in ["", "e2e4 c7c5", "d2d4 d7d5 c2c4"] {
        for mut thread in Thread::both(4 << 20) {
            for depth in [14, 6, 9, 12, 14] {
                let line = thread.best(&game("startpos", moves), to_depth(depth));
                assert!(line.seldepth > depth as usize / 2, "{line:?}");
            }
        }
    }
}

#[test]
fn a_mate_stays_or_gets_shorter_however_little_the_tt_holds() {
    for fen in
        ["8/8/8/8/8/2k5/8/K5Q1 w - -", "8/1k6/8/2K5/8/8/8/6Q1 b - -", "3k4/8/8/4K3/8/8/8/7R w - -"]
    {
        for scores in Thread::both(1 << 15).map(|thread| reported(thread, fen, to_nodes(500_000))) {
            let decisive = scores.iter().skip_while(|score| !score.is_decisive());
            let mates: Vec<_> = decisive.map(|score| score.mate_ply()).collect();
            assert!(!mates.is_empty() && !mates.contains(&None), "{fen}: {mates:?}");
            assert!(mates.is_sorted_by(|earlier, later| earlier >= later), "{fen}: {mates:?}");
        }
    }
}

#[test]
fn a_mate_in_two_by_a_quiet_move_is_found_in_a_short_search_and_a_long_one() {
    // In the first two, a promotion to a queen would stalemate.
    for fen in ["8/8/8/8/8/2k5/K1p5/8 b - -", "8/5P1k/5K2/8/8/8/8/8 w - -", MORPHY] {
        assert_score(fen, to_depth(8), Score::mate_at(3));
    }
    assert_score(MORPHY, to_nodes(400_000), Score::mate_at(3));
}

#[test]
fn go_mate_serves_the_side_that_is_mated() {
    assert_score("kbK5/pp6/RP6/8/8/8/8/8 b - -", Limits::default().mate(1), Score::mated_at(2));
    assert_score("k7/8/8/2K5/8/8/8/7Q b - -", Limits::default().mate(4), Score::mated_at(6));
}

#[test]
fn a_line_that_is_mated_sooner_than_the_search_saw_says_so() {
    // Ke2 allows a mate at once by a promotion to a knight, which quiescence does not try.
    for mut thread in Thread::both(1 << 20) {
        let task = Task::new(game("5Q2/7k/3R4/2pP4/4Pp2/5R2/6pr/1q1K4 w - -", ""), to_depth(1));
        let task = Task { lines: 3, algorithm: Algorithm::NegaScout, ..task };
        assert_eq!(thread.search(task, |_| {}).0.last().unwrap().score, Score::mated_at(2));
    }
}

#[test]
fn a_dead_draw_scores_zero_from_depth_four_to_ten() {
    for fen in [
        "8/2k5/8/6r1/8/3K4/1R6/8 b - -",
        "k7/8/8/P7/8/4B3/4K3/8 w - -",
        "6QK/8/8/8/8/8/2p5/1k6 w - -",
    ] {
        for scores in Thread::both(1 << 20).map(|thread| reported(thread, fen, to_depth(10))) {
            assert!(scores[3..].iter().all(|&score| score == Score::DRAW), "{fen}: {scores:?}");
        }
    }
}

#[test]
fn a_drawn_ending_keeps_its_pawn_and_a_locked_wall_is_level() {
    for fen in [
        "8/8/4k3/8/4P3/4K3/8/8 w - -",
        "8/8/3k4/3p4/8/3K4/8/8 b - -",
        "8/8/k7/8/P7/K7/8/8 w - -",
        "7k/8/6KP/8/8/8/2B5/8 w - -",
        "4k3/8/8/p1p1p1p1/P1P1P1P1/8/8/4KB2 w - -",
        "r3k2r/8/1p1p1p1p/pPpPpPpP/P1P1P1P1/8/8/4K3 w - -",
    ] {
        assert_line(game(fen, ""), to_nodes(30_000), |line| {
            let replies = game(fen, "").board().play(line.moves[0]).legal_moves();
            let is_safe = !replies.is_empty() && replies.iter().all(|m| m.victim().is_none());
            line.score == Score::DRAW && is_safe
        });
    }
}

#[test]
fn a_capture_that_leaves_the_wrong_bishop_is_avoided() {
    // After Bxb4 the rook's pawn is left with a bishop that doesn't cover its corner.
    let game = game("1k6/8/8/8/1p6/P7/8/4B1K1 w - -", "");
    let winning = game.board().parse_uci("a3b4").unwrap();
    assert_line(game, to_nodes(100_000), |line| line.moves[0] == winning);
}

#[test]
fn a_check_at_the_horizon_does_not_drive_a_king_from_its_fortress() {
    for fen in [
        "8/8/8/8/K2Q4/8/6kp/8 w - -",
        "2Q5/8/8/8/K7/8/5p2/5k2 w - -",
        "7K/4Q3/8/8/8/8/3k1p2/8 w - -",
    ] {
        assert_line(game(fen, ""), to_nodes(100_000), |line| line.score.0.abs() < 100);
    }
}

#[test]
fn a_move_that_the_rules_make_a_draw_is_a_certain_one() {
    let perpetual = |moves| game("4Q3/6pk/8/8/8/1rr5/q5PP/7K w - -", moves);
    for (game, is_certain) in [
        (perpetual("e8h5 h7g8 h5e8 g8h7 e8h5 h7g8 h5e8"), true),
        (perpetual("e8h5 h7g8 h5e8"), false),
        (game("8/8/8/4k3/8/8/8/K6Q b - - 99 90", ""), true),
    ] {
        let is_right =
            |line: &Line| line.score == Score::DRAW && line.is_certain_draw == is_certain;
        assert_line(game, to_depth(8), is_right);
    }
}

#[test]
fn a_desperado_that_checks_for_ever_is_a_draw_and_one_that_runs_out_of_checks_is_not() {
    assert_score("7k/2R4P/8/8/1P3K2/8/8/r7 b - -", to_depth(14), Score::DRAW);
    assert_score("7R/8/8/2k3p1/8/8/p4r2/K7 w - -", to_depth(14), Score::DRAW);
    let lost = game("7R/8/8/6p1/3k2P1/8/2q5/K7 w - -", "");
    assert_line(lost, to_depth(14), |line| line.score < Score(-300));
}
