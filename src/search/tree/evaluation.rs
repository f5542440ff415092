//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use super::{Node, NodeType, Position, Tree};
use crate::depth::Depth;
use crate::eval::endgame::Knowledge;
use crate::eval::{self, Evaluator};
use crate::score::Score;
use crate::search::params;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// The evaluation, unless a check makes it meaningless.
    #[inline]
    pub(super) fn static_eval(&mut self, position: &Position) -> Option<Score> {
        (!position.board.in_check()).then(|| self.evaluate(position))
    }

    #[inline]
    pub fn evaluate(&mut self, position: &Position) -> Score {
        let Position { board, tables, ply } = position;
        let knowledge = tables.knowledge(board);
        let mut score =
            tables.score_knowing(knowledge, board.turn(), || self.evaluator.residual(board, *ply));
        if self.switches().selective {
            score = eval::faded(score, board);
            // A dead draw has no error to correct, and in a won ending a correction would only blur
            // the way to the mate.
            if score != Score::DRAW && !matches!(knowledge, Knowledge::Progress(_)) {
                let (previous, weight) = (self.previous_moves(*ply), self.correction_weight());
                score = score + self.heuristics.corrections.of(board, previous, weight);
            }
        }
        Score(score.0 / self.switches().grain)
    }

    #[inline(always)]
    fn correction_weight(&self) -> i32 {
        if self.switches().network {
            params::network_correction_weight()
        } else {
            params::correction_weight()
        }
    }

    /// Where the network has needed much correcting, the position is one that it does not understand.
    #[inline(always)]
    pub(super) fn doubt(&self, node: &Node) -> i32 {
        if !self.switches().network {
            return 0;
        }
        let weight = params::correction_weight();
        let correction = self.heuristics.corrections.of(node.board(), node.previous, weight);
        correction.abs() - params::network_usual_correction()
    }

    /// Lazy evaluation: if a guess at the network's correction leaves `position` far from `pivot`,
    /// the network is not asked. The more `depth` is left, the further that has to be. No guess is
    /// made in a known ending, or once the fifty-move counter has faded a lead by much.
    #[inline(always)]
    pub(super) fn evaluate_near(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
    ) -> Score {
        let Position { board, tables, ply } = position;
        if self.switches().network && board.halfmoves() < 20 && !tables.is_ending() {
            let likely = self.evaluator.likely_residual(*ply);
            let guess = tables.score_knowing(Knowledge::NONE, board.turn(), || likely);
            let below = params::network_lazy_below() + params::network_lazy_below_slope() * depth.0;
            let above = params::network_lazy_above() + params::network_lazy_above_slope() * depth.0;
            if !pivot.is_decisive() && (guess + below < pivot || guess - above >= pivot) {
                return guess;
            }
        }
        self.evaluate(position)
    }

    /// [`Tree::static_eval`] for a test of `pivot`. Near the horizon and off the expected line,
    /// a guess may stand in for it: far from the pivot, most of such a node is pruned in any case.
    #[inline(always)]
    pub(super) fn static_eval_near(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
        kind: NodeType,
    ) -> Option<Score> {
        if kind == NodeType::Expected || depth.0 > params::network_lazy_depth() {
            return self.static_eval(position);
        }
        (!position.board.in_check()).then(|| self.evaluate_near(position, pivot, depth))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::rules::Switches;
    use crate::search::tree::testing::with_tree;

    /// Whether a guess stands in for the evaluation of `fen` in a node of this `kind` and `depth`,
    /// at a pivot `distance` above it. A guess is known by not being faded.
    fn is_guessed(network: bool, fen: &str, kind: NodeType, depth: i32, distance: i32) -> bool {
        with_tree(Switches { network, ..Switches::PLAYING }, fen, |tree, root| {
            let full = tree.evaluate(root);
            tree.static_eval_near(root, full + distance, Depth(depth), kind) != Some(full)
        })
    }

    fn queen_up(counter: u32) -> String {
        format!("r3k3/pp6/8/8/8/8/PP6/R2QK3 w - - {counter} 40")
    }

    #[test]
    fn the_network_is_spared_only_far_from_the_bound_in_an_ordinary_position() {
        let at_horizon =
            |network, fen: &str, distance| is_guessed(network, fen, NodeType::Cut, 0, distance);
        let guessed = [-900, 0, 900].map(|distance| at_horizon(true, &queen_up(10), distance));
        assert_eq!(guessed, [true, false, true]);
        assert!(!at_horizon(false, &queen_up(10), 900));
        assert!(!at_horizon(true, &queen_up(20), 900));
        assert!(!at_horizon(true, "4k3/8/8/8/8/8/8/3QK3 w - - 10 40", 900));
    }

    #[test]
    fn deeper_nodes_need_more_distance_and_the_expected_line_is_never_guessed() {
        let (fen, deepest) = (queen_up(2), params::network_lazy_depth());
        for distance in [-180, 180] {
            assert!(is_guessed(true, &fen, NodeType::Cut, 1, distance));
            assert!(!is_guessed(true, &fen, NodeType::Cut, deepest, distance));
        }
        assert!(is_guessed(true, &fen, NodeType::All, deepest, 900));
        assert!(!is_guessed(true, &fen, NodeType::All, deepest + 1, 900));
        assert!(!is_guessed(true, &fen, NodeType::Expected, 1, 900));
    }
}
