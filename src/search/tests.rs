use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::board::testing::{BUSY, any_board, game, seeded};
use crate::board::{Board, Game};
use crate::depth::{Depth, Ply};
use crate::eval::network::Network;
use crate::eval::{PieceSquareSums, Pst};
use crate::score::Score;
use crate::tt::TranspositionTable;

/// Whether the network is used: each evaluator has to pass these tests.
pub const EVALUATORS: [bool; 2] = [false, true];

/// One thread of search, with either evaluator and a TT of any size.
pub struct Thread {
    tt: TranspositionTable,
    data: ThreadData,
    network: Option<Arc<Network>>,
}

impl Thread {
    pub fn new(uses_network: bool, bytes: usize) -> Thread {
        Thread {
            tt: TranspositionTable::with_bytes(bytes).unwrap(),
            data: ThreadData::default(),
            network: uses_network.then(Network::built_in),
        }
    }

    pub fn task(&self, game: Game, limits: Limits) -> Task {
        Task { network: self.network.clone(), ..Task::new(game, limits) }
    }

    fn clear(&mut self) {
        self.tt.clear();
        self.data.clear();
    }

    pub fn search(
        &mut self,
        task: &Task,
        mut listener: impl FnMut(Report),
    ) -> (Vec<Line>, Progress) {
        self.tt.begin_search();
        search(task, &self.tt, &Shared::default(), 0, &mut self.data, &mut listener)
    }
}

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

pub fn to_depth(depth: i32) -> Limits {
    Limits { depth: Some(Depth(depth)), ..Limits::default() }
}

fn best_line(network: bool, game: Game, limits: Limits) -> Line {
    let mut thread = Thread::new(network, 4 << 20);
    thread.search(&thread.task(game, limits), |_| {}).0.remove(0)
}

/// A line must be legal, end at the first draw, and agree with any mate that it announces.
pub fn check_line(start: &Game, line: &Line) {
    let mut game = start.clone();
    for (index, &m) in line.moves.iter().enumerate() {
        assert!(index == 0 || game.ending().is_none(), "the line goes on after the end");
        assert!(game.board().legal_moves().contains(&m));
        game.play(m);
    }
    if let Some(ply) = line.score.mate_ply() {
        assert!(
            line.moves.len() <= ply && game.board().is_checkmate() == (line.moves.len() == ply)
        );
        let fen = start.board().fen();
        assert!(ply > 5 || line.moves.len() == ply, "a short mate lacks its line: {fen} {line:?}");
    } else {
        assert!(!game.board().is_checkmate(), "a mate is not announced: {line:?}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_reported_line_is_sound(board in any_board(), nodes in 1..30_000u64, lines in 1..4usize, baseline: bool, network: bool, bytes in any_tt_size()) {
        let algorithm = if baseline { Algorithm::NegaScout } else { Algorithm::Mtdf };
        let mut thread = Thread::new(network, bytes);
        let task = Task { lines, algorithm, ..thread.task(Game::new(board), Limits::default().nodes(nodes)) };
        let (lines, progress) = thread.search(&task, |report| {
            if let Report::Lines(lines, _) = report {
                lines.iter().for_each(|line| check_line(&task.game, line));
                assert!(lines.is_sorted_by_key(|line| -line.score));
            }
        });
        prop_assert!(!lines.is_empty() && progress.nodes < nodes.max(2048) + 200);
    }

    #[test]
    fn go_mate_agrees_with_minimax(board in any_board(), network: bool) {
        let value = minimax(&board, 4, 0, false, &mut 40_000).filter(|_| board.halfmoves() < 90);
        let Some(value) = value else { return Err(TestCaseError::reject("too big")) };
        let line = best_line(network, Game::new(board), Limits { mate: Some(2), ..Limits::default() });
        let within_two = |score: Score| score.mate_moves().filter(|moves| (1..=2).contains(moves));
        prop_assert_eq!(within_two(value), within_two(line.score));
    }
}

#[test]
fn a_queen_a_rook_or_two_bishops_mate_a_bare_king() {
    for network in EVALUATORS {
        for piece in ["6Q", "6R", "BB5"] {
            let (mut game, mut thread) = (
                game(&format!("8/8/8/4k3/8/8/8/K{piece} w - -"), ""),
                Thread::new(network, 4 << 20),
            );
            while game.ending().is_none() {
                let task =
                    thread.task(game.clone(), Limits { nodes: Some(40_000), ..Limits::default() });
                let line = thread.search(&task, |_| {}).0.remove(0);
                check_line(&game, &line);
                game.play(line.moves[0]);
            }
            assert!(game.board().is_checkmate(), "{piece}");
        }
    }
}

#[test]
fn the_losing_side_takes_a_third_repetition() {
    for network in EVALUATORS {
        let game = game("6k1/8/8/8/8/8/RR6/4K1N1 w - -", "g1f3 g8h8 f3g1 h8g8 g1f3 g8h8 f3g1");
        let line = best_line(network, game.clone(), to_depth(8));
        assert_eq!(
            (game.board().san_line(&line.moves).as_str(), line.score),
            ("4... Kg8", Score::DRAW)
        );
    }
}

#[test]
fn the_fifty_move_rule_draws_all_but_a_mate() {
    for network in EVALUATORS {
        assert_eq!(
            best_line(network, game("8/8/8/4k3/8/8/8/K6Q w - - 98 90", ""), to_depth(8)).score,
            Score::DRAW
        );
        assert_eq!(
            best_line(network, game("7k/8/6K1/8/8/8/8/R7 w - - 99 90", ""), to_depth(8)).score,
            Score::mate_at(1)
        );
    }
}

#[test]
fn the_first_guess_carries_over_from_the_last_move() {
    for network in EVALUATORS {
        let mut thread = Thread::new(network, 1 << 20);
        let task = thread.task(game("4k3/pp6/8/8/8/8/PPR5/4K3 w - -", ""), to_depth(6));
        let score = thread.search(&task, |_| {}).0[0].score;
        let mut pivots = Vec::new();
        thread.search(&task, |report| {
            pivots.extend(if let Report::Pass(pass) = report {
                Some(pass.pivot.score)
            } else {
                None
            })
        });
        assert!(
            score > Score(200)
                && (pivots[0] - score).abs() <= params::Params::of(network).tolerance
        );
    }
}

#[test]
fn a_cleared_search_repeats_exactly() {
    for network in EVALUATORS {
        let mut thread = Thread::new(network, 1 << 20);
        let task = thread.task(game(BUSY, ""), to_depth(9));
        let first = thread.search(&task, |_| {});
        thread.clear();
        let second = thread.search(&task, |_| {});
        assert_eq!((&first.0[0].moves, first.1.nodes), (&second.0[0].moves, second.1.nodes));
    }
}
