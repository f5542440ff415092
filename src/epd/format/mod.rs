//! The records of a suite, and the files that hold them.

mod answer;
mod notes;
mod operations;
mod opinion;
mod points;
mod preamble;
mod puzzle;
pub mod reader;
mod record;
mod words;
pub mod writer;

pub use notes::Notes;
pub use opinion::Opinion;
pub use record::{Fault, Record};

#[cfg(test)]
mod tests;
