//! `zeroin "genfens N seed S book B"`: openings for OpenBench's data generation, which passes the
//! whole command as one argument and reads the answers as UCI remarks.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use crate::engine::{Engine, Setting};
use crate::epd::format::reader;
use crate::tune::selfplay::{Openings, TRIAL_NODES, rng_of};

const USAGE: &str = "expected 'genfens N seed S book B', where B is an EPD file or None";

/// `command` may go on with further words, such as `quit`, which are passed over.
pub fn run(command: &str) -> Result<ExitCode> {
    let words: Vec<&str> = command.split_whitespace().collect();
    let ["genfens", count, "seed", seed, "book", book, ..] = words[..] else { bail!(USAGE) };
    let (count, seed): (u64, u64) = (count.parse().context(USAGE)?, seed.parse().context(USAGE)?);
    let book = if book == "None" { Vec::new() } else { reader::positions(Path::new(book))? };
    let openings =
        Openings { random_plies: if book.is_empty() { 8 } else { 4 }, book, chess960_percent: 0 };
    let mut engine = Engine::with_settings(&[Setting::Hash { megabytes: 1 }], &mut |_| {})?;
    for number in 0..count {
        let game = openings.draw(&mut rng_of(seed, number), &mut engine, TRIAL_NODES);
        writeln!(io::stdout(), "info string genfens {}", game.board().fen())?;
    }
    Ok(ExitCode::SUCCESS)
}
