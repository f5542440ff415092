//! What is checked of the outputs before any work is done.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::Handle;

use crate::console;

/// Links are followed no further than this, since they may form a ring.
const MOST_LINKS: usize = 40;

/// The one spelling of the file that a write to `path` would reach, even if it is not there yet.
pub fn resolved(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for _ in 0..MOST_LINKS {
        if let Some((Ok(folder), name)) =
            path.parent().map(Path::canonicalize).zip(path.file_name())
        {
            path = folder.join(name);
        }
        let Ok(target) = path.read_link() else { break };
        path.pop();
        path.push(target);
    }
    path
}

/// Only plain files are opened: opening a pipe would wait for its other end.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok()).flatten()
}

pub fn is_stdout(path: &Path) -> bool {
    handle(path).is_some_and(|file| Handle::stdout().ok() == Some(file))
}

/// Whether writes to `one` and to `other` would reach the same plain file.
fn is_same_file(one: &Path, other: &Path) -> bool {
    if one.exists() {
        return handle(one).is_some_and(|one| Some(one) == handle(other));
    }
    let (one, other) = (resolved(one).into_os_string(), resolved(other).into_os_string());
    // The usual file systems of Windows and macOS don't tell upper from lower case.
    one == other || cfg!(any(windows, target_os = "macos")) && one.eq_ignore_ascii_case(&other)
}

/// Fails if one of `outputs` has no folder, is one of `inputs` under any name, or is named twice.
pub fn check_outputs<'a>(
    outputs: impl IntoIterator<Item = &'a PathBuf>,
    inputs: &[PathBuf],
) -> Result<()> {
    let mut seen: Vec<&PathBuf> = Vec::new();
    for output in outputs {
        let name = output.display();
        let has_folder = output.exists() || resolved(output).parent().is_some_and(Path::is_dir);
        ensure!(has_folder, "cannot write {name}: no such folder");
        ensure!(!output.is_dir(), "cannot write {name}: it is a folder");
        let is_output = |input: &PathBuf| {
            if input == Path::new("-") {
                handle(output).is_some_and(|file| Handle::stdin().ok() == Some(file))
            } else {
                is_same_file(output, input)
            }
        };
        ensure!(!inputs.iter().any(is_output), "{name} is an input, and will not be written to");
        ensure!(
            !seen.iter().any(|other| is_same_file(output, other)),
            "{name} is named for two outputs"
        );
        seen.push(output);
    }
    Ok(())
}

/// Warns if the name of a `picture` promises another format than SVG, which is all that is drawn.
pub fn check_picture(picture: &Path) {
    if let Some(extension) =
        picture.extension().filter(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        let (name, extension) = (picture.display(), extension.display());
        console::tell(&format!(
            "warning: {name} will hold SVG, and not {extension}: name it .svg, or convert it"
        ));
    }
}
