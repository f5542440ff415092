//! Several engines on the same records: where they differ, and each pair's [`Duel`].

use serde_json::json;

use super::duel::{Duel, may_be_chance};
use crate::epd::run::{Outcome, Status};
use crate::text;

/// The records on which engines differ are listed up to this many, and then counted.
const MOST_DIFFERENCES: usize = 1000;

/// A record that some engines solve and some fail.
struct Difference {
    file: String,
    line: u64,
    id: Option<String>,
    /// The indices of those that solve it, and of those that fail it.
    solvers: Vec<usize>,
    failers: Vec<usize>,
}

pub struct Comparison {
    /// By the index of one engine, and of the other.
    duels: Vec<Vec<Duel>>,
    differences: Vec<Difference>,
    difference_count: u64,
}

impl Comparison {
    pub fn new(engines: usize) -> Comparison {
        Comparison {
            duels: vec![vec![Duel::default(); engines]; engines],
            differences: Vec::new(),
            difference_count: 0,
        }
    }

    pub fn duel(&self, engine: usize, other: usize) -> &Duel {
        &self.duels[engine][other]
    }

    pub fn add(&mut self, file: &str, outcome: &Outcome) {
        let (Ok(record), attempts) = (&outcome.read, &outcome.attempts) else { return };
        for (duels, ours) in self.duels.iter_mut().zip(attempts) {
            duels.iter_mut().zip(attempts).for_each(|(duel, theirs)| duel.add(ours, theirs));
        }
        let [solvers, failers]: [Vec<usize>; 2] = [Status::Solved, Status::Failed].map(|status| {
            (0..attempts.len()).filter(|&at| attempts[at].status == status).collect()
        });
        if !solvers.is_empty() && !failers.is_empty() {
            self.difference_count += 1;
            if self.differences.len() < MOST_DIFFERENCES {
                let id = record.id.as_deref().map(|id| text::last_columns(id, 80));
                let (file, line) = (file.to_owned(), outcome.line);
                self.differences.push(Difference { file, line, id, solvers, failers });
            }
        }
    }

    pub fn heading(&self) -> String {
        match self.difference_count {
            0 => "The engines differ on no record.".to_owned(),
            1 => "The engines differ on 1 record.".to_owned(),
            count => format!("The engines differ on {count} records."),
        }
    }

    /// A line for each record on which they differ. The engines from the index `saved` on are those
    /// of a saved run.
    pub fn differences(&self, saved: usize) -> impl Iterator<Item = String> {
        self.differences.iter().map(move |Difference { file, line, id, solvers, failers }| {
            let place = format!("{file}:{line} {}", id.as_deref().unwrap_or(""));
            let numbers: Vec<String> =
                solvers.iter().map(|index| format!("#{}", index + 1)).collect();
            let news = match [solvers, failers].map(|engines| engines[0] >= saved) {
                [true, false] => ", newly failed",
                [false, true] => ", newly solved",
                _ => "",
            };
            format!("{}: only {}{news}", place.trim_end(), numbers.join(" "))
        })
    }

    /// How `engine` has done against `other`, which has that `label`. The fields are a promise to
    /// scripts: see `docs/epd.md`.
    pub fn json(&self, engine: usize, other: usize, label: &str) -> serde_json::Value {
        let duel = self.duel(engine, other);
        let is_won = |record: &&Difference| {
            record.solvers.contains(&engine) && record.failers.contains(&other)
        };
        let place = |record: &Difference| json!({ "file": record.file, "line": record.line, "id": record.id });
        let (p_solved, p_points) = (duel.p_of_solved(), duel.p_of_points());
        json!({
            "engine": label,
            "only_this": duel.won,
            "only_other": duel.lost,
            "only_this_records": self.differences.iter().filter(is_won).map(place).collect::<Vec<_>>(),
            "solved_p": p_solved,
            "solved_may_be_chance": may_be_chance(p_solved),
            "points_lead": duel.points_lead,
            "points_p": p_points,
            "points_may_be_chance": p_points.map(may_be_chance),
        })
    }
}
