//! `zeroin selfplay`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, value_parser};

use crate::cli::args::{EngineOptions, job_count, units};
use crate::cli::files::check_outputs;
use crate::cli::finished;
use crate::console;
use crate::engine::Setting;
use crate::epd::format::reader;
use crate::train::selfplay::{self, Format, Openings, Plan};

/// Searches are short, and the TT is cleared for each game.
const TT_MEGABYTES: usize = 2;

#[derive(Args)]
#[command(
    after_help = "Example:\n  zeroin selfplay --games 1000 --nodes 5000 --seed 1 --out games.txt"
)]
pub struct Selfplay {
    /// The file to append the games to
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// How the games are stored
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// How many games to play
    #[arg(long, value_name = "N", default_value_t = 1000)]
    games: u64,
    /// A soft node limit for each move: the iteration that reaches it is finished
    #[arg(long, value_name = "N", default_value_t = 5000, value_parser = units::nodes)]
    nodes: u64,
    /// The same seed plays the same games [default: a random one, which is printed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Start from the positions of this EPD file
    #[arg(long, value_name = "FILE")]
    openings: Option<PathBuf>,
    /// Random plies before a game; half the games get one more [default: 8, or 2 with --openings]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=200))]
    random_plies: Option<u32>,
    /// The percentage of games that start from a Chess960 position
    #[arg(long, value_name = "PERCENT", default_value_t = 10, value_parser = value_parser!(u32).range(..=100))]
    chess960: u32,
    /// How many games to play side by side [default: one for each core]
    #[arg(long, value_name = "N", value_parser = job_count())]
    jobs: Option<usize>,
    #[command(flatten)]
    options: EngineOptions,
}

impl Selfplay {
    pub fn run(self) -> Result<ExitCode> {
        check_outputs([&self.out], &[self.openings.as_slice(), &self.options.files()].concat())?;
        let book = self.openings.as_deref().map(reader::positions).transpose()?.unwrap_or_default();
        let random_plies = self.random_plies.unwrap_or(if book.is_empty() { 8 } else { 2 });
        let openings = Openings { book, random_plies, chess960_percent: self.chess960 };
        let seed = self.seed.unwrap_or_else(|| fastrand::u32(..).into());
        let plan =
            Plan { games: self.games, nodes: self.nodes, seed, openings, format: self.format };
        let jobs = self.jobs.unwrap_or_else(console::cores);
        let engines = self.options.engines(&[Setting::Hash { megabytes: TT_MEGABYTES }], jobs)?;
        console::catch_interrupt();
        let (games, positions) = selfplay::run(&plan, engines, &self.out)?;
        writeln!(console::Out::Optional, "{games} games, {positions} positions, seed {seed}")?;
        Ok(finished())
    }
}
