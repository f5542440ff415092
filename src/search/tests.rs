use proptest::prelude::*;

use super::*;
use crate::board::Board;
use crate::board::testing::{BUSY, any_board, board, game, seeded};
use crate::depth::{Depth, Ply};
use crate::eval::Evaluator;

/// Plain minimax over the tree that exact mode is defined on: no table, no window, no ordering.
fn minimax(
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
        best = Evaluator::new(board).score(board);
        moves.retain(|&m| quiescence && m.is_noisy() && board.exchange_nets(m, 0));
    } else if moves.is_empty() {
        best = if board.in_check() { Score::mated_at(ply) } else { Score::DRAW };
    }
    for m in moves {
        best = best.max(-minimax(&board.play(m), depth - 1, ply + 1, quiescence, budget)?);
    }
    Some(best)
}

/// The deepest iteration, up to 5, that minimax can check quickly, and its value.
fn oracle(board: &Board, quiescence: bool) -> Option<(Depth, Score)> {
    let at = |depth: Depth| Some((depth, minimax(board, depth.0, 0, quiescence, &mut 60_000)?));
    Depth(5).iterations().map_while(at).last().filter(|_| !board.is_insufficient_material())
}

/// The value and the passes of the iteration at `depth`, when every iteration starts at `guess`.
fn exact(
    board: &Board,
    depth: Depth,
    quiescence: bool,
    bytes: usize,
    driver: Driver,
    guess: Score,
) -> (Score, u64) {
    let (table, mut seen) = (Table::with_bytes(bytes).unwrap(), vec![(Score::DRAW, 0)]);
    experiment(
        board,
        Switches { quiescence, ..Switches::EXACT },
        &table,
        driver,
        guess,
        |reached, value, counts| {
            seen.push((value, counts.passes));
            (reached < depth).then_some(guess)
        },
    );
    let [.., (_, before), (value, after)] = seen[..] else { unreachable!() };
    (value, after - before)
}

fn any_rule() -> impl Strategy<Value = PivotRule> {
    let others = prop::sample::select(vec![
        PivotRule::Plain,
        PivotRule::Falling,
        PivotRule::Rising,
        PivotRule::Bisect,
    ]);
    prop_oneof![(0..200).prop_map(PivotRule::Step), others]
}

fn any_driver() -> impl Strategy<Value = Driver> {
    prop_oneof![
        3 => any_rule().prop_map(|rule| Driver::Mtd { rule, tolerance: 0 }),
        1 => any_rule().prop_map(|rule| Driver::MtdByMove { rule, tolerance: 0 }),
        1 => (any::<bool>(), prop::option::of(1..100)).prop_map(|(scouts, width)| Driver::Wide { scouts, width }),
    ]
}

fn any_table_size() -> impl Strategy<Value = usize> {
    prop::sample::select(vec![0, 64, 1 << 10, 1 << 14, 1 << 20])
}

fn to_depth(depth: i32) -> Limits {
    Limits { depth: Some(Depth(depth)), ..Limits::default() }
}

fn best_line(game: Game, limits: Limits) -> Line {
    Solo::new(4).unwrap().search(&Task::new(game, limits), |_| {}).lines.remove(0)
}

