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

use crate::score::Score;

/// A margin that grows with `depth`.
#[inline(always)]
fn margin(depth: i32, base: i32, slope: i32, square: i32) -> i32 {
    base + (slope + square * depth) * depth
}

/// A guess that clears the pivot says little about by how much. MTD(f) steps by such results and
/// the TT serves them to later passes, so only `trust` sixteenths of the surplus are claimed.
/// A decisive score is no guess, and no score lies on the way from one.
#[inline(always)]
pub fn towards_pivot(guess: Score, pivot: Score, trust: i32) -> Score {
    if trust == 16 || guess.is_decisive() || pivot.is_decisive() {
        return guess;
    }
    pivot + (guess - pivot) * trust / 16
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
        assert_eq!(towards_pivot(Score(180), Score(20), 4), Score(60));
        assert_eq!(towards_pivot(Score::mate_at(3), Score(20), 4), Score::mate_at(3));
        assert_eq!(towards_pivot(Score(180), Score::mated_at(4), 4), Score(180));
    }
}
