//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use super::{Node, Position, Tree};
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
        let mut score = tables
            .score_knowing(knowledge, board.turn(), || self.evaluator.correction(board, *ply));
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

    /// Lazy evaluation: if a guess at the network's correction leaves `position` far from `bound`,
    /// the network is not asked. No guess is made in a known ending, or once the fifty-move counter
    /// has faded a lead by much.
    #[inline(always)]
    pub(super) fn evaluate_near(&mut self, position: &Position, bound: Score) -> Score {
        let Position { board, tables, ply } = position;
        if self.switches().network && board.halfmoves() < 20 && !tables.is_ending() {
            let likely = self.evaluator.likely_correction(*ply);
            let guess = tables.score_knowing(Knowledge::NONE, board.turn(), || likely);
            let (below, above) = (params::network_lazy_below(), params::network_lazy_above());
            if !bound.is_decisive() && (guess + below < bound || guess - above >= bound) {
                return guess;
            }
        }
        self.evaluate(position)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::game;
    use crate::eval::TablesOnly;
    use crate::search::rules::Switches;
    use crate::search::tree::Heuristics;
    use crate::search::tree::monitor::Unlimited;
    use crate::table::Table;

    /// Whether a guess stands in for the evaluation of `fen`, at a bound `distance` above it. A guess
    /// is known by not being faded.
    fn is_guessed(network: bool, fen: &str, distance: i32) -> bool {
        let game = game(fen, "");
        let (table, mut heuristics) = (Table::with_bytes(1024).unwrap(), Heuristics::default());
        let rules = Switches { network, ..Switches::PLAYING };
        let mut tree =
            Tree::new(rules, TablesOnly, &table, None, &mut heuristics, &game, &Unlimited);
        let root = Position::root(game.board());
        let full = tree.evaluate(&root);
        tree.evaluate_near(&root, full + distance) != full
    }

    #[test]
    fn the_network_is_spared_only_far_from_the_bound_in_an_ordinary_position() {
        let queen_up = |counter| format!("r3k3/pp6/8/8/8/8/PP6/R2QK3 w - - {counter} 40");
        let guessed = [-900, 0, 900].map(|distance| is_guessed(true, &queen_up(10), distance));
        assert_eq!(guessed, [true, false, true]);
        assert!(!is_guessed(false, &queen_up(10), 900));
        assert!(!is_guessed(true, &queen_up(20), 900));
        assert!(!is_guessed(true, "4k3/8/8/8/8/8/8/3QK3 w - - 10 40", 900));
    }
}
