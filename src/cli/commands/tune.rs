//! `zeroin tune` and `zeroin heatmap`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, ValueEnum, value_parser};

use crate::cli::args::{EngineOptions, within};
use crate::cli::files::{check_outputs, check_picture, replace};
use crate::cli::thread_pool;
use crate::eval::Pst;
use crate::eval::network::Network;
use crate::train::data::read_files;
use crate::train::fit::{Settings, Weights, formula, run};
use crate::train::heatmap;
use crate::train::searched::Collector;

#[derive(Clone, Copy, ValueEnum)]
enum Start {
    /// The tables of this build
    BuiltIn,
    /// The tables under the built-in network
    Network,
    /// The tables of a short formula
    Formula,
}

#[derive(Args)]
#[command(after_help = "Without files, the tables play themselves and learn the built-in \
                        network's evaluation of the positions that they search.\n\n\
                        Example:\n  zeroin tune --out new.zpst\n  \
                        zeroin tune games.txt --out new.zpst")]
pub struct Tune {
    /// Games from `zeroin selfplay`, or PGN with scores in its comments; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The tables to write, for the option TablesFile
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The weights to start from [default: network, or built-in with files or --epochs 0]
    #[arg(long, value_enum)]
    start: Option<Start>,
    /// Passes over the data; with 0 the starting weights are written [default: 4, or 20 with files]
    #[arg(long, value_name = "N")]
    epochs: Option<u32>,
    /// The first learning rate, in centipawns [default: 1.2, or 2 with files]
    #[arg(long, value_name = "X", value_parser = within(0.0, 50.0))]
    rate: Option<f32>,
    /// The pull of neighbouring squares towards each other [default: 1, or 300 with files]
    #[arg(long, value_name = "X", value_parser = within(0.0, 1e6))]
    smoothing: Option<f32>,
    /// The pull of the king-zone tables towards the base tables [default: 0.2, or 15 with files]
    #[arg(long, value_name = "X", value_parser = within(0.0, 1e6))]
    ridge: Option<f32>,
    /// Fit only what all king zones share
    #[arg(long)]
    base_only: bool,
    /// How much of the target is the game's result, from 0 to 1; the rest is the score
    #[arg(long, help_heading = "With files", value_name = "X", default_value_t = 0.05, value_parser = within(0.0, 1.0))]
    result_weight: f32,
    /// How much the later scores of a game count towards a position's target, from 0 to 1
    #[arg(long, help_heading = "With files", value_name = "X", default_value_t = 0.9, value_parser = within(0.0, 1.0))]
    hindsight: f32,
    /// How many games to play in each round
    #[arg(long, help_heading = "Without files", conflicts_with = "files", value_name = "N", default_value_t = 20_000, value_parser = value_parser!(u64).range(2..=10_000_000))]
    games: u64,
    /// How often to play and then fit; each round plays with the tables of the one before
    #[arg(long, help_heading = "Without files", conflicts_with = "files", value_name = "N", default_value_t = 2, value_parser = value_parser!(u32).range(1..))]
    rounds: u32,
    /// The same seed gives the same tables
    #[arg(
        long,
        help_heading = "Without files",
        conflicts_with = "files",
        value_name = "N",
        default_value_t = 0
    )]
    seed: u64,
    /// How much of an error is taken relative to the mean error of its search, from 0 to 1
    #[arg(long, help_heading = "Without files", conflicts_with = "files", value_name = "X", default_value_t = Settings::FROM_NETWORK.relative, value_parser = within(0.0, 1.0))]
    relative: f32,
}

impl Tune {
    pub fn run(self) -> Result<ExitCode> {
        check_outputs([&self.out], &self.files)?;
        let uses_network = self.files.is_empty() && self.epochs != Some(0);
        let usual_start = if uses_network { Start::Network } else { Start::BuiltIn };
        let weights = match self.start.unwrap_or(usual_start) {
            Start::BuiltIn => Weights::of(Pst::built_in()),
            Start::Network => Weights::of(Network::built_in().pst()),
            Start::Formula => formula::weights(),
        };
        let pst = match self.epochs {
            Some(0) => weights.to_pst(1.0),
            _ => thread_pool(None)?.install(|| self.learn(weights))?,
        };
        replace(&self.out, pst.to_bytes())?;
        Ok(ExitCode::SUCCESS)
    }

    fn settings(&self, defaults: Settings) -> Settings {
        Settings {
            epochs: self.epochs.unwrap_or(defaults.epochs),
            rate: self.rate.unwrap_or(defaults.rate),
            smoothing: self.smoothing.unwrap_or(defaults.smoothing),
            ridge: self.ridge.unwrap_or(defaults.ridge),
            fits_zones: !self.base_only,
            ..defaults
        }
    }

    fn learn(&self, weights: Weights) -> Result<Pst> {
        if self.files.is_empty() {
            let settings = Settings { relative: self.relative, ..Settings::FROM_NETWORK };
            let collector =
                Collector { network: Network::built_in(), seed: self.seed, games: self.games };
            run::from_network(self.settings(settings), weights, &collector, self.rounds)
        } else {
            let data = read_files(&self.files, Pst::built_in().clone())?;
            let settings = self.settings(Settings::FROM_GAMES);
            run::from_games(settings, weights, data, self.hindsight, self.result_weight)
        }
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin heatmap tables.svg")]
pub struct Heatmap {
    /// The picture to write
    #[arg(value_name = "FILE.svg")]
    out: PathBuf,
    #[command(flatten)]
    options: EngineOptions,
}

impl Heatmap {
    pub fn run(self) -> Result<ExitCode> {
        check_outputs([&self.out], &self.options.files())?;
        check_picture(&self.out);
        replace(&self.out, heatmap::draw(self.options.engine(&[])?.pst())?)?;
        Ok(ExitCode::SUCCESS)
    }
}
