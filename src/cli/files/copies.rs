//! Copies of the files that are overwritten.
//!
//! A script must be able to write its output again, and a slip on the command line must lose
//! nothing. So a file in the way that differs from the new one is kept as a numbered copy.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::{Context, Result};

use crate::console;

/// The outputs that hold nothing from before this run. A run may write one many times.
static FROM_THIS_RUN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Keeps a copy of `path`, which `draft` is about to replace, unless nothing would be lost.
pub fn keep_if_different(path: &Path, draft: &Path) -> Result<()> {
    let mut from_this_run = FROM_THIS_RUN.lock().expect("no writer panics");
    if from_this_run.iter().any(|known| known == path) {
        return Ok(());
    }
    if path.metadata().is_ok_and(|old| old.len() > 0) {
        let length = |path: &Path| path.metadata().map(|metadata| metadata.len()).ok();
        if length(path) == length(draft) && std::fs::read(path).ok() == Some(std::fs::read(draft)?)
        {
            return Ok(());
        }
        keep(path)?;
    }
    from_this_run.push(path.to_owned());
    Ok(())
}

fn keep(path: &Path) -> Result<()> {
    let endings = ["bak".to_owned()].into_iter().chain((2..).map(|number| format!("{number}.bak")));
    let mut names = endings.map(|ending| path.with_added_extension(ending));
    let copy = names.find(|name| name.symlink_metadata().is_err()).expect("the numbers do not end");
    std::fs::copy(path, &copy)
        .inspect_err(|_| drop(std::fs::remove_file(&copy)))
        .with_context(|| format!("cannot keep a copy of {}", path.display()))?;
    console::tell(&format!("note: the old {} is kept as {}", path.display(), copy.display()));
    Ok(())
}
