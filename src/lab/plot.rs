//! Line charts as SVG.

use anyhow::{Result, ensure};
use plotters::prelude::*;

use super::summary::{Cell, Measure, Summary};
use crate::score::Score;
use crate::search::Pass;

/// Okabe and Ito's colours, which most colour-blind readers can tell apart, then two more.
const COLOURS: [(u8, u8, u8); 9] = [
    (0, 114, 178),
    (213, 94, 0),
    (0, 158, 115),
    (204, 121, 167),
    (230, 159, 0),
    (86, 180, 233),
    (0, 0, 0),
    (130, 130, 130),
    (110, 50, 160),
];

/// A value over the label at index `x`, with its error bar if it has one.
struct Point {
    x: usize,
    y: f64,
    bar: Option<(f64, f64)>,
}

struct Chart {
    title: String,
    x_name: String,
    y_name: String,
    labels: Vec<String>,
    series: Vec<(String, Vec<Point>)>,
    /// Ratios and passes span decades; scores do not.
    logarithmic: bool,
}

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
            return Point { x, y: summary.mean(cell, measure), bar: None };
        }
        let estimate = summary.relative(cell, measure);
        Point { x, y: estimate.mean, bar: estimate.interval }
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
        x_name,
        y_name: y_name.to_owned(),
        series: series.collect(),
        labels,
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
        (
            name.to_owned(),
            finite.map(|(x, score)| Point { x, y: score.0.into(), bar: None }).collect(),
        )
    };
    ensure!(
        !longest.is_empty(),
        "the search ended before its first pass: there is nothing to draw"
    );
    let chart = Chart {
        title: format!("The bounds close at depth {}", longest[0].depth),
        x_name: "pass".to_owned(),
        y_name: "centipawns".to_owned(),
        labels: (1..=longest.len()).map(|pass| pass.to_string()).collect(),
        series: vec![
            series("lower bound", |pass| pass.bounds().lower),
            series("upper bound", |pass| pass.bounds().upper),
            series("pivot", |pass| pass.pivot),
        ],
        logarithmic: false,
    };
    chart.draw()
}

/// The loss of each epoch, on the training games and on those held out.
pub fn losses(losses: &[[f64; 2]]) -> Result<String> {
    let series = |name: &str, which: usize| {
        let point = |(x, loss): (usize, &[f64; 2])| Point { x, y: 1000.0 * loss[which], bar: None };
        (name.to_owned(), losses.iter().enumerate().map(point).collect())
    };
    let chart = Chart {
        title: "The loss of the network".to_owned(),
        x_name: "epoch".to_owned(),
        y_name: "mean squared error, in thousandths".to_owned(),
        labels: (1..=losses.len()).map(|epoch| epoch.to_string()).collect(),
        series: vec![series("training", 0), series("validation", 1)],
        logarithmic: true,
    };
    chart.draw()
}

impl Chart {
    fn height(&self, y: f64) -> f64 {
        if self.logarithmic { y.max(1e-9).log2() } else { y }
    }

    fn draw(&self) -> Result<String> {
        let points = || self.series.iter().flat_map(|(_, points)| points);
        let heights = || {
            points()
                .flat_map(|point| point.bar.map_or([point.y; 2], <[f64; 2]>::from))
                .map(|y| self.height(y))
        };
        let (low, high) = (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
        let (pad, mut svg) = ((high - low) / 12.0 + 0.01, String::new());
        {
            let area = SVGBackend::with_string(&mut svg, (820, 440)).into_drawing_area();
            area.fill(&WHITE)?;
            let (left, legend) = area.split_horizontally(690);
            let mut builder = ChartBuilder::on(&left);
            builder
                .caption(&self.title, ("sans-serif", 19))
                .margin(12)
                .x_label_area_size(46)
                .y_label_area_size(66);
            let mut chart = builder
                .build_cartesian_2d(-0.3..self.labels.len() as f64 - 0.7, low - pad..high + pad)?;
            let label = |x: &f64| {
                self.labels
                    .get(x.round() as usize)
                    .filter(|_| (x - x.round()).abs() < 0.01)
                    .cloned()
                    .unwrap_or_default()
            };
            let value = |y: &f64| {
                if self.logarithmic { format!("{:.2}", y.exp2()) } else { format!("{y:.0}") }
            };
            let mut mesh = chart.configure_mesh();
            mesh.disable_x_mesh()
                .max_light_lines(0)
                .x_labels(self.labels.len().min(20) + 1)
                .label_style(("sans-serif", 16));
            mesh.x_desc(&self.x_name)
                .y_desc(&self.y_name)
                .x_label_formatter(&label)
                .y_label_formatter(&value)
                .draw()?;
            for ((name, points), (row, (red, green, blue))) in
                self.series.iter().zip((0..).zip(COLOURS.into_iter().cycle()))
            {
                let colour = RGBColor(red, green, blue);
                let at = |x: usize, y: f64| (x as f64, self.height(y));
                chart.draw_series(LineSeries::new(
                    points.iter().map(|point| at(point.x, point.y)),
                    colour.stroke_width(2),
                ))?;
                chart.draw_series(
                    points
                        .iter()
                        .map(|point| Circle::new(at(point.x, point.y), 4, colour.filled())),
                )?;
                chart.draw_series(points.iter().filter_map(|point| {
                    Some(PathElement::new(
                        <[f64; 2]>::from(point.bar?).map(|y| at(point.x, y)),
                        colour,
                    ))
                }))?;
                legend.draw(&Circle::new((8, 60 + 24 * row), 5, colour.filled()))?;
                legend.draw(&Text::new(name.as_str(), (20, 53 + 24 * row), ("sans-serif", 17)))?;
            }
            area.present()?;
        }
        Ok(svg)
    }
}
