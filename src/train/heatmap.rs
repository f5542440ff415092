//! The learned tables as a picture.

use anyhow::Result;
use plotters::prelude::*;
use shakmaty::Role;

use crate::eval::Pst;
use crate::eval::features::{SET, ZONE_MAP, kind, table};
use crate::eval::pst::cell::{ONE, PIECE, lane};

const CELL: i32 = 17;
const BOARD: i32 = 8 * CELL + 20;
const MARGIN: (i32, i32) = (150, 50);
/// Centipawns from a table's mean at which the colour is full.
const RANGE: f32 = 70.0;

/// Each row of the picture: a zone, whether it shows the enemy's pieces, a lane and its name.
const ROWS: [(usize, bool, usize, &str); 7] = [
    (2, false, lane::OPENING, "opening"),
    (0, false, lane::OPENING, "opening"),
    (2, true, lane::OPENING, "opening"),
    (5, false, lane::ENDING, "ending"),
    (8, true, lane::ENDING, "ending"),
    (2, false, lane::QUEENS + 1, "per enemy queen"),
    (5, false, lane::BISHOPS[0], "per light bishop"),
];
const ROLE_NAMES: [&str; 6] = ["pawn", "knight", "bishop", "rook", "queen", "king"];

/// The corners of a zone, as `e2-f2`.
fn zone_name(zone: usize) -> String {
    let squares = (0..32).filter(|at| usize::from(ZONE_MAP[7 - at / 4][at % 4]) == zone);
    let mut names: Vec<String> =
        squares.map(|at| format!("{}{}", char::from(b'e' + at as u8 % 4), at / 4 + 1)).collect();
    names.drain(1..(names.len() - 1).max(1));
    names.join("-")
}

/// An SVG of some of the tables, each with its mean taken off.
pub fn draw(pst: &Pst) -> Result<String> {
    let mut svg = String::new();
    let size = ((MARGIN.0 + 6 * BOARD) as u32, (MARGIN.1 + ROWS.len() as i32 * BOARD) as u32);
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let write = |text: String, at: (i32, i32)| area.draw(&Text::new(text, at, ("sans-serif", 16)));
    area.fill(&WHITE)?;
    write(
        format!(
            "Blue is good for the king's side and red is bad, up to {RANGE} centipawns from the mean of each board."
        ),
        (10, 6),
    )?;
    for (row, (zone, is_enemy, lane, name)) in (0..).zip(ROWS) {
        let top = MARGIN.1 + row * BOARD;
        write(format!("king on {}", zone_name(zone)), (10, top + 40))?;
        write(format!("{} pieces", ["own", "enemy"][usize::from(is_enemy)]), (10, top + 60))?;
        write(name.to_owned(), (10, top + 80))?;
        let scale = if lane > lane::ENDING { f32::from(PIECE) / ONE as f32 } else { 1.0 };
        for role in Role::ALL {
            let left = MARGIN.0 + kind(role) as i32 * BOARD;
            if row == 0 {
                write(ROLE_NAMES[kind(role)].to_owned(), (left, top - 18))?;
            }
            let cells = &pst.cells()[zone * SET + table(role, is_enemy)..];
            let worth = |place: usize| f32::from(cells[place].0[lane]) * scale;
            let is_used = |&place: &usize| match role {
                Role::Pawn => (8..56).contains(&place),
                Role::King if !is_enemy => {
                    place % 8 >= 4 && usize::from(ZONE_MAP[place / 8][place % 4]) == zone
                }
                _ => true,
            };
            let used: Vec<usize> = (0..64).filter(is_used).collect();
            let mean = used.iter().map(|&place| worth(place)).sum::<f32>() / used.len() as f32;
            area.draw(&Rectangle::new(
                [(left, top), (left + 8 * CELL, top + 8 * CELL)],
                RGBColor(215, 215, 215).filled(),
            ))?;
            for place in used {
                let (x, y) = (left + place as i32 % 8 * CELL, top + place as i32 / 8 * CELL);
                area.draw(&Rectangle::new(
                    [(x, y), (x + CELL, y + CELL)],
                    colour(worth(place) - mean).filled(),
                ))?;
            }
        }
    }
    area.present()?;
    drop(area);
    Ok(svg)
}

fn colour(value: f32) -> RGBColor {
    let full = if value > 0.0 { [33.0, 102.0, 172.0] } else { [178.0, 24.0, 43.0] };
    let [red, green, blue] =
        full.map(|full: f32| (255.0 + (full - 255.0) * (value.abs() / RANGE).min(1.0)) as u8);
    RGBColor(red, green, blue)
}
