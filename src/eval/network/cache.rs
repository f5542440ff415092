//! The residuals of the positions seen last. Each pass of MTD(f) walks through much of the tree
//! of the pass before, so many positions are evaluated more than once.

use crate::memory::prefetch;

const SLOTS: usize = 1 << 15;
/// The low bits of a slot hold the residual, and the others those of the key.
const VALUE_BITS: u64 = 0xffff;

pub struct Cache(Box<[u64]>);

impl Default for Cache {
    fn default() -> Cache {
        Cache(vec![0; SLOTS].into())
    }
}

impl Cache {
    #[inline(always)]
    pub fn get(&self, key: u64) -> Option<i32> {
        let slot = self.0[key as usize % SLOTS];
        (slot ^ key <= VALUE_BITS).then_some((slot as i16).into())
    }

    #[inline(always)]
    pub fn prefetch(&self, key: u64) {
        prefetch(&self.0[key as usize % SLOTS]);
    }

    /// `residual` must fit in 16 bits.
    #[inline(always)]
    pub fn insert(&mut self, key: u64, residual: i32) {
        self.0[key as usize % SLOTS] = key & !VALUE_BITS | u64::from(residual as u16);
    }
}
