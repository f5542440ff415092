//! The trials of a comparison, summed up.

use std::fmt;

use super::algorithm::Algorithm;
use super::statistics::Estimate;
use super::trial::{Reading, Trial};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Measure {
    Leaves,
    Quiescence,
    Nodes,
    Time,
    Passes,
}

impl Measure {
    const RELATIVE: [Measure; 4] =
        [Measure::Leaves, Measure::Quiescence, Measure::Nodes, Measure::Time];

    fn of(self, reading: &Reading) -> f64 {
        match self {
            Measure::Leaves => reading.counts.leaves as f64,
            Measure::Quiescence => reading.counts.quiescence as f64,
            Measure::Nodes => reading.counts.nodes as f64,
            Measure::Time => reading.ms,
            Measure::Passes => reading.passes as f64,
        }
    }
}

/// Everything measured: for each setup, a trial for each position.
pub struct Summary {
    pub algorithms: Vec<Algorithm>,
    /// The algorithm whose run under the first setup counts as 1.
    pub baseline: usize,
    pub depth: usize,
    /// The switch that is swept, and its value in each setup.
    pub sweep: Option<(String, Vec<String>)>,
    pub trials: Vec<Vec<Trial>>,
    /// Whether the tables of every depth are shown above the verdict.
    pub has_tables: bool,
}

/// One algorithm under one setup at one depth.
#[derive(Clone, Copy)]
pub struct Cell {
    pub setup: usize,
    pub algorithm: usize,
    pub depth: usize,
}

impl Summary {
    fn values(&self, cell: Cell, measure: Measure) -> impl Iterator<Item = f64> {
        self.trials[cell.setup]
            .iter()
            .map(move |trial| measure.of(&trial.0[cell.algorithm][cell.depth - 1]))
    }

    pub fn mean(&self, cell: Cell, measure: Measure) -> f64 {
        self.values(cell, measure).sum::<f64>() / self.trials[cell.setup].len() as f64
    }

    pub fn relative(&self, cell: Cell, measure: Measure) -> Estimate {
        // A count of nothing has no logarithm, and is taken as one.
        let least = if measure == Measure::Time { 0.001 } else { 1.0 };
        let baseline = self.values(Cell { setup: 0, algorithm: self.baseline, ..cell }, measure);
        Estimate::of(
            self.values(cell, measure)
                .zip(baseline)
                .map(|(ours, theirs)| ours.max(least) / theirs.max(least)),
        )
    }

    pub fn baseline_name(&self) -> String {
        let setting = self
            .sweep
            .as_ref()
            .map_or(String::new(), |(name, values)| format!(" at {name}={}", values[0]));
        self.algorithms[self.baseline].name() + &setting
    }

    /// How many nodes each algorithm needs against the baseline, up to the last depth.
    fn write_verdict(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (depth, positions, baseline) = (self.depth, self.trials[0].len(), self.baseline_name());
        writeln!(
            f,
            "Nodes to depth {depth} in {positions} positions, against {baseline}, with a 95% interval:"
        )?;
        for setup in 0..self.trials.len() {
            let setting = self
                .sweep
                .as_ref()
                .map_or(String::new(), |(name, values)| format!(" {name}={}", values[setup]));
            for (algorithm, name) in
                self.algorithms.iter().map(|one| one.name() + &setting).enumerate()
            {
                let cell = Cell { setup, algorithm, depth };
                let (nodes, passes) =
                    (self.relative(cell, Measure::Nodes), self.mean(cell, Measure::Passes));
                let verdict = match nodes.interval {
                    _ if (setup, algorithm) == (0, self.baseline) => "the baseline".to_owned(),
                    Some((_, ..1.0)) => format!("{:.1}% fewer", 100.0 * (1.0 - nodes.mean)),
                    Some((low, _)) if low > 1.0 => {
                        format!("{:.1}% more", 100.0 * (nodes.mean - 1.0))
                    }
                    _ => "no difference shown".to_owned(),
                };
                let width = if self.sweep.is_some() { 25 } else { 10 };
                writeln!(f, "  {name:<width$} {nodes:<20} {passes:>5.1} passes  {verdict}")?;
            }
        }
        Ok(())
    }

    fn write_setup(&self, f: &mut fmt::Formatter, setup: usize) -> fmt::Result {
        let cells = || {
            (1..=self.depth).flat_map(|depth| {
                (0..self.algorithms.len()).map(move |algorithm| Cell { setup, algorithm, depth })
            })
        };
        let label = |cell: Cell| {
            format!("{:>5}  {:<10}", cell.depth, self.algorithms[cell.algorithm].name())
        };
        writeln!(
            f,
            "Totals over {} positions, up to and including each depth\n(passes are the mean of that depth)",
            self.trials[setup].len()
        )?;
        writeln!(
            f,
            "depth  algorithm         leaves    quiescence         nodes          ms  passes"
        )?;
        for cell in cells() {
            let [leaves, quiescence, nodes, ms] =
                Measure::RELATIVE.map(|measure| self.values(cell, measure).sum::<f64>());
            let passes = self.mean(cell, Measure::Passes);
            writeln!(
                f,
                "{}{leaves:>14}{quiescence:>14}{nodes:>14}{ms:>12.0}{passes:>8.1}",
                label(cell)
            )?;
        }
        let baseline = self.baseline_name();
        writeln!(
            f,
            "\nRelative to {baseline}:\ngeometric mean over positions, with its 95% interval"
        )?;
        for measures in Measure::RELATIVE.chunks(2) {
            let columns = |of: &dyn Fn(Measure) -> String| -> String {
                measures.iter().map(|&measure| format!("{:>28}", of(measure))).collect()
            };
            writeln!(
                f,
                "depth  algorithm {}",
                columns(&|measure| format!("{measure:?}").to_lowercase())
            )?;
            for cell in cells() {
                writeln!(
                    f,
                    "{}{}",
                    label(cell),
                    columns(&|measure| self.relative(cell, measure).to_string())
                )?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for setup in (0..self.trials.len()).filter(|_| self.has_tables) {
            if let Some((name, values)) = &self.sweep {
                writeln!(f, "== {name}={} ==", values[setup])?;
            }
            self.write_setup(f, setup)?;
            writeln!(f)?;
        }
        self.write_verdict(f)
    }
}
