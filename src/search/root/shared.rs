//! Lazy SMP: all threads search the same root over one TT. This is what else they share.
//!
//! A pass asks a yes-or-no question of the root, so threads can pool their answers: each depth
//! has one pair of bounds, and a thread whose pivot falls outside them has nothing left to do.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::board::PackedMove;
use crate::depth::Depth;
use crate::score::{Bounds, Score};

/// The bounds of one depth, and the move that proved the lower one.
#[derive(Clone, Copy, Debug)]
struct RootBounds {
    bounds: Bounds,
    best: PackedMove,
}

impl RootBounds {
    fn pack(self) -> u64 {
        let [lower, upper] =
            [self.bounds.lower, self.bounds.upper].map(|score| u64::from(score.0 as u16));
        lower | upper << 16 | u64::from(self.best.0) << 32
    }

    fn unpack(bits: u64) -> RootBounds {
        let [lower, upper] = [bits, bits >> 16].map(|bits| Score((bits as i16).into()));
        RootBounds { bounds: Bounds { lower, upper }, best: PackedMove((bits >> 32) as u16) }
    }
}

pub struct Shared {
    by_depth: [AtomicU64; Depth::MAX.0 as usize + 1],
    nodes: AtomicU64,
    tablebase_hits: AtomicU64,
    helpers_stopped: AtomicBool,
}

impl Default for Shared {
    fn default() -> Shared {
        let nothing = RootBounds { bounds: Bounds::OPEN, best: PackedMove::NONE }.pack();
        Shared {
            by_depth: std::array::from_fn(|_| AtomicU64::new(nothing)),
            nodes: AtomicU64::new(0),
            tablebase_hits: AtomicU64::new(0),
            helpers_stopped: AtomicBool::new(false),
        }
    }
}

impl Shared {
    /// Publishes the result of a pass, with the move that it found if it failed high.
    pub(super) fn publish(&self, depth: Depth, pivot: Score, result: Score, best: PackedMove) {
        let merge = |bits| {
            let mut known = RootBounds::unpack(bits);
            if result < pivot {
                known.bounds.upper = known.bounds.upper.min(result);
            } else if result > known.bounds.lower {
                (known.bounds.lower, known.best) = (result, best);
            }
            Some(known.pack())
        };
        self.by_depth[depth.0 as usize].fetch_update(Relaxed, Relaxed, merge).ok();
    }

    /// The result of a pass at `pivot`, if it is known already, with its move if it failed high.
    pub(super) fn answer(&self, depth: Depth, pivot: Score) -> Option<(Score, Option<PackedMove>)> {
        let RootBounds { bounds, best } =
            RootBounds::unpack(self.by_depth[depth.0 as usize].load(Relaxed));
        if bounds.lower >= pivot {
            Some((bounds.lower, Some(best)))
        } else {
            (bounds.upper < pivot).then_some((bounds.upper, None))
        }
    }

    /// Returns the new total.
    pub(super) fn add_nodes(&self, nodes: u64) -> u64 {
        self.nodes.fetch_add(nodes, Relaxed) + nodes
    }

    pub fn add_tablebase_hits(&self, hits: u64) {
        self.tablebase_hits.fetch_add(hits, Relaxed);
    }

    pub(super) fn tablebase_hits(&self) -> u64 {
        self.tablebase_hits.load(Relaxed)
    }

    /// Ends the search for every thread.
    pub fn stop_helpers(&self) {
        self.helpers_stopped.store(true, Relaxed);
    }

    pub(super) fn are_helpers_stopped(&self) -> bool {
        self.helpers_stopped.load(Relaxed)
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
