//! MTD(f): the minimax value from nothing but zero-window tests.
//!
//! Aske Plaat, "A Minimax Algorithm faster than NegaScout", gives it in ten lines. These are the
//! same lines, with the choice of the next pivot and the test for the end passed in.

use super::pivot::Pivots;
use crate::score::{Bounds, Score};

/// Closes in on a value, starting at `guess`, until its bounds are within `tolerance`.
///
/// `test` must return an upper bound below the pivot, or a lower bound at or above it.
/// Every pivot lies above the lower bound and not above the upper, so every pass moves a bound
/// inwards: the loop ends even if the passes of a selective search contradict each other.
pub fn mtdf<E>(
    guess: Score,
    mut pivots: Pivots,
    tolerance: i32,
    mut test: impl FnMut(Score, Bounds) -> Result<Score, E>,
) -> Result<Bounds, E> {
    let mut bounds = Bounds::OPEN;
    let mut pivot = pivots.first(guess);
    loop {
        let result = test(pivot, bounds)?;
        bounds.narrow(pivot, result);
        if bounds.have_met(tolerance) {
            return Ok(bounds);
        }
        pivot = pivots.next(bounds, result >= pivot, tolerance);
    }
}
