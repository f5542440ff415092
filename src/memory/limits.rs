//! The limits that `ulimit` sets on the memory that a process may map.
//!
//! They are read, and not tried out. A trial allocation could take the last of the memory just when
//! another thread needs some, which would abort the process.

/// Each limit by its name in `/proc/self/limits`, and what counts against it in `/proc/self/status`.
const LIMITS: [(&str, &str); 2] = [("Max address space", "VmSize:"), ("Max data size", "VmData:")];

/// Whether `bytes` more can be mapped. Only Linux is asked.
pub fn can_map(bytes: usize) -> bool {
    let read = |file| std::fs::read_to_string(file).unwrap_or_default();
    !cfg!(target_os = "linux")
        || bytes_left(&read("/proc/self/limits"), &read("/proc/self/status"))
            .is_none_or(|left| bytes as u64 <= left)
}

/// Nothing if there is no limit.
fn bytes_left(limits: &str, status: &str) -> Option<u64> {
    let number = |text: &str, name: &str| {
        let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
        rest.split_whitespace().next()?.parse::<u64>().ok()
    };
    let left = |&(limit, kilobytes_used)| {
        Some(number(limits, limit)?.saturating_sub(number(status, kilobytes_used)? << 10))
    };
    LIMITS.iter().filter_map(left).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearer_of_the_two_soft_limits_counts() {
        let left = |data, space| {
            let limits = format!(
                "Max data size {data} unlimited bytes\nMax address space {space} 9999 bytes"
            );
            bytes_left(&limits, "VmSize:\t 3 kB\nVmData:\t 1 kB\n")
        };
        assert_eq!(left("unlimited", "unlimited"), None);
        assert_eq!([left("2048", "5120"), left("unlimited", "5120")], [Some(1024), Some(2048)]);
        assert_eq!(left("unlimited", "1024"), Some(0));
    }
}
