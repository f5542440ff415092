//! `zeroin compare`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::{Args, ValueEnum};
use rayon::prelude::*;
use serde_json::json;

use crate::board::Board;
use crate::cli::args::{depth, job_count, units};
use crate::cli::files::{check_outputs, check_picture, replace};
use crate::cli::{CHECK_FAILED, thread_pool};
use crate::console::Out;
use crate::depth::Depth;
use crate::epd::format::reader;
use crate::eval::network::Network;
use crate::lab::algorithm::Algorithm;
use crate::lab::play::{PlaySummary, PlayTrial};
use crate::lab::setup::{Setup, switch_names};
use crate::lab::summary::{Measure, Summary};
use crate::lab::{plot, trial::Trial};
use crate::{console, text};

/// Rows come out after this many positions for each job.
const CHUNK: usize = 32;

#[derive(Args)]
#[command(after_help = format!("Switches, which docs/lab.md explains:\n  {}\n\nExample:\n  zeroin compare epd/bench.epd --depth 5 --algorithms mtdf --sweep grain=1,4,16", switch_names()))]
pub struct Compare {
    /// The positions, as EPD; `-` is standard input
    file: PathBuf,
    /// How many plies deep to search
    #[arg(long, value_name = "N", value_parser = depth, required_unless_present = "nodes")]
    depth: Option<Depth>,
    /// Search this many nodes with all pruning on, in place of an exact search to --depth
    #[arg(long, value_name = "N", value_parser = units::nodes, conflicts_with_all = ["depth", "algorithms", "baseline", "set", "sweep", "plot", "measure", "every_depth"])]
    nodes: Option<u64>,
    /// With --nodes, use the network as the evaluator
    #[arg(long, conflicts_with = "depth")]
    network: bool,
    /// The algorithms to run [default: all]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    algorithms: Vec<Algorithm>,
    /// The algorithm that counts as 1 [default: aspiration if it runs, or else the first]
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    baseline: Option<Algorithm>,
    /// Set a switch; may be given more than once
    #[arg(long, value_name = "SWITCH=VALUE")]
    set: Vec<String>,
    /// Run once for each value of one switch
    #[arg(long, value_name = "SWITCH=VALUE,...")]
    sweep: Option<String>,
    /// Also show every count at every depth
    #[arg(long)]
    every_depth: bool,
    /// Write JSON Lines: a row for each position, algorithm and depth
    #[arg(long)]
    json: bool,
    /// Draw the result
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// What --plot draws
    #[arg(long, value_enum, default_value_t = Measure::Nodes)]
    measure: Measure,
    /// How many positions to search side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = job_count())]
    jobs: usize,
}

impl Compare {
    pub fn run(self) -> Result<ExitCode> {
        match (self.depth, self.nodes) {
            (Some(depth), _) => self.to_depth(depth),
            (None, nodes) => self.in_play(nodes.expect("one of the two is required")),
        }
    }

    fn in_play(&self, nodes: u64) -> Result<ExitCode> {
        let boards = reader::positions(&self.file)?;
        let pool = thread_pool(Some(self.jobs))?;
        let bar = console::progress_bar(Some(boards.len() as u64));
        let (network, mut trials) = (self.network.then(Network::built_in), Vec::new());
        for chunk in boards.chunks(CHUNK * self.jobs) {
            let run =
                |board| PlayTrial::run(board, nodes, network.as_ref()).inspect(|_| bar.inc(1));
            let done: Vec<PlayTrial> = pool
                .install(|| chunk.par_iter().with_max_len(1).map(run).collect::<Result<_, _>>())?;
            let rows = chunk.iter().zip(&done).flat_map(|(board, trial)| trial.rows(board));
            for row in rows.filter(|_| self.json) {
                bar.suspend(|| writeln!(io::stdout(), "{}", text::json(&row)))?;
            }
            trials.extend(done);
        }
        bar.finish_and_clear();
        if !self.json {
            write!(io::stdout(), "{}", PlaySummary(trials))?;
        }
        Ok(ExitCode::SUCCESS)
    }

