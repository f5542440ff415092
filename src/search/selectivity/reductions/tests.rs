use super::*;
use crate::search::selectivity::testing::{BOTH, node, parse, position, with_tt_move};
use crate::search::tree::Position;

const PLAIN: Evidence = Evidence { history: 0, gives_check: false, refuted: 0 };
const OPEN_GAME: &str = "rnbqkbnr/ppp1pppp/8/3p4/4P3/8/PPPP1PPP/RNBQKBNR w KQkq -";

fn planned(node: &Node, m: &str) -> PlannedMove {
    PlannedMove { m: parse(node, m), number: 6, depth: node.depth - 1, to_beat: Score(-10) }
}

#[test]
fn whatever_speaks_for_a_move_reduces_it_less() {
    let position = position(OPEN_GAME);
    let usual = node(&position, 8, NodeType::All);
    for params in BOTH {
        let of =
            |node: Node, m, evidence| lmr(params, &node, planned(&node, m), evidence, Score(0));
        let base = of(usual, "g1f3", PLAIN);
        assert!(of(usual, "e4d5", PLAIN) < base);
        assert!(of(usual, "g1f3", Evidence { history: 9000, ..PLAIN }) < base);
        assert!(of(usual, "g1f3", Evidence { gives_check: true, ..PLAIN }) < base);
        assert!(of(Node { kind: NodeType::Expected, ..usual }, "g1f3", PLAIN) < base);
        assert!(of(usual, "g1f3", Evidence { refuted: 3, ..PLAIN }) > base);
        assert!(of(Node { kind: NodeType::Cut, ..usual }, "g1f3", PLAIN) > base);
        assert!(of(Node { depth: Depth(16), ..usual }, "g1f3", PLAIN) > base);
        assert!(of(Node { improving: false, ..usual }, "g1f3", PLAIN) > base);
    }
}

#[test]
fn a_cut_node_reduces_most_without_a_tt_move_and_least_if_it_has_been_on_the_main_line() {
    let position = position(OPEN_GAME);
    let unknown = node(&position, 8, NodeType::Cut);
    let known = with_tt_move(unknown, "e4d5", 10);
    let reductions = [Node { tt_pv: true, ..known }, known, unknown]
        .map(|node| for_expectation(&Params::NETWORK, &node, Score(0)));
    assert!(reductions[0] < 0 && reductions.is_sorted_by(|a, b| a < b));
}

#[test]
fn both_algorithms_take_the_same_extra_care_of_forcing_root_moves() {
    let (root, params) = (Position { ply: 0, ..position(OPEN_GAME) }, &Params::PST);
    for kind in [NodeType::Expected, NodeType::Pv] {
        let [quiet, forcing] = [false, true]
            .map(|is_forcing| care_for_main_line(params, &node(&root, 5, kind), is_forcing));
        assert_eq!(forcing - quiet, params.reduction_root_forcing);
    }
}

#[test]
fn a_late_move_keeps_a_ply_and_is_lengthened_only_so_far() {
    let position = position(OPEN_GAME);
    let depths = |params, kind| {
        [99_000, 2100, -99_000].map(|reduction| {
            late_move_depth(params, &node(&position, 8, kind), Depth(7), reduction).0
        })
    };
    assert_eq!(depths(&Params::PST, NodeType::All), [1, 5, 7]);
    assert_eq!(depths(&Params::NETWORK, NodeType::All), [1, 5, 9]);
    assert_eq!(depths(&Params::NETWORK, NodeType::Expected), [3, 7, 11]);
}

#[test]
fn a_first_move_loses_depth_in_steps_and_the_tt_move_one_step_later() {
    let (position, params) = (position(OPEN_GAME), &Params::NETWORK);
    let node = with_tt_move(node(&position, 8, NodeType::Cut), "e4d5", 10);
    let depths = |m| {
        [-1, 1, 9].map(|steps| {
            first_move_depth(params, &node, planned(&node, m), steps * params.first_move_step).0
        })
    };
    assert_eq!([depths("g1f3"), depths("e4d5")], [[7, 6, 5], [7, 7, 5]]);
}

#[test]
fn the_second_search_goes_by_the_lead_over_the_moves_before() {
    let position = position(OPEN_GAME);
    let node = node(&position, 8, NodeType::All);
    let depths = [-9, 0, 200].map(|score| {
        research_depth(&Params::NETWORK, &node, planned(&node, "g1f3"), Score(score)).0
    });
    assert_eq!(depths, [6, 7, 8]);
}

#[test]
fn a_deep_node_that_should_have_a_tt_move_is_reduced_without_one() {
    let position = position(OPEN_GAME);
    let cut = node(&position, 8, NodeType::Cut);
    let nodes = [
        cut,
        with_tt_move(cut, "e4d5", 0),
        Node { kind: NodeType::All, ..cut },
        Node { depth: Depth(2), ..cut },
    ];
    assert_eq!(nodes.map(|node| iterative_reduction(&Params::PST, &node)), [1, 0, 0, 0]);
}
