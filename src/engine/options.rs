//! The engine's settings.

use std::path::PathBuf;

use crate::search::Algorithm;

pub const MAX_THREADS: usize = 1024;
pub const MAX_LINES: usize = 256;

/// A change of one setting. It waits its turn behind any search under way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Hash {
        megabytes: usize,
    },
    Threads(usize),
    Lines(usize),
    Algorithm(Algorithm),
    SkillLevel(u32),
    /// Whether `Elo` sets the strength, in place of `SkillLevel`.
    LimitStrength(bool),
    Elo(u32),
    OwnBook(bool),
    BookFile(Option<PathBuf>),
    SyzygyFolders(Vec<PathBuf>),
    /// Forget all that earlier searches have found.
    Forget,
}
