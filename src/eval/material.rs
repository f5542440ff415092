//! The material weights, rearranged so that a capture costs one row of them.

use shakmaty::Color;

use super::WEIGHTS;
use super::features::{self, ALLIES, Counts, KINDS, MATERIAL, RIVALS};
use super::sum::Sum;

/// For a piece of each kind, and each kind beside it: its worth with an own one and an enemy's.
static PAIRS: [[[Sum; 2]; KINDS]; KINDS] = {
    let mut pairs = [[[Sum::ZERO; 2]; KINDS]; KINDS];
    let mut cell = 0;
    while cell < KINDS * KINDS {
        let (a, b) = (cell / KINDS, cell % KINDS);
        let pair = if a >= b { a * KINDS + b } else { b * KINDS + a };
        pairs[a][b][0] = Sum::of(WEIGHTS[ALLIES + pair]);
        pairs[a][b][1].add(Sum::of(WEIGHTS[RIVALS + pair]), (a as i32 - b as i32).signum());
        cell += 1;
    }
    pairs
};

/// What all of `counts` is worth, in White's favour.
pub(super) fn sum(counts: &Counts) -> Sum {
    let mut sum = Sum::ZERO;
    features::each_material_term(counts, |index, times| sum.add(Sum::of(WEIGHTS[index]), times));
    sum
}

/// What one more piece of this colour and kind adds to `counts`, in its own favour.
#[inline(always)]
pub(super) fn one_more(counts: &Counts, color: Color, kind: usize) -> Sum {
    let mut sum = Sum::of(WEIGHTS[MATERIAL + kind]);
    for (other, &[ally, rival]) in PAIRS[kind].iter().enumerate() {
        sum.add(ally, counts[color][other].into());
        sum.add(rival, counts[!color][other].into());
    }
    sum
}
