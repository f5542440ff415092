//! The search. Start with `mtdf.rs`, and then read `node.rs`.
//!
//! - `mtdf`: the report's loop, the first guess and the step bonus.
//! - `root`: iterative deepening, the root moves, Lazy SMP, and the lines that are reported.
//! - `node`, `quiescence`: the zero-window test, before the horizon and past it.
//! - `selectivity`: the rules that prune, reduce and extend.
//! - `tree`: what the test remembers on its way: the stack, the histories, its access to the TT.
//! - `ordering`: the move picker, and what the killers and histories learn.
//! - `proofs`: the provers of mates and of draws by a desperado.
//! - `baseline`: NegaScout and alpha-beta, which are the only wide windows in the program.
//! - `time`: limits, the clock and the stop token.

mod baseline;
pub mod mtdf;
mod node;
mod ordering;
pub mod params;
mod proofs;
mod quiescence;
pub mod root;
pub mod rules;
mod selectivity;
mod task;
#[cfg(test)]
mod testing;
#[cfg(test)]
pub mod tests;
mod time;
pub mod tree;
mod tunable;

pub use mtdf::{GuessRule, Guesses, PivotRule};
pub use root::{Line, Pass, Progress, Report, Shared, ThreadData, search, search_showing};
pub use rules::{Question, RootSearch, Switches};
pub use task::{Algorithm, Task};
pub use time::{Clock, Limits, StopToken};
