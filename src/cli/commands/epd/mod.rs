//! `zeroin epd`.

mod engines;
mod outputs;

use std::fs::File;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};

use crate::cli::args::{Contender, SearchArgs, job_count, within};
use crate::cli::files::{Output, check_outputs, check_picture, is_stdout, replace};
use crate::cli::{CHECK_FAILED, UNUSABLE, finished};
use crate::console::{self, Out};
use crate::engine::workers::NO_THREAD;
use crate::epd::report::{Report, Style, Summary, plot};
use crate::epd::run::{self, Selection, Step};
use crate::epd::saved;
use crate::text::quote;
use engines::Engines;
use outputs::Outputs;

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
    /// Run only these records of each file, counted from 1: `2,141,160-163` or `5-`
    #[arg(long, value_name = "A-B,...", value_delimiter = ',', value_parser = Selection::range)]
    records: Vec<RangeInclusive<u64>>,
    /// Run only the record with this id; may be given more than once
    #[arg(long = "id", value_name = "ID")]
    ids: Vec<String>,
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
    /// Draw the records solved against time, or against nodes under --nodes or --depth
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Save each result to this file, and skip the records that it already holds
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// Compare with the JSON rows in this file, and exit with status 1 if this run is significantly worse
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    /// Exit with status 1 if an engine solves fewer records, or a smaller share such as 90%
    #[arg(long, value_name = "N", value_parser = least)]
    min_solved: Option<Least>,
    /// Exit with status 1 if any record ends in an error
    #[arg(long)]
    fail_on_error: bool,
    /// Run this UCI engine, with any options, name= and limits after commas; `zeroin` is the built-in
    /// one. May be given more than once
    #[arg(long = "engine", value_name = "PATH[,NAME=VALUE]...", default_value = "zeroin")]
    engines: Vec<PathBuf>,
}

#[derive(Clone, Copy)]
enum Least {
    Records(u64),
    Percent(f32),
}

fn least(text: &str) -> Result<Least, String> {
    match text.strip_suffix('%') {
        Some(percent) => within(0.0, 100.0)(percent.trim()).map(Least::Percent),
        None => text.parse().map(Least::Records).or(Err("expected such as 250 or 90%".into())),
    }
}

impl Epd {
    pub fn run(self) -> Result<ExitCode> {
        let (engines, mut outputs) = self.prepare()?;
        let selection = Selection { numbers: self.records.clone(), ids: self.ids.clone() };
        let has_verdict = self.min_solved.is_some() || self.fail_on_error || self.against.is_some();
        let out = Out::optional_if(has_verdict || self.written().next().is_some());
        let style = Style { out, is_json: self.json, is_quiet: self.quiet };
        let mut report = Report::new(&self.files, &selection, style, engines.summaries);
        let scope = if selection.is_all() { "" } else { " among those that are named" };
        let (mut is_unreadable, mut is_usable, mut unseen) = (false, false, self.ids.clone());
        console::catch_interrupt();
        for step in run::start(self.files.clone(), selection, engines.jobs).context(NO_THREAD)? {
            match step {
                Step::Outcome(outcome) => {
                    is_usable |= outcome.is_usable();
                    let rows = report.outcome(&outcome)?;
                    unseen.retain(|id| Some(id) != rows[0].id.as_ref());
                    outputs.write(&outcome, &rows)?;
                }
                Step::Note { line, text } => report.note(line, &text),
                Step::EndOfFile(error) => {
                    is_unreadable |= error.is_some();
                    report.end_file(error);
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
        if console::is_interrupted() {
            return Ok(finished());
        } else if is_unreadable {
            return Ok(UNUSABLE.into());
        }
        ensure!(unseen.is_empty(), "no record has the id {}", quote(&unseen[0]));
        ensure!(is_usable, "no usable record{scope}");
        let saved = &report.summaries()[report.searched().len()..];
        let has_none = saved.iter().all(|summary| summary.tally.errors == summary.tally.total);
        ensure!(saved.is_empty() || !has_none, "the saved run has none of these records");
        let failure = report.searched().iter().find_map(|summary| self.failure(summary));
        let failure = failure.or_else(|| report.regression()).inspect(|text| report.warn(text));
        Ok(failure.map_or(ExitCode::SUCCESS, |_| CHECK_FAILED.into()))
    }

    fn written(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.failed, &self.out, &self.plot, &self.resume].into_iter().flatten()
    }

    /// Checks all that can be checked, and only then opens the outputs.
    fn prepare(&self) -> Result<(Engines, Outputs)> {
        self.files.iter().try_for_each(|file| check_readable(file))?;
        let parse = |argument: &PathBuf| Contender::parse(argument, &self.search, self.hold);
        let contenders = self.engines.iter().map(parse).collect::<Result<Vec<_>>>()?;
        let named = contenders.iter().flat_map(Contender::files).chain(self.against.clone());
        check_outputs(self.written(), &named.chain(self.files.clone()).collect::<Vec<_>>())?;
        self.plot.as_deref().inspect(|path| check_picture(path));
        let journal = self.resume.as_deref();
        let is_clash = journal.is_some_and(is_stdout);
        ensure!(!is_clash, "--resume writes its file itself; send standard output elsewhere");
        let (earlier, rows) =
            journal.filter(|path| path.exists()).map(saved::read).transpose()?.unwrap_or_default();
        let jobs = (0..self.jobs).map(|_| Vec::new()).collect();
        let mut engines = Engines { jobs, summaries: Vec::new() };
        let resumed = contenders.iter().map(|contender| engines.start(contender, &earlier));
        let resumed = resumed.collect::<Result<_>>()?;
        self.against.iter().try_for_each(|path| engines.add_saved(path))?;
        // The file is made whole rows again before any is added to it.
        journal.iter().try_for_each(|path| replace(path, &rows))?;
        let journal = journal.map(Output::in_place).transpose()?;
        let open = |path: &Option<PathBuf>| path.as_deref().map(Output::streamed).transpose();
        let (failed, out) = (open(&self.failed)?, open(&self.out)?);
        Ok((engines, Outputs { failed, out, journal, resumed }))
    }

    /// The check of the flags that an engine has failed, if any.
    fn failure(&self, Summary { label, tally, .. }: &Summary) -> Option<String> {
        let (solved, percent) = (tally.solved, tally.percent().unwrap_or(0.0) as f32);
        let lack = match self.min_solved {
            Some(Least::Records(least)) if solved < least => format!("fewer than {least}"),
            Some(Least::Percent(least)) if percent < least => format!("less than {least}%"),
            _ if self.fail_on_error && tally.errors > 0 => "and it has errors".to_owned(),
            _ => return None,
        };
        Some(format!("{label}: {solved} solved, {lack}"))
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
