//! Single moves that are left out of a node's search.

use super::reductions::base_reduction;
use super::when;
use crate::board::Move;
use crate::eval::endgame;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::Node;

/// Whether any move may be left out, when those so far have achieved `best`. While they all lose,
/// that could make up a mate, and with only pawns every move may be the one that wins a race. In a
/// small ending, the one evasion that saves the game may look like the worst.
#[inline(always)]
pub fn is_allowed(node: &Node, best: Score) -> bool {
    let board = node.board();
    !best.is_loss() && board.has_pieces() && !(board.in_check() && endgame::needs_precision(board))
}

/// Late-move pruning (LMP): with good ordering, a quiet move after the `number`th almost never cuts off.
#[inline(always)]
pub fn is_late(params: &Params, node: &Node, number: i32) -> bool {
    let most = params.late_move_base + params.late_move_square * node.depth.0.pow(2) / 16;
    number >= if node.improving { most } else { most * params.late_move_worsening / 16 }
}

/// The depth by which the margins of the `number`th move go, if it is a quiet one.
#[inline(always)]
pub fn margin_depth(params: &Params, node: &Node, number: i32) -> i32 {
    (node.depth.0 - 1 - base_reduction(params, node.depth, number) / 1024).max(0)
}

/// History pruning: a move that keeps failing in like positions will fail here.
#[inline(always)]
pub fn has_bad_history(params: &Params, node: &Node, history: i32) -> bool {
    node.depth.0 <= params.history_prune_depth
        && history < -params.history_prune_slope * node.depth.0
}

/// Futility: a quiet move gains only so much in `depth`, and less with a piece to save. Returns
/// that much if it falls short.
#[inline(always)]
pub fn futility(params: &Params, node: &Node, depth: i32, history: i32) -> Option<Score> {
    let hope = node.eval?
        + params.futility_base
        + params.futility_slope * depth
        + history / params.futility_history_divisor
        + params.futility_correction * node.correction / 16
        - when(node.threats.endangered > 0, params.futility_danger);
    (depth < params.futility_depth && hope < node.pivot).then_some(hope)
}

/// The same for all quiet moves from the `number`th on, even if one has a very good history.
#[inline(always)]
pub fn futility_of_all(params: &Params, node: &Node, number: i32) -> Option<Score> {
    futility(params, node, margin_depth(params, node, number), params.futility_best_history)
}

/// SEE pruning of the quiet move `m`: `depth` is too short to show what it gives material for.
#[inline(always)]
pub fn see_prunes_quiet(params: &Params, node: &Node, m: Move, depth: i32) -> bool {
    node.threats.all.contains(m.to())
        && loses_more(params, node, m, params.quiet_see_square * depth * depth)
}

/// The same for a capture.
#[inline(always)]
pub fn see_prunes_noisy(params: &Params, node: &Node, m: Move) -> bool {
    loses_more(params, node, m, params.noisy_see_slope * node.depth.0)
}

#[inline(always)]
fn loses_more(params: &Params, node: &Node, m: Move, allowance: i32) -> bool {
    node.depth.0 <= params.see_prune_depth && !node.board().see_ge(m, -allowance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::{least_margin, node, parse, position, with_pivot};
    use crate::search::tree::NodeType::All;

    /// The queen can take a guarded pawn, and the rook can go where a pawn takes it.
    const QUEEN: &str = "4k3/3p4/2p5/1p6/8/8/8/1Q1RK3 w - -";

    #[test]
    fn nothing_is_pruned_while_all_moves_lose_with_only_pawns_or_in_check_in_a_small_ending() {
        let allowed = |fen, best| is_allowed(&node(&position(fen), 3, All), best);
        assert!(allowed(QUEEN, Score(-900)) && !allowed(QUEEN, Score::mated_at(4)));
        assert!(!allowed("4k3/4p3/8/8/8/8/4P3/4K3 w - -", Score(-900)));
        assert!(!allowed("8/8/8/3Q4/1K6/8/6k1/7q b - -", Score(-900)));
    }

    #[test]
    fn more_moves_are_tried_with_more_depth_and_in_a_better_position() {
        let position = position(QUEEN);
        let params = Params {
            late_move_base: 3,
            late_move_square: 16,
            late_move_worsening: 8,
            ..Params::ZERO
        };
        let usual = node(&position, 3, All);
        let tried = [usual, node(&position, 4, All), Node { improving: false, ..usual }]
            .map(|node| least_margin(|number| is_late(&params, &node, number)));
        assert_eq!(tried, [12, 19, 6].map(Some));
    }

    #[test]
    fn a_bad_history_prunes_only_near_the_horizon() {
        let position = position(QUEEN);
        let params = Params { history_prune_depth: 2, history_prune_slope: 1000, ..Params::ZERO };
        let prunes =
            |depth, history| has_bad_history(&params, &node(&position, depth, All), history);
        assert!(prunes(2, -2001) && !prunes(2, -2000) && !prunes(3, -60_000));
    }

    #[test]
    fn a_futile_move_claims_less_than_the_pivot_and_more_with_depth_and_history() {
        let position = position(QUEEN);
        let params = Params {
            futility_depth: 4,
            futility_slope: 50,
            futility_history_divisor: 100,
            futility_best_history: 2000,
            ..Params::ZERO
        };
        let node = node(&position, 4, All);
        let hope =
            |depth, history, pivot| futility(&params, &with_pivot(node, pivot), depth, history);
        assert_eq!([hope(2, 0, 900), hope(3, 900, 900)], [Some(Score(100)), Some(Score(159))]);
        assert_eq!([hope(2, 0, 100), hope(4, 0, 900)], [None, None]);
        let of_all = |pivot| futility_of_all(&params, &with_pivot(node, pivot), 2);
        assert_eq!([of_all(170), of_all(171)], [None, Some(Score(170))]);
        assert_eq!(futility(&params, &Node { eval: None, ..with_pivot(node, 900) }, 2, 0), None);
    }

    #[test]
    fn material_may_only_be_given_with_enough_depth_left() {
        let position = position(QUEEN);
        let params = Params {
            see_prune_depth: 12,
            quiet_see_square: 20,
            noisy_see_slope: 100,
            ..Params::ZERO
        };
        let (shallow, deep) = (node(&position, 2, All), node(&position, 9, All));
        let [capture, hanging, safe] = ["b1b5", "d1d5", "d1d2"].map(|m| parse(&shallow, m));
        let [noisy, quiet] = [
            [shallow, deep].map(|node| see_prunes_noisy(&params, &node, capture)),
            [4, 5].map(|depth| see_prunes_quiet(&params, &deep, hanging, depth)),
        ];
        assert_eq!([noisy, quiet], [[true, false]; 2]);
        assert!(!see_prunes_quiet(&params, &shallow, safe, 0));
    }
}
