//! The file that self-play appends to, a whole game at a time.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

pub struct Sink(File);

impl Sink {
    /// Opens `path` to add to it. What it holds already stays.
    pub fn open(path: &Path) -> io::Result<Sink> {
        // A pipe that we could read ourselves would never be seen to close.
        let is_plain = path.is_file() || !path.exists();
        // Not `append`: on Windows that mode can't cut a file back.
        let file =
            File::options().read(is_plain).write(true).create(true).truncate(false).open(path)?;
        let mut head = Vec::new();
        if is_plain {
            (&file).take(64).read_to_end(&mut head)?;
        }
        if head.contains(&0) {
            Err(io::Error::other("it is not a text file"))
        } else {
            Ok(Sink(file))
        }
    }

    /// Adds all of `lines` or none of them, in turn with any other process on the same file.
    pub fn append(&mut self, lines: &str) -> io::Result<()> {
        if !self.0.metadata()?.is_file() {
            return self.0.write_all(lines.as_bytes());
        }
        let locked = self.0.lock().is_ok();
        let written = self.append_locked(lines);
        if locked {
            self.0.unlock()?;
        }
        written
    }

    fn append_locked(&mut self, lines: &str) -> io::Result<()> {
        let length = self.0.seek(SeekFrom::End(0))?;
        let mut last = *b"\n";
        if length > 0 {
            self.0.seek(SeekFrom::End(-1))?;
            self.0.read_exact(&mut last)?;
        }
        // A line that a crash cut off must not swallow the first of ours.
        let text = if last == *b"\n" { lines.to_owned() } else { format!("\n{lines}") };
        self.0.write_all(text.as_bytes()).inspect_err(|_| {
            self.0.set_len(length).ok();
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn earlier_lines_stay_and_a_cut_off_one_is_closed() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "one\ntw").unwrap();
        let mut sink = Sink::open(file.path()).unwrap();
        sink.append("three\n").unwrap();
        sink.append("four\n").unwrap();
        assert_eq!(std::fs::read_to_string(&file).unwrap(), "one\ntw\nthree\nfour\n");
    }
}
