//! Writing files without harming the user's.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use same_file::Handle;

/// Fails, before any work is done, if `output` has no folder or is one of `inputs` under any name.
pub fn check_output(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let folder = output.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "cannot write {}: no such folder", output.display());
    ensure!(!output.is_dir(), "cannot write {}: it is a folder", output.display());
    // Only plain files are opened: opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some(target) = handle(output) else { return Ok(()) };
    for input in inputs {
        let source = if input == Path::new("-") { Handle::stdin().ok() } else { handle(input) };
        ensure!(
            source.as_ref() != Some(&target),
            "{} is an input, and will not be written to",
            output.display()
        );
    }
    Ok(())
}

/// Writes `path` whole or not at all.
pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let draft = path.with_added_extension(format!("{}.part", std::process::id()));
    let written = if path.is_symlink() || path.exists() && !path.is_file() {
        std::fs::write(path, contents)
    } else {
        std::fs::write(&draft, contents).and_then(|()| std::fs::rename(&draft, path))
    };
    written
        .inspect_err(|_| drop(std::fs::remove_file(&draft)))
        .with_context(|| format!("cannot write {}", path.display()))
}
