//! Alpha-beta windows, and the aspiration loop that widens one until it holds the value.

use crate::score::{BoundType, Score};
use crate::search::tree::Abortable;

/// Only values strictly between `alpha` and `beta` are found exactly.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub alpha: Score,
    pub beta: Score,
}

impl Window {
    /// The same window as the opponent sees it.
    pub(super) fn reversed(self) -> Window {
        Window { alpha: -self.beta, beta: -self.alpha }
    }

    pub(super) fn contains(self, score: Score) -> bool {
        self.alpha < score && score < self.beta
    }

    /// Raises alpha to the `score` of a move, and says what kind of result that score is.
    pub fn raise(&mut self, score: Score) -> BoundType {
        if score <= self.alpha {
            return BoundType::Upper;
        }
        self.alpha = score;
        if score < self.beta { BoundType::Exact } else { BoundType::Lower }
    }
}

/// Finds a value by `search` within `width` of `guess`, widening the window where it fails.
/// After a fail-low its top comes down as well.
pub fn aspiration(
    guess: Score,
    mut width: i32,
    mut search: impl FnMut(Window) -> Abortable<Score>,
) -> Abortable<Score> {
    let clamped = |score: Score| score.clamp(-Score::INFINITY, Score::INFINITY);
    let mut window = Window { alpha: clamped(guess - width), beta: clamped(guess + width) };
    loop {
        let score = search(window)?;
        width += width / 2 + 1;
        if score <= window.alpha {
            window.beta = window.alpha.midpoint(window.beta);
            window.alpha = clamped(score - width);
        } else if score >= window.beta {
            window.beta = clamped(score + width);
        } else {
            return Ok(score);
        }
    }
}
