//! `zeroin epd`.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};

use crate::cli::args::Contender;
use crate::cli::args::{SearchArgs, job_count};
use crate::cli::files::replace;
use crate::cli::files::{LineFile, check_outputs};
use crate::cli::{CHECK_FAILED, UNUSABLE, finished};
use crate::console;
use crate::epd::format::writer;
use crate::epd::report::{Report, Summary, plot};
use crate::epd::run::{self, Conditions, Outcome, Selection, Status, Step};

#[derive(Args)]
#[command(after_help = "Example:
  zeroin epd epd/tactics.epd --movetime 200 --jobs 2 --failed failed.epd
  zeroin epd epd/tactics.epd --engine zeroin --engine stockfish,Threads=2")]
pub struct Epd {
    /// The suites, as EPD or PGN; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    search: SearchArgs,
    /// End a search once the right answer has stood for this many iterations
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    hold: Option<u32>,
    /// Run only these records of each file, counted from 1: `5`, `5-20` or `5-`
    #[arg(long, value_name = "A-B", value_parser = selection)]
    records: Option<Selection>,
    /// How many positions to search side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = job_count())]
    jobs: usize,
    /// Write JSON Lines: a row for each record and engine, then a summary for each engine
    #[arg(long)]
    json: bool,
    /// Write the records that any engine failed to this file, as standard EPD
    #[arg(long, value_name = "FILE")]
    failed: Option<PathBuf>,
    /// Write every record to this file, with the first engine's analysis
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Draw the records solved against time
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Exit with status 1 if an engine solves fewer
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_solved: u64,
    /// Run this UCI engine, with any options after commas; `zeroin` is the built-in one. May be
    /// given more than once
    #[arg(long = "engine", value_name = "PATH[,NAME=VALUE]...", default_value = "zeroin")]
    engines: Vec<PathBuf>,
}

fn selection(text: &str) -> Result<Selection, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let number =
        |text: &str, open: u64| if text.is_empty() { Some(open) } else { text.trim().parse().ok() };
    match (number(first, 1), number(last, u64::MAX)) {
        (Some(first @ 1..), Some(last)) if first <= last => Ok(first..=last),
        _ => Err("expected a range such as 5-20, counted from 1".to_owned()),
    }
}

impl Epd {
    pub fn run(self) -> Result<ExitCode> {
        self.files.iter().try_for_each(|file| check_readable(file))?;
        check_outputs([&self.failed, &self.out, &self.plot].into_iter().flatten(), &self.files)?;
        let (jobs, summaries) = self.start_engines()?;
        let [failed, out] =
            [&self.failed, &self.out].map(|path| path.as_deref().map(LineFile::new).transpose());
        let mut outputs = Outputs { failed: failed?, out: out? };
        let selection = self.records.clone().unwrap_or(1..=u64::MAX);
        let mut report = Report::new(&self.files, &selection, self.json, summaries);
        let (mut is_unreadable, mut is_usable) = (false, false);
        console::catch_interrupt();
        for step in run::start(self.files.clone(), selection, jobs) {
            match step {
                Step::Outcome(outcome) => {
                    is_usable |= outcome.is_usable();
                    outputs.write(&outcome)?;
                    report.outcome(&outcome)?;
                }
                Step::Note { line, text } => report.note(line, &text),
                Step::EndOfFile(error) => {
                    is_unreadable |= error.is_some();
                    report.end_file(error)?;
                }
            }
        }
        report.finish()?;
        if let Some(path) = self.plot.as_ref().filter(|_| is_usable) {
            replace(path, plot(report.summaries())?)?;
        }
        let solved =
            report.summaries().iter().map(|summary| summary.tally.solved).min().unwrap_or(0);
        Ok(if console::is_interrupted() {
            finished()
        } else if is_unreadable {
            UNUSABLE.into()
        } else if !is_usable {
            let scope =
                if self.records.is_some() { " among those that --records names" } else { "" };
            report.warn(&format!("error: no usable record{scope}"));
            UNUSABLE.into()
        } else if solved < self.min_solved {
            report.warn(&format!("{solved} solved, fewer than {}", self.min_solved));
            CHECK_FAILED.into()
        } else {
            ExitCode::SUCCESS
        })
    }

    /// Every engine once for each job, and an empty summary for each engine.
    fn start_engines(&self) -> Result<(Vec<run::Solvers>, Vec<Summary>)> {
        let mut jobs: Vec<run::Solvers> = (0..self.jobs).map(|_| Vec::new()).collect();
        let mut summaries = Vec::new();
        for (index, argument) in self.engines.iter().enumerate() {
            let contender = Contender::parse(argument, &self.search)?;
            let conditions = Conditions { limits: contender.limits(), hold: self.hold };
            let solvers = contender.start(self.jobs)?;
            let mut label = argument.display().to_string();
            if self.engines[..index].contains(argument) {
                label += &format!(" #{}", index + 1);
            }
            summaries.push(Summary {
                label,
                name: solvers[0].name(),
                conditions,
                tally: Default::default(),
            });
            jobs.iter_mut().zip(solvers).for_each(|(job, solver)| job.push((solver, conditions)));
        }
        Ok((jobs, summaries))
    }
}

/// The files that records are written to.
struct Outputs {
    failed: Option<LineFile>,
    out: Option<LineFile>,
}

impl Outputs {
    fn write(&mut self, outcome: &Outcome) -> Result<()> {
        let Ok(record) = &outcome.read else { return Ok(()) };
        if let Some(file) = &mut self.failed {
            let is_failed = outcome.attempts.iter().any(|attempt| attempt.status == Status::Failed);
            file.write(is_failed.then(|| writer::line(record, None)))?;
        }
        if let Some(file) = &mut self.out {
            file.write(Some(writer::line(record, outcome.attempts[0].opinion.as_ref())))?;
        }
        Ok(())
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
