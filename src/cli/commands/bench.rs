//! `zeroin bench`: a fixed search whose node count is the signature of a build.

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;

use crate::cli::args::{EngineOptions, depth, position};
use crate::depth::Depth;
use crate::engine::{Engine, Request, Setting};
use crate::search::{Limits, Progress};

const POSITIONS: &str = include_str!("../../../epd/bench.epd");

#[derive(Args)]
#[command(
    after_help = "It searches with each evaluator, unless the option Evaluator names one.\n\n\
                        Example:\n  zeroin bench"
)]
pub struct Bench {
    /// The depth of each search
    #[arg(long, value_name = "N", default_value_t = Depth(13), value_parser = depth)]
    depth: Depth,
    #[command(flatten)]
    options: EngineOptions,
}

impl Bench {
    pub fn run(self) -> Result<ExitCode> {
        let is_named =
            self.options.pairs().iter().any(|(name, value)| {
                matches!(Setting::parse(name, value), Ok(Setting::UseNetwork(_)))
            });
        let (mut engine, mut total) =
            (self.options.engine(&[Setting::UseNetwork(true)])?, Progress::default());
        self.search_all(&mut engine, &mut total)?;
        if !is_named {
            engine.apply(&Setting::UseNetwork(false), &mut |_| {})?;
            self.search_all(&mut engine, &mut total)?;
        }
        writeln!(std::io::stdout(), "{} nodes {} nps", total.nodes, total.nodes_per_second())?;
        Ok(ExitCode::SUCCESS)
    }

    fn search_all(&self, engine: &mut Engine, total: &mut Progress) -> Result<()> {
        let mut out = std::io::stdout();
        let limits = Limits { depth: Some(self.depth), ..Limits::default() };
        for line in POSITIONS.lines().filter(|line| !line.starts_with('#')) {
            let game = position::read_game(line)?;
            engine.new_game();
            let progress = engine.search(Request::new(game.clone(), limits), |_| {}).progress();
            let board = game.board();
            writeln!(out, "{:>9}  {} {}", progress.nodes, board.pieces(), board.turn().char())?;
            total.nodes += progress.nodes;
            total.time += progress.time;
        }
        Ok(())
    }
}
