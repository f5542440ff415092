//! Pruning, reductions and extensions. Each rule is a function of a node and its numbers: it
//! searches nothing and changes nothing, so it can be read and tested alone.

pub mod extensions;
pub mod forcing_moves;
pub mod gain;
pub mod move_pruning;
pub mod node_pruning;
pub mod reductions;
#[cfg(test)]
mod testing;

use super::params::Params;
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

/// `amount` if `condition` holds, and otherwise nothing.
#[inline(always)]
fn when(condition: bool, amount: i32) -> i32 {
    i32::from(condition) * amount
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guess_claims_a_share_of_its_surplus_and_a_mate_all_of_it() {
        let claim = |guess, pivot| {
            towards_pivot(&Params { surplus_share: 4, ..Params::ZERO }, guess, pivot)
        };
        assert_eq!(claim(Score(180), Score(20)), Score(60));
        assert_eq!(claim(Score::mate_at(3), Score(20)), Score::mate_at(3));
        assert_eq!(claim(Score(180), Score::mated_at(4)), Score(180));
    }
}
