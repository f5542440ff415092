//! Test suites: reading EPD as people type it, and running it. See `docs/epd.md`.

mod answer;
mod attempt;
mod external;
mod notes;
mod operations;
mod points;
pub mod reader;
mod record;
mod report;
mod row;
pub mod run;
mod solver;
mod summary;
mod tally;
mod transcript;
mod words;
pub mod writer;

pub use attempt::{Conditions, Status};
pub use external::{External, Program};
pub use record::Record;
pub use report::Report;
pub use solver::Solver;
pub use summary::{Summary, plot};

#[cfg(test)]
mod tests;
