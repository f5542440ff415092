//! The laboratory: MTD(f) and its relatives against the wide-window baselines. See `docs/mtdf.md`.

pub mod algorithm;
pub mod play;
pub mod plot;
pub mod setup;
mod statistics;
pub mod summary;
pub mod trace;
pub mod trial;
mod watch;
