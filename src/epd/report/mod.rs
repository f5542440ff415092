//! What a run prints as its results come in.

mod row;
mod summary;
mod tally;

pub use summary::{Summary, plot};

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::console;
use crate::epd::format::Notes;
use crate::epd::format::reader::{Item, Reader};
use crate::epd::run::{Attempt, Status};
use crate::epd::run::{Outcome, Selection};
use crate::text::{self, printable};
use row::Row;
use tally::{Tally, Themes};

/// The records on which engines differ are listed up to this many, and then counted.
const MOST_DIFFERENCES: usize = 1000;

/// How many records there are, if anyone will see the bar and the files are plain and small.
fn count_records(files: &[PathBuf], selection: &Selection) -> Option<u64> {
    let count = |file: &PathBuf| {
        file.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() < 2 << 20)?;
        let items = Reader::new(text::open(file).ok()?).map_while(Result::ok);
        let records = items.filter(|(_, item)| !matches!(item, Item::Title(_))).zip(1..);
        Some(records.filter(|(_, number)| selection.contains(number)).count() as u64)
    };
    std::io::stderr().is_terminal().then(|| files.iter().map(count).sum())?
}

/// What is counted for one file.
#[derive(Default)]
struct FileCounts {
    /// One of these for each engine.
    engines: Vec<(Tally, Themes)>,
    notes: Notes,
    has_positions: bool,
    has_answers: bool,
}

pub struct Report<'a> {
    files: &'a [PathBuf],
    json: bool,
    bar: ProgressBar,
    summaries: Vec<Summary>,
    /// The index of the current file.
    file: usize,
    counts: FileCounts,
    /// The engines that have been said to stop short of their limit.
    warned: Vec<usize>,
    differences: Vec<String>,
    difference_count: u64,
}

