//! Counts of results: in all and by theme.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::epd::format::Record;
use crate::epd::run::{Attempt, Status};

/// Themes past this many go untallied, so that memory does not grow with a file's ids.
const MOST_THEMES: usize = 200;
/// For the same reason, the effort to a solution is rounded up to one of this many steps in each decade.
const STEPS_PER_DECADE: f64 = 50.0;

#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Tally {
    pub total: u64,
    pub solved: u64,
    pub failed: u64,
    pub unscored: u64,
    pub errors: u64,
    pub points: i64,
    pub max_points: i64,
    /// The time of all searches.
    #[serde(skip)]
    pub time: Duration,
    /// The sums, over the solved records, of the time and the nodes to solution.
    #[serde(skip)]
    to_solution: (Duration, u64),
    /// How many records were solved at each step of time, and at each step of nodes.
    #[serde(skip)]
    solved_at: [BTreeMap<i32, u64>; 2],
}

impl Tally {
    pub fn add(&mut self, attempt: &Attempt) {
        self.total += 1;
        match attempt.status {
            Status::Solved => self.solved += 1,
            Status::Failed => self.failed += 1,
            Status::Unscored => self.unscored += 1,
            Status::Error => self.errors += 1,
        }
        self.points += i64::from(attempt.points);
        self.max_points += i64::from(attempt.max_points);
        self.time += attempt.opinion.as_ref().map_or(Duration::ZERO, |opinion| opinion.time);
        if let Some(found) = &attempt.found {
            let (time, nodes) = self.to_solution;
            self.to_solution = (time + found.time, nodes.saturating_add(found.nodes));
            let efforts = [found.time.as_secs_f64().max(1e-4), found.nodes.max(1) as f64];
            for (solved_at, effort) in self.solved_at.iter_mut().zip(efforts) {
                *solved_at.entry((effort.log10() * STEPS_PER_DECADE).ceil() as i32).or_default() +=
                    1;
            }
        }
    }

    /// The solved records as a percentage of all, if there are any.
    pub fn percent(&self) -> Option<f64> {
        (self.total > 0).then(|| 100.0 * self.solved as f64 / self.total as f64)
    }

    /// The mean time and nodes to solution, over the solved records.
    pub fn mean_to_solution(&self) -> Option<(Duration, u64)> {
        let (time, nodes) = self.to_solution;
        (self.solved > 0).then(|| (time.div_f64(self.solved as f64), nodes / self.solved))
    }

    /// Seconds or nodes, each with how many records were solved by then.
    pub fn curve(&self, by_nodes: bool) -> Vec<(f64, u64)> {
        let mut solved = 0;
        let point = |(&step, &count): (&i32, &u64)| {
            solved += count;
            (10f64.powf(f64::from(step) / STEPS_PER_DECADE), solved)
        };
        self.solved_at[usize::from(by_nodes)].iter().map(point).collect()
    }
}

/// The records with points, by their id less its number: `STS(v1.0) Undermine.001`.
#[derive(Default)]
pub struct Themes(Vec<(String, Tally)>);

impl Themes {
    pub fn add(&mut self, record: &Record, attempt: &Attempt) {
        let Some(id) = record.id.as_deref().filter(|_| !record.answer.points.is_empty()) else {
            return;
        };
        let theme = id.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['.', ' ']);
        if self.0.len() < MOST_THEMES && self.0.iter().all(|(name, _)| name != theme) {
            self.0.push((theme.to_owned(), Tally::default()));
        }
        if let Some((_, tally)) = self.0.iter_mut().find(|(name, _)| name == theme) {
            tally.add(attempt);
        }
    }

    pub fn get(&self, theme: &str) -> Option<&Tally> {
        self.0.iter().find(|(name, _)| name == theme).map(|(_, tally)| tally)
    }

    /// The themes that have a name and more than one record.
    pub fn groups(&self) -> impl Iterator<Item = &(String, Tally)> {
        self.0.iter().filter(|(name, tally)| !name.is_empty() && tally.total > 1)
    }
}
