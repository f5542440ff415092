//! What `zeroin epd` prints and writes as its results come in.

use std::fs::File;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use indicatif::ProgressBar;

use crate::console;
use crate::epd::run::{Attempt, Status};
use crate::epd::{Fault, Row, Tally, Themes};
use crate::text::{self, Lines, printable};

/// About how many records there are, if anyone will see the bar and the files can be read twice.
fn count_records(files: &[PathBuf]) -> Option<u64> {
    let count = |file: &PathBuf| {
        let lines = Lines::new(text::open(Some(file).filter(|file| file.is_file())?).ok()?, 256);
        Some(
            lines
                .map_while(Result::ok)
                .filter(|line| line.bytes.contains(&b'/') && !line.bytes.starts_with(b"#"))
                .count() as u64,
        )
    };
    std::io::stderr().is_terminal().then(|| files.iter().map(count).sum())?
}

pub struct Report<'a> {
    files: &'a [PathBuf],
    json: bool,
    bar: ProgressBar,
    /// The file for failed records. What it held stays until the run has a result.
    failed: Option<File>,
    /// The index of the current file, with its counts.
    file: usize,
    tally: Tally,
    themes: Themes,
    pub all: Tally,
    pub unreadable: bool,
    /// Some record was sound, even if the engine then failed on it.
    pub had_position: bool,
}

impl<'a> Report<'a> {
    pub fn new(files: &'a [PathBuf], json: bool, failed: Option<&PathBuf>) -> Result<Report<'a>> {
        let open = |path: &PathBuf| {
            File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(path)
                .with_context(|| format!("cannot write {}", path.display()))
        };
        Ok(Report {
            files,
            json,
            bar: console::progress_bar(count_records(files)),
            failed: failed.map(open).transpose()?,
            file: 0,
            tally: Tally::default(),
            themes: Themes::default(),
            all: Tally::default(),
            unreadable: false,
            had_position: false,
        })
    }

    pub fn name(&self) -> String {
        self.files[self.file].display().to_string()
    }

    fn print(&self, line: &str) -> Result<()> {
        Ok(self.bar.suspend(|| writeln!(std::io::stdout(), "{line}"))?)
    }

    pub fn warn(&self, line: &str) {
        self.bar.suspend(|| writeln!(std::io::stderr(), "{}", printable(line))).ok();
    }

    pub fn row(&mut self, line: u64, outcome: Result<&Attempt, &Fault>) -> Result<()> {
        if let Ok(attempt) = outcome {
            self.keep_if_failed(attempt).context("cannot write the failed records")?;
            self.themes.add(attempt);
        }
        let name = self.name();
        let row = Row::new(&name, line, outcome);
        if self.json {
            self.print(&text::json(&row))?;
        } else {
            if self.tally.total == 0 {
                self.print(Row::HEADING)?;
            }
            self.print(&row.for_people())?;
        }
        self.had_position |= outcome.map_or_else(|fault| fault.is_engines, |_| true);
        self.tally.add(outcome);
        self.all.add(outcome);
        self.bar.set_message(format!("({} solved)", self.all.solved));
        self.bar.inc(1);
        Ok(())
    }

    fn keep_if_failed(&mut self, attempt: &Attempt) -> std::io::Result<()> {
        let Some(file) = &mut self.failed else { return Ok(()) };
        if self.all.total == self.all.errors && file.metadata()?.is_file() {
            file.set_len(0)?;
        }
        if attempt.status() == Status::Failed {
            file.write_all(format!("{}\n", attempt.record).as_bytes())?;
        }
        Ok(())
    }

    pub fn end_file(&mut self, error: Option<std::io::Error>) -> Result<()> {
        if let Some(error) = error {
            self.warn(&format!("error: cannot read {}: {error}", self.name()));
            self.unreadable = true;
        }
        let (tally, themes) = (std::mem::take(&mut self.tally), std::mem::take(&mut self.themes).0);
        if !self.json {
            let width =
                themes.iter().map(|(theme, _)| theme.chars().count()).max().unwrap_or(0).min(80);
            for (theme, tally) in themes {
                self.print(&format!("  {:width$}  {tally}", printable(&theme)))?;
            }
            self.print(&format!("{}: {tally}", printable(&self.name())))?;
        }
        self.file += 1;
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        self.bar.finish_and_clear();
        if self.file < self.files.len() {
            self.warn("interrupted; the results so far:");
            self.end_file(None)?;
        }
        if self.json {
            self.print(&format!("{{\"summary\":{}}}", text::json(&self.all)))?;
        } else if self.files.len() > 1 {
            self.print(&format!("in all: {}", self.all))?;
        }
        Ok(())
    }
}
