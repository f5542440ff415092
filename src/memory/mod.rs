//! What the search asks of the processor and the system: huge pages, prefetching and free memory.

pub mod free;
pub mod limits;

use std::mem::MaybeUninit;

/// Asks for huge pages, since nearly every probe of a large table misses the TLB without them.
#[allow(unsafe_code)]
pub fn prefer_huge_pages<T>(_memory: &mut [MaybeUninit<T>]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = _memory.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        if let Some(length) = size_of_val(_memory).checked_sub(skipped) {
            let (start, length) = (start.wrapping_add(skipped), length / HUGE_PAGE * HUGE_PAGE);
            // SAFETY: the range lies inside `_memory`, and this advice changes no content.
            unsafe { libc::madvise(start.cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
}

/// Starts loading `_target` into the cache.
#[allow(unsafe_code)]
#[inline]
pub fn prefetch<T>(_target: &T) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: SSE is part of x86-64, and a prefetch neither reads nor writes for the program.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(_target).cast()) };
    }
}
