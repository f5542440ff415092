//! How much memory can still be filled. A system grants more than it has, and later kills the
//! process or slows it to a halt.
//!
//! `sysinfo` says what the machine has. Linux's control groups are read here, since it knows no
//! `memory.high`, and counts cached files as used.

use std::path::{Path, PathBuf};

use sysinfo::{MemoryRefreshKind, System};

/// Left for the rest of the process to grow into.
const HEADROOM: u64 = 4 << 20;

/// The names that one version of Linux's control groups gives to things.
struct Version {
    file_system: &'static str,
    /// How the hierarchy that has the memory controller is known. Version 2 has only one.
    controller: Option<&'static str>,
    /// The files that hold a limit. Above `memory.high` a process is not killed, but nearly stopped.
    limits: &'static [&'static str],
    usage: &'static str,
    /// Cached files count as used, but give way when memory is asked for.
    cached: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: Some("memory"),
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cached: ["total_inactive_file", "total_active_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: None,
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cached: ["inactive_file", "active_file"],
    },
];

/// Whether `bytes` more can be filled, as far as that can be told.
pub fn is_available(bytes: usize) -> bool {
    let in_groups = cfg!(target_os = "linux").then(|| free_in_groups(Path::new("/"))).flatten();
    let free = in_groups.into_iter().chain(free_on_machine()).min();
    free.is_none_or(|free| bytes as u64 <= free.saturating_sub(HEADROOM))
}

/// Nothing on a system that does not say. Windows and macOS make room by paging other programs
/// out, so there only the size of the machine is a limit.
fn free_on_machine() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let free =
        if cfg!(target_os = "linux") { system.available_memory() } else { system.total_memory() };
    (system.total_memory() > 0).then_some(free)
}

/// The least that this process's control group and each group around that have left. `root` is the
/// root of the file system.
fn free_in_groups(root: &Path) -> Option<u64> {
    let in_groups = VERSIONS.iter().filter_map(|version| {
        let (top, own) = version.folders(root)?;
        let groups = own.ancestors().take_while(|group| group.starts_with(&top));
        groups.filter_map(|group| version.free_in(group)).min()
    });
    in_groups.min()
}

impl Version {
    /// The folders of the outermost group that can be seen, and of this process's own.
    fn folders(&self, root: &Path) -> Option<(PathBuf, PathBuf)> {
        // A line is `number:controllers:path`.
        let groups = read(root, "proc/self/cgroup");
        let own = groups.lines().find_map(|line| {
            let [_, controllers, path] = line.splitn(3, ':').collect::<Vec<_>>()[..] else {
                return None;
            };
            controllers.split(',').any(|name| name == self.controller.unwrap_or("")).then_some(path)
        })?;
        read(root, "proc/self/mountinfo").lines().find_map(|line| {
            let (mount, kind) = line.split_once(" - ")?;
            let [_, _, _, shown, place, ..] = mount.split(' ').collect::<Vec<_>>()[..] else {
                return None;
            };
            let [file_system, _, options] = kind.split(' ').collect::<Vec<_>>()[..] else {
                return None;
            };
            let is_ours = file_system == self.file_system
                && self
                    .controller
                    .is_none_or(|wanted| options.split(',').any(|name| name == wanted));
            // A container is often shown only its own part of the hierarchy.
            let below = Path::new(own).strip_prefix(shown).unwrap_or(Path::new(""));
            let top = root.join(place.trim_start_matches('/'));
            is_ours.then(|| (top.clone(), top.join(below)))
        })
    }

    /// Nothing if `group` has no limit.
    fn free_in(&self, group: &Path) -> Option<u64> {
        let number = |file| read(group, file).trim().parse::<u64>().ok();
        let statistics = read(group, "memory.stat");
        // Version 1 also gives the least limit of the groups around, which a container can't see.
        let inherited = field(&statistics, "hierarchical_memory_limit");
        let limit = self.limits.iter().filter_map(|file| number(file)).chain(inherited).min()?;
        let cached: u64 = self.cached.iter().filter_map(|name| field(&statistics, name)).sum();
        Some(limit.saturating_sub(number(self.usage).unwrap_or(0).saturating_sub(cached)))
    }
}

/// A file that can't be read says nothing.
fn read(folder: &Path, file: &str) -> String {
    std::fs::read_to_string(folder.join(file)).unwrap_or_default()
}

/// The number on the line of `text` that starts with the word `name`.
fn field(text: &str, name: &str) -> Option<u64> {
    let mut lines = text.lines().map(str::split_whitespace);
    lines.find_map(|mut words| {
        words.next().filter(|&word| word == name).and(words.next())?.parse().ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn free_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        free_in_groups(root.path())
    }

    #[test]
    fn without_a_group_the_machine_counts() {
        assert_eq!(free_with(&[]), None);
        let free = free_on_machine().unwrap();
        assert!(is_available(1) && !is_available(free as usize * 4));
    }

    #[test]
    fn a_soft_limit_counts_as_a_hard_one_does() {
        let free = free_with(&[
            ("proc/self/cgroup", "0::/bot\n"),
            ("proc/self/mountinfo", "2 1 0:2 / /sys/fs/cgroup rw - cgroup2 none rw\n"),
            ("sys/fs/cgroup/bot/memory.max", "max\n"),
            ("sys/fs/cgroup/bot/memory.high", "700\n"),
            ("sys/fs/cgroup/bot/memory.current", "100\n"),
        ]);
        assert_eq!(free, Some(600));
    }

    #[test]
    fn a_limit_of_version_1_counts_from_outside_the_container() {
        let free = free_with(&[
            ("proc/self/cgroup", "4:memory:/pods/abc\n"),
            (
                "proc/self/mountinfo",
                "3 1 0:3 /pods/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n",
            ),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/memory.stat", "cache 0\nhierarchical_memory_limit 500\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "200\n"),
        ]);
        assert_eq!(free, Some(300));
    }

    #[test]
    fn the_tightest_of_nested_groups_counts_less_what_it_uses() {
        let free = free_with(&[
            ("proc/self/cgroup", "0::/users/bot/engine\n"),
            (
                "proc/self/mountinfo",
                "1 0 8:1 / / rw - ext4 sda rw\n2 1 0:2 / /sys/fs/cgroup rw - cgroup2 none rw\n",
            ),
            ("sys/fs/cgroup/users/bot/engine/memory.max", "max\n"),
            ("sys/fs/cgroup/users/bot/memory.max", "1000\n"),
            ("sys/fs/cgroup/users/bot/memory.current", "100\n"),
            ("sys/fs/cgroup/users/memory.max", "2000\n"),
            ("sys/fs/cgroup/users/memory.current", "1900\n"),
            ("sys/fs/cgroup/users/memory.stat", "anon 1600\ninactive_file 200\nactive_file 100\n"),
        ]);
        assert_eq!(free, Some(400));
    }

    #[test]
    fn a_container_finds_its_group_of_version_1() {
        let free = free_with(&[
            ("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/docker/abc/job\n"),
            (
                "proc/self/mountinfo",
                "2 1 0:2 / /sys/fs/cgroup/cpu ro - cgroup cgroup rw,cpu,cpuacct\n\
                 3 1 0:3 /docker/abc /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory\n",
            ),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000\n"),
            ("sys/fs/cgroup/memory/job/memory.usage_in_bytes", "900\n"),
        ]);
        assert_eq!(free, Some(100));
    }
}