/// A line must be legal, end at the first draw, and end in any mate that it announces.
fn check_line(start: &Game, line: &Line) {
    let mut game = start.clone();
    for (index, &m) in line.moves.iter().enumerate() {
        assert!(index == 0 || game.ending().is_none(), "the line goes on after the end");
        assert!(game.board().legal_moves().contains(&m));
        game.play(m);
    }
    if let Some(ply) = line.score.mate_ply() {
        assert!(game.board().is_checkmate() && ply == line.moves.len());
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn exact_mode_equals_minimax(
        board in any_board(),
        quiescence: bool,
        driver in any_driver(),
        bytes in any_table_size(),
        guess in prop_oneof![-500..500, -32_001..=32_001],
    ) {
        let Some((depth, value)) = oracle(&board, quiescence) else { return Err(TestCaseError::reject("too big")) };
        prop_assert_eq!(exact(&board, depth, quiescence, bytes, driver, Score(guess)).0, value);
    }

    #[test]
    fn a_perfect_guess_takes_two_passes(board in any_board(), bonus in prop::option::of(0..100), bytes in any_table_size()) {
        let driver = Driver::Mtd { rule: bonus.map_or(PivotRule::Plain, PivotRule::Step), tolerance: 0 };
        let (value, _) = exact(&board, Depth(3), true, 1 << 20, driver, Score::DRAW);
        prop_assert_eq!(exact(&board, Depth(3), true, bytes, driver, value), (value, 2));
    }

    #[test]
    fn every_reported_line_is_sound(board in any_board(), nodes in 1..30_000u64, lines in 1..4usize, baseline: bool, bytes in any_table_size()) {
        let algorithm = if baseline { Algorithm::NegaScout } else { Algorithm::Mtdf };
        let task = Task { lines, algorithm, ..Task::new(board.into(), Limits { nodes: Some(nodes), ..Limits::default() }) };
        let mut solo = Solo { table: Table::with_bytes(bytes).unwrap(), memory: Memory::default() };
        let conclusion = solo.search(&task, |event| {
            if let Event::Lines(lines, _) = event {
                lines.iter().for_each(|line| check_line(&task.game, line));
                assert!(lines.is_sorted_by_key(|line| -line.score));
            }
        });
        prop_assert!(!conclusion.lines.is_empty() && conclusion.progress.nodes < nodes.max(2048) + 200);
    }

    #[test]
    fn go_mate_agrees_with_minimax(board in any_board()) {
        let value = minimax(&board, 4, 0, false, &mut 40_000).filter(|_| board.halfmoves() < 90);
        let line = best_line(board.into(), Limits { mate: Some(2), ..Limits::default() });
        let within_two = |score: Score| score.mate_moves().filter(|moves| (1..=2).contains(moves));
        prop_assert!(value.is_none_or(|value| within_two(value) == within_two(line.score)));
    }
}

#[test]
fn a_queen_a_rook_or_two_bishops_mate_a_bare_king() {
    for piece in ["6Q", "6R", "BB5"] {
        let (mut game, mut solo) =
            (game(&format!("8/8/8/4k3/8/8/8/K{piece} w - -"), ""), Solo::new(4).unwrap());
        while game.ending().is_none() {
            let task = Task::new(game.clone(), Limits { nodes: Some(40_000), ..Limits::default() });
            let line = solo.search(&task, |_| {}).lines.remove(0);
            check_line(&game, &line);
            game.play(line.moves[0]);
        }
        assert!(game.board().is_checkmate(), "{piece}");
    }
}

#[test]
fn the_losing_side_takes_a_third_repetition() {
    let game = game("6k1/8/8/8/8/8/RR6/4K1N1 w - -", "g1f3 g8h8 f3g1 h8g8 g1f3 g8h8 f3g1");
    let line = best_line(game.clone(), to_depth(8));
    assert_eq!(
        (game.board().san_line(&line.moves).as_str(), line.score),
        ("4... Kg8", Score::DRAW)
    );
}

#[test]
fn the_fifty_move_rule_draws_all_but_a_mate() {
    assert_eq!(
        best_line(game("8/8/8/4k3/8/8/8/K6Q w - - 98 90", ""), to_depth(8)).score,
        Score::DRAW
    );
    assert_eq!(
        best_line(game("7k/8/6K1/8/8/8/8/R7 w - - 99 90", ""), to_depth(8)).score,
        Score::mate_at(1)
    );
}

#[test]
fn the_first_guess_carries_over_from_the_last_move() {
    let (mut solo, task) = (
        Solo::new(1).unwrap(),
        Task::new(board("4k3/pp6/8/8/8/8/PPR5/4K3 w - -").into(), to_depth(6)),
    );
    let score = solo.search(&task, |_| {}).lines[0].score;
    let mut pivots = Vec::new();
    solo.search(&task, |event| {
        pivots.extend(if let Event::Pass(pass) = event { Some(pass.pivot) } else { None })
    });
    assert!(score > Score(200) && (pivots[0] - score).abs() <= params::tolerance());
}

#[test]
fn a_cleared_search_repeats_exactly() {
    let (mut solo, task) = (Solo::new(1).unwrap(), Task::new(board(BUSY).into(), to_depth(9)));
    let first = solo.search(&task, |_| {});
    solo.clear();
    let second = solo.search(&task, |_| {});
    assert_eq!(
        (&first.lines[0].moves, first.progress.nodes),
        (&second.lines[0].moves, second.progress.nodes)
    );
}
