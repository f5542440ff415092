//! What a run prints as its results come in.

mod comparison;
mod duel;
mod row;
mod summary;
mod table;
mod tally;

pub use row::{Expected, Row};
pub use summary::{Summary, plot};

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::console::{self, Out};
use crate::epd::format::Notes;
use crate::epd::format::reader::Reader;
use crate::epd::run::{Attempt, Outcome, Selection};
use crate::epd::saved;
use crate::text::{self, printable};
use comparison::Comparison;
use tally::Tally;

/// How many records there are, if anyone will see the bar and the files are plain and small.
fn count_records(files: &[PathBuf], selection: &Selection) -> Option<u64> {
    let count = |file: &PathBuf| {
        file.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() < 2 << 20)?;
        let items = Reader::new(text::open(file).ok()?).map_while(Result::ok);
        let records = items.filter_map(|(_, item)| item.into_read()).zip(1..);
        Some(records.filter(|(read, number)| selection.contains(*number, read.as_ref())).count()
            as u64)
    };
    std::io::stderr().is_terminal().then(|| files.iter().map(count).sum())?
}

/// What is counted for one file.
#[derive(Default)]
struct FileCounts {
    notes: Notes,
    has_positions: bool,
    has_answers: bool,
}

/// How the results are printed.
#[derive(Clone, Copy)]
pub struct Style {
    pub out: Out,
    pub is_json: bool,
    /// Only the closing table is wanted, or in JSON the summaries.
    pub is_quiet: bool,
}

pub struct Report<'a> {
    files: &'a [PathBuf],
    style: Style,
    bar: ProgressBar,
    summaries: Vec<Summary>,
    /// The index of the current file.
    file: usize,
    counts: FileCounts,
    /// The engines that have been said to stop short of their limit.
    warned: Vec<usize>,
    comparison: Comparison,
}

