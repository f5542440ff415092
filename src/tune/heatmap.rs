//! The learned tables as a picture.

use anyhow::Result;
use plotters::prelude::*;
use shakmaty::Role;

use super::source::{role_name, zone_name};
use super::{Weights, fit};
use crate::eval::features::{OFFSETS, PHASES, SET, kind};

const CELL: i32 = 17;
const BOARD: i32 = 8 * CELL + 20;
const MARGIN: (i32, i32) = (150, 50);
/// Centipawns from a table's mean at which the colour is full.
const RANGE: f32 = 70.0;

/// Each row of the picture: a zone, 0 for own pieces or 1 for the enemy's, and a phase.
const ROWS: [(usize, usize, usize); 5] =
    [(2, 0, 0), (0, 0, 0), (2, 1, 0), (5, 0, PHASES - 1), (8, 1, PHASES - 1)];

/// An SVG of some of the tables, each with its base added and its mean taken off.
pub fn draw(weights: &Weights) -> Result<String> {
    let (folded, mut svg) = (fit::folded(weights), String::new());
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
    for (row, (zone, side, phase)) in (0..).zip(ROWS) {
        let top = MARGIN.1 + row * BOARD;
        write(format!("king on {}", zone_name(zone)), (10, top + 40))?;
        write(format!("{} pieces", ["own", "enemy"][side]), (10, top + 60))?;
        write(if phase == 0 { "opening" } else { "ending" }.to_owned(), (10, top + 80))?;
        for role in Role::ALL {
            let left = MARGIN.0 + kind(role) as i32 * BOARD;
            if row == 0 {
                write(role_name(role).to_owned(), (left, top - 18))?;
            }
            let table = &folded[OFFSETS + zone * SET + (side * 6 + kind(role)) * 64..][..64];
            let is_used = |&place: &usize| match role {
                Role::Pawn => (8..56).contains(&place),
                Role::King if side == 0 => {
                    place % 8 >= 4
                        && usize::from(crate::eval::features::ZONE_MAP[place / 8][place % 4])
                            == zone
                }
                _ => true,
            };
            let used: Vec<usize> = (0..64).filter(is_used).collect();
            let mean =
                used.iter().map(|&place| table[place][phase]).sum::<f32>() / used.len() as f32;
            area.draw(&Rectangle::new(
                [(left, top), (left + 8 * CELL, top + 8 * CELL)],
                RGBColor(215, 215, 215).filled(),
            ))?;
            for place in used {
                let (x, y) = (left + place as i32 % 8 * CELL, top + place as i32 / 8 * CELL);
                area.draw(&Rectangle::new(
                    [(x, y), (x + CELL, y + CELL)],
                    colour(table[place][phase] - mean).filled(),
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
