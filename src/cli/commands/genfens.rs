//! `zeroin "genfens N seed S book B"`: openings for OpenBench's data generation, which passes the
//! whole command as one argument and reads the answers as UCI remarks.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail, ensure};

use crate::board::Board;
use crate::engine::{Engine, Setting};
use crate::epd::book_sample;
use crate::train::selfplay::{Openings, TRIAL_NODES, rng_of};
use crate::{console, text};

const USAGE: &str = "expected 'genfens N seed S book B', where B is an EPD or PGN file, or None";
/// So many entries of a book are kept to choose from, which is far more than a worker asks for.
const BOOK_SAMPLE: usize = 1 << 14;

/// `command` may go on with further words, such as `quit`, which are passed over.
pub fn run(command: &str) -> Result<ExitCode> {
    let words: Vec<&str> = command.split_whitespace().collect();
    let ["genfens", count, "seed", seed, "book", book, ..] = words[..] else { bail!(USAGE) };
    let (count, seed): (u64, u64) = (count.parse().context(USAGE)?, seed.parse().context(USAGE)?);
    let book = if book == "None" { Vec::new() } else { read_book(book, seed)? };
    let openings =
        Openings { random_plies: if book.is_empty() { 8 } else { 4 }, book, chess960_percent: 0 };
    let mut engine = Engine::with_settings(&[Setting::Hash { megabytes: 1 }], &mut |_| {})?;
    for number in 0..count {
        let game = openings.draw(&mut rng_of(seed, number), &mut engine, TRIAL_NODES);
        writeln!(io::stdout(), "info string genfens {}", game.board().fen())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn read_book(name: &str, seed: u64) -> Result<Vec<Board>> {
    let complain = |line, cause| console::tell(&format!("{name}:{line}: left out: {cause}"));
    let mut rng = fastrand::Rng::with_seed(seed);
    let boards = text::open(Path::new(name))
        .and_then(|book| book_sample::draw(book, BOOK_SAMPLE, &mut rng, complain))
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(!boards.is_empty(), "{name} has no position with a legal move");
    Ok(boards)
}
