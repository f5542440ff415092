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
#[cfg(feature = "lab")]
use commands::{analyse, compare, epd, plot_elo, trace};
use commands::{bench, eval, manual, perft};
#[cfg(feature = "train")]
use commands::{genfens, selfplay, train, tune};

/// The exit status when a check that was asked for does not hold.
const CHECK_FAILED: u8 = 1;
/// The exit status for a wrong call or unusable input, as clap gives it too.
const UNUSABLE: u8 = 2;

/// A UCI chess engine whose search is MTD(f). Run it with no command to speak UCI, as a GUI does.
#[derive(Parser)]
#[command(name = "zeroin", version, max_term_width = text::WIDTH)]
#[cfg_attr(feature = "lab", command(after_help = "Example:\n  zeroin analyse --depth 16"))]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    // For players and testers.
    /// Run test suites with one engine or several
    #[cfg(feature = "lab")]
    Epd(epd::Epd),
    /// Search one position, and print a line for each depth
    #[command(visible_alias = "analyze")]
    #[cfg(feature = "lab")]
    Analyse(analyse::Analyse),
    /// Show what each piece contributes to the evaluation
    Eval(eval::Eval),
    /// Measure the speed of the search
    Bench(bench::Bench),
    /// Print the manual page
    Man(manual::Man),
    /// Print a completion script for a shell
    Completions(manual::Completions),

    // For developers.
    /// Count the leaves of the move tree, to check the move generator
    Perft(perft::Perft),
    /// Watch MTD(f) or another algorithm on one position, pass by pass
    #[cfg(feature = "lab")]
    Trace(trace::Trace),
    /// Measure MTD(f) against other search algorithms
    #[cfg(feature = "lab")]
    Compare(compare::Compare),
    /// Play games against itself, and save them as training data
    #[cfg(feature = "train")]
    Selfplay(selfplay::Selfplay),
    /// Fit the piece-square tables to the network, or to games
    #[cfg(feature = "train")]
    Tune(tune::Tune),
    /// Train a network on games
    #[cfg(feature = "train")]
    Train(train::Train),
    /// Draw the piece-square tables
    #[cfg(feature = "train")]
    Heatmap(tune::Heatmap),
    /// Draw the results of matches
    #[command(hide = true)]
    #[cfg(feature = "lab")]
    PlotElo(plot_elo::PlotElo),
}

/// Runs the `zeroin` program on the arguments of this process, and returns its exit status.
pub fn run() -> ExitCode {
    env_logger::try_init().ok();
    match parse_and_run() {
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

fn parse_and_run() -> Result<ExitCode> {
    #[cfg(feature = "train")]
    {
        let words: Vec<String> =
            std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        if words.first().is_some_and(|first| first.starts_with("genfens")) {
            return genfens::run(&words.join(" "));
        }
    }
    match Cli::parse().command {
        None => {
            uci::serve_process()?;
            Ok(ExitCode::SUCCESS)
        }
        #[cfg(feature = "lab")]
        Some(Command::Analyse(command)) => command.run(),
        Some(Command::Eval(command)) => command.run(),
        #[cfg(feature = "lab")]
        Some(Command::Epd(command)) => command.run(),
        #[cfg(feature = "lab")]
        Some(Command::Compare(command)) => command.run(),
        #[cfg(feature = "lab")]
        Some(Command::Trace(command)) => command.run(),
        Some(Command::Perft(command)) => command.run(),
        Some(Command::Bench(command)) => command.run(),
        #[cfg(feature = "train")]
        Some(Command::Selfplay(command)) => command.run(),
        #[cfg(feature = "train")]
        Some(Command::Tune(command)) => command.run(),
        #[cfg(feature = "train")]
        Some(Command::Train(command)) => command.run(),
        #[cfg(feature = "train")]
        Some(Command::Heatmap(command)) => command.run(),
        #[cfg(feature = "lab")]
        Some(Command::PlotElo(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(),
        Some(Command::Man(command)) => command.run(),
    }
}

/// Threads for work that is spread over so many `jobs`, or else over all cores.
#[cfg(any(feature = "lab", feature = "train"))]
fn thread_pool(jobs: Option<usize>) -> Result<rayon::ThreadPool> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.unwrap_or(0))
        .spawn_handler(|thread| {
            workers::builder_in_pool("job", thread.index())?.spawn(|| thread.run()).map(drop)
        })
        .build();
    pool.context("cannot start the threads for this work")
}

/// The status of a command that ran to its end or to Ctrl-C.
fn finished() -> ExitCode {
    if console::is_interrupted() { console::INTERRUPTED_STATUS.into() } else { ExitCode::SUCCESS }
}
