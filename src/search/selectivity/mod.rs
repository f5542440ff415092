//! Pruning, reductions and extensions. Each rule is a function of a node and its numbers: it
//! searches nothing and changes nothing, so it can be read and tested alone.

pub mod extensions;
pub mod forcing_moves;
pub mod move_pruning;
pub mod node_pruning;
pub mod reductions;

use super::params::Params;
use super::tree::Node;
use crate::score::Score;

/// A guess that clears the pivot says little about by how much. MTD(f) steps by such results and
/// the TT serves them to later passes, so only a share of the surplus is claimed.
/// A decisive score is no guess, and no score lies on the way from one.
#[inline(always)]
pub fn towards_pivot(params: &Params, guess: Score, pivot: Score) -> Score {
    if guess.is_decisive() || pivot.is_decisive() {
        return guess;
    }
    pivot + (guess - pivot) * params.surplus_share / 16
}

/// Whether the TT's lower bound foretells a cutoff at `node`. On the main line the pivot lies right at
/// the value, so a bound that merely reaches it foretells nothing.
#[inline(always)]
fn foretells_cutoff(params: &Params, node: &Node) -> bool {
    node.entry.lower.score - node.pivot
        >= when(node.kind.is_on_main_line(), params.main_line_margin)
}

/// `amount` if `condition` holds, and otherwise nothing.
#[inline(always)]
fn when(condition: bool, amount: i32) -> i32 {
    i32::from(condition) * amount
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::{node, position, with_tt_move};
    use crate::search::tree::NodeType::{Cut, Expected, Pv};

    #[test]
    fn on_the_main_line_of_either_algorithm_a_bound_needs_a_margin_to_foretell_a_cutoff() {
        let position = position("startpos");
        let params = Params { main_line_margin: 20, ..Params::ZERO };
        let foretold = |bound| {
            let known = |kind| with_tt_move(node(&position, 5, kind), "e2e4", bound);
            [Cut, Expected, Pv].map(|kind| foretells_cutoff(&params, &known(kind)))
        };
        assert_eq!([-1, 19, 20].map(foretold), [[false; 3], [true, false, false], [true; 3]]);
    }

    #[test]
    fn a_guess_claims_a_share_of_its_surplus_and_a_mate_all_of_it() {
        let params = Params { surplus_share: 4, ..Params::ZERO };
        let claim = |guess, pivot| towards_pivot(&params, guess, pivot);
        assert_eq!(claim(Score(180), Score(20)), Score(60));
        assert_eq!(claim(Score::mate_at(3), Score(20)), Score::mate_at(3));
        assert_eq!(claim(Score(180), Score::mated_at(4)), Score(180));
    }
}
