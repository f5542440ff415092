//! The material weights, rearranged so that a capture costs one row of them.

use shakmaty::Color;

use super::features::{ALLIES, Counts, KINDS, MATERIAL, PHASES, RIVALS};
use super::{Sum, WEIGHTS};

/// For a piece of each kind and each phase: its worth beside each own piece, then each enemy's.
static PAIRS: [[[i16; 2 * KINDS]; PHASES]; KINDS] = {
    let mut pairs = [[[0; 2 * KINDS]; PHASES]; KINDS];
    let mut cell = 0;
    while cell < KINDS * KINDS * PHASES {
        let (a, b, phase) = (cell / PHASES / KINDS, cell / PHASES % KINDS, cell % PHASES);
        let pair = if a >= b { a * KINDS + b } else { b * KINDS + a };
        pairs[a][phase][b] = WEIGHTS[ALLIES + pair][phase];
        pairs[a][phase][KINDS + b] = WEIGHTS[RIVALS + pair][phase] * (a as i16 - b as i16).signum();
        cell += 1;
    }
    pairs
};

/// What one more piece of this colour and kind adds to `counts`, in White's favour.
#[inline(always)]
pub(super) fn one_more(counts: &Counts, color: Color, kind: usize) -> Sum {
    let (own, enemy) = (counts[color], counts[!color]);
    let mut sum = Sum::default();
    sum.add(WEIGHTS[MATERIAL + kind], 1);
    for (total, pairs) in sum.0.iter_mut().zip(&PAIRS[kind]) {
        for other in 0..KINDS {
            *total += i32::from(pairs[other]) * i32::from(own[other])
                + i32::from(pairs[KINDS + other]) * i32::from(enemy[other]);
        }
        *total *= color.fold_wb(1, -1);
    }
    sum
}
