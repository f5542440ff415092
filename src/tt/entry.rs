//! What the table knows of one position, and how that fits in 64 bits.

use crate::board::PackedMove;
use crate::depth::{Depth, Ply};
use crate::score::{Bounds, Score};

/// A bound on a position's value, and the depth of the search that proved it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub score: Score,
    pub depth: Depth,
}

/// The depth of a bound that no search has proved.
const UNPROVED: Depth = Depth(-1);

/// Both bounds: MTD(f) comes at a position from above and from below in turn, and each pass
/// would otherwise erase what the last one found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub lower: Bound,
    pub upper: Bound,
    /// The move that proved the lower bound. It may be any sixteen bits, after a collision.
    pub best: PackedMove,
    /// Whether the position has been on the main line of some search.
    pub tt_pv: bool,
}

impl Entry {
    pub const EMPTY: Entry = Entry {
        lower: Bound { score: Bounds::OPEN.lower, depth: UNPROVED },
        upper: Bound { score: Bounds::OPEN.upper, depth: UNPROVED },
        best: PackedMove::NONE,
        tt_pv: false,
    };

    pub fn depth(&self) -> Depth {
        self.lower.depth.max(self.upper.depth)
    }

    /// Whether any search has left a bound here.
    pub fn has_bound(&self) -> bool {
        self.depth() > UNPROVED
    }

    /// Takes in a lower bound, and gives up an upper bound that it contradicts.
    pub fn set_lower(&mut self, bound: Bound) {
        self.lower = bound;
        if self.upper.score < bound.score {
            self.upper = Entry::EMPTY.upper;
        }
    }

    /// Takes in an upper bound, and gives up a lower bound that it contradicts.
    pub fn set_upper(&mut self, bound: Bound) {
        self.upper = bound;
        if self.lower.score > bound.score {
            self.lower = Entry::EMPTY.lower;
        }
    }

    /// What a later search may use of this entry. A draw may have come from repeating a position
    /// that is no longer on the way here, so it keeps its score as a hint, and answers no test.
    #[inline]
    pub(super) fn without_draws(mut self) -> Entry {
        for bound in [&mut self.lower, &mut self.upper] {
            bound.depth = if bound.score == Score::DRAW { UNPROVED } else { bound.depth };
        }
        self
    }

    #[inline]
    pub(super) fn pack(&self, ply: Ply) -> u64 {
        let pack = |bound: Bound| {
            let depth = (bound.depth.0 - UNPROVED.0).clamp(0, 127) as u64;
            u64::from(bound.score.seen_from_node(ply).0 as u16) | depth << 16
        };
        pack(self.lower)
            | u64::from(self.tt_pv) << 23
            | pack(self.upper) << 24
            | u64::from(self.best.0) << 48
    }

    #[inline]
    pub(super) fn unpack(bits: u64, ply: Ply) -> Entry {
        let unpack = |bits: u64| Bound {
            score: Score((bits as i16).into()).seen_from_root(ply),
            depth: UNPROVED + (bits >> 16 & 127) as i32,
        };
        Entry {
            lower: unpack(bits),
            upper: unpack(bits >> 24),
            best: PackedMove((bits >> 48) as u16),
            tt_pv: bits >> 23 & 1 == 1,
        }
    }
}
