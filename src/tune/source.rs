//! Weights as the Rust source that is compiled in: `src/eval/weights.rs`.

use shakmaty::Role;

use super::Weights;
use crate::eval::features::{
    ALLIES, BASE, KINDS, MATERIAL, OFFSETS, RIVALS, SET, TEMPO, ZONE_MAP, ZONES,
};

const HEAD: &str = "\
//! Written by `zeroin tune`: do not edit. `features.rs` says what each weight means.
//!
//! A cell is [opening, ..., ending], in centipawns for the side whose king is looking. Boards are
//! drawn from that side, first rank at the bottom, and mirrored so that its king is on the right.

use super::features::{COUNT, Weight};

pub static WEIGHTS: [Weight; COUNT] = [
";

pub fn role_name(role: Role) -> &'static str {
    ["pawn", "knight", "bishop", "rook", "queen", "king"][role as usize - 1]
}

/// The corners of a zone, as `e2-f2`.
pub fn zone_name(zone: usize) -> String {
    let squares = (0..32).filter(|at| usize::from(ZONE_MAP[7 - at / 4][at % 4]) == zone);
    let mut names: Vec<String> =
        squares.map(|at| format!("{}{}", char::from(b'e' + at as u8 % 4), at / 4 + 1)).collect();
    names.drain(1..(names.len() - 1).max(1));
    names.join("-")
}

pub fn render(weights: &Weights) -> String {
    let mut text = HEAD.to_owned();
    let mut grid = |title: &str, start: usize, columns: usize, rows: usize| {
        text += &format!("    // {title}\n");
        for row in weights[start..].chunks(columns).take(rows) {
            let cell = |weight: &[f32]| {
                weight
                    .iter()
                    .map(|value| format!("{:4}", value.round() as i16))
                    .collect::<Vec<_>>()
                    .join(",")
            };
            text += &format!(
                "   {}\n",
                row.iter().map(|weight| format!(" [{}],", cell(weight))).collect::<String>()
            );
        }
    };
    grid("Tempo", TEMPO, 1, 1);
    grid("Material: pawn, knight, bishop, rook, queen", MATERIAL, KINDS, 1);
    grid("Each pair of own pieces; rows and columns from pawn to queen", ALLIES, KINDS, KINDS);
    grid("Each own piece (row) with each enemy piece (column)", RIVALS, KINDS, KINDS);
    let zones = (0..ZONES)
        .map(|zone| (format!("Offsets, king on {}", zone_name(zone)), OFFSETS + zone * SET));
    for (title, start) in [("Base".to_owned(), BASE)].into_iter().chain(zones) {
        let tables =
            ["own", "enemy"].into_iter().flat_map(|side| Role::ALL.map(|role| (side, role)));
        for (table, (side, role)) in tables.enumerate() {
            grid(&format!("{title}: {side} {}", role_name(role)), start + table * 64, 8, 8);
        }
    }
    text + "];\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_committed_weights_are_as_the_tuner_writes_them() {
        let committed = include_str!("../eval/weights.rs").replace("\r\n", "\n");
        assert!(super::render(&crate::tune::built_in()) == committed);
    }
}
