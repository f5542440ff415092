//! Writing files without harming the user's.

mod checks;
mod copies;

pub use checks::{check_outputs, check_picture, is_stdout};

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

use copies::keep_if_different;

/// Writes `path` whole or not at all.
pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Output::beside(path)?;
    output.write(contents.as_ref())?;
    output.finish()
}

/// A file that is being written. What it held stays until [`Output::finish`].
pub struct Output {
    path: PathBuf,
    file: File,
    /// The name under which `file` is written, unless that is `path` itself.
    draft: Option<TempPath>,
}

impl Output {
    /// For results that come in over a long time. They go straight into a new file, where they can
    /// be watched and survive a kill.
    pub fn streamed(path: &Path) -> Result<Output> {
        let output = Output::in_place(path)?;
        let is_empty = output.file.metadata().is_ok_and(|metadata| metadata.len() == 0);
        if is_empty || !path.is_file() { Ok(output) } else { Output::beside(path) }
    }

    /// Adds to the end of the file.
    pub fn in_place(path: &Path) -> Result<Output> {
        let file = File::options()
            .append(true)
            .create(true)
            .open(path)
            .with_context(|| cannot_write(path))?;
        Ok(Output { path: path.to_owned(), file, draft: None })
    }

    /// Writes a draft beside the file that `path` leads to, so that a link stays a link. A device, a
    /// pipe and our own standard output can only be written as they are.
    fn beside(path: &Path) -> Result<Output> {
        if path.exists() && !path.is_file() || is_stdout(path) {
            return Output::in_place(path);
        }
        let mut folder = checks::resolved(path);
        folder.pop();
        let draft =
            tempfile::Builder::new().suffix(".part").make_in(folder, |name| File::create_new(name));
        let (file, draft) = draft.with_context(|| cannot_write(path))?.into_parts();
        if let Ok(old) = path.metadata() {
            file.set_permissions(old.permissions()).ok();
        }
        Ok(Output { path: path.to_owned(), file, draft: Some(draft) })
    }

    /// A pipe whose reader has seen enough is no failure.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self.file.write_all(bytes) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written.with_context(|| cannot_write(&self.path)),
        }
    }

    /// Puts what has been written in the place of the old file.
    pub fn finish(self) -> Result<()> {
        let Output { path, file, draft: Some(draft) } = self else { return Ok(()) };
        // Some file systems only report a full disk now.
        file.sync_all().with_context(|| cannot_write(&path))?;
        keep_if_different(&path, &draft)?;
        draft.persist(checks::resolved(&path)).with_context(|| cannot_write(&path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
