//! Counts of results: in all, by file and by theme.

use std::fmt;

use super::record::Fault;
use super::run::{Attempt, Status};

/// Themes past this many go untallied, so that memory does not grow with a file's ids.
const MOST_THEMES: usize = 200;

#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub struct Tally {
    pub total: u64,
    pub solved: u64,
    pub failed: u64,
    pub unscored: u64,
    pub errors: u64,
    pub points: u64,
    pub max_points: u64,
}

impl Tally {
    pub fn add(&mut self, outcome: Result<&Attempt, &Fault>) {
        self.total += 1;
        match outcome.map_or(Status::Error, Attempt::status) {
            Status::Solved => self.solved += 1,
            Status::Failed => self.failed += 1,
            Status::Unscored => self.unscored += 1,
            Status::Error => self.errors += 1,
        }
        if let Ok(attempt) = outcome {
            self.points += u64::from(attempt.points());
            self.max_points += u64::from(attempt.record.answer.max_points());
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Tally { total, solved, failed, unscored, errors, points, max_points } = *self;
        write!(
            f,
            "{solved} of {total} solved, {failed} failed, {unscored} unscored, {errors} errors"
        )?;
        if max_points > 0 {
            write!(
                f,
                "; {points} of {max_points} points ({:.1}%)",
                100.0 * points as f64 / max_points as f64
            )?;
        }
        Ok(())
    }
}

/// The records with points, by their id less its number: `STS(v1.0) Undermine.001`.
#[derive(Default)]
pub struct Themes(pub Vec<(String, Tally)>);

impl Themes {
    pub fn add(&mut self, attempt: &Attempt) {
        let Some(id) =
            attempt.record.id.as_deref().filter(|_| !attempt.record.answer.points.is_empty())
        else {
            return;
        };
        let theme = id.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['.', ' ']);
        if self.0.len() < MOST_THEMES && self.0.iter().all(|(name, _)| name != theme) {
            self.0.push((theme.to_owned(), Tally::default()));
        }
        if let Some((_, tally)) = self.0.iter_mut().find(|(name, _)| name == theme) {
            tally.add(Ok(attempt));
        }
    }
}
