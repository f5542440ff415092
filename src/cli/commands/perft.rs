//! `zeroin perft`: counting lines of play, to check the move generator.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{Args, value_parser};

use crate::cli::CHECK_FAILED;
use crate::cli::args::position::Position;
use crate::console::Out;
use crate::epd::format::reader;

const MAX_DEPTH: u32 = 64;

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin perft 5 --divide\n  zeroin perft --suite epd/perft.epd")]
pub struct Perft {
    /// Plies to count; with --suite, the deepest count to check
    #[arg(required_unless_present = "suite", value_parser = value_parser!(u32).range(..=i64::from(MAX_DEPTH)))]
    depth: Option<u32>,
    #[command(flatten)]
    position: Position,
    /// Show the count under each first move
    #[arg(long)]
    divide: bool,
    /// Check the `D1 20; D2 400` records of this file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["position", "fen", "moves", "divide"])]
    suite: Option<PathBuf>,
}

impl Perft {
    pub fn run(self) -> Result<ExitCode> {
        let depth = self.depth.unwrap_or(MAX_DEPTH);
        if let Some(path) = &self.suite {
            return check(path, depth);
        }
        let game = self.position.game()?;
        let (mut out, board) = (io::stdout(), game.board());
        let mut total = 0;
        if self.divide && depth > 0 {
            for m in board.legal_moves() {
                let count = board.play(m).perft(depth - 1);
                writeln!(out, "{}: {count}", m.uci(board.is_chess960()))?;
                total += count;
            }
        } else {
            total = board.perft(depth);
        }
        writeln!(out, "{total}")?;
        Ok(ExitCode::SUCCESS)
    }
}

fn check(path: &Path, deepest: u32) -> Result<ExitCode> {
    let mut out = Out::Optional;
    let (mut right, mut wrong, mut skipped) = (0, 0, 0);
    let faults = reader::each_record(path, |line, record| {
        if record.counts.is_empty() {
            writeln!(out, "line {line}: no count to check")?;
        }
        for &(depth, expected) in &record.counts {
            match (depth <= deepest).then(|| record.board.perft(depth)) {
                None => skipped += 1,
                Some(count) if count == expected => right += 1,
                Some(count) => {
                    wrong += 1;
                    writeln!(
                        out,
                        "line {line}: D{depth} is {count}, not {expected}: {}",
                        record.board.fen()
                    )?;
                }
            }
        }
        Ok(())
    })?;
    ensure!(right + wrong > 0, "{} has no count such as 'D1 20' to check", path.display());
    writeln!(out, "{right} counts right, {wrong} wrong, {skipped} too deep, {faults} errors")?;
    Ok(if wrong + faults > 0 { CHECK_FAILED.into() } else { ExitCode::SUCCESS })
}
