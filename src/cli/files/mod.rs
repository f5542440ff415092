//! Writing files without harming the user's.

mod checks;
mod copies;

pub use checks::{check_outputs, check_picture, is_same_file};

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use same_file::Handle;

use copies::{keep, keep_if_foreign, stamp};

/// Writes `path` whole or not at all.
pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Output::beside(path)?;
    output.write(contents.as_ref())?;
    output.finish()
}

/// [`replace`] for a file that the command has read. A copy of it is kept, whoever wrote it.
pub fn replace_input(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let mut output = Output::beside(path)?;
    output.write(contents.as_ref())?;
    output.finish_after(|path| keep(path, "is an input too"))
}

/// A file that is being written. What it held stays until [`Output::finish`].
pub struct Output {
    path: PathBuf,
    file: File,
    /// The name under which `file` is written, unless that is `path` itself.
    draft: Option<PathBuf>,
}

impl Output {
    /// For results that come in over a long time. They go straight into a new file, where they can
    /// be watched and survive a kill.
    pub fn streamed(path: &Path) -> Result<Output> {
        let output = Output::in_place(path)?;
        let is_empty = output.file.metadata().is_ok_and(|metadata| metadata.len() == 0);
        if is_empty || !path.is_file() { Ok(output) } else { Output::beside(path) }
    }

    fn in_place(path: &Path) -> Result<Output> {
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
        let is_stream = !path.is_file()
            || checks::handle(path).is_some_and(|file| Handle::stdout().ok() == Some(file));
        if path.exists() && is_stream {
            return Output::in_place(path);
        }
        let draft =
            checks::resolved(path).with_added_extension(format!("{}.part", std::process::id()));
        let file = File::create(&draft).with_context(|| cannot_write(path))?;
        if let Ok(old) = path.metadata() {
            file.set_permissions(old.permissions()).ok();
        }
        Ok(Output { path: path.to_owned(), file, draft: Some(draft) })
    }

    /// A pipe whose reader has seen enough is no failure.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match self.file.write_all(bytes) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => {
                written.map(|()| stamp(&self.file)).with_context(|| cannot_write(&self.path))
            }
        }
    }

    /// Puts what has been written in the place of the old file.
    pub fn finish(self) -> Result<()> {
        self.finish_after(keep_if_foreign)
    }

    fn finish_after(mut self, keep_old: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let Some(draft) = &self.draft else { return Ok(()) };
        // Some file systems only report a full disk now.
        self.file.sync_all().with_context(|| cannot_write(&self.path))?;
        keep_old(&self.path)?;
        std::fs::rename(draft, checks::resolved(&self.path))
            .with_context(|| cannot_write(&self.path))?;
        self.draft = None;
        Ok(())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.draft.take().map(std::fs::remove_file);
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
