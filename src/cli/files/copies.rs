//! Copies of the files that are overwritten.
//!
//! A script must be able to write its output again, and a slip on the command line must lose
//! nothing. So a file that zeroin did not write is copied aside before it is overwritten. Our own
//! can't be told by their contents, since a clean suite looks just like one that we wrote. They are
//! told by the last digits of their time of modification, which any edit changes.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};

use crate::console;

/// Our files were modified this many nanoseconds into a period of that many. Windows keeps times to
/// 100 nanoseconds, so there one foreign file in a million has such a time by chance.
const STAMP: u32 = 19_941_200;
const STAMP_PERIOD: u32 = 100_000_000;

/// Marks `file` as written by zeroin. Where that fails, it only costs a needless copy later.
pub fn stamp(file: &File) {
    let now = SystemTime::now();
    if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
        file.set_modified(now - Duration::from_nanos(nanoseconds_past_stamp(now).into())).ok();
    }
}

fn nanoseconds_past_stamp(time: SystemTime) -> u32 {
    let nanoseconds =
        time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().subsec_nanos();
    (nanoseconds + STAMP_PERIOD - STAMP) % STAMP_PERIOD
}

/// Keeps a copy of a file that is about to be overwritten, unless zeroin wrote it.
pub fn keep_if_foreign(path: &Path) -> Result<()> {
    let Ok(metadata) = path.metadata() else { return Ok(()) };
    let is_ours = metadata.modified().is_ok_and(|time| nanoseconds_past_stamp(time) == 0);
    if is_ours || !metadata.is_file() || metadata.len() == 0 {
        return Ok(());
    }
    keep(path, "was not zeroin's own output")
}

/// Copies `path` to a free name, and tells the user that and the `reason`.
pub fn keep(path: &Path, reason: &str) -> Result<()> {
    let mut names = (1..).map(|number| {
        path.with_added_extension(if number == 1 {
            "bak".to_owned()
        } else {
            format!("{number}.bak")
        })
    });
    let copy = names.find(|name| name.symlink_metadata().is_err()).expect("the numbers do not end");
    std::fs::copy(path, &copy)
        .inspect_err(|_| drop(std::fs::remove_file(&copy)))
        .with_context(|| format!("cannot keep a copy of {}", path.display()))?;
    console::tell(&format!(
        "note: {} {reason}, so it is kept as {}",
        path.display(),
        copy.display()
    ));
    Ok(())
}
