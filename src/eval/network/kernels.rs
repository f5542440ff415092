//! The inner loops of the network.
//!
//! They are plain loops over integers, which the compiler turns into whatever vector instructions
//! their caller has enabled. So every processor gets the same result. Only the output layer is also
//! written out for AVX2, since the compiler uses half of each register there.

use bytemuck::{Pod, Zeroable};
use pulp::Simd;

use super::{BLOCK_UNITS, HIDDEN_ONE};

/// Runs `work` with the vector instructions of `simd` enabled. They only reach code that is inlined
/// into it, so `work` and all that it calls must be `#[inline(always)]`.
#[inline(always)]
pub fn vectorized<T>(simd: impl Simd, work: impl FnOnce() -> T) -> T {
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

    /// Adds a row of hidden weights up to 64 `times`. The sums saturate, since the pieces alone may
    /// have filled their range.
    #[inline(always)]
    pub fn plus_multiple(self, row: &Block, times: i16) -> Block {
        Block(std::array::from_fn(|unit| self.0[unit].saturating_add(row.0[unit] * times)))
    }
}

#[inline(always)]
pub fn add(sums: &mut [Block], row: &[Block]) {
    for (sum, weights) in sums.iter_mut().zip(row) {
        *sum = sum.plus(weights);
    }
}

#[inline(always)]
pub fn subtract(sums: &mut [Block], row: &[Block]) {
    for (sum, weights) in sums.iter_mut().zip(row) {
        *sum = sum.minus(weights);
    }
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

/// Some of the sums, and their output weights.
pub type Part<'a> = (&'a [Block], &'a [Block]);

/// So many terms of at most 255 × 255 × 127 fit in 32 bits.
const MOST_TERMS: usize = 256;

/// The total of every sum, clipped and squared, times its weight.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn activated_sum<const N: usize>(simd: impl Simd, parts: [Part; N]) -> i64 {
    // The type of `simd` is known when this is compiled, so the test costs nothing.
    #[cfg(target_arch = "x86_64")]
    if let Some(&avx2) = (&simd as &dyn std::any::Any).downcast_ref() {
        return activated_sum_with_avx2(avx2, parts);
    }
    let mut total = 0;
    for (sums, weights) in parts {
        let [sums, weights]: [&[i16]; 2] = [sums, weights].map(bytemuck::cast_slice);
        for (sums, weights) in sums.chunks(MOST_TERMS).zip(weights.chunks(MOST_TERMS)) {
            let mut part = 0;
            for (&sum, &weight) in sums.iter().zip(weights) {
                let clipped = sum.clamp(0, HIDDEN_ONE as i16);
                // The first product stays in 16 bits, so the second is one multiply-add instruction.
                part += i32::from(clipped * weight) * i32::from(clipped);
            }
            total += i64::from(part);
        }
    }
    total
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn activated_sum_with_avx2<const N: usize>(avx2: pulp::x86::V3, parts: [Part; N]) -> i64 {
    const LANES: usize = 8;
    const { assert!(2 * super::MAX_UNITS / LANES <= MOST_TERMS) };
    let (zero, one) = (avx2.splat_i16x16(0), avx2.splat_i16x16(HIDDEN_ONE as i16));
    let mut lanes = avx2.splat_i32x8(0);
    for (sums, weights) in parts {
        for (&sums, &weights) in sums.iter().zip(weights) {
            let sums: [pulp::i16x16; 2] = bytemuck::cast(sums);
            let weights: [pulp::i16x16; 2] = bytemuck::cast(weights);
            for (sums, weights) in sums.into_iter().zip(weights) {
                let clipped = avx2.min_i16s(avx2.max_i16s(sums, zero), one);
                let weighted = avx2.mul_i16s(clipped, weights);
                let pairs = avx2.multiply_wrapping_add_adjacent_i16x16(weighted, clipped);
                lanes = avx2.add_i32s(lanes, pairs);
            }
        }
    }
    let lanes: [i32; LANES] = bytemuck::cast(lanes);
    lanes.into_iter().map(i64::from).sum()
}
