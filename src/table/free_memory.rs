//! How much memory can still be filled. Linux grants more than it has, and kills the process later.
//! Other systems refuse the allocation itself, and have none of the files that are read here.

use std::path::{Path, PathBuf};

/// Left for the rest of the process to grow into.
const HEADROOM: u64 = 4 << 20;

/// The names that one version of Linux's control groups gives to things.
struct Version {
    file_system: &'static str,
    /// How the hierarchy that has the memory controller is known. Version 2 has only one.
    controller: Option<&'static str>,
    limit: &'static str,
    usage: &'static str,
    /// Cached files count as used, but give way when memory is asked for.
    cached: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: Some("memory"),
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cached: ["total_inactive_file", "total_active_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: None,
        limit: "memory.max",
        usage: "memory.current",
        cached: ["inactive_file", "active_file"],
    },
];

/// Whether `bytes` more can be filled, as far as that can be told.
pub fn is_available(bytes: usize) -> bool {
    let free = cfg!(target_os = "linux").then(|| free_bytes(Path::new("/"))).flatten();
    free.is_none_or(|free| bytes as u64 <= free.saturating_sub(HEADROOM))
}

/// The least that the machine, this process's control group and each group around that have left.
/// `root` is the root of the file system.
fn free_bytes(root: &Path) -> Option<u64> {
    let machine =
        field(&read(root, "proc/meminfo"), "MemAvailable:").map(|kilobytes| kilobytes << 10);
    let in_groups = VERSIONS.iter().filter_map(|version| {
        let (top, own) = version.folders(root)?;
        let groups = own.ancestors().take_while(|group| group.starts_with(&top));
        groups.filter_map(|group| version.free_in(group)).min()
    });
    in_groups.chain(machine).min()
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
        let (limit, statistics) = (number(self.limit)?, read(group, "memory.stat"));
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
        for (name, text) in
            [("proc/meminfo", "MemTotal: 9 kB\nMemAvailable:   8 kB\n")].iter().chain(files)
        {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        free_bytes(root.path())
    }

    #[test]
    fn without_a_group_the_machine_counts() {
        assert_eq!(free_with(&[]), Some(8192));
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
