//! The file that self-play appends to, a whole game at a time.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::played_game::PlayedGame;
use super::record::Record;
use super::viriformat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A `FEN | score | result` line for each quiet position
    Text,
    /// Whole games at 4 bytes a move, which other trainers read too
    Viriformat,
}

impl Format {
    fn encode(self, game: &PlayedGame) -> Vec<u8> {
        match self {
            Format::Text => {
                game.records().map(|record| format!("{record}\n")).collect::<String>().into()
            }
            Format::Viriformat => viriformat::write(game),
        }
    }
}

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
        let mut sink = Sink { file, format };
        if is_plain {
            sink.locked(Sink::find_end)?;
        }
        Ok(sink)
    }

    /// Fails unless the file is empty or in our format. A binary game that was cut short at its end
    /// is taken off, since other trainers can't read past it.
    fn find_end(&mut self) -> io::Result<()> {
        let head = viriformat::read_head(&self.file)?;
        let is_record = |line: &str| line.trim_start_matches('\u{feff}').parse::<Record>().is_ok();
        let refusal = match (self.format, viriformat::is_head(&head)) {
            _ if head.trim_ascii().is_empty() && self.format == Format::Text => return Ok(()),
            (Format::Text, true) => "it is not a text file; give --format viriformat to add to it",
            (Format::Text, _) if String::from_utf8_lossy(&head).lines().any(is_record) => {
                return Ok(());
            }
            (Format::Text, _) => {
                "it holds something else than `FEN | score | result` lines in UTF-8"
            }
            (Format::Viriformat, false) if !head.is_empty() => "it is not in viriformat",
            (Format::Viriformat, _) => {
                let length = viriformat::length_of_whole_games(&self.file)?;
                return self.file.set_len(length);
            }
        };
        Err(io::Error::other(refusal))
    }

    /// Does `work` in turn with any other process on the same file.
    fn locked(&mut self, work: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
        let is_locked = self.file.lock().is_ok();
        let outcome = work(self);
        if is_locked {
            self.file.unlock()?;
        }
        outcome
    }

    /// Adds all of `game` or none of it.
    pub fn append(&mut self, game: &PlayedGame) -> io::Result<()> {
        let bytes = self.format.encode(game);
        if !self.file.metadata()?.is_file() {
            return self.file.write_all(&bytes);
        }
        self.locked(|sink| sink.append_locked(bytes))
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
        let line = format!("{} | 30 | 0.5\n", Board::default().fen());
        std::fs::write(&file, format!("{line}rnbq")).unwrap();
        let mut sink = Sink::open(file.path(), Format::Text).unwrap();
        sink.append(&one_move()).unwrap();
        sink.append(&one_move()).unwrap();
        assert_eq!(std::fs::read_to_string(&file).unwrap(), format!("{line}rnbq\n{line}{line}"));
    }

    #[test]
    fn binary_games_are_added_after_the_last_whole_one() {
        let (file, game) =
            (tempfile::NamedTempFile::new().unwrap(), Format::Viriformat.encode(&one_move()));
        for (whole, cut) in [(1, 1), (2, 33), (10_000, game.len() - 1), (0, 36)] {
            std::fs::write(&file, [&game.repeat(whole), &game[..cut]].concat()).unwrap();
            Sink::open(file.path(), Format::Viriformat).unwrap().append(&one_move()).unwrap();
            assert!(std::fs::read(&file).unwrap() == game.repeat(whole + 1), "{whole} and {cut}");
        }
    }

    #[test]
    fn a_file_that_holds_anything_else_is_left_alone() {
        let (file, game) =
            (tempfile::NamedTempFile::new().unwrap(), Format::Viriformat.encode(&one_move()));
        let checkpoint = format!("zeroin checkpoint 1\n{{{}}}\n\0\0", " ".repeat(99));
        let with_notes = [&game[..], "notes ".repeat(9).as_bytes()].concat();
        for other in [
            b"[Event \"?\"]\n1. e4 *\n",
            &b"startpos bm e4;\n"[..],
            checkpoint.as_bytes(),
            &with_notes,
        ] {
            std::fs::write(&file, other).unwrap();
            assert!(Sink::open(file.path(), Format::Text).is_err());
            assert!(Sink::open(file.path(), Format::Viriformat).is_err());
            assert_eq!(std::fs::read(&file).unwrap(), other);
        }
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
            assert_eq!(std::fs::read(&file).unwrap(), own.encode(&one_move()).repeat(2));
        }
    }
}
