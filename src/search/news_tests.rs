//! What a search shows while its score swings, and what it ends on when it is cut short.

use super::tests::{EVALUATORS, Thread, check_line};
use super::*;
use crate::board::testing::game;
use crate::score::{BoundType, Score};

/// Win At Chess 141, and a pawn ending that is lost.
const SWINGS: [&str; 2] = [
    "4r1k1/p1qr1p2/2pb1Bp1/1p5p/3P1n1R/1B3P2/PP3PK1/2Q4R w - -",
    "8/8/p2k3p/P6P/K4p2/5P2/8/8 w - -",
];

#[test]
fn a_search_that_is_cut_short_ends_on_what_its_last_passes_proved() {
    let mut bounds_seen = 0;
    for (network, fen) in
        EVALUATORS.into_iter().flat_map(|network| SWINGS.map(|fen| (network, fen)))
    {
        for (lines, nodes) in [1, 3].into_iter().cycle().zip((1..12).map(|step| 400 * step * step))
        {
            let (mut thread, mut passes) = (Thread::new(network, 1 << 20), Vec::new());
            let task = Task { lines, ..thread.task(game(fen, ""), Limits::default().nodes(nodes)) };
            let (found, _) = thread.search(&task, |report| {
                passes.extend(if let Report::Pass(pass) = report { Some(pass) } else { None })
            });
            found.iter().for_each(|line| check_line(&task.game, line));
            assert!(
                found.len() == lines && found.is_sorted_by(|a, b| a.score >= b.score),
                "{found:?}"
            );
            if lines == 1 {
                let last_move = passes.iter().rev().find_map(|pass| pass.best);
                assert_eq!(Some(found[0].moves[0]), last_move);
                assert!(
                    found[0].score <= passes.last().unwrap().bounds().upper,
                    "{fen} at {nodes}"
                );
            }
            bounds_seen += usize::from(found[0].bound_type != BoundType::Exact);
        }
    }
    assert!(bounds_seen >= 5, "{bounds_seen}");
}

#[test]
fn a_long_search_shows_a_new_best_move_after_the_pass_that_finds_it() {
    let mut changes = 0;
    for (network, fen) in
        EVALUATORS.into_iter().flat_map(|network| SWINGS.map(|fen| (network, fen)))
    {
        let mut thread = Thread::new(network, 1 << 22);
        let task = thread.task(game(fen, ""), Limits::default().nodes(1_200_000));
        let (mut nodes, mut shown, mut due) = (0, None, None);
        thread.search(&task, |report| match report {
            Report::Lines([line, ..], _) => {
                check_line(&task.game, line);
                shown = Some(line.moves[0]);
                assert!(
                    due.take()
                        .is_none_or(|m| shown == Some(m) && line.bound_type != BoundType::Exact)
                );
            }
            Report::Pass(pass) => {
                assert_eq!(due, None, "{fen}");
                nodes += pass.nodes;
                due = pass.best.filter(|_| nodes > 100_000 && pass.best != shown);
                changes += usize::from(due.is_some());
            }
            _ => {}
        });
    }
    assert!(changes > 0);
}

#[test]
fn a_drawn_ending_keeps_its_pawn_and_a_locked_wall_is_level() {
    for network in EVALUATORS {
        for fen in [
            "8/8/4k3/8/4P3/4K3/8/8 w - -",
            "8/8/3k4/3p4/8/3K4/8/8 b - -",
            "8/8/k7/8/P7/K7/8/8 w - -",
            "7k/8/6KP/8/8/8/2B5/8 w - -",
            "4k3/8/8/p1p1p1p1/P1P1P1P1/8/8/4KB2 w - -",
            "r3k2r/8/1p1p1p1p/pPpPpPpP/P1P1P1P1/8/8/4K3 w - -",
        ] {
            let mut thread = Thread::new(network, 1 << 20);
            let task = thread.task(game(fen, ""), Limits::default().nodes(30_000));
            let line = thread.search(&task, |_| {}).0.remove(0);
            let replies = task.game.board().play(line.moves[0]).legal_moves();
            assert_eq!(line.score, Score::DRAW, "{fen}");
            assert!(!replies.is_empty() && replies.iter().all(|m| m.victim().is_none()), "{fen}");
        }
    }
}
