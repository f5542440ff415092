//! The table on which a run ends: a column for each engine, the best first.

use std::path::PathBuf;
use std::time::Duration;

use console::{Alignment, measure_text_width, pad_str};

use super::comparison::Comparison;
use super::duel::{Duel, may_be_chance, spell};
use super::summary::{Summary, ranking};
use super::tally::Tally;
use crate::epd::run::Conditions;
use crate::text::{last_columns, printable};

const LONGEST_LABEL: usize = 28;
const LONGEST_PART: usize = 36;

pub fn lines(summaries: &[Summary], comparison: &Comparison, files: &[PathBuf]) -> Vec<String> {
    let order = ranking(summaries);
    let (best, mut rows) = (&summaries[order[0]], Vec::new());
    let mut row = |name: &str, cell: &dyn Fn(usize) -> String| {
        rows.push(
            [name.to_owned()].into_iter().chain(order.iter().map(|&index| cell(index))).collect(),
        );
    };
    let tally = |index: usize| &summaries[index].tally;
    let against_best = |index: usize, test: fn(&Duel) -> Option<f64>| {
        let p = test(comparison.duel(index, order[0])).filter(|_| index != order[0]);
        p.map_or(String::new(), |p| {
            format!("{}, {}", if may_be_chance(p) { "may be chance" } else { "real" }, spell(p))
        })
    };
    let (has_rivals, has_points) =
        (summaries.len() > 1, summaries.iter().any(|summary| summary.tally.max_points > 0));

    row("engine", &|index| last_columns(&printable(&summaries[index].label), LONGEST_LABEL));
    row("name", &|index| last_columns(&printable(&summaries[index].name), LONGEST_LABEL));
    row("limit", &|index| limit(summaries[index].setup.limit));
    row("solved", &|index| share(tally(index).solved as i64, tally(index).total as i64));
    if has_rivals {
        row("  gap to the first", &|index| against_best(index, |duel| Some(duel.p_of_solved())));
    }
    row("failed", &|index| tally(index).failed.to_string());
    row("unscored", &|index| tally(index).unscored.to_string());
    row("errors", &|index| tally(index).errors.to_string());
    if has_points {
        row("points", &|index| share(tally(index).points, tally(index).max_points));
    }
    if has_points && has_rivals {
        row("  gap to the first", &|index| against_best(index, Duel::p_of_points));
    }
    row("time", &|index| format!("{:.2} s", tally(index).time.as_secs_f64()));
    let effort =
        |(time, nodes): (Duration, u64)| format!("{:.3} s, {nodes} nodes", time.as_secs_f64());
    row("mean to solution", &|index| tally(index).mean_to_solution().map_or("-".into(), effort));
    let part = |name: &str| format!("  {}", last_columns(&printable(name), LONGEST_PART));
    for (at, file) in files.iter().enumerate().take(best.files.len()).filter(|_| files.len() > 1) {
        row(&part(&file.to_string_lossy()), &|index| describe(&summaries[index].files[at]));
    }
    for (theme, _) in best.themes.groups() {
        row(&part(theme), &|index| summaries[index].themes.get(theme).map_or("-".into(), describe));
    }
    aligned(&rows)
}

fn limit(Conditions { movetime, depth, nodes, hold }: Conditions) -> String {
    let parts = [
        movetime.map(|ms| format!("{} s", ms as f64 / 1000.0)),
        depth.map(|depth| format!("depth {depth}")),
        nodes.map(|nodes| format!("{nodes} nodes")),
        hold.map(|iterations| format!("hold {iterations}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

fn share(part: i64, whole: i64) -> String {
    format!("{part} of {whole} ({:.1}%)", 100.0 * part as f64 / whole.max(1) as f64)
}

fn describe(Tally { solved, total, points, max_points, .. }: &Tally) -> String {
    let points = if *max_points > 0 { format!(", {points} points") } else { String::new() };
    format!("{solved} of {total}{points}")
}

/// The first column stands to the left, and the others to the right.
fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let width =
        |column: usize| rows.iter().map(|row| measure_text_width(&row[column])).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let pad = |(column, cell): (usize, &String)| {
            pad_str(
                cell,
                widths[column],
                if column == 0 { Alignment::Left } else { Alignment::Right },
                None,
            )
            .into_owned()
        };
        row.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
