//! What each engine achieved over a whole run, as JSON and as a plot.

use std::cmp::Reverse;

use anyhow::Result;
use serde_json::json;

use super::tally::{Tally, Themes};
use crate::chart::{Axis, Chart, Point};
use crate::epd::run::{Conditions, Setup};

#[derive(Default)]
pub struct Summary {
    /// The engine as the user named it, with its options.
    pub label: String,
    /// What the engine calls itself.
    pub name: String,
    pub setup: Setup,
    pub tally: Tally,
    /// The same by file, and by theme.
    pub files: Vec<Tally>,
    pub themes: Themes,
    /// The first of its errors, with its place.
    pub first_error: Option<String>,
}

/// Under a limit of nodes or depth, effort is counted in nodes, which are the same in every run.
fn counts_nodes(summaries: &[Summary]) -> bool {
    summaries.iter().all(|one| one.setup.limit.nodes.is_some() || one.setup.limit.depth.is_some())
}

/// The indices of `summaries`, best first: by records solved, then by points, then by effort.
pub fn ranking(summaries: &[Summary]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..summaries.len()).collect();
    order.sort_by_key(|&index| {
        let tally = &summaries[index].tally;
        let effort = |(time, nodes)| ((!counts_nodes(summaries)).then_some(time), nodes);
        (Reverse((tally.solved, tally.points)), tally.mean_to_solution().map(effort))
    });
    order
}

impl Summary {
    /// The fields are a promise to scripts: see `docs/epd.md`.
    pub fn json(&self, rank: usize, versus: Vec<serde_json::Value>) -> serde_json::Value {
        let tally = &self.tally;
        let (mut summary, mean) = (json!(tally), tally.mean_to_solution());
        for (field, value) in [
            ("engine", json!(self.label)),
            ("name", json!(self.name)),
            ("rank", json!(rank)),
            ("limit", json!(self.setup.limit)),
            ("percent", json!(tally.percent().map(|percent| (percent * 100.0).round() / 100.0))),
            ("ms", json!(tally.time.as_millis() as u64)),
            ("mean_found_ms", json!(mean.map(|(time, _)| time.as_micros() as f64 / 1000.0))),
            ("mean_found_nodes", json!(mean.map(|(_, nodes)| nodes))),
            ("versus", json!(versus)),
        ] {
            summary[field] = value;
        }
        json!({ "summary": summary })
    }
}

/// The records solved against the time or the nodes for each, with a curve for each engine.
pub fn plot(summaries: &[Summary]) -> Result<String> {
    let by_nodes = counts_nodes(summaries);
    let curves: Vec<_> = summaries.iter().map(|summary| summary.tally.curve(by_nodes)).collect();
    let limits = summaries.iter().filter_map(|summary| match summary.setup.limit {
        Conditions { nodes, .. } if by_nodes => Some(nodes.unwrap_or(1) as f64),
        Conditions { movetime, .. } => movetime.map(|ms| ms as f64 / 1000.0),
    });
    let end = curves.iter().flatten().map(|&(effort, _)| effort).chain(limits).fold(1e-3, f64::max);
    let (name, axis) = if by_nodes { ("nodes", Axis::Nodes) } else { ("time", Axis::Seconds) };
    // A count holds until the next record is solved, so the curves are stairs.
    let stairs = |curve: &Vec<(f64, u64)>| {
        let (mut points, mut before) = (Vec::new(), 0);
        for &(effort, solved) in curve {
            points.extend([before, solved].map(|count| Point::new(effort, count as f64)));
            before = solved;
        }
        points.push(Point::new(end, before as f64));
        points
    };
    let chart = Chart {
        title: format!("Records solved, of {}", summaries[0].tally.total),
        x: (format!("{name} to solution"), axis),
        y_name: "records".to_owned(),
        series: summaries
            .iter()
            .map(|summary| summary.label.clone())
            .zip(curves.iter().map(stairs))
            .collect(),
        logarithmic: false,
    };
    chart.draw()
}
