//! Moves and nodes that are searched less deep, because they are unlikely to matter.

use super::{foretells_cutoff, when};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::{Node, NodeType, PlannedMove};

/// 32 ln(n), in whole numbers so that every machine searches the same tree.
const LOGARITHMS: [i32; 64] = {
    let (mut table, mut sum, mut n) = ([0; 64], 0, 2);
    while n < 64 {
        // ln(n) - ln(n - 1) is very nearly 1 / (n - 1/2).
        sum += (64 << 10) / (2 * n as i32 - 1);
        table[n] = (sum + 1024) >> 10;
        n += 1;
    }
    table
};

/// The reduction of the `number`th move before anything is known of it, in 1024ths.
#[inline(always)]
pub fn base_reduction(params: &Params, depth: Depth, number: i32) -> i32 {
    let log = |n: i32| LOGARITHMS[n.clamp(0, 63) as usize];
    params.lmr_base + log(depth.0) * log(number) * params.lmr_slope / 1024
}

/// What is known of a move once it has been played.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    pub history: i32,
    pub gives_check: bool,
    /// How many of the node's other moves have been refuted by a cutoff.
    pub refuted: i32,
}

/// Late-move reduction: the depth of the first test of `planned`. The less likely it is to reach
/// the pivot, the shallower. That is safe because a move that surprises is searched again.
#[inline(always)]
pub fn lmr(params: &Params, node: &Node, planned: PlannedMove, evidence: Evidence) -> Depth {
    let Evidence { history, gives_check, refuted } = evidence;
    let for_kind_of_move = if planned.m.is_noisy() {
        -params.lmr_noisy - history / params.lmr_capture_history_divisor
    } else {
        -history / params.lmr_history_divisor
    };
    let reduction = base_reduction(params, node.depth, planned.number)
        + for_kind_of_move
        + for_evaluation(params, node)
        + for_expectation(params, node)
        + when(refuted > params.lmr_cutoff_count, params.lmr_cutoffs)
        - when(gives_check, params.lmr_check)
        - care_for_main_line(params, node, planned.m.is_noisy() || gives_check);
    (planned.depth - reduction.max(0) / 1024).max(Depth::ONE)
}

/// Where things are getting better, or the evaluation has been wrong, more moves may matter.
#[inline(always)]
fn for_evaluation(params: &Params, node: &Node) -> i32 {
    when(!node.improving, params.lmr_worsening)
        - node.correction * params.lmr_correction
        - when(node.board().in_check(), params.lmr_evasion)
}

/// What the TT and the kind of node lead us to expect. A cut node whose first move has failed
/// is seldom saved by a later one, while a node that has been on the main line is a close case.
#[inline(always)]
fn for_expectation(params: &Params, node: &Node) -> i32 {
    if node.entry.tt_pv {
        -params.lmr_tt_pv
            - when(foretells_cutoff(params, node), params.lmr_tt_pv_high)
            - when(node.entry.depth() >= node.depth, params.lmr_tt_pv_deep)
    } else {
        let unknown = when(node.tt_move.is_none(), params.lmr_unknown);
        when(node.kind == NodeType::Cut, params.lmr_cut + unknown)
    }
}

/// By how much a move of `node` is reduced less, because it could change the main line.
///
/// A forcing move of the root gets the most, since a sacrifice looks worst in just the short search
/// that decides whether it gets a long one.
#[inline(always)]
fn care_for_main_line(params: &Params, node: &Node, is_forcing: bool) -> i32 {
    let care = match node.kind {
        NodeType::Expected => params.lmr_expected,
        NodeType::Pv => params.lmr_principal,
        NodeType::Cut | NodeType::All => return 0,
    };
    care + when(node.ply() == 0 && is_forcing, params.lmr_root_forcing)
}

/// The depth at which a later move is searched again, after it has reached the pivot with `score`:
/// more if it beats the moves before it by much, and less if it barely does.
#[inline(always)]
pub fn research_depth(params: &Params, node: &Node, planned: PlannedMove, score: Score) -> Depth {
    if node.ply() == 0 {
        return planned.depth;
    }
    let lead = score - planned.to_beat;
    planned.depth + i32::from(lead > params.deeper_margin)
        - i32::from(lead < params.shallower_margin)
}

