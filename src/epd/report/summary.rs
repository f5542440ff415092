//! What each engine achieved over a whole run, as a text to quote, as JSON and as a plot.

use std::cmp::Reverse;
use std::time::Duration;

use anyhow::Result;
use serde_json::json;

use super::tally::{Tally, Themes};
use crate::chart::{Axis, Chart, Point};
use crate::epd::run::Conditions;

pub struct Summary {
    /// The engine as the user named it, with its options.
    pub label: String,
    /// What the engine calls itself.
    pub name: String,
    pub conditions: Conditions,
    pub tally: Tally,
    pub themes: Themes,
}

/// The indices of `summaries`, best first: by records solved, then by points, then by speed.
pub fn ranking(summaries: &[Summary]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..summaries.len()).collect();
    order.sort_by_key(|&index| {
        let tally = &summaries[index].tally;
        (Reverse((tally.solved, tally.points)), tally.mean_to_solution())
    });
    order
}

fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

impl Summary {
    pub fn new(label: String, name: String, conditions: Conditions) -> Summary {
        Summary { label, name, conditions, tally: Tally::default(), themes: Themes::default() }
    }

    /// The fields are a promise to scripts: see `docs/epd.md`.
    pub fn json(&self, rank: usize, versus: Vec<serde_json::Value>) -> serde_json::Value {
        let (Conditions { limits, hold }, tally) = (self.conditions, &self.tally);
        let (mut summary, mean) = (json!(tally), tally.mean_to_solution());
        let limit = json!({
            "movetime": limits.move_time.map(|time| time.as_millis() as u64),
            "depth": limits.depth.map(|depth| depth.0),
            "nodes": limits.nodes,
            "hold": hold,
        });
        for (field, value) in [
            ("engine", json!(self.label)),
            ("name", json!(self.name)),
            ("rank", json!(rank)),
            ("limit", limit),
            ("percent", json!(tally.percent().map(|percent| (percent * 100.0).round() / 100.0))),
            ("ms", json!(tally.time.as_millis() as u64)),
            ("mean_found_ms", json!(mean.map(|(time, _)| milliseconds(time)))),
            ("mean_found_nodes", json!(mean.map(|(_, nodes)| nodes))),
            ("versus", json!(versus)),
        ] {
            summary[field] = value;
        }
        json!({ "summary": summary })
    }

    /// Who played under which limit, and then what came of it.
    pub fn sentences(&self) -> Vec<String> {
        let (Conditions { limits, hold }, tally) = (self.conditions, &self.tally);
        let limit = [
            limits.move_time.map(|time| format!("{} s", time.as_secs_f64())),
            limits.depth.map(|depth| format!("depth {depth}")),
            limits.nodes.map(|nodes| format!("{nodes} nodes")),
            hold.map(|iterations| format!("a hold of {iterations} iterations")),
        ];
        let limit = limit.into_iter().flatten().collect::<Vec<_>>().join(" or ");
        let (percent, seconds) = (tally.percent().unwrap_or(0.0), tally.time.as_secs_f64());
        let mut sentences = vec![
            format!("{}, {limit} a position", self.name),
            format!(
                "{percent:.1}% solved ({} of {}) in {seconds:.2} s of search",
                tally.solved, tally.total
            ),
        ];
        sentences.extend(tally.mean_to_solution().map(|(time, nodes)| {
            format!("mean to solution: {:.3} s and {nodes} nodes", time.as_secs_f64())
        }));
        sentences
    }
}

/// The records solved against the time for each, with a curve for each engine.
pub fn plot(summaries: &[Summary]) -> Result<String> {
    let curves: Vec<_> = summaries.iter().map(|summary| summary.tally.curve()).collect();
    let limits = summaries.iter().filter_map(|summary| summary.conditions.limits.move_time);
    let times = curves.iter().flatten().map(|&(seconds, _)| seconds);
    let end = times.chain(limits.map(|time| time.as_secs_f64())).fold(1e-3, f64::max);
    // A count holds until the next record is solved, so the curves are stairs.
    let stairs = |curve: &Vec<(f64, u64)>| {
        let (mut points, mut before) = (Vec::new(), 0);
        for &(seconds, solved) in curve {
            points.extend([before, solved].map(|count| Point::new(seconds, count as f64)));
            before = solved;
        }
        points.push(Point::new(end, before as f64));
        points
    };
    let chart = Chart {
        title: format!("Records solved, of {}", summaries[0].tally.total),
        x: ("time to solution".to_owned(), Axis::Seconds),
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
