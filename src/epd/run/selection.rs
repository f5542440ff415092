//! Which records of each file are run.

use std::ops::RangeInclusive;

use crate::epd::format::{Fault, Record};

/// The records with these numbers, counted from 1, and those with these ids. If it names none, it
/// stands for all.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub numbers: Vec<RangeInclusive<u64>>,
    pub ids: Vec<String>,
}

impl Selection {
    /// Reads `5`, `5-20` or `5-`.
    pub fn range(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let is_open = |end: &str| end.is_empty() && !text.is_empty();
        let number =
            |end: &str, open| if is_open(end) { Some(open) } else { end.trim().parse().ok() };
        match (number(first, 1), number(last, u64::MAX)) {
            (Some(first @ 1..), Some(last)) if first <= last => Ok(first..=last),
            _ => {
                Err("expected numbers and ranges such as 2,5-20, counted from 1; --id takes an id")
            }
        }
    }

    pub fn is_all(&self) -> bool {
        self.numbers.is_empty() && self.ids.is_empty()
    }

    pub fn contains(&self, number: u64, read: Result<&Record, &Fault>) -> bool {
        let id = read.map_or_else(|fault| &fault.id, |record| &record.id);
        self.is_all()
            || self.numbers.iter().any(|range| range.contains(&number))
            || id.as_ref().is_some_and(|id| self.ids.contains(id))
    }

    /// Whether no record after the one with this `number` is wanted.
    pub fn ends_with(&self, number: u64) -> bool {
        !self.is_all()
            && self.ids.is_empty()
            && self.numbers.iter().all(|range| *range.end() <= number)
    }
}