impl<'a> Report<'a> {
    pub fn new(
        files: &'a [PathBuf],
        selection: &Selection,
        style: Style,
        summaries: Vec<Summary>,
    ) -> Report<'a> {
        Report {
            files,
            style,
            bar: console::progress_bar(count_records(files, selection)),
            comparison: Comparison::new(summaries.len()),
            summaries,
            file: 0,
            counts: FileCounts::default(),
            warned: Vec::new(),
        }
    }

    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// The summaries of the engines that have searched. Those of a saved run come after them.
    pub fn searched(&self) -> &[Summary] {
        &self.summaries[..self.summaries.partition_point(|one| !one.label.ends_with(saved::MARK))]
    }

    /// Names an engine that has really done worse than the saved run: than itself there, if it is
    /// there, and otherwise than any engine.
    pub fn regression(&self) -> Option<String> {
        let (all, saved) = (&self.summaries, self.searched().len()..self.summaries.len());
        self.searched().iter().enumerate().find_map(|(index, Summary { label, .. })| {
            let itself =
                saved.clone().find(|&other| all[other].label == label.clone() + saved::MARK);
            let mut rivals = itself.map_or(saved.clone(), |itself| itself..itself + 1);
            let better =
                rivals.find(|&other| self.comparison.duel(index, other).is_really_lost())?;
            Some(format!("{label} is worse than {}", all[better].label))
        })
    }

    fn name(&self) -> String {
        self.files[self.file].display().to_string()
    }

    /// The number by which the engine at `index` is known, if there are several.
    fn number(&self, index: usize) -> Option<usize> {
        (self.summaries.len() > 1).then_some(index + 1)
    }

    fn print(&self, line: &str) -> Result<()> {
        let mut out = self.style.out;
        Ok(self.bar.suspend(|| writeln!(out, "{line}"))?)
    }

    /// Prints `text` after `head`, unless the output is JSON or only the closing table.
    fn say(&self, head: &str, text: &str) -> Result<()> {
        if self.style.is_json || self.style.is_quiet {
            Ok(())
        } else {
            self.print(&text::hanging(head, &printable(text)))
        }
    }

    pub fn warn(&self, line: &str) {
        self.bar.suspend(|| console::tell(line));
    }

    pub fn note(&mut self, line: u64, text: &str) {
        let name = self.name();
        if let Some(message) = self.counts.notes.add(&name, line, text) {
            self.warn(&message);
        }
    }

    /// Returns the row of each engine.
    pub fn outcome(&mut self, outcome: &Outcome) -> Result<Vec<Row>> {
        let (name, mut rows) = (self.name(), Vec::new());
        if self.summaries[0].files.len() <= self.file {
            self.begin_file()?;
        }
        for (index, attempt) in outcome.attempts.iter().enumerate() {
            let row = Row::new(&name, outcome, &self.summaries[index], attempt);
            match self.style {
                Style { is_quiet: true, .. } => {}
                Style { is_json: true, .. } => self.print(&text::json(&row))?,
                _ => self.print(&row.for_people(self.number(index)))?,
            }
            self.count(index, outcome, attempt);
            let first_error = &mut self.summaries[index].first_error;
            *first_error = first_error.take().or_else(|| row.error.clone());
            rows.push(row);
        }
        if let Ok(record) = &outcome.read {
            self.counts.has_positions = true;
            self.counts.has_answers |= !record.answer.is_empty();
        }
        self.comparison.add(&name, outcome);
        self.bar.set_message(format!("({} solved)", self.summaries[0].tally.solved));
        self.bar.inc(1);
        Ok(rows)
    }

    fn begin_file(&mut self) -> Result<()> {
        self.summaries.iter_mut().for_each(|one| one.files.resize(self.file + 1, Tally::default()));
        for (index, summary) in self.summaries.iter().enumerate() {
            self.number(index)
                .map(|number| self.say(&format!("#{number} "), &summary.label))
                .transpose()?;
        }
        self.say(&Row::heading(self.summaries.len() > 1), "")
    }

    fn count(&mut self, index: usize, outcome: &Outcome, attempt: &Attempt) {
        self.summaries[index].files[self.file].add(attempt);
        outcome.read.iter().for_each(|record| self.summaries[index].themes.add(record, attempt));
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

    pub fn end_file(&mut self, error: Option<std::io::Error>) {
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
        self.file += 1;
    }

    pub fn finish(&mut self) -> Result<()> {
        self.bar.finish_and_clear();
        if self.file < self.files.len() {
            self.warn("interrupted; the results so far:");
            self.end_file(None);
        }
        for Summary { label, tally, first_error, .. } in &self.summaries {
            if let Some(first) = first_error {
                let (errors, total) = (tally.errors, tally.total);
                let count = format!("{errors} of {total} records");
                self.warn(&format!("warning: {label} has an error in {count}, first at {first}"));
            }
        }
        let order = summary::ranking(&self.summaries);
        if self.style.is_json {
            return self.print_summaries(&order);
        }
        self.say_differences(&order)?;
        self.say("", "")?;
        let lines = table::lines(&self.summaries, &self.comparison, self.files);
        lines.iter().try_for_each(|line| self.print(line))
    }

    /// `order` has the indices of the engines, best first.
    fn print_summaries(&self, order: &[usize]) -> Result<()> {
        for (rank, &index) in (1..).zip(order) {
            let others = order.iter().filter(|&&other| other != index);
            let versus = others
                .map(|&other| self.comparison.json(index, other, &self.summaries[other].label));
            self.print(&text::json(&self.summaries[index].json(rank, versus.collect())))?;
        }
        Ok(())
    }

    fn say_differences(&self, order: &[usize]) -> Result<()> {
        if order.len() == 1 {
            return Ok(());
        }
        self.say("", "")?;
        self.say("", &self.comparison.heading())?;
        self.comparison
            .differences(self.searched().len())
            .try_for_each(|line| self.say("  ", &line))?;
        for (place, &better) in order.iter().enumerate() {
            for &worse in &order[place + 1..] {
                let [us, them] = [better, worse].map(|index| format!("#{}", index + 1));
                let sentences = self.comparison.duel(better, worse).sentences(&us, &them);
                sentences.iter().try_for_each(|sentence| self.say("", sentence))?;
            }
        }
        Ok(())
    }
}
