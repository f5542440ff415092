//! The material terms, arranged so that a capture costs one row of them.

use std::array::from_fn;

use shakmaty::Color;

use crate::eval::features::{
    self, ALLIES, Counts, KINDS, MATERIAL, MATERIAL_TERMS, RIVALS, Weight,
};
use crate::eval::sum::Sum;

#[derive(PartialEq, Eq)]
pub struct MaterialTerms {
    terms: [Sum; MATERIAL_TERMS],
    /// For a piece of each kind, and each kind beside it: its worth with an own one and an enemy's.
    pairs: [[[Sum; 2]; KINDS]; KINDS],
}

impl MaterialTerms {
    pub fn new(weights: [Weight; MATERIAL_TERMS]) -> MaterialTerms {
        let terms = weights.map(Sum::of);
        let pair = |a: usize, b: usize| {
            let (index, mut rival) = (a.max(b) * KINDS + a.min(b), Sum::ZERO);
            rival.add(terms[RIVALS + index], a.cmp(&b) as i32);
            [terms[ALLIES + index], rival]
        };
        MaterialTerms { terms, pairs: from_fn(|a| from_fn(|b| pair(a, b))) }
    }

    pub fn weights(&self) -> [Weight; MATERIAL_TERMS] {
        self.terms.map(|sum| sum.phases().map(|value| value as i16))
    }

    #[inline(always)]
    pub(super) fn term(&self, index: usize) -> Sum {
        self.terms[index]
    }

    /// What all of `counts` is worth, in White's favour.
    pub(super) fn sum(&self, counts: &Counts) -> Sum {
        let mut sum = Sum::ZERO;
        features::each_material_term(counts, |index, times| sum.add(self.terms[index], times));
        sum
    }

    /// What one more piece of this colour and kind adds to `counts`, in its own favour.
    #[inline(always)]
    pub(super) fn one_more(&self, counts: &Counts, color: Color, kind: usize) -> Sum {
        let mut sum = self.terms[MATERIAL + kind];
        for (other, &[ally, rival]) in self.pairs[kind].iter().enumerate() {
            sum.add(ally, counts[color][other].into());
            sum.add(rival, counts[!color][other].into());
        }
        sum
    }
}
