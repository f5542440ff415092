//! Test suites, in three steps. Each uses only those listed before it. See `docs/epd.md`.
//!
//! - `format`: reading records as people type them, and writing them as the standard has them.
//! - `run`: putting the records to engines, and judging their answers.
//! - `report`: rows, summaries and the plot.

pub mod book_sample;
pub mod format;
#[cfg(feature = "lab")]
pub mod report;
#[cfg(feature = "lab")]
pub mod run;
#[cfg(feature = "lab")]
pub mod saved;
