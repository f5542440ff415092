//! Moves that are searched deeper, because their node stands or falls with them.

use super::{foretells_cutoff, towards_pivot, when};
use crate::board::Move;
use crate::score::Score;
use crate::search::params::Params;
use crate::search::tree::{Node, NodeType};

/// Check extension: a check that loses no material leaves few answers, so it is cheap to follow.
#[inline(always)]
pub fn is_sound_check(node: &Node, m: Move) -> bool {
    node.threats.is_check(m) && node.board().see_ge(m, 0)
}

/// The score that another move must reach to rival the TT's, if that is known well enough to
/// ask whether it is singular.
#[inline(always)]
pub fn singular_pivot(params: &Params, node: &Node) -> Option<Score> {
    let known = node.entry.lower;
    let is_worth_asking = node.excluded.is_none()
        && node.depth.0 >= params.singular_depth + i32::from(node.entry.tt_pv)
        && known.depth >= node.depth - params.singular_depth_slack
        && !known.score.is_decisive();
    is_worth_asking.then(|| known.score - node.depth.0 * params.singular_slope / 16)
}

/// What becomes of a move before it is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extension {
    Plies(i32),
    /// No move is searched, since the node is worth at least this.
    MultiCut(Score),
}

/// What becomes of the TT move, when the best `rival` was tested against `near`.
///
/// Singular extension: if no rival comes near, the move is searched a ply deeper, and off the main line
/// two if they all fall far short. Multi-cut: if a rival clears the pivot as well, the node is safe without
/// a full search. Negative extension: where a cutoff is likely and another move may give it too,
/// this one needs less care.
#[inline(always)]
pub fn singular(params: &Params, node: &Node, rival: Score, near: Score) -> Extension {
    let (is_main, known) = (node.kind.is_on_main_line(), node.entry.lower.score);
    let extension = if rival < near {
        1 + i32::from(!is_main && near - rival > params.double_extension_margin)
    } else if rival >= node.pivot && !rival.is_decisive() && !is_main {
        return Extension::MultiCut(towards_pivot(params, rival, node.pivot));
    } else if rival > known {
        // The stored bound is out of date, so it says little about either move.
        -when(node.kind == NodeType::Cut, 1)
    } else {
        let is_likely = node.kind == NodeType::Cut || foretells_cutoff(params, node);
        -when(is_likely, params.negative_extension)
    };
    Extension::Plies(extension)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::depth::Depth;
    use crate::search::testing::{node, parse, position, with_pivot, with_tt_move};
    use crate::search::tree::NodeType::{All, Cut, Expected};

    const PARAMS: Params = Params {
        singular_depth: 6,
        singular_depth_slack: 3,
        singular_slope: 32,
        double_extension_margin: 20,
        negative_extension: 3,
        ..Params::ZERO
    };

    #[test]
    fn a_check_is_extended_unless_it_loses_the_piece() {
        let position = position("4k3/8/5p2/7R/8/8/8/K7 w - -");
        let node = node(&position, 4, All);
        let extended = ["h5h8", "h5e5", "h5h1"].map(|m| is_sound_check(&node, parse(&node, m)));
        assert_eq!(extended, [true, false, false]);
    }

    #[test]
    fn the_singular_test_needs_depth_and_a_bound_that_is_no_mate() {
        let position = position("startpos");
        let known = |depth, score| with_tt_move(node(&position, depth, Cut), "e2e4", score);
        assert_eq!(singular_pivot(&PARAMS, &known(10, 50)), Some(Score(30)));
        let outdated = Node { depth: Depth(14), ..known(10, 50) };
        for node in [known(5, 50), known(10, Score::mate_at(5).0), outdated] {
            assert_eq!(singular_pivot(&PARAMS, &node), None);
        }
    }

    #[test]
    fn the_best_rival_decides_between_more_depth_less_depth_and_a_cutoff() {
        let position = position("startpos");
        let plan = |kind, rival, pivot| {
            let node = with_tt_move(node(&position, 11, kind), "e2e4", 50);
            singular(&PARAMS, &with_pivot(node, pivot), Score(rival), Score(45))
        };
        assert_eq!(plan(Cut, -500, 48), Extension::Plies(2));
        assert_eq!(plan(Expected, -500, 48), Extension::Plies(1));
        assert_eq!(plan(All, 46, 90), Extension::Plies(0));
        assert_eq!(plan(Cut, 60, 90), Extension::Plies(-1));
        assert_eq!(plan(Cut, 46, 48), Extension::Plies(-3));
        assert_eq!(plan(Cut, 48, 48), Extension::MultiCut(Score(48)));
    }
}
