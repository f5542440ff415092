//! The files that a run of suites writes as its results come in.

use std::sync::Arc;

use anyhow::Result;

use crate::cli::files::Output;
use crate::epd::format::writer;
use crate::epd::report::Row;
use crate::epd::run::{Outcome, Status};
use crate::epd::saved::SavedEngine;
use crate::text;

pub struct Outputs {
    pub failed: Option<Output>,
    pub out: Option<Output>,
    /// The file of `--resume`.
    pub journal: Option<Output>,
    /// For each engine that runs, what that file had of it.
    pub resumed: Vec<Arc<SavedEngine>>,
}

impl Outputs {
    pub fn write(&mut self, outcome: &Outcome, rows: &[Row]) -> Result<()> {
        let write = |file: &mut Option<Output>, line: &dyn Fn() -> String| {
            file.iter_mut().try_for_each(|file| file.write((line() + "\n").as_bytes()))
        };
        for (row, _) in rows.iter().zip(&self.resumed).filter(|(row, saved)| !saved.has(row)) {
            write(&mut self.journal, &|| text::json(row))?;
        }
        let attempts = &outcome.attempts[..self.resumed.len()];
        let record = match &outcome.read {
            Ok(record) => record,
            Err(fault) => return write(&mut self.out, &|| writer::faulty_line(fault)),
        };
        if attempts.iter().any(|attempt| attempt.status == Status::Failed) {
            write(&mut self.failed, &|| writer::line(record))?;
        }
        write(&mut self.out, &|| writer::analysed_line(record, attempts[0].opinion.as_ref()))
    }

    pub fn finish(self) -> Result<()> {
        [self.failed, self.out].into_iter().flatten().try_for_each(Output::finish)
    }
}
