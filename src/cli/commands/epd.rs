//! `zeroin epd`.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};

use crate::cli::args::Contender;
use crate::cli::args::{SearchArgs, job_count};
use crate::cli::files::replace;
use crate::cli::files::{Output, check_outputs, check_picture};
use crate::cli::{CHECK_FAILED, UNUSABLE, finished};
use crate::console::{self, Out};
use crate::engine::workers::NO_THREAD;
use crate::epd::format::writer;
use crate::epd::report::{Report, Style, Summary, plot};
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
    /// End a search once the right answer has stood for this many iterations and half the limit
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
    /// Print only the closing table, or with --json only the summaries
    #[arg(long)]
    quiet: bool,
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
    /// Run this UCI engine, with any options, name= and limits after commas; `zeroin` is the built-in
    /// one. May be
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
        let parse = |argument: &PathBuf| Contender::parse(argument, &self.search);
        let contenders = self.engines.iter().map(parse).collect::<Result<Vec<_>>>()?;
        let inputs: Vec<_> =
            contenders.iter().flat_map(Contender::files).chain(self.files.clone()).collect();
        let files: Vec<_> = [&self.failed, &self.out, &self.plot].into_iter().flatten().collect();
        check_outputs(files.iter().copied(), &inputs)?;
        self.plot.as_deref().inspect(|path| check_picture(path));
        let (jobs, summaries) = self.start_engines(&contenders)?;
        let [failed, out] =
            [&self.failed, &self.out].map(|path| path.as_deref().map(Output::streamed).transpose());
        let mut outputs = Outputs { failed: failed?, out: out? };
        let selection = self.records.clone().unwrap_or(1..=u64::MAX);
        let out = Out::optional_if(!files.is_empty() || self.min_solved > 0);
        let style = Style { out, is_json: self.json, is_quiet: self.quiet };
        let mut report = Report::new(&self.files, &selection, style, summaries);
        let (mut is_unreadable, mut is_usable) = (false, false);
        console::catch_interrupt();
        for step in run::start(self.files.clone(), selection, jobs).context(NO_THREAD)? {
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
        if is_usable {
            outputs.finish()?;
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
    fn start_engines(&self, contenders: &[Contender]) -> Result<(Vec<run::Solvers>, Vec<Summary>)> {
        let mut jobs: Vec<run::Solvers> = (0..self.jobs).map(|_| Vec::new()).collect();
        let mut summaries = Vec::new();
        for (index, contender) in contenders.iter().enumerate() {
            let conditions = Conditions { limits: contender.limits(), hold: self.hold };
            let solvers = contender.start(self.jobs)?;
            let mut label = contender.label().to_owned();
            if contenders[..index].iter().any(|earlier| earlier.label() == label) {
                label += &format!(" #{}", index + 1);
            }
            summaries.push(Summary::new(label, solvers[0].name(), conditions));
            jobs.iter_mut().zip(solvers).for_each(|(job, solver)| job.push((solver, conditions)));
        }
        Ok((jobs, summaries))
    }
}

/// The files that records are written to.
struct Outputs {
    failed: Option<Output>,
    out: Option<Output>,
}

impl Outputs {
    fn write(&mut self, outcome: &Outcome) -> Result<()> {
        let Ok(record) = &outcome.read else { return Ok(()) };
        let write = |file: &mut Output, analysis| {
            file.write((writer::line(record, analysis) + "\n").as_bytes())
        };
        if outcome.attempts.iter().any(|attempt| attempt.status == Status::Failed) {
            self.failed.iter_mut().try_for_each(|file| write(file, None))?;
        }
        self.out.iter_mut().try_for_each(|file| write(file, outcome.attempts[0].opinion.as_ref()))
    }

    fn finish(self) -> Result<()> {
        [self.failed, self.out].into_iter().flatten().try_for_each(Output::finish)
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
