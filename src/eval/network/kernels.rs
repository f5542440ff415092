//! The inner loops of the network.
//!
//! They are plain loops over integers, which the compiler turns into whatever vector instructions
//! their caller has enabled. So every processor gets the same result.

use bytemuck::{Pod, Zeroable};

use super::{BLOCK_UNITS, HIDDEN_ONE};

/// Runs `work` with the vector instructions of `simd` enabled. They only reach code that is inlined
/// into it, so `work` and all that it calls must be `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<T>(simd: impl pulp::Simd, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}

/// As [`vectorized`], with the best instructions of this processor.
pub fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

/// One cache line of sums or weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [i16; BLOCK_UNITS]);

impl Block {
    // These wrap, because a sum may hold a few pieces too many in the middle of an update.
    #[inline(always)]
    fn plus(self, other: &Block) -> Block {
        Block(std::array::from_fn(|unit| self.0[unit].wrapping_add(other.0[unit])))
    }

    #[inline(always)]
    fn minus(self, other: &Block) -> Block {
        Block(std::array::from_fn(|unit| self.0[unit].wrapping_sub(other.0[unit])))
    }
}

#[inline(always)]
pub fn add(sums: &mut [Block], row: &[Block]) {
    sums.iter_mut().zip(row).for_each(|(sum, weights)| *sum = sum.plus(weights));
}

#[inline(always)]
pub fn subtract(sums: &mut [Block], row: &[Block]) {
    sums.iter_mut().zip(row).for_each(|(sum, weights)| *sum = sum.minus(weights));
}

/// A whole move in one pass: `after` becomes `before` with the rows `added` and `removed`.
#[inline(always)]
pub fn update<const ADDED: usize, const REMOVED: usize>(
    after: &mut [Block],
    before: &[Block],
    added: [&[Block]; ADDED],
    removed: [&[Block]; REMOVED],
) {
    for (at, (after, &before)) in after.iter_mut().zip(before).enumerate() {
        let mut sum = before;
        for row in added {
            sum = sum.plus(&row[at]);
        }
        for row in removed {
            sum = sum.minus(&row[at]);
        }
        *after = sum;
    }
}

/// The total of each of `sums`, clipped and squared, times its weight.
#[inline(always)]
pub fn activated_sum(sums: &[Block], weights: &[Block]) -> i64 {
    /// So many terms of at most 255 × 255 × 127 fit in 32 bits.
    const TERMS: usize = 256;
    let [sums, weights]: [&[i16]; 2] = [sums, weights].map(bytemuck::cast_slice);
    let mut total = 0;
    for (sums, weights) in sums.chunks(TERMS).zip(weights.chunks(TERMS)) {
        let mut part = 0;
        for (&sum, &weight) in sums.iter().zip(weights) {
            let clipped = sum.clamp(0, HIDDEN_ONE as i16);
            // The first product stays in 16 bits, so the second is one multiply-add instruction.
            part += i32::from(clipped * weight) * i32::from(clipped);
        }
        total += i64::from(part);
    }
    total
}
