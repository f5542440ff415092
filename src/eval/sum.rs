//! A sum of weights, with both phases in one number so that one addition serves them.

use super::features::{PHASES, Weight};

/// The opening value, plus the ending value times 2³².
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sum(i64);

impl Sum {
    pub const ZERO: Sum = Sum(0);

    #[inline(always)]
    pub const fn of([opening, ending]: Weight) -> Sum {
        Sum(opening as i64 + ((ending as i64) << 32))
    }

    #[inline(always)]
    pub const fn add(&mut self, other: Sum, times: i32) {
        self.0 += other.0 * times as i64;
    }

    /// Each phase times its share, added up. One multiplication does it: the upper half of the
    /// product holds just those two terms, less one where the lower half is negative.
    #[inline(always)]
    pub fn weighted(self, [opening, ending]: [i32; PHASES]) -> i32 {
        (self.0.wrapping_mul(i64::from(ending) + (i64::from(opening) << 32)) >> 32) as i32
    }

    #[inline(always)]
    pub fn phases(self) -> [i32; PHASES] {
        let opening = self.0 as i32;
        [opening, ((self.0 - i64::from(opening)) >> 32) as i32]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_phases_stay_apart_whatever_their_signs() {
        for weight in [[-900, 1200], [900, -1200], [-1, -1], [0, i16::MIN]] {
            let mut sum = Sum::ZERO;
            sum.add(Sum::of(weight), -62);
            assert_eq!(sum.phases(), weight.map(|value| -62 * i32::from(value)));
        }
    }

    #[test]
    fn one_multiplication_weighs_both_phases() {
        for [opening, ending] in [[-900, 1200], [900, -1200], [-1, -1], [37, 0]] {
            let exact = 1500 * i32::from(opening) + 250 * i32::from(ending);
            let weighted = Sum::of([opening, ending]).weighted([1500, 250]);
            assert_eq!(weighted, exact - i32::from(opening < 0));
        }
    }
}
