//! Second thoughts about a move, once the position after it has been evaluated.
//!
//! The change in the evaluation is evidence on a quiet move before any search of it. That holds most
//! of all for a network, which sees what the move threatens or gives up.

use super::when;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::Node;

/// From this number on, one move is as unexpected as another.
const MOST_LATENESS: i32 = 14;

/// The history bonus of the quiet move that led to `node`, by what it has gained.
#[inline(always)]
pub fn history_bonus(params: &Params, node: &Node) -> Option<i32> {
    let bonus = node.last_gain? * params.gain_bonus;
    Some(bonus.clamp(-params.gain_penalty_limit, params.gain_bonus_limit))
}

/// Sixteenths of the history bonus for the `number`th move of a parent with `parent_eval`, after
/// which `node` achieved no more than `best`. The less that was foreseen, the more it teaches.
#[inline(always)]
pub fn surprise(
    params: &Params,
    node: &Node,
    parent_eval: Option<Score>,
    number: i32,
    best: Score,
) -> i32 {
    let is_far_below = |eval: Score| best + params.surprise_margin <= eval;
    params.fail_low_bonus
        + params.fail_low_late * number.min(MOST_LATENESS)
        + when(node.eval.is_some_and(is_far_below), params.fail_low_surprise)
        + when(parent_eval.is_some_and(|eval| is_far_below(-eval)), params.fail_low_parent_surprise)
}

/// Hindsight reduction: the depth of `node`, which a move with this `reduction` led to. A much
/// reduced move that gains gets a ply back, and a reduced move that loses gives up one more.
#[inline(always)]
pub fn hindsight_depth(params: &Params, node: &Node, reduction: i32) -> Depth {
    let may_shorten = node.depth > Depth::ONE && !node.tt_pv;
    match node.last_gain.filter(|_| params.revises_reductions == 1 && reduction > 0) {
        Some(1..) if reduction >= params.revision_reduction => node.depth + 1,
        Some(gain) if may_shorten && gain < -params.revision_margin => node.depth - 1,
        _ => node.depth,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::selectivity::testing::{BOTH, node, position};
    use crate::search::tree::NodeType;

    #[test]
    fn history_follows_the_gain_up_to_a_limit() {
        let position = position("startpos");
        let after = |gain| Node { last_gain: Some(gain), ..node(&position, 4, NodeType::Cut) };
        for params in BOTH {
            let bonus = |gain| history_bonus(params, &after(gain)).unwrap();
            assert!(bonus(-100) < 0 && 0 < bonus(2) && bonus(2) < bonus(10));
            assert_eq!(bonus(1000), bonus(5000));
            assert_eq!(history_bonus(params, &node(&position, 4, NodeType::Cut)), None);
        }
    }

    #[test]
    fn a_late_move_and_an_unforeseen_result_teach_more() {
        let position = position("startpos");
        let node = node(&position, 4, NodeType::Cut);
        let lesson = |parent, number, best| {
            surprise(&Params::NETWORK, &node, Some(Score(parent)), number, Score(best))
        };
        assert!(
            [lesson(0, 1, -1), lesson(0, 5, -1), lesson(900, 5, -300), lesson(0, 5, -300)]
                .is_sorted_by(|a, b| a < b)
        );
    }

    #[test]
    fn only_a_reduced_move_has_its_depth_revised() {
        let position = position("startpos");
        let depths = |reduction| {
            let after = |gain| Node { last_gain: Some(gain), ..node(&position, 4, NodeType::Cut) };
            [-200, -5, 200].map(|gain| hindsight_depth(&Params::NETWORK, &after(gain), reduction).0)
        };
        assert_eq!([depths(0), depths(1024), depths(4096)], [[4, 4, 4], [3, 4, 4], [3, 4, 5]]);
    }
}
