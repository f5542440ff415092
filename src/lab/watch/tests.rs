//! Exact mode, with every algorithm of the laboratory, against plain minimax.

use proptest::prelude::*;

use super::{Method, experiment};
use crate::board::Board;
use crate::board::testing::{any_board, seeded};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::tests::{any_tt_size, minimax};
use crate::search::{PivotRule, Switches};
use crate::tt::TranspositionTable;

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
    method: Method,
    guess: Score,
) -> (Score, u64) {
    let (tt, mut seen) = (TranspositionTable::with_bytes(bytes).unwrap(), vec![(Score::DRAW, 0)]);
    experiment(
        board,
        Switches { quiescence, ..Switches::EXACT },
        &tt,
        method,
        guess,
        |reached, value, _, passes| {
            seen.push((value, passes.len() as u64));
            (reached < depth).then_some(guess)
        },
    );
    seen[seen.len() - 1]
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

fn any_method() -> impl Strategy<Value = Method> {
    prop_oneof![
        3 => any_rule().prop_map(|rule| Method::Mtd { rule, tolerance: 0 }),
        1 => any_rule().prop_map(|rule| Method::MtdByMove { rule, tolerance: 0 }),
        1 => (any::<bool>(), prop::option::of(1..100)).prop_map(|(scouts, width)| Method::Wide { scouts, width }),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn exact_mode_equals_minimax(
        board in any_board(),
        quiescence: bool,
        method in any_method(),
        bytes in any_tt_size(),
        guess in prop_oneof![-500..500, -32_001..=32_001],
    ) {
        let Some((depth, value)) = oracle(&board, quiescence) else { return Err(TestCaseError::reject("too big")) };
        prop_assert_eq!(exact(&board, depth, quiescence, bytes, method, Score(guess)).0, value);
    }

    #[test]
    fn a_perfect_guess_takes_two_passes(board in any_board(), bonus in prop::option::of(0..100), bytes in any_tt_size()) {
        let method = Method::Mtd { rule: bonus.map_or(PivotRule::Plain, PivotRule::Step), tolerance: 0 };
        let (value, _) = exact(&board, Depth(3), true, 1 << 20, method, Score::DRAW);
        prop_assert_eq!(exact(&board, Depth(3), true, bytes, method, value), (value, 2));
    }
}