impl<'a> Report<'a> {
    pub fn new(
        files: &'a [PathBuf],
        selection: &Selection,
        json: bool,
        summaries: Vec<Summary>,
    ) -> Report<'a> {
        Report {
            files,
            json,
            bar: console::progress_bar(count_records(files, selection)),
            summaries,
            file: 0,
            counts: FileCounts::default(),
            warned: Vec::new(),
            differences: Vec::new(),
            difference_count: 0,
        }
    }

    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    fn name(&self) -> String {
        self.files[self.file].display().to_string()
    }

    /// The number by which the engine at `index` is known, if there are several.
    fn number(&self, index: usize) -> Option<usize> {
        (self.summaries.len() > 1).then_some(index + 1)
    }

    fn print(&self, line: &str) -> Result<()> {
        Ok(self.bar.suspend(|| writeln!(std::io::stdout(), "{line}"))?)
    }

    /// Prints `text` after `head`, within 80 columns, unless the output is JSON.
    fn say(&self, head: &str, text: &str) -> Result<()> {
        if self.json { Ok(()) } else { self.print(&text::hanging(head, &printable(text))) }
    }

    pub fn warn(&self, line: &str) {
        self.bar.suspend(|| writeln!(std::io::stderr(), "{}", printable(line))).ok();
    }

    pub fn note(&mut self, line: u64, text: &str) {
        let name = self.name();
        if let Some(message) = self.counts.notes.add(&name, line, text) {
            self.warn(&message);
        }
    }

    pub fn outcome(&mut self, outcome: &Outcome) -> Result<()> {
        let name = self.name();
        if self.counts.engines.is_empty() {
            self.begin_file()?;
        }
        for (index, attempt) in outcome.attempts.iter().enumerate() {
            let row = Row::new(
                (&name, outcome.line),
                &outcome.read,
                &self.summaries[index].label,
                attempt,
            );
            self.print(&if self.json {
                text::json(&row)
            } else {
                row.for_people(self.number(index))
            })?;
            self.count(index, outcome, attempt);
        }
        if let Ok(record) = &outcome.read {
            self.counts.has_positions = true;
            self.counts.has_answers |= !record.answer.is_empty();
            self.note_difference(outcome, record.id.as_deref().unwrap_or(""));
        }
        self.bar.set_message(format!("({} solved)", self.summaries[0].tally.solved));
        self.bar.inc(1);
        Ok(())
    }

    fn begin_file(&mut self) -> Result<()> {
        self.counts.engines.resize_with(self.summaries.len(), Default::default);
        for (index, summary) in self.summaries.iter().enumerate() {
            self.number(index)
                .map(|number| self.say(&format!("#{number} "), &summary.label))
                .transpose()?;
        }
        if self.json { Ok(()) } else { self.print(&Row::heading(self.summaries.len() > 1)) }
    }

    fn count(&mut self, index: usize, outcome: &Outcome, attempt: &Attempt) {
        let (tally, themes) = &mut self.counts.engines[index];
        tally.add(attempt);
        outcome.read.iter().for_each(|record| themes.add(record, attempt));
        self.summaries[index].tally.add(attempt);
        if let Some(last) = attempt.opinion.as_ref().filter(|_| attempt.gave_up_early)
            && !self.warned.contains(&index)
        {
            self.warned.push(index);
            let (label, depth, nodes) = (&self.summaries[index].label, last.depth, last.nodes);
            self.warn(&format!(
                "warning: {label} stopped far short of its limit, at depth {depth} after {nodes} nodes; \
                 it may not support this kind of limit"
            ));
        }
    }

    /// Engines differ on a record if some solve it and some don't.
    fn note_difference(&mut self, outcome: &Outcome, id: &str) {
        let solved =
            (1..).zip(&outcome.attempts).filter(|(_, attempt)| attempt.status == Status::Solved);
        let solvers: Vec<String> = solved.map(|(number, _)| format!("#{number}")).collect();
        if (1..outcome.attempts.len()).contains(&solvers.len()) {
            self.difference_count += 1;
            if self.differences.len() < MOST_DIFFERENCES {
                let place =
                    format!("{}:{} {}", self.name(), outcome.line, text::last_columns(id, 80));
                self.differences.push(format!("{}: only {}", place.trim_end(), solvers.join(" ")));
            }
        }
    }

    pub fn end_file(&mut self, error: Option<std::io::Error>) -> Result<()> {
        let (name, mut counts) = (self.name(), std::mem::take(&mut self.counts));
        counts.notes.finish(&name).iter().for_each(|message| self.warn(message));
        if let Some(error) = error {
            self.warn(&format!("error: cannot read {name}: {error}"));
        }
        if counts.has_positions && !counts.has_answers {
            self.warn(&format!(
                "{name}: note: nothing to score: no record has bm, am, dm or points"
            ));
        }
        counts.engines.resize_with(self.summaries.len(), Default::default);
        for (index, (tally, themes)) in counts.engines.iter().enumerate() {
            for (theme, tally) in themes.groups() {
                let Tally { solved, total, points, max_points, .. } = tally;
                let theme = text::last_columns(&printable(theme), 36);
                self.say(
                    "  ",
                    &format!(
                        "{theme:36} {solved:3} of {total} solved, {points} of {max_points} points"
                    ),
                )?;
            }
            self.say(&self.head(index), &format!("{name}: {tally}"))?;
        }
        self.file += 1;
        Ok(())
    }

    fn head(&self, index: usize) -> String {
        self.number(index).map_or(String::new(), |number| format!("#{number} "))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.bar.finish_and_clear();
        if self.file < self.files.len() {
            self.warn("interrupted; the results so far:");
            self.end_file(None)?;
        }
        for (index, summary) in self.summaries.iter().enumerate().filter(|_| self.files.len() > 1) {
            self.say(&self.head(index), &format!("in all: {}", summary.tally))?;
        }
        if self.summaries.len() > 1 {
            self.say("", "")?;
            let count = match self.difference_count {
                0 => "no record".to_owned(),
                1 => "1 record".to_owned(),
                count => format!("{count} records"),
            };
            self.say("", &format!("The engines differ on {count}."))?;
            self.differences.iter().try_for_each(|difference| self.say("  ", difference))?;
        }
        for (rank, index) in (1..).zip(summary::ranking(&self.summaries)) {
            let summary = &self.summaries[index];
            if self.json {
                self.print(&text::json(&summary.json(rank)))?;
            }
            self.say("", "")?;
            let mut indent = "";
            if let Some(number) = self.number(index) {
                self.say(&format!("{rank}. "), &format!("{} (#{number})", summary.label))?;
                indent = "   ";
            }
            summary.sentences().iter().try_for_each(|sentence| self.say(indent, sentence))?;
        }
        Ok(())
    }
}
