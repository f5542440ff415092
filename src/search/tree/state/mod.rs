//! The parts of a [`Tree`](super::Tree). Each owns its state, and none of them searches.

mod correction;
mod evaluation;
mod meter;
mod stack;
mod transposition;

pub use correction::CorrectionHistory;
pub use evaluation::{Evaluation, StaticEval};
pub use meter::{Abort, Abortable, Counts, Meter, Monitor};
pub use stack::{Frame, Stack};
pub use transposition::{Transpositions, refined};
