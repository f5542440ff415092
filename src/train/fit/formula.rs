//! Weights from a few lines of common sense: where learning starts, and what it is measured against.

use shakmaty::Role;

use super::weights::{BASE, Weights};
use crate::eval::features::{MATERIAL, TEMPO, table};
use crate::eval::pst::cell::lane;

pub fn weights() -> Weights {
    let mut weights = Weights::zeros();
    let mut set = |index: usize, values: (f32, f32)| {
        let row = &mut weights.0[index];
        (row[lane::OPENING], row[lane::ENDING]) = values;
    };
    set(TEMPO, (10.0, 10.0));
    for (kind, value) in
        [(80.0, 100.0), (320.0, 300.0), (330.0, 320.0), (470.0, 540.0), (950.0, 980.0)]
            .into_iter()
            .enumerate()
    {
        set(MATERIAL + kind, value);
    }
    for role in Role::ALL {
        for place in 0..64 {
            set(
                BASE + table(role, false) + place,
                square(role, (place % 8) as f32, (7 - place / 8) as f32),
            );
        }
    }
    weights
}

/// Pieces like the centre, pawns like to advance, and the king hides until the ending.
fn square(role: Role, file: f32, rank: f32) -> (f32, f32) {
    let inward = |line: f32| 2.0 - (line - 3.5).abs();
    let centre = inward(file) + inward(rank);
    match role {
        Role::Pawn if rank == 0.0 || rank == 7.0 => (0.0, 0.0),
        Role::Pawn => ((rank - 1.0) * (4.0 + 4.0 * inward(file)), 3.0 * (rank - 1.0).powi(2)),
        Role::Knight => (10.0 * centre, 8.0 * centre),
        Role::Bishop => (6.0 * centre, 4.0 * centre),
        Role::Rook => (4.0 * inward(file) + if rank == 6.0 { 20.0 } else { 0.0 }, 0.0),
        Role::Queen => (centre, 5.0 * centre),
        Role::King => (-14.0 * inward(file).max(-0.5) - 22.0 * rank.min(4.0), 12.0 * centre),
    }
}
