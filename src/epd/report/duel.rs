//! Two engines on the same records: whether the difference between them is more than chance.
//!
//! Records that both solve, or neither, say nothing of which is better. So both tests are paired.

use statrs::distribution::{Binomial, ContinuousCDF, DiscreteCDF, StudentsT};

use crate::epd::run::{Attempt, Status};

/// A difference may be chance unless chance would make one as large less often than this.
const SIGNIFICANCE: f64 = 0.05;

/// How one engine has done against one other.
#[derive(Clone, Copy, Debug, Default)]
pub struct Duel {
    /// The records that only this engine solved, and that only the other did.
    pub won: u64,
    pub lost: u64,
    /// The sum of this engine's leads in points, over the records that have points.
    pub points_lead: i64,
    squared_leads: f64,
    with_points: u64,
    with_other_points: u64,
}

pub fn may_be_chance(p: f64) -> bool {
    p >= SIGNIFICANCE
}

/// `p = 0.39`, as it is usually written.
pub fn spell(p: f64) -> String {
    match p {
        ..0.001 => "p < 0.001".to_owned(),
        ..0.1 => format!("p = {p:.3}"),
        _ => format!("p = {p:.2}"),
    }
}

impl Duel {
    /// A record on which either engine has an error says nothing of their play, and is left out.
    pub fn add(&mut self, ours: &Attempt, theirs: &Attempt) {
        if ours.status == Status::Error || theirs.status == Status::Error {
            return;
        }
        let [we_solved, they_solved] =
            [ours, theirs].map(|attempt| attempt.status == Status::Solved);
        self.won += u64::from(we_solved && !they_solved);
        self.lost += u64::from(they_solved && !we_solved);
        if ours.max_points.max(theirs.max_points) > 0 {
            self.add_lead(i64::from(ours.points) - i64::from(theirs.points));
        }
    }

    fn add_lead(&mut self, lead: i64) {
        self.points_lead += lead;
        self.squared_leads += (lead as f64).powi(2);
        self.with_points += 1;
        self.with_other_points += u64::from(lead != 0);
    }

    /// How often equal engines would split their disagreements this unevenly, either way: McNemar's
    /// exact test.
    pub fn p_of_solved(&self) -> f64 {
        let coin = Binomial::new(0.5, self.won + self.lost).expect("a half is a probability");
        (2.0 * coin.cdf(self.won.min(self.lost))).min(1.0)
    }

    /// The same for the points, if there are any, by the paired t-test.
    pub fn p_of_points(&self) -> Option<f64> {
        let (count, sum) = (self.with_points as f64, self.points_lead as f64);
        let Some(student) = StudentsT::new(0.0, 1.0, count - 1.0).ok().filter(|_| sum != 0.0)
        else {
            return (count > 0.0).then_some(1.0);
        };
        let variance = (self.squared_leads - sum * sum / count).max(0.0) / (count - 1.0);
        let t = sum.abs() / (variance * count).sqrt();
        // The test is too sure of a few records, which all fall one way by chance this often.
        let least = 2.0 * 0.5_f64.powf(self.with_other_points as f64);
        Some((2.0 * student.sf(t)).max(least).min(1.0))
    }

    /// Whether this engine has done worse, in records or in points, than chance explains.
    pub fn is_really_lost(&self) -> bool {
        self.lost > self.won && !may_be_chance(self.p_of_solved())
            || self.points_lead < 0 && self.p_of_points().is_some_and(|p| !may_be_chance(p))
    }

    /// In plain words, where the two engines are called `us` and `them`.
    pub fn sentences(&self, us: &str, them: &str) -> Vec<String> {
        let verdict = |p| {
            let words = if may_be_chance(p) {
                "That may be chance"
            } else {
                "That is unlikely to be chance"
            };
            format!("{words} ({}).", spell(p))
        };
        let (won, lost, lead) = (self.won, self.lost, self.points_lead);
        let solved = format!(
            "Only {us} solved {won}, and only {them} {lost}. {}",
            verdict(self.p_of_solved())
        );
        let points = self
            .p_of_points()
            .map(|p| format!("{us} has {lead:+} points against {them}. {}", verdict(p)));
        [Some(solved), points].into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn disagreements_are_held_against_a_fair_coin() {
        let p = |won, lost| spell(Duel { won, lost, ..Duel::default() }.p_of_solved());
        assert_eq!(
            [p(8, 4), p(4, 8), p(0, 0), p(6, 0), p(600, 400)],
            ["p = 0.39", "p = 0.39", "p = 1.00", "p = 0.031", "p < 0.001"]
        );
    }

    #[test]
    fn points_are_tested_in_pairs_and_a_few_records_prove_nothing() {
        let p = |leads: &[i64]| {
            let mut duel = Duel::default();
            leads.iter().for_each(|&lead| duel.add_lead(lead));
            duel.p_of_points().map(spell)
        };
        // The mean is 2 and its standard error 1, with 8 degrees of freedom.
        assert_eq!(p(&[5, 5, 5, 5, 2, -1, -1, -1, -1]).unwrap(), "p = 0.081");
        assert_eq!(
            [p(&[10, 10]).unwrap(), p(&[7]).unwrap(), p(&[0, 0]).unwrap()],
            ["p = 0.50", "p = 1.00", "p = 1.00"]
        );
        assert_eq!(p(&[]), None);
    }
}
