//! `zeroin tune` and `zeroin heatmap`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::cli::args::within;
use crate::cli::files::{check_outputs, check_picture, replace};
use crate::cli::thread_pool;
use crate::console::{self, Out};
use crate::tune::data::Data;
use crate::tune::fit::{Fit, Settings};
use crate::tune::{self, formula, heatmap, source};

/// Bad lines past this many are counted but not listed.
const LISTED_BAD_LINES: u32 = 100;

#[derive(Clone, Copy, ValueEnum)]
enum Start {
    /// The weights of this build
    BuiltIn,
    /// The tables of a short formula
    Formula,
}

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin tune games.txt --out src/eval/weights.rs")]
pub struct Tune {
    /// Games from `zeroin selfplay`, or PGN with scores in its comments; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The Rust source to write the weights to
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The weights to start from
    #[arg(long, value_enum, default_value_t = Start::BuiltIn)]
    start: Start,
    /// Passes over the data; with 0 the starting weights are written, and no data is needed
    #[arg(long, value_name = "N", default_value_t = 20)]
    epochs: u32,
    /// The first step size, in centipawns
    #[arg(long, value_name = "X", default_value_t = 2.0, value_parser = within(0.0, 50.0))]
    rate: f32,
    /// How much of the target is the game's result, from 0 to 1; the rest is the score
    #[arg(long, value_name = "X", default_value_t = 0.05, value_parser = within(0.0, 1.0))]
    result_weight: f32,
    /// How much of a position's score is taken from the later scores of its game, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = 0.9, value_parser = within(0.0, 1.0))]
    hindsight: f32,
    /// The pull of neighbouring squares towards each other
    #[arg(long, value_name = "X", default_value_t = 300.0, value_parser = within(0.0, 1e6))]
    smoothing: f32,
    /// The pull of the king-zone tables towards the base tables
    #[arg(long, value_name = "X", default_value_t = 15.0, value_parser = within(0.0, 1e6))]
    ridge: f32,
    /// Fit the base tables and the material only
    #[arg(long)]
    base_only: bool,
}

impl Tune {
    pub fn run(self) -> Result<ExitCode> {
        check_outputs([&self.out], &self.files)?;
        let mut weights = match self.start {
            Start::BuiltIn => tune::built_in(),
            Start::Formula => formula::weights(),
        };
        if self.epochs > 0 {
            weights = thread_pool(None)?.install(|| self.fit(weights))?;
        }
        replace(&self.out, source::render(&weights))?;
        Ok(ExitCode::SUCCESS)
    }

    fn fit(&self, weights: tune::Weights) -> Result<tune::Weights> {
        let mut out = Out::Optional;
        let Data { mut training, mut validation, .. } = read_data(&self.files)?;
        let Tune { epochs, rate, result_weight, hindsight, smoothing, ridge, base_only, .. } =
            *self;
        let mut fit = Fit::new(
            Settings { epochs, rate, result_weight, hindsight, smoothing, ridge, base_only },
            weights,
            &training,
        );
        fit.set_targets(&mut training);
        fit.set_targets(&mut validation);
        writeln!(
            out,
            "start      training {:.6}  validation {:.6}  spread {}",
            fit.loss(&training),
            fit.loss(&validation),
            fit.spread
        )?;
        let mut rng = fastrand::Rng::with_seed(0);
        for epoch in 0..epochs {
            let began = Instant::now();
            rng.shuffle(&mut training);
            fit.epoch(&training, epoch);
            let (seen, unseen) = (fit.loss(&training), fit.loss(&validation));
            writeln!(
                out,
                "epoch {:3}  training {seen:.6}  validation {unseen:.6}  {:.2} s",
                epoch + 1,
                began.elapsed().as_secs_f64()
            )?;
        }
        writeln!(out, "against results alone: validation {:.6}", fit.result_loss(&validation))?;
        if let Some(pawn) = fit.normalise(&training) {
            writeln!(out, "a pawn was worth {pawn:.0}; scaled to 100")?;
        }
        Ok(fit.weights)
    }
}

/// Reads the training `files`, and says what they held.
pub fn read_data(files: &[PathBuf]) -> Result<Data> {
    let (mut data, mut listed) = (Data::default(), 0);
    for path in files {
        let warning = data.read(path, |line, cause| {
            if listed < LISTED_BAD_LINES {
                listed += 1;
                console::tell(&format!("{}:{line}: {cause}", path.display()));
            }
        })?;
        warning
            .inspect(|warning| console::tell(&format!("{}: warning: {warning}", path.display())));
    }
    let (games, bad_lines) = (data.games, data.bad_lines);
    let (training, held_out) = (data.training.len(), data.validation.len());
    writeln!(
        Out::Optional,
        "{games} games: {training} positions for training, {held_out} held out, {bad_lines} bad lines"
    )?;
    if data.damaged_parts > 0 {
        writeln!(Out::Optional, "left out {} damaged parts of binary files", data.damaged_parts)?;
    }
    if data.lost_on_time > 0 {
        writeln!(Out::Optional, "left out {} games that were lost on time", data.lost_on_time)?;
    }
    ensure!(
        held_out > 0,
        "learning needs the positions of at least two games; `zeroin selfplay` makes them"
    );
    Ok(data)
}

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin heatmap tables.svg")]
pub struct Heatmap {
    /// The picture to write
    #[arg(value_name = "FILE.svg")]
    out: PathBuf,
}

impl Heatmap {
    pub fn run(self) -> Result<ExitCode> {
        check_picture(&self.out);
        replace(&self.out, heatmap::draw(&tune::built_in())?)?;
        Ok(ExitCode::SUCCESS)
    }
}
