//! Writing files without harming the user's.
//!
//! A script must be able to write its output again, and a slip on the command line must lose
//! nothing. So a file that zeroin did not write is copied aside before it is overwritten. Our own
//! can't be told by their contents, since a clean suite looks just like one that we wrote. They are
//! told by the last digits of their time of modification, which any edit changes.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use crate::text::printable;

/// Our files were modified this many nanoseconds into a period of that many. Windows keeps times to
/// 100 nanoseconds, so there one foreign file in a million has such a time by chance.
const STAMP: u32 = 19_941_200;
const STAMP_PERIOD: u32 = 100_000_000;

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

/// [`check_output`] for each of `outputs`, no two of which may be the same file.
pub fn check_outputs<'a>(
    outputs: impl Iterator<Item = &'a PathBuf>,
    inputs: &[PathBuf],
) -> Result<()> {
    let mut seen: Vec<PathBuf> = Vec::new();
    for output in outputs.map(std::path::absolute) {
        let output = output?;
        check_output(&output, inputs)?;
        let is_same = |other: &PathBuf| match output.metadata() {
            Ok(metadata) => {
                metadata.is_file()
                    && other.is_file()
                    && same_file::is_same_file(other, &output).unwrap_or(false)
            }
            Err(_) => *other == output,
        };
        ensure!(!seen.iter().any(is_same), "{} is named for two outputs", output.display());
        seen.push(output);
    }
    Ok(())
}

/// Writes `path` whole or not at all.
pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    keep_if_foreign(path)?;
    let write = |path: &Path| {
        let mut file = File::create(path)?;
        file.write_all(contents.as_ref()).map(|()| stamp(&file))
    };
    let draft = path.with_added_extension(format!("{}.part", std::process::id()));
    let written = if path.is_symlink() || path.exists() && !path.is_file() {
        write(path)
    } else {
        write(&draft).and_then(|()| std::fs::rename(&draft, path))
    };
    written.inspect_err(|_| drop(std::fs::remove_file(&draft))).with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// A file that is written line by line as results come in. What it held stays until the first.
pub struct LineFile {
    path: PathBuf,
    file: File,
    has_begun: bool,
}

impl LineFile {
    pub fn new(path: &Path) -> Result<LineFile> {
        let file = File::options().write(true).create(true).truncate(false).open(path);
        Ok(LineFile {
            file: file.with_context(|| cannot_write(path))?,
            path: path.to_owned(),
            has_begun: false,
        })
    }

    /// Takes a result, which may have no `line` to write.
    pub fn write(&mut self, line: Option<String>) -> Result<()> {
        if !std::mem::replace(&mut self.has_begun, true) && self.path.is_file() {
            keep_if_foreign(&self.path)?;
            self.file.set_len(0).with_context(|| cannot_write(&self.path))?;
        }
        if let Some(line) = line {
            self.file
                .write_all((line + "\n").as_bytes())
                .with_context(|| cannot_write(&self.path))?;
            stamp(&self.file);
        }
        Ok(())
    }
}

/// Marks `file` as written by zeroin. Where that fails, it only costs a needless copy later.
fn stamp(file: &File) {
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

/// Copies a file that is about to be overwritten to a free name, unless zeroin wrote it.
fn keep_if_foreign(path: &Path) -> Result<()> {
    let Ok(metadata) = path.metadata() else { return Ok(()) };
    let is_ours = metadata.modified().is_ok_and(|time| nanoseconds_past_stamp(time) == 0);
    if is_ours || !metadata.is_file() || metadata.len() == 0 {
        return Ok(());
    }
    let mut names = (1..).map(|number| {
        path.with_added_extension(if number == 1 {
            "bak".to_owned()
        } else {
            format!("{number}.bak")
        })
    });
    let copy = names.find(|name| name.symlink_metadata().is_err()).expect("the numbers do not end");
    std::fs::copy(path, &copy)
        .with_context(|| format!("cannot keep a copy of {}", path.display()))?;
    let (path, copy) = (path.display(), copy.display());
    eprintln!(
        "{}",
        printable(&format!("note: {path} was not zeroin's own output, so it is kept as {copy}"))
    );
    Ok(())
}
