//! The order that the picker gives before any history, and the sizes of the history's lessons.

use super::learning::{gain_bonus, surprise};
use super::*;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::testing::{node, parse, with_tree};
use crate::search::tree::NodeType;

const PARAMS: Params = Params {
    order_killer: 100,
    order_check: 200,
    order_escape: 800,
    order_hanging: 1600,
    capture_history_divisor: 1,
    gain_bonus: 10,
    gain_bonus_limit: 500,
    gain_penalty_limit: 200,
    fail_low_late: 1,
    fail_low_latest: 9,
    fail_low_surprise: 10,
    fail_low_parent_surprise: 100,
    surprise_margin: 50,
    ..Params::ZERO
};

/// Checks that each legal move of `fen` is picked once, and that `wanted` come in their order.
fn assert_order(params: Params, fen: &str, killer: Option<&str>, wanted: &[&str]) {
    with_tree(params, fen, |tree, root| {
        let (node, mut picker) = (node(root, 1, NodeType::All), Picker::new(tree, root, None));
        tree.stack.frames[0].killer = killer.map(|m| parse(&node, m).packed()).unwrap_or_default();
        let mut picked: Vec<_> = std::iter::from_fn(|| picker.next(tree, &node)).collect();
        let legal = root.board.legal_moves();
        assert!(picked.len() == legal.len() && legal.iter().all(|m| picked.contains(m)));
        let wanted: Vec<_> = wanted.iter().map(|m| parse(&node, m)).collect();
        picked.retain(|m| wanted.contains(m));
        assert_eq!(picked, wanted);
    })
}

#[test]
fn a_move_that_loses_the_exchange_waits_behind_one_that_holds_it() {
    // Either rook would stand in front of Black's, and only on the second rank has it a defender.
    assert_order(PARAMS, "3r2k1/8/8/8/R7/8/1R2K3/8 w - -", None, &["b2d2", "e2f2", "a4d4"]);
}

#[test]
fn a_capture_comes_before_a_check_and_that_before_the_killer() {
    let fen = "6k1/8/8/8/8/8/1R2K2p/7R w - -";
    assert_order(PARAMS, fen, Some("b2a2"), &["h1h2", "b2b8", "b2a2", "b2b1"]);
}

#[test]
fn an_escape_comes_early_and_a_step_into_danger_late() {
    let (by_a_pawn, undefended) =
        ("4k3/8/2p5/1p6/2R5/8/8/K7 w - -", "3rk3/8/8/8/3R4/8/8/K5N1 w - -");
    assert_order(PARAMS, by_a_pawn, None, &["c4e4", "c4g4", "a1b1", "c4a4"]);
    assert_order(PARAMS, undefended, None, &["d4a4", "g1h3", "d4d5"]);
}

#[test]
fn a_pawn_that_hangs_counts_half() {
    let penalties = [shakmaty::Role::Pawn, shakmaty::Role::Rook]
        .map(|role| tactics::hanging_penalty(&PARAMS, role));
    assert_eq!(penalties, [800, 1600]);
}

#[test]
fn either_side_prefers_the_better_square() {
    let (params, start) =
        (Params { order_gain: 240, ..PARAMS }, "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR");
    assert_order(params, &format!("{start} w - -"), None, &["b1c3", "b1a3"]);
    assert_order(params, &format!("{start} b - -"), None, &["b8c6", "b8a6"]);
}

#[test]
fn history_follows_the_gain_up_to_a_limit() {
    assert_eq!([-100, 2, 1000].map(|gain| gain_bonus(&PARAMS, gain)), [-200, 20, 500]);
}

#[test]
fn a_late_move_and_an_unforeseen_result_teach_more() {
    let lesson = |parent, number, best| {
        surprise(&PARAMS, number, [Some(Score(0)), Some(Score(parent))], Score(best))
    };
    assert_eq!([lesson(0, 1, -49), lesson(0, 30, -49)], [1, 9]);
    assert_eq!([lesson(900, 5, -50), lesson(0, 5, -50)], [15, 115]);
}
