//! MTD(f): the minimax value from nothing but zero-window tests.
//!
//! Aske Plaat, "A Minimax Algorithm faster than NegaScout", gives it in ten lines. These are the
//! same lines, with the choice of the next pivot and the test for the end passed in. Each comment
//! in the loop is the line of the report that the step stands for. Its `beta` is our pivot.
//!
//! In play, `test` is `Driver::pass` in `root/pass.rs`, which leads on to `node.rs`.

mod guess;
mod pivot;

pub use guess::{GuessRule, Guesses};
pub use pivot::{Pivot, PivotRule, Pivots, Reason};

use crate::score::{Bounds, Score};

/// Closes in on a value, starting at the guess of `pivots`, until its bounds are within their
/// tolerance.
///
/// `test` must return an upper bound below the pivot, or a lower bound at or above it.
/// Every pivot lies above the lower bound and not above the upper, so every pass moves a bound
/// inwards: the loop ends even if the passes of a selective search contradict each other.
pub fn mtdf<E>(
    mut pivots: Pivots,
    mut test: impl FnMut(Pivot, Bounds) -> Result<Score, E>,
) -> Result<Bounds, E> {
    // upperbound := +INFINITY; lowerbound := -INFINITY
    let mut bounds = Bounds::OPEN;
    // g := f
    let mut pivot = pivots.first();
    loop {
        // g := AlphaBetaWithMemory(root, beta - 1, beta, d)
        let result = test(pivot, bounds)?;
        // if g < beta then upperbound := g else lowerbound := g
        bounds.narrow(pivot.score, result);
        // until lowerbound >= upperbound
        if bounds.have_met(pivots.tolerance(bounds)) {
            return Ok(bounds);
        }
        // if g == lowerbound then beta := g + 1 else beta := g
        pivot = pivots.next(bounds, result >= pivot.score);
    }
}
