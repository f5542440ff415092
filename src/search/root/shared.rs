//! Lazy SMP: all threads search the same root over one TT. This is what else they share.
//!
//! A pass asks a yes-or-no question of the root, so threads can pool their answers: each depth
//! has one pair of bounds, and a thread whose pivot falls outside them has nothing left to do.

use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, Ordering::Relaxed};

use crate::board::PackedMove;
use crate::depth::Depth;
use crate::score::Score;

const DEPTHS: usize = Depth::MAX.0 as usize + 1;

pub struct Shared {
    /// For each depth, the lower bound in the high 16 bits, and the move that proved it in the low ones.
    lower: [AtomicI32; DEPTHS],
    upper: [AtomicI32; DEPTHS],
    pub nodes: AtomicU64,
    pub tablebase_hits: AtomicU64,
    pub(super) are_helpers_stopped: AtomicBool,
}

impl Default for Shared {
    fn default() -> Shared {
        let lower = [const { AtomicI32::new(-Score::INFINITY.0 << 16) }; _];
        let upper = [const { AtomicI32::new(Score::INFINITY.0) }; _];
        let (nodes, tablebase_hits, are_helpers_stopped) = Default::default();
        Shared { lower, upper, nodes, tablebase_hits, are_helpers_stopped }
    }
}

impl Shared {
    /// Publishes the result of a pass, with the move that it found if it failed high.
    pub(super) fn publish(&self, depth: Depth, pivot: Score, result: Score, best: PackedMove) {
        if result < pivot {
            self.upper[depth.0 as usize].fetch_min(result.0, Relaxed);
        } else {
            self.lower[depth.0 as usize].fetch_max(result.0 << 16 | i32::from(best.0), Relaxed);
        }
    }

    /// The result of a pass at `pivot`, if it is known already, with its move if it failed high.
    pub(super) fn answer(&self, depth: Depth, pivot: Score) -> Option<(Score, Option<PackedMove>)> {
        let [lower, upper] =
            [&self.lower, &self.upper].map(|all| all[depth.0 as usize].load(Relaxed));
        if Score(lower >> 16) >= pivot {
            return Some((Score(lower >> 16), Some(PackedMove(lower as u16))));
        }
        (Score(upper) < pivot).then_some((Score(upper), None))
    }

    /// Ends the search for every thread.
    pub fn stop_helpers(&self) {
        self.are_helpers_stopped.store(true, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pivot_outside_the_shared_bounds_is_answered() {
        let (shared, depth) = (Shared::default(), Depth(5));
        shared.publish(depth, Score(-20), Score(-15), PackedMove(7));
        shared.publish(depth, Score(-40), Score(-30), PackedMove(8));
        shared.publish(depth, Score(40), Score(30), PackedMove(9));
        assert_eq!(shared.answer(depth, Score(-15)), Some((Score(-15), Some(PackedMove(7)))));
        assert_eq!(shared.answer(depth, Score(31)), Some((Score(30), None)));
        assert_eq!(shared.answer(depth, Score(30)), None);
        assert_eq!(shared.answer(depth + 1, Score(31)), None);
    }
}
