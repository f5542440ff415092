//! The command line. With no subcommand, zeroin speaks UCI.

mod args;
mod commands;
mod files;

use std::io;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};

use crate::engine::workers;
use crate::{console, text, uci};
use commands::{
    analyse, bench, compare, epd, eval, genfens, manual, perft, plot_elo, selfplay, trace, train,
    tune,
};

/// The exit status when a check that was asked for does not hold.
const CHECK_FAILED: u8 = 1;
/// The exit status for a wrong call or unusable input, as clap gives it too.
const UNUSABLE: u8 = 2;

/// A UCI chess engine whose search is MTD(f). With no command it speaks UCI.
#[derive(Parser)]
#[command(name = "zeroin", version, max_term_width = text::WIDTH, after_help = "Example:\n  zeroin analyse --depth 16")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Search one position, with a line for each depth
    #[command(visible_alias = "analyze")]
    Analyse(analyse::Analyse),
    /// Show what each piece contributes to the evaluation
    Eval(eval::Eval),
    /// Run test suites
    Epd(epd::Epd),
    /// Measure MTD(f) against other search algorithms
    Compare(compare::Compare),
    /// Watch MTD(f) or another algorithm on one position, pass by pass
    Trace(trace::Trace),
    /// Count the lines of play to a depth
    Perft(perft::Perft),
    /// Search a fixed set of positions, and print nodes and speed
    Bench(bench::Bench),
    /// Play games against itself, and keep the positions as training data
    Selfplay(selfplay::Selfplay),
    /// Fit the piece-square tables to the network, or to games
    Tune(tune::Tune),
    /// Train a network that corrects the tables
    Train(train::Train),
    /// Draw the evaluation's tables
    Heatmap(tune::Heatmap),
    /// Draw the results of matches
    #[command(hide = true)]
    PlotElo(plot_elo::PlotElo),
    /// Print a completion script for a shell
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

/// Runs the `zeroin` program on the arguments of this process, and returns its exit status.
pub fn run() -> ExitCode {
    env_logger::try_init().ok();
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let is_genfens = words.first().is_some_and(|first| first.starts_with("genfens"));
    let outcome =
        if is_genfens { genfens::run(&words.join(" ")) } else { dispatch(Cli::parse().command) };
    match outcome {
        Ok(status) => status,
        // Whoever was reading, such as `head`, has seen enough.
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|e| e.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            console::tell(&format!("error: {error:#}"));
            ExitCode::from(UNUSABLE)
        }
    }
}

fn dispatch(command: Option<Command>) -> Result<ExitCode> {
    match command {
        None => {
            uci::serve_process()?;
            Ok(ExitCode::SUCCESS)
        }
        Some(Command::Analyse(command)) => command.run(),
        Some(Command::Eval(command)) => command.run(),
        Some(Command::Epd(command)) => command.run(),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Trace(command)) => command.run(),
        Some(Command::Perft(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        Some(Command::Selfplay(command)) => command.run(),
        Some(Command::Tune(command)) => command.run(),
        Some(Command::Train(command)) => command.run(),
        Some(Command::Heatmap(command)) => command.run(),
        Some(Command::PlotElo(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(),
        Some(Command::Man(command)) => command.run(),
    }
}

/// Threads for work that is spread over so many `jobs`, or else over all cores.
fn thread_pool(jobs: Option<usize>) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.unwrap_or(0))
        .spawn_handler(|thread| workers::builder("job")?.spawn(|| thread.run()).map(drop))
        .build();
    pool.context("cannot start the threads for this work")
}

/// The status of a command that ran to its end or to Ctrl-C.
fn finished() -> ExitCode {
    if console::is_interrupted() { console::INTERRUPTED_STATUS.into() } else { ExitCode::SUCCESS }
}
