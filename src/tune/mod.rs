//! Learning the evaluation from zeroin's own games: `selfplay` makes the data, `fit` the tables,
//! and `network` the residual on top of them.

mod adam;
pub mod book_sample;
pub mod data;
pub mod fit;
pub mod formula;
pub mod heatmap;
pub mod network;
mod played_game;
mod record;
mod sample;
pub mod selfplay;
mod sink;
pub mod source;
mod viriformat;

use crate::eval::WEIGHTS;
use crate::eval::features::PHASES;

/// The weights while they are being fitted, in the order of [`crate::eval::features`].
pub type Weights = Vec<[f32; PHASES]>;

/// The weights that this build plays with.
pub fn built_in() -> Weights {
    WEIGHTS.iter().map(|weight| weight.map(f32::from)).collect()
}
