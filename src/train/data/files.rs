//! Reading the files that the user has named, and saying what they held.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, ensure};

use super::Data;
use crate::console::{self, Out};
use crate::eval::Pst;

/// Bad lines past this many are counted but not listed.
const LISTED_BAD_LINES: u32 = 100;

/// Reads the training `files`, and says what they held. A network will learn on top of `pst`.
pub fn read_files(files: &[PathBuf], pst: Arc<Pst>) -> Result<Data> {
    let (mut data, mut listed) = (Data::new(pst), 0);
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
    describe(&data)?;
    Ok(data)
}

/// Says what `data` holds, and fails if that is too little to learn from.
pub fn describe(data: &Data) -> Result<()> {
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
    Ok(())
}
