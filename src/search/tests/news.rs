//! What a search shows while its score swings, and what it ends on when it is cut short.

use super::*;
use crate::score::BoundType;

/// Win At Chess 141, and a pawn ending that is lost.
const SWINGS: [&str; 2] = [
    "4r1k1/p1qr1p2/2pb1Bp1/1p5p/3P1n1R/1B3P2/PP3PK1/2Q4R w - -",
    "8/8/p2k3p/P6P/K4p2/5P2/8/8 w - -",
];

/// Each of those, with a fresh thread for each evaluator.
fn swings(tt_bytes: usize) -> impl Iterator<Item = (&'static str, Thread)> {
    SWINGS.into_iter().flat_map(move |fen| Thread::both(tt_bytes).map(|thread| (fen, thread)))
}

#[test]
fn a_search_that_is_cut_short_ends_on_what_its_last_passes_proved() {
    let mut bounds_seen = 0;
    for (step, lines) in (1..12).zip([1, 3].into_iter().cycle()) {
        for (fen, mut thread) in swings(1 << 20) {
            let task = Task { lines, ..Task::new(game(fen, ""), to_nodes(400 * step * step)) };
            let (passes, found) = passes(&mut thread, task);
            assert_eq!(found.len(), lines);
            if lines == 1 {
                assert_eq!(Some(found[0].moves[0]), passes.iter().rev().find_map(|pass| pass.best));
                assert!(found[0].score <= passes.last().unwrap().bounds().upper, "{fen} {step}");
            }
            bounds_seen += usize::from(found[0].bound_type != BoundType::Exact);
        }
    }
    assert!(bounds_seen >= 5, "{bounds_seen}");
}

#[test]
fn a_long_search_shows_a_new_best_move_after_the_pass_that_finds_it() {
    let mut changes = 0;
    for (fen, mut thread) in swings(1 << 22) {
        let (mut nodes, mut shown, mut due) = (0, None, None);
        thread.search(Task::new(game(fen, ""), to_nodes(1_200_000)), |report| match report {
            Report::Lines([line, ..], _) => {
                shown = Some(line.moves[0]);
                let is_bound = line.bound_type != BoundType::Exact;
                assert!(due.take().is_none_or(|m| shown == Some(m) && is_bound));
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
