//! When a node may be answered without a full search of its moves.

use shakmaty::Role;

use super::{extensions, towards_pivot, when};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::{Node, NodeType};

/// Reverse futility: so far ahead that the few moves left won't lose the lead. A node that has been
/// on the main line is too likely to return there to be left to a guess.
#[inline(always)]
pub fn reverse_futility(params: &Params, node: &Node) -> Option<Score> {
    let (depth, estimate, board) = (node.depth.0, node.estimate?, node.board());
    let is_safe = (node.threats.all & board.pieces().by_color(board.turn())).is_empty();
    let needed = (params.reverse_futility_slope + params.reverse_futility_square * depth) * depth
        - when(node.improving, params.reverse_futility_improving)
        - when(is_safe, params.reverse_futility_safety)
        + params.reverse_futility_danger * node.threats.endangered / 64
        + params.reverse_futility_correction * node.correction / 16;
    (!node.entry.tt_pv && estimate - needed.max(0) >= node.pivot)
        .then(|| towards_pivot(params, estimate, node.pivot))
}

/// Razoring: this far behind near the horizon, only a capture or a check could help.
#[inline(always)]
pub fn may_razor(params: &Params, node: &Node) -> bool {
    let hope = params.razor_slope * node.depth.0;
    node.depth.0 <= params.razor_depth
        && node.estimate.is_some_and(|estimate| estimate + hope < node.pivot)
}

/// Null move: if passing holds the pivot, some move will, short of zugzwang, which is why a side
/// with only pawns never passes. Returns the depth left after the pass, if it is worth a try, as it
/// only is at a cut node.
#[inline(always)]
pub fn null_move_depth(params: &Params, node: &Node) -> Option<Depth> {
    let (depth, surplus) = (node.depth.0, node.estimate? - node.pivot);
    let needed = params.null_move_base + params.null_move_slope * depth;
    let is_hopeless = node.threats.endangered > 0 && depth < params.null_move_danger_depth;
    if surplus < needed.max(0)
        || is_hopeless
        || !node.board().has_pieces()
        || node.kind != NodeType::Cut
        || rests_on_tt_move(params, node)
    {
        return None;
    }
    let for_surplus = (surplus / params.null_move_eval_divisor).min(params.null_move_most_surplus);
    let reduction = params.null_move_reduction + depth / params.null_move_depth_divisor;
    Some(node.depth - reduction - for_surplus)
}

/// Whether the lead may all be due to the TT move, so that a pass is unlikely to keep it.
#[inline(always)]
fn rests_on_tt_move(params: &Params, node: &Node) -> bool {
    node.tt_move.is_some_and(|m| m.victim() > Some(Role::Pawn))
        || extensions::singular_pivot(params, node).is_some()
}

/// What ProbCut asks of the captures of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProbCut {
    /// The raised pivot that a capture has to reach.
    pub pivot: Score,
    /// The depth left after it.
    pub depth: Depth,
    /// The material that it must win to be tried at all.
    pub see: i32,
}

