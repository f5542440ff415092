//! The table on which a run ends: a column for each engine, the best first.

use console::{Alignment, measure_text_width, pad_str};

use super::comparison::Comparison;
use super::duel::{Duel, may_be_chance, spell};
use super::summary::{Summary, ranking};
use super::tally::Tally;
use crate::text::{last_columns, printable};

const LONGEST_LABEL: usize = 28;
const LONGEST_THEME: usize = 36;

pub fn lines(summaries: &[Summary], comparison: &Comparison) -> Vec<String> {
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
    row(&format!("solved of {}", best.tally.total), &|index| tally(index).solved.to_string());
    if has_rivals {
        row("  gap to the first", &|index| against_best(index, |duel| Some(duel.p_of_solved())));
    }
    if has_points {
        row("points", &|index| format!("{} of {}", tally(index).points, tally(index).max_points));
    }
    if has_points && has_rivals {
        row("  gap to the first", &|index| against_best(index, Duel::p_of_points));
    }
    row("time", &|index| format!("{:.2} s", tally(index).time.as_secs_f64()));
    for (theme, _) in best.themes.groups() {
        let describe = |Tally { solved, total, points, .. }: &Tally| {
            format!("{solved} of {total}, {points} points")
        };
        let name = format!("  {}", last_columns(&printable(theme), LONGEST_THEME));
        row(&name, &|index| summaries[index].themes.get(theme).map_or(String::new(), describe));
    }
    aligned(&rows)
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
