//! The file that self-play appends to, a whole game at a time.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::played_game::{Format, PlayedGame};
use super::viriformat;

pub struct Sink {
    file: File,
    format: Format,
}

impl Sink {
    /// Opens `path` to add games to it. What it holds already stays, and must be in that `format`.
    pub fn open(path: &Path, format: Format) -> io::Result<Sink> {
        // A pipe that we could read ourselves would never be seen to close.
        let is_plain = path.is_file() || !path.exists();
        // Not `append`: on Windows that mode can't cut a file back.
        let file =
            File::options().read(is_plain).write(true).create(true).truncate(false).open(path)?;
        let head = if is_plain { viriformat::read_head(&file)? } else { Vec::new() };
        let refusal = match (format, viriformat::is_head(&head)) {
            (Format::Text, true) => "it is not a text file; give --format viriformat to add to it",
            (Format::Text, _) if head.iter().take(64).any(|&byte| byte == 0) => {
                "it is not a text file"
            }
            (Format::Viriformat, false) if !head.is_empty() => "it is not in viriformat",
            _ => return Ok(Sink { file, format }),
        };
        Err(io::Error::other(refusal))
    }

    /// Adds all of `game` or none of it, in turn with any other process on the same file.
    pub fn append(&mut self, game: &PlayedGame) -> io::Result<()> {
        let bytes = game.to_bytes(self.format);
        if !self.file.metadata()?.is_file() {
            return self.file.write_all(&bytes);
        }
        let locked = self.file.lock().is_ok();
        let written = self.append_locked(bytes);
        if locked {
            self.file.unlock()?;
        }
        written
    }

    fn append_locked(&mut self, mut bytes: Vec<u8>) -> io::Result<()> {
        let length = self.file.seek(SeekFrom::End(0))?;
        let mut last = *b"\n";
        if length > 0 && self.format == Format::Text {
            self.file.seek(SeekFrom::End(-1))?;
            self.file.read_exact(&mut last)?;
        }
        // A line that a crash cut off must not swallow the first of ours.
        if last != *b"\n" {
            bytes.insert(0, b'\n');
        }
        self.file.write_all(&bytes).inspect_err(|_| {
            self.file.set_len(length).ok();
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::{Board, Ending};
    use crate::score::Score;

    fn one_move() -> PlayedGame {
        let start = Board::default();
        let moves = vec![(start.parse_uci("e2e4").unwrap(), Some(Score(30)))];
        PlayedGame { start, moves, ending: Ending::Drawn }
    }

    #[test]
    fn earlier_lines_stay_and_a_cut_off_one_is_closed() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "one\ntw").unwrap();
        let mut sink = Sink::open(file.path(), Format::Text).unwrap();
        sink.append(&one_move()).unwrap();
        sink.append(&one_move()).unwrap();
        let line = format!("{} | 30 | 0.5\n", Board::default().fen());
        assert_eq!(std::fs::read_to_string(&file).unwrap(), format!("one\ntw\n{line}{line}"));
    }

    #[test]
    fn a_file_is_only_added_to_in_its_own_format() {
        for (own, other) in [(Format::Text, Format::Viriformat), (Format::Viriformat, Format::Text)]
        {
            let file = tempfile::NamedTempFile::new().unwrap();
            for _ in 0..2 {
                Sink::open(file.path(), own).unwrap().append(&one_move()).unwrap();
            }
            assert!(Sink::open(file.path(), other).is_err());
            assert_eq!(std::fs::read(&file).unwrap(), one_move().to_bytes(own).repeat(2));
        }
    }
}
