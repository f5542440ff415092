//! `zeroin plot-elo`, with which the scripts draw the results of their matches.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::chart::{Axis, Chart, Point};

#[derive(Args)]
#[command(
    after_help = "Example:\n  echo '52 22 20,000' | zeroin plot-elo 'Against NegaScout' >elo.svg"
)]
pub struct PlotElo {
    /// The title of the chart. Each line of standard input is `ELO ERROR LABEL`
    title: String,
}

impl PlotElo {
    pub fn run(self) -> Result<ExitCode> {
        let chart = chart(self.title, &io::read_to_string(io::stdin())?)?;
        write!(io::stdout(), "{}", chart.draw()?)?;
        Ok(ExitCode::SUCCESS)
    }
}

/// A dot with its error bar for each line of `results`, from left to right.
fn chart(title: String, results: &str) -> Result<Chart> {
    let (mut labels, mut points) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(results.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let (elo, error, label) =
            result(line).with_context(|| format!("line {number} is not `ELO ERROR LABEL`"))?;
        points.push(Point {
            x: labels.len() as f64,
            y: elo,
            bar: Some((elo - error, elo + error)),
        });
        labels.push(label);
    }
    ensure!(!points.is_empty(), "there is no result to draw");
    let level = (0..labels.len()).map(|x| Point::new(x as f64, 0.0)).collect();
    Ok(Chart {
        title,
        x: (String::new(), Axis::Labels(labels)),
        y_name: "Elo".to_owned(),
        series: vec![("result".to_owned(), points), ("level".to_owned(), level)],
        logarithmic: false,
    })
}

fn result(line: &str) -> Option<(f64, f64, String)> {
    let mut words = line.split_whitespace();
    let mut number = || words.next()?.parse().ok().filter(|number: &f64| number.abs() < 1e6);
    let (elo, error) = (number()?, number()?);
    let label = words.collect::<Vec<_>>().join(" ");
    (error >= 0.0 && !label.is_empty()).then_some((elo, error, label))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_gets_a_bar_and_a_bad_line_is_named() {
        let drawn = chart(String::new(), "+78 19 5,000 nodes\n\n-6 16 more").unwrap();
        let bars: Vec<_> = drawn.series[0].1.iter().map(|point| point.bar).collect();
        assert_eq!(bars, [Some((59.0, 97.0)), Some((-22.0, 10.0))]);
        assert!(drawn.draw().unwrap().contains("5,000 nodes"));
        let error = chart(String::new(), "1 2 a\nnan 2 b").err().unwrap();
        assert!(error.to_string().starts_with("line 2 "));
    }
}