/// ProbCut: a capture that clears the pivot by much in a short search will clear it in a long one.
#[inline(always)]
pub fn probcut(params: &Params, node: &Node) -> Option<ProbCut> {
    if node.kind != NodeType::Cut || !node.tt_move.is_none_or(Move::is_noisy) {
        return None;
    }
    let (eval, entry, pivot) = (node.eval?, &node.entry, node.pivot);
    let raised =
        pivot + (params.probcut_margin - when(node.improving, params.probcut_improving)).max(0);
    let is_likely = if entry.has_bound() { entry.lower.score >= raised } else { eval >= pivot };
    (is_likely && !raised.is_decisive()).then(|| ProbCut {
        pivot: raised,
        depth: (node.depth - params.probcut_reduction - i32::from(node.improving))
            .max(Depth::HORIZON),
        see: (raised - eval) * params.probcut_see / 16,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::*;
    use crate::search::tree::NodeType::{All, Cut};

    const HANGING_KNIGHT: &str = "4k3/8/8/3n4/2p5/1N6/8/3RK3 w - -";

    #[test]
    fn reverse_futility_asks_more_of_a_deep_threatened_or_corrected_node() {
        let (calm, threatened) = (position("startpos"), position(HANGING_KNIGHT));
        let params = Params {
            reverse_futility_slope: 50,
            reverse_futility_safety: 20,
            reverse_futility_danger: 16,
            reverse_futility_correction: 8,
            ..Params::ZERO
        };
        let needed = |node| {
            least_margin(|lead| reverse_futility(&params, &with_pivot(node, -lead)).is_some())
        };
        let usual = node(&calm, 4, Cut);
        assert_eq!([needed(usual), needed(node(&calm, 6, Cut))], [Some(180), Some(280)]);
        assert_eq!(needed(node(&threatened, 4, Cut)), Some(200 + 320 / 4));
        assert_eq!(needed(Node { correction: 60, ..usual }), Some(210));
        assert_eq!(needed(with_tt_pv(usual)), None);
        assert_eq!(needed(Node { estimate: None, ..usual }), None);
    }

    #[test]
    fn razoring_needs_a_greater_deficit_at_each_depth() {
        let position = position("startpos");
        let params = Params { razor_depth: 2, razor_slope: 200, ..Params::ZERO };
        let razors =
            |depth, deficit| may_razor(&params, &with_pivot(node(&position, depth, All), deficit));
        let needed = [1, 2, 3].map(|depth| least_margin(|deficit| razors(depth, deficit)));
        assert_eq!(needed, [Some(201), Some(401), None]);
    }

    const NULL_MOVE: Params = Params {
        null_move_reduction: 3,
        null_move_depth_divisor: 4,
        null_move_eval_divisor: 100,
        null_move_most_surplus: 4,
        singular_depth: 6,
        ..Params::ZERO
    };

    #[test]
    fn only_a_side_with_pieces_and_a_lead_passes() {
        let (pieces, pawns) = (position("startpos"), position("4k3/4p3/8/8/8/8/4P3/4K3 w - -"));
        let depth = |position, lead: i32| {
            null_move_depth(&NULL_MOVE, &with_pivot(node(position, 12, Cut), -lead))
        };
        assert_eq!([depth(&pieces, 100), depth(&pieces, 900)], [Some(Depth(5)), Some(Depth(2))]);
        assert_eq!([depth(&pieces, -1), depth(&pawns, 900)], [None, None]);
    }

    #[test]
    fn the_null_move_leaves_alone_what_is_no_cut_node_or_has_a_good_tt_move() {
        let position = position(HANGING_KNIGHT);
        let passes = |node| null_move_depth(&NULL_MOVE, &with_pivot(node, -900)).is_some();
        let (shallow, deep) = (node(&position, 3, Cut), node(&position, 9, Cut));
        assert!(passes(deep) && passes(with_tt_move(shallow, "b3c5", 0)));
        assert!(!passes(node(&position, 9, All)));
        assert!(!passes(with_tt_move(shallow, "d1d5", 0)));
        assert!(!passes(with_tt_move(deep, "b3c5", 0)));
    }

    #[test]
    fn probcut_asks_more_at_less_depth_where_a_capture_is_likely_to_give_it() {
        let position = position(HANGING_KNIGHT);
        let params =
            Params { probcut_margin: 100, probcut_reduction: 4, probcut_see: 8, ..Params::ZERO };
        let ask = |node, pivot| probcut(&params, &with_pivot(node, pivot));
        let cut = node(&position, 9, Cut);
        let asked = Some(ProbCut { pivot: Score(100), depth: Depth(4), see: 50 });
        assert_eq!([ask(cut, 0), ask(with_tt_move(cut, "d1d5", 500), 0)], [asked; 2]);
        assert_eq!(ask(with_tt_move(cut, "d1d5", 1), 0), None);
        assert_eq!(ask(with_tt_move(cut, "b3c5", 500), 0), None);
        assert_eq!([ask(cut, 1), ask(node(&position, 9, All), 0)], [None, None]);
    }
}
