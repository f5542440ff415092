//! Whole searches, with each evaluator. [`Thread::search`] checks every line that they report.

mod news;
mod scores;

use proptest::prelude::*;

use super::testing::Thread;
use super::*;
use crate::board::testing::{BUSY, any_board, game, seeded};
use crate::board::{Board, Game};
use crate::depth::Ply;
use crate::eval::{PieceSquareSums, Pst};
use crate::score::Score;

/// Plain minimax over the tree that exact mode is defined on: no TT, no window, no ordering.
pub fn minimax(
    board: &Board,
    depth: i32,
    ply: Ply,
    quiescence: bool,
    budget: &mut u32,
) -> Option<Score> {
    *budget = budget.checked_sub(1)?;
    if board.is_insufficient_material() {
        return Some(Score::DRAW);
    }
    let mut moves = board.legal_moves();
    let mut best = -Score::INFINITY;
    if depth <= 0 && !(quiescence && board.in_check()) {
        best = PieceSquareSums::score(Pst::built_in(), board);
        moves.retain(|&m| quiescence && m.is_noisy() && board.see_ge(m, 0));
    } else if moves.is_empty() {
        best = if board.in_check() { Score::mated_at(ply) } else { Score::DRAW };
    }
    for m in moves {
        best = best.max(-minimax(&board.play(m), depth - 1, ply + 1, quiescence, budget)?);
    }
    Some(best)
}

pub fn any_tt_size() -> impl Strategy<Value = usize> {
    prop::sample::select(vec![0, 64, 1 << 10, 1 << 14, 1 << 20])
}

fn to_depth(plies: u32) -> Limits {
    Limits::default().depth(plies)
}

fn to_nodes(nodes: u64) -> Limits {
    Limits::default().nodes(nodes)
}

/// The passes of a search, and its lines at the end.
fn passes(thread: &mut Thread, task: Task) -> (Vec<Pass>, Vec<Line>) {
    let mut passes = Vec::new();
    let (lines, _) = thread.search(task, |report| {
        passes.extend(if let Report::Pass(pass) = report { Some(pass) } else { None })
    });
    (passes, lines)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_reported_line_is_sound(board in any_board(), nodes in 1..30_000u64, lines in 1..4usize, baseline: bool, network: bool, bytes in any_tt_size()) {
        let algorithm = if baseline { Algorithm::NegaScout } else { Algorithm::Mtdf };
        let task = Task { lines, algorithm, ..Task::new(Game::new(board), to_nodes(nodes)) };
        let (lines, progress) = Thread::new(network, bytes).search(task, |_| {});
        prop_assert!(!lines.is_empty() && progress.nodes < nodes.max(2048) + 200);
    }

    #[test]
    fn go_mate_agrees_with_minimax(board in any_board(), network: bool) {
        let value = minimax(&board, 4, 0, false, &mut 40_000).filter(|_| board.halfmoves() < 90);
        let Some(value) = value else { return Err(TestCaseError::reject("too big")) };
        let line = Thread::new(network, 4 << 20).best(&Game::new(board), Limits::default().mate(2));
        let within_two = |score: Score| score.mate_moves().filter(|moves| (1..=2).contains(moves));
        prop_assert_eq!(within_two(value), within_two(line.score));
    }
}

#[test]
fn a_queen_a_rook_or_two_bishops_mate_a_bare_king() {
    for pieces in ["6Q", "6R", "BB5"] {
        for mut thread in Thread::both(4 << 20) {
            let mut game = game(&format!("8/8/8/4k3/8/8/8/K{pieces} w - -"), "");
            while game.ending().is_none() {
                game.play(thread.best(&game, to_nodes(40_000)).moves[0]);
            }
            assert!(game.board().is_checkmate(), "{pieces}");
        }
    }
}

#[test]
fn the_first_guess_carries_over_from_the_last_move() {
    for mut thread in Thread::both(1 << 20) {
        let game = game("4k3/pp6/8/8/8/8/PPR5/4K3 w - -", "");
        let score = thread.best(&game, to_depth(6)).score;
        let (passes, _) = passes(&mut thread, Task::new(game, to_depth(6)));
        assert!(score > Score(200) && passes[0].guess == score);
    }
}

#[test]
fn a_cleared_search_repeats_exactly() {
    for mut thread in Thread::both(1 << 20) {
        let [first, second] = [(); 2].map(|()| {
            thread.tt.clear();
            thread.data.heuristics.clear();
            let (lines, progress) = thread.search(Task::new(game(BUSY, ""), to_depth(9)), |_| {});
            (lines[0].moves.clone(), progress.nodes)
        });
        assert_eq!(first, second);
    }
}
