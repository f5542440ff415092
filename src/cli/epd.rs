//! `zeroin epd`.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;

use super::suite_report::Report;
use super::{CHECK_FAILED, SearchArgs, UNUSABLE, check_output, job_count};
use crate::console;
use crate::epd::run::{self, Step};
use crate::epd::{External, Program, Solver};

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
        let solvers = self.solvers()?;
        let mut report = Report::new(&self.files, self.json, self.failed.as_ref())?;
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

    /// One solver for each job.
    fn solvers(&self) -> Result<Vec<Box<dyn Solver>>> {
        let SearchArgs { hash, threads, options, .. } = &self.search;
        let Some(path) = &self.engine else {
            let engines = options.engines(&self.search.settings(), self.jobs)?;
            return Ok(engines.into_iter().map(|engine| Box::new(engine) as _).collect());
        };
        let program = Program {
            path: path.clone(),
            megabytes: *hash,
            threads: *threads,
            options: options.pairs(),
        };
        let start = |_| match External::start(program.clone()) {
            Ok(external) => Ok(Box::new(external) as _),
            Err(cause) => Err(anyhow!("{}: {cause}", path.display())),
        };
        (0..self.jobs).map(start).collect()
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
