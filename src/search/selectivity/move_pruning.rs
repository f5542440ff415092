//! Single moves that are left out of a node's search.

use super::reductions::base_reduction;
use super::{margin, when};
use crate::board::Move;
use crate::eval::endgame;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::Node;

/// Whether any move may be left out, when those so far have achieved `best`. While they all lose,
/// that could make up a mate, and with only pawns every move may be the one that wins a race. In a
/// small ending, the one evasion that saves the game may look like the worst.
#[inline(always)]
pub fn is_allowed(params: &Params, node: &Node, best: Score) -> bool {
    let board = node.board();
    !best.is_loss()
        && board.has_pieces()
        && (!board.in_check() || params.prunes_evasions == 1 && !endgame::needs_precision(board))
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
    let reduction = base_reduction(params, node.depth, number) * params.margin_reduction / 16;
    (node.depth.0 - 1 - reduction / 1024).max(0)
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
pub fn futile_quiet(
    params: &Params,
    node: &Node,
    depth: i32,
    history: i32,
    pivot: Score,
) -> Option<Score> {
    let eval = node.eval?;
    let hope = eval
        + margin(depth, params.futility_base, params.futility_slope, 0)
        + history / params.futility_history_divisor
        + when(eval >= pivot, params.futility_ahead)
        + params.futility_correction * node.correction / 16
        - when(node.threats.endangered > 0, params.futility_danger);
    (depth < params.futility_depth && hope < pivot).then_some(hope)
}

/// Futility for `m`, a capture that loses material: unless it checks, it won't make up a deficit.
#[inline(always)]
pub fn futile_capture(
    params: &Params,
    node: &Node,
    m: Move,
    history: i32,
    pivot: Score,
) -> Option<Score> {
    let depth = node.depth.0;
    let hope = node.eval?
        + margin(depth, params.capture_futility_base, params.capture_futility_slope, 0)
        + params.capture_futility_history * history / 1024;
    (depth <= params.capture_futility_depth && hope < pivot && !node.threats.is_check(m))
        .then_some(hope)
}

/// SEE pruning of the quiet move `m`: `depth` is too short to show what it gives material for.
#[inline(always)]
pub fn see_prunes_quiet(params: &Params, node: &Node, m: Move, depth: i32, history: i32) -> bool {
    let allowance = margin(
        depth,
        params.quiet_exchange_base,
        params.quiet_exchange_slope,
        params.quiet_exchange_square,
    );
    node.threats.all.contains(m.to()) && loses_more(params, node, m, allowance, history)
}

/// The same for a capture.
#[inline(always)]
pub fn see_prunes_noisy(params: &Params, node: &Node, m: Move, history: i32) -> bool {
    let allowance =
        margin(node.depth.0, 0, params.noisy_exchange_slope, params.noisy_exchange_square);
    loses_more(params, node, m, allowance, history)
}

#[inline(always)]
fn loses_more(params: &Params, node: &Node, m: Move, allowance: i32, history: i32) -> bool {
    let allowance = (allowance + params.exchange_history * history / 1024).max(0);
    node.depth.0 <= params.exchange_prune_depth && !node.board().see_ge(m, -allowance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::selectivity::testing::{BOTH, least_margin, node, parse, position};
    use crate::search::tree::NodeType;

    /// The queen can take a guarded pawn, with check or without, or go where a pawn takes her.
    const QUEEN: &str = "4k3/3p4/2p5/1p6/8/8/8/1Q1RK3 w - -";

    #[test]
    fn nothing_is_pruned_while_all_moves_lose_or_with_only_pawns() {
        let (pieces, pawns) = (position(QUEEN), position("4k3/4p3/8/8/8/8/4P3/4K3 w - -"));
        for params in BOTH {
            let allowed =
                |position, best| is_allowed(params, &node(position, 3, NodeType::All), best);
            assert!(allowed(&pieces, Score(-900)));
            assert!(!allowed(&pieces, Score::mated_at(4)) && !allowed(&pawns, Score(-900)));
        }
    }

    #[test]
    fn no_evasion_is_pruned_in_a_small_ending() {
        let position = position("8/8/8/3Q4/1K6/8/6k1/7q b - -");
        for params in BOTH {
            assert!(!is_allowed(params, &node(&position, 3, NodeType::All), Score(-900)));
        }
    }

    #[test]
    fn more_moves_are_tried_with_more_depth_and_in_a_better_position() {
        let position = position(QUEEN);
        for params in BOTH {
            let tried = |node| least_margin(|number| is_late(params, &node, number));
            let usual = node(&position, 3, NodeType::All);
            assert!(tried(node(&position, 4, NodeType::All)) > tried(usual));
        }
        let tried = |node| least_margin(|number| is_late(&Params::PST, &node, number));
        let usual = node(&position, 3, NodeType::All);
        assert!(tried(Node { improving: false, ..usual }) < tried(usual));
    }

    #[test]
    fn a_bad_history_prunes_only_near_the_horizon() {
        let position = position(QUEEN);
        for params in BOTH {
            let prunes = |depth, history| {
                has_bad_history(params, &node(&position, depth, NodeType::All), history)
            };
            assert!(prunes(2, -30_000) && !prunes(2, -100));
            assert!(!prunes(params.history_prune_depth + 1, -60_000));
        }
    }

    #[test]
    fn a_futile_move_claims_less_than_the_pivot_and_more_with_depth_and_history() {
        let position = position(QUEEN);
        let node = node(&position, 4, NodeType::All);
        for params in BOTH {
            let hope =
                |depth, history| futile_quiet(params, &node, depth, history, Score(900)).unwrap();
            assert!(hope(2, 0) < hope(3, 0) && hope(2, 0) < hope(2, 9000));
            assert_eq!(futile_quiet(params, &node, 2, 0, hope(2, 0)), None);
            assert_eq!(futile_quiet(params, &Node { eval: None, ..node }, 2, 0, Score(900)), None);
        }
    }

    #[test]
    fn a_losing_capture_is_futile_unless_it_checks() {
        let position = position("4k3/3p1p2/2p1p3/1p6/8/8/4R3/1Q2K3 w - -");
        let node = node(&position, 2, NodeType::All);
        let is_futile = |m, pivot| {
            futile_capture(&Params::NETWORK, &node, parse(&node, m), 0, Score(pivot)).is_some()
        };
        assert!(is_futile("b1b5", 900) && !is_futile("b1b5", 0) && !is_futile("e2e6", 900));
    }

    #[test]
    fn material_may_only_be_given_with_enough_depth_left() {
        let position = position(QUEEN);
        for params in BOTH {
            let (shallow, deep) =
                (node(&position, 2, NodeType::All), node(&position, 20, NodeType::All));
            let [capture, hanging, safe] = ["b1b5", "d1d5", "d1d2"].map(|m| parse(&shallow, m));
            assert!(
                see_prunes_noisy(params, &shallow, capture, 0)
                    && !see_prunes_noisy(params, &deep, capture, 0)
            );
            assert!(
                see_prunes_quiet(params, &shallow, hanging, 1, 0)
                    && !see_prunes_quiet(params, &deep, hanging, 19, 0)
            );
            assert!(!see_prunes_quiet(params, &shallow, safe, 1, -30_000));
        }
    }
}
