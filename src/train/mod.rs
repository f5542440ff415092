//! Learning the evaluation from zeroin's own games: `selfplay` and `searched` make the data,
//! `fit` the tables, and `network` the residual on top of them.

mod adam;
pub mod data;
pub mod fit;
pub mod heatmap;
pub mod network;
mod played_game;
mod record;
pub mod sample;
pub mod searched;
pub mod selfplay;
mod sink;
mod viriformat;
