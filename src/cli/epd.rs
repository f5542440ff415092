//! `zeroin epd`.

use std::fs::File;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use indicatif::ProgressBar;

use super::{CHECK_FAILED, SearchArgs, UNUSABLE, check_output, job_count};
use crate::console;
use crate::epd::run::{self, Attempt, Status, Step};
use crate::epd::{External, Fault, Row, Solver, Tally, Themes};
use crate::search::Solo;
use crate::text::{self, Lines, printable};

#[derive(Args)]
#[command(
    after_help = "Example:\n  zeroin epd epd/tactics.epd --movetime 200 --jobs 2 --failed failed.epd"
)]
pub struct Epd {
    /// The suites; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    /// How many positions to search side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = job_count())]
    jobs: usize,
    /// Write JSON Lines: a row for each record, then a summary
    #[arg(long)]
    json: bool,
    /// Write the failed records to this file, as standard EPD
    #[arg(long, value_name = "FILE")]
    failed: Option<PathBuf>,
    /// Exit with status 1 if fewer are solved
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_solved: u64,
    /// Run this UCI engine in place of zeroin
    #[arg(long, value_name = "PATH")]
    engine: Option<PathBuf>,
}

impl Epd {
    pub fn run(self) -> Result<ExitCode> {
        self.files.iter().try_for_each(|file| check_readable(file))?;
        self.failed.iter().try_for_each(|path| check_output(path, &self.files))?;
        let solvers = (0..self.jobs).map(|_| self.solver()).collect::<Result<_>>()?;
        let mut report = Report::new(&self)?;
        console::catch_interrupt();
        for step in run::start(self.files.clone(), solvers, self.search.limits()) {
            match step {
                Step::Row { line, outcome } => report.row(line, outcome.as_deref())?,
                Step::Note { line, text } => {
                    report.warn(&format!("{}:{line}: note: {text}", report.name()))
                }
                Step::EndOfFile(error) => report.end_file(error)?,
            }
        }
        report.finish()?;
        Ok(if console::is_interrupted() {
            super::finished()
        } else if report.unreadable || report.all.errors == report.all.total && !report.had_position
        {
            if !report.unreadable {
                report.warn("error: no usable record");
            }
            UNUSABLE.into()
        } else if report.all.solved < self.min_solved {
            report.warn(&format!("{} solved, fewer than {}", report.all.solved, self.min_solved));
            CHECK_FAILED.into()
        } else {
            ExitCode::SUCCESS
        })
    }

    fn solver(&self) -> Result<Box<dyn Solver>> {
        Ok(match &self.engine {
            Some(path) => Box::new(
                External::start(path, self.search.hash)
                    .map_err(|cause| anyhow!("{}: {cause}", path.display()))?,
            ),
            None => Box::new(Solo::new(self.search.hash)?),
        })
    }
}

/// A slip in the last name should not show only after an hour with the first.
fn check_readable(file: &Path) -> Result<()> {
    if file != Path::new("-") {
        let cannot_read = || format!("cannot read {}", file.display());
        let metadata = std::fs::metadata(file).with_context(cannot_read)?;
        ensure!(!metadata.is_dir(), "{}: it is a folder", cannot_read());
        metadata.is_file().then(|| File::open(file)).transpose().with_context(cannot_read)?;
    }
    Ok(())
}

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

struct Report<'a> {
    command: &'a Epd,
    bar: ProgressBar,
    /// The file for failed records. What it held stays until the run has a result.
    failed: Option<File>,
    /// The index of the current file, with its counts.
    file: usize,
    tally: Tally,
    themes: Themes,
    all: Tally,
    unreadable: bool,
    /// Some record was sound, even if the engine then failed on it.
    had_position: bool,
}

impl<'a> Report<'a> {
    fn new(command: &'a Epd) -> Result<Report<'a>> {
        let open = |path: &PathBuf| {
            File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(path)
                .with_context(|| format!("cannot write {}", path.display()))
        };
        Ok(Report {
            command,
            bar: console::progress_bar(count_records(&command.files)),
            failed: command.failed.as_ref().map(open).transpose()?,
            file: 0,
            tally: Tally::default(),
            themes: Themes::default(),
            all: Tally::default(),
            unreadable: false,
            had_position: false,
        })
    }

    fn name(&self) -> String {
        self.command.files[self.file].display().to_string()
    }

    fn print(&self, line: &str) -> Result<()> {
        Ok(self.bar.suspend(|| writeln!(std::io::stdout(), "{line}"))?)
    }

    fn warn(&self, line: &str) {
        self.bar.suspend(|| writeln!(std::io::stderr(), "{}", printable(line))).ok();
    }

    fn row(&mut self, line: u64, outcome: Result<&Attempt, &Fault>) -> Result<()> {
        if let Ok(attempt) = outcome {
            self.keep_if_failed(attempt).context("cannot write the failed records")?;
            self.themes.add(attempt);
        }
        let name = self.name();
        let row = Row::new(&name, line, outcome);
        if self.command.json {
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

    fn end_file(&mut self, error: Option<std::io::Error>) -> Result<()> {
        if let Some(error) = error {
            self.warn(&format!("error: cannot read {}: {error}", self.name()));
            self.unreadable = true;
        }
        let (tally, themes) = (std::mem::take(&mut self.tally), std::mem::take(&mut self.themes).0);
        if !self.command.json {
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

    fn finish(&mut self) -> Result<()> {
        self.bar.finish_and_clear();
        if self.file < self.command.files.len() {
            self.warn("interrupted; the results so far:");
            self.end_file(None)?;
        }
        if self.command.json {
            self.print(&format!("{{\"summary\":{}}}", text::json(&self.all)))?;
        } else if self.command.files.len() > 1 {
            self.print(&format!("in all: {}", self.all))?;
        }
        Ok(())
    }
}
