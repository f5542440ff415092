//! Test suites: reading EPD as people type it, and running it. See `docs/epd.md`.

mod answer;
mod external;
mod operations;
pub mod reader;
mod record;
mod row;
pub mod run;
mod solver;
pub mod spelling;
mod tally;
mod words;

pub use external::{External, Program};
pub use record::{Fault, Record};
pub use row::Row;
pub use solver::Solver;
pub use tally::{Tally, Themes};

#[cfg(test)]
mod tests;
