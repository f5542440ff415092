//! The search, in six rooms. Each owns its state, and uses only the rooms listed after it.
//!
//! - `driver`: iterative deepening, MTD(f), the root moves, and the lines that are reported.
//! - `baseline`: NegaScout and alpha-beta, which are the only wide windows in the program.
//! - `mate`: the prover behind `go mate`.
//! - `tree`: the zero-window test, quiescence, pruning, reductions and extensions.
//! - `ordering`: the move picker, killers and histories.
//! - `time`: limits, the clock and the stop token.
//!
//! Start with `driver/mtdf.rs`, and then read `tree/zero_window.rs`.

mod baseline;
mod driver;
mod mate;
mod ordering;
pub mod params;
mod rules;
mod time;
mod tree;
mod tunable;

pub use driver::lab::{Audit, Method, Player, Work, experiment};
pub use driver::{
    Algorithm, GuessRule, Guesses, Line, Pass, PivotRule, Progress, Report, Shared, Task,
    ThreadData, search, search_showing,
};
pub use rules::{Question, RootSearch, Switches};
pub use time::{Clock, Limits, StopToken};

#[cfg(test)]
mod news_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod truth_tests;
