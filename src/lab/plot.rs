//! The laboratory's plots.

use anyhow::{Result, ensure};

use super::summary::{Cell, Measure, Summary};
use crate::chart::{Axis, Chart, Point};
use crate::score::Score;
use crate::search::Pass;

/// `measure` by depth, or at the last depth by the value of the swept switch.
pub fn comparison(summary: &Summary, measure: Measure) -> Result<String> {
    let (x_name, labels, scope) = match summary.sweep.clone() {
        Some((name, values)) => (name, values, format!(", depth {}", summary.depth)),
        None => (
            "depth".to_owned(),
            (1..=summary.depth).map(|depth| depth.to_string()).collect(),
            String::new(),
        ),
    };
    let point = |algorithm: usize, x: usize| {
        let (setup, depth) = if summary.sweep.is_some() { (x, summary.depth) } else { (0, x + 1) };
        let cell = Cell { setup, algorithm, depth };
        if measure == Measure::Passes {
            return Point::new(x as f64, summary.mean(cell, measure));
        }
        let estimate = summary.relative(cell, measure);
        Point { x: x as f64, y: estimate.mean, bar: estimate.interval }
    };
    let series = summary.algorithms.iter().enumerate().map(|(at, algorithm)| {
        (algorithm.name(), (0..labels.len()).map(|x| point(at, x)).collect())
    });
    let (title, y_name) = match measure {
        Measure::Passes => ("Passes in an iteration".to_owned(), "mean"),
        _ => (
            format!("{measure:?} relative to {}", summary.baseline_name()),
            "geometric mean, 95% interval",
        ),
    };
    let title = format!("{title} ({} positions{scope})", summary.trials[0].len());
    Chart {
        title,
        y_name: y_name.to_owned(),
        series: series.collect(),
        x: (x_name, Axis::Labels(labels)),
        logarithmic: true,
    }
    .draw()
}

/// The bounds and pivots of the iteration that took the most passes.
pub fn bounds(passes: &[Pass]) -> Result<String> {
    let longest = passes
        .chunk_by(|a, b| a.depth == b.depth)
        .max_by_key(|iteration| iteration.len())
        .unwrap_or(&[]);
    let series = |name: &str, of: fn(&Pass) -> Score| {
        let finite = longest
            .iter()
            .map(of)
            .enumerate()
            .filter(|(_, score)| score.0.abs() < Score::INFINITY.0);
        (name.to_owned(), finite.map(|(x, score)| Point::new(x as f64, score.0.into())).collect())
    };
    ensure!(
        !longest.is_empty(),
        "the search ended before its first pass: there is nothing to draw"
    );
    let chart = Chart {
        title: format!("The bounds close at depth {}", longest[0].depth),
        x: ("pass".to_owned(), Axis::counting(longest.len())),
        y_name: "centipawns".to_owned(),
        series: vec![
            series("lower bound", |pass| pass.bounds().lower),
            series("upper bound", |pass| pass.bounds().upper),
            series("pivot", |pass| pass.pivot.score),
        ],
        logarithmic: false,
    };
    chart.draw()
}