/// Internal iterative reduction: a node that ought to have a TT move and has none was not worth
/// a search before, and the next pass or iteration can correct that.
#[inline(always)]
pub fn iterative_reduction(params: &Params, node: &Node) -> i32 {
    let is_unknown = node.tt_move.is_none() && node.kind != NodeType::All;
    i32::from(is_unknown && node.depth.0 >= params.iterative_reduction_depth)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::{node, parse, position, with_tt_move, with_tt_pv};
    use crate::search::tree::NodeType::{All, Cut, Expected, Pv};
    use crate::search::tree::Position;

    const PLY: i32 = 1024;
    /// A reduction of four plies, which each term changes by one.
    const PARAMS: Params = Params {
        lmr_base: 4 * PLY,
        lmr_noisy: PLY,
        lmr_check: PLY,
        lmr_cut: PLY,
        lmr_unknown: PLY,
        lmr_cutoffs: PLY,
        lmr_worsening: PLY,
        lmr_history_divisor: 1,
        lmr_capture_history_divisor: 1,
        lmr_tt_pv: PLY,
        lmr_expected: PLY,
        lmr_principal: PLY,
        lmr_root_forcing: PLY,
        deeper_margin: 30,
        shallower_margin: 5,
        iterative_reduction_depth: 4,
        ..Params::ZERO
    };
    const PLAIN: Evidence = Evidence { history: 0, gives_check: false, refuted: 0 };
    const OPEN_GAME: &str = "rnbqkbnr/ppp1pppp/8/3p4/4P3/8/PPPP1PPP/RNBQKBNR w KQkq -";

    fn planned(node: &Node, m: &str) -> PlannedMove {
        PlannedMove { m: parse(node, m), number: 6, depth: node.depth - 1, to_beat: Score(-10) }
    }

    fn depth(node: Node, m: &str, evidence: Evidence) -> i32 {
        lmr(&PARAMS, &node, planned(&node, m), evidence).0
    }

    #[test]
    fn whatever_speaks_for_a_move_reduces_it_less_but_never_extends_it() {
        let position = position(OPEN_GAME);
        let usual = node(&position, 11, All);
        assert_eq!([depth(usual, "g1f3", PLAIN), depth(usual, "e4d5", PLAIN)], [6, 7]);
        assert_eq!(depth(usual, "g1f3", Evidence { gives_check: true, ..PLAIN }), 7);
        assert_eq!(depth(usual, "g1f3", Evidence { refuted: 1, ..PLAIN }), 5);
        assert_eq!(depth(Node { improving: false, ..usual }, "g1f3", PLAIN), 5);
        let by_history = |history| depth(usual, "g1f3", Evidence { history, ..PLAIN });
        assert_eq!([-99_000, PLY, 99_000].map(by_history), [1, 7, 10]);
    }

    #[test]
    fn a_deeper_node_and_a_later_move_are_reduced_more() {
        let params = Params { lmr_slope: PLY, ..Params::ZERO };
        let reductions = [(8, 6), (16, 6), (16, 12)]
            .map(|(depth, number)| base_reduction(&params, Depth(depth), number));
        assert!(reductions[0] > 0 && reductions.is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn a_cut_node_reduces_most_without_a_tt_move_and_least_if_it_has_been_on_the_main_line() {
        let position = position(OPEN_GAME);
        let unknown = node(&position, 11, Cut);
        let known = with_tt_move(unknown, "e4d5", 10);
        let nodes = [unknown, known, with_tt_pv(known)];
        assert_eq!(nodes.map(|node| depth(node, "g1f3", PLAIN)), [4, 5, 7]);
    }

    #[test]
    fn both_algorithms_take_the_same_extra_care_of_forcing_root_moves() {
        let root = Position { ply: 0, ..position(OPEN_GAME) };
        for kind in [Expected, Pv] {
            assert_eq!(["g1f3", "e4d5"].map(|m| depth(node(&root, 11, kind), m, PLAIN)), [7, 9]);
        }
    }

    #[test]
    fn the_second_search_goes_by_the_lead_over_the_moves_before() {
        let position = position(OPEN_GAME);
        let node = node(&position, 8, All);
        let again = |score| research_depth(&PARAMS, &node, planned(&node, "g1f3"), Score(score)).0;
        assert_eq!([-9, 0, 200].map(again), [6, 7, 8]);
    }

    #[test]
    fn a_deep_node_that_should_have_a_tt_move_is_reduced_without_one() {
        let position = position(OPEN_GAME);
        let cut = node(&position, 8, Cut);
        let (known, shallow) = (with_tt_move(cut, "e4d5", 0), Node { depth: Depth(3), ..cut });
        let nodes = [cut, known, shallow, Node { kind: All, ..cut }];
        assert_eq!(nodes.map(|node| iterative_reduction(&PARAMS, &node)), [1, 0, 0, 0]);
    }
}
