//! What the evaluation says of a quiet move, once the position after it has been reached.

use super::when;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::Node;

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
        + params.fail_low_late * number.min(params.fail_low_latest)
        + when(node.eval.is_some_and(is_far_below), params.fail_low_surprise)
        + when(parent_eval.is_some_and(|eval| is_far_below(-eval)), params.fail_low_parent_surprise)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::selectivity::testing::{node, position};
    use crate::search::tree::NodeType;

    #[test]
    fn history_follows_the_gain_up_to_a_limit() {
        let position = position("startpos");
        let params = Params {
            gain_bonus: 10,
            gain_bonus_limit: 500,
            gain_penalty_limit: 200,
            ..Params::ZERO
        };
        let bonus = |last_gain| {
            history_bonus(&params, &Node { last_gain, ..node(&position, 4, NodeType::Cut) })
        };
        assert_eq!([-100, 2, 1000].map(Some).map(bonus), [-200, 20, 500].map(Some));
        assert_eq!(bonus(None), None);
    }

    #[test]
    fn a_late_move_and_an_unforeseen_result_teach_more() {
        let position = position("startpos");
        let params = Params {
            fail_low_late: 1,
            fail_low_latest: 9,
            fail_low_surprise: 10,
            fail_low_parent_surprise: 100,
            surprise_margin: 50,
            ..Params::ZERO
        };
        let node = node(&position, 4, NodeType::Cut);
        let lesson = |parent, number, best| {
            surprise(&params, &node, Some(Score(parent)), number, Score(best))
        };
        assert_eq!([lesson(0, 1, -49), lesson(0, 30, -49)], [1, 9]);
        assert_eq!([lesson(900, 5, -50), lesson(0, 5, -50)], [15, 115]);
    }
}