    fn to_depth(&self, depth: Depth) -> Result<ExitCode> {
        let mut summary = self.empty_summary(depth);
        let setups = self.setups(&summary).map_err(|cause| anyhow!(cause))?;
        check_outputs(&self.plot, std::slice::from_ref(&self.file))?;
        self.plot.as_deref().inspect(|path| check_picture(path));
        let boards = reader::positions(&self.file)?;
        let pool = thread_pool(Some(self.jobs))?;
        let bar = console::progress_bar(Some((boards.len() * setups.len()) as u64));
        let mut agreed = true;
        for (index, setup) in setups.iter().enumerate() {
            let mut trials = Vec::new();
            for chunk in boards.chunks(CHUNK * self.jobs) {
                let run = |board| {
                    Trial::run(board, setup, &summary.algorithms, depth).inspect(|_| bar.inc(1))
                };
                let done: Vec<Trial> = pool.install(|| {
                    chunk.par_iter().with_max_len(1).map(run).collect::<Result<_, _>>()
                })?;
                for (board, trial) in chunk.iter().zip(&done) {
                    agreed &= bar.suspend(|| self.report(&summary, index, setup, board, trial))?;
                }
                trials.extend(done);
            }
            summary.trials.push(trials);
        }
        bar.finish_and_clear();
        self.plot
            .iter()
            .try_for_each(|path| replace(path, plot::comparison(&summary, self.measure)?))?;
        if !self.json {
            write!(self.out(&setups), "{summary}")?;
        }
        Ok(if agreed { ExitCode::SUCCESS } else { CHECK_FAILED.into() })
    }

    /// Where the results of `setups` are printed. An exact one has a verdict to give.
    fn out(&self, setups: &[Setup]) -> Out {
        Out::optional_if(
            self.plot.is_some() || setups.iter().any(|setup| setup.switches.is_exact()),
        )
    }

    fn empty_summary(&self, depth: Depth) -> Summary {
        let named =
            if self.algorithms.is_empty() { Algorithm::value_variants() } else { &self.algorithms };
        let mut algorithms = Vec::new();
        for &algorithm in named.iter().chain(&self.baseline) {
            algorithms.extend(Some(algorithm).filter(|algorithm| !algorithms.contains(algorithm)));
        }
        let baseline = algorithms
            .iter()
            .position(|&algorithm| algorithm == self.baseline.unwrap_or(Algorithm::Aspiration))
            .unwrap_or(0);
        let sweep = self.sweep.as_deref().map(|sweep| {
            let (name, values) = sweep.split_once('=').unwrap_or((sweep, ""));
            (name.to_owned(), values.split(',').map(str::to_owned).collect())
        });
        let (depth, has_tables) = (depth.0 as usize, self.every_depth);
        Summary { algorithms, baseline, depth, sweep, trials: Vec::new(), has_tables }
    }

    fn setups(&self, summary: &Summary) -> Result<Vec<Setup>, String> {
        let base = Setup::with(&self.set)?;
        let Some((name, values)) = &summary.sweep else { return Ok(vec![base]) };
        let with = |value: &String| {
            let mut setup = base;
            setup.set(name, value).map(|()| setup)
        };
        values.iter().map(with).collect()
    }

    /// Writes the rows of one trial and any disagreement in it. Returns whether there was none.
    fn report(
        &self,
        summary: &Summary,
        index: usize,
        setup: &Setup,
        board: &Board,
        trial: &Trial,
    ) -> io::Result<bool> {
        let named = || summary.algorithms.iter().map(|algorithm| algorithm.name()).zip(&trial.0);
        for (algorithm, readings) in named().filter(|_| self.json) {
            for (depth, reading) in (1..).zip(readings) {
                let (value, counts) = (reading.value, reading.counts);
                let mut row = json!({
                    "fen": board.fen(), "algorithm": algorithm, "depth": depth,
                    "value": if value.is_decisive() { value.0 } else { value.0 * setup.switches.grain },
                    "nodes": counts.nodes, "leaves": counts.leaves, "quiescence": counts.quiescence,
                    "passes": reading.passes, "ms": (reading.ms * 1000.0).round() / 1000.0,
                });
                if let Some((name, values)) = &summary.sweep {
                    (row["switch"], row["setting"]) = (json!(name), json!(values[index]));
                }
                writeln!(self.out(&[*setup]), "{}", text::json(&row))?;
            }
        }
        let disagreements = trial.disagreements(setup);
        for depth in &disagreements {
            let values: Vec<String> = named()
                .map(|(name, readings)| format!("{name} {}", readings[depth - 1].value.0))
                .collect();
            console::tell(&format!(
                "disagreement at depth {depth} in {}: {}",
                board.fen(),
                values.join(", ")
            ));
        }
        Ok(disagreements.is_empty())
    }
}
