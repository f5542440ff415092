//! What the table asks of the machine: enough memory, huge pages and prefetching.

use std::mem::MaybeUninit;

/// Whether `bytes` can be filled. Linux grants more than it has and kills the process later.
pub fn is_available(bytes: usize) -> bool {
    free_bytes().is_none_or(|free| bytes as u64 <= free)
}

#[cfg(target_os = "linux")]
fn free_bytes() -> Option<u64> {
    let read = |path| std::fs::read_to_string(path).ok();
    let machine = read("/proc/meminfo").and_then(|text| {
        let field = text.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
        Some(field.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
    });
    let container = read("/sys/fs/cgroup/memory.max").and_then(|text| text.trim().parse().ok());
    machine.into_iter().chain(container).min()
}

#[cfg(not(target_os = "linux"))]
fn free_bytes() -> Option<u64> {
    None
}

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
