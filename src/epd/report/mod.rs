//! What a run prints as its results come in.

mod comparison;
mod duel;
mod row;
mod summary;
mod table;
mod tally;

pub use summary::{Summary, plot};

use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::console::{self, Out};
use crate::epd::format::Notes;
use crate::epd::format::reader::{Item, Reader};
use crate::epd::run::{Attempt, Outcome, Selection};
use crate::text::{self, printable};
use comparison::Comparison;
use row::Row;
use tally::Tally;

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
    engines: Vec<Tally>,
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
            match self.style {
                Style { is_quiet: true, .. } => {}
                Style { is_json: true, .. } => self.print(&text::json(&row))?,
                _ => self.print(&row.for_people(self.number(index)))?,
            }
            self.count(index, outcome, attempt);
        }
        if let Ok(record) = &outcome.read {
            self.counts.has_positions = true;
            self.counts.has_answers |= !record.answer.is_empty();
        }
        self.comparison.add(&name, outcome);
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
        self.say(&Row::heading(self.summaries.len() > 1), "")
    }

    fn count(&mut self, index: usize, outcome: &Outcome, attempt: &Attempt) {
        self.counts.engines[index].add(attempt);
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
        for (index, tally) in counts.engines.iter().enumerate() {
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
        let order = summary::ranking(&self.summaries);
        if self.style.is_json {
            return self.print_summaries(&order);
        }
        self.say_differences(&order)?;
        self.say_summaries(&order)?;
        // One engine on a plain suite has been summed up already.
        let has_themes = self.summaries[0].themes.groups().next().is_some();
        if self.style.is_quiet || order.len() > 1 || has_themes {
            self.say("", "")?;
            table::lines(&self.summaries, &self.comparison)
                .iter()
                .try_for_each(|line| self.print(line))?;
        }
        Ok(())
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
        self.comparison.differences().try_for_each(|line| self.say("  ", &line))?;
        for (place, &better) in order.iter().enumerate() {
            for &worse in &order[place + 1..] {
                let [us, them] = [better, worse].map(|index| format!("#{}", index + 1));
                let sentences = self.comparison.duel(better, worse).sentences(&us, &them);
                sentences.iter().try_for_each(|sentence| self.say("", sentence))?;
            }
        }
        Ok(())
    }

    fn say_summaries(&self, order: &[usize]) -> Result<()> {
        for (rank, &index) in (1..).zip(order) {
            let (summary, mut indent) = (&self.summaries[index], "");
            self.say("", "")?;
            if let Some(number) = self.number(index) {
                self.say(&format!("{rank}. "), &format!("{} (#{number})", summary.label))?;
                indent = "   ";
            }
            summary.sentences().iter().try_for_each(|sentence| self.say(indent, sentence))?;
        }
        Ok(())
    }
}
