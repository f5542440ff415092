//! How far a search has still to go, and how far it has come.

use std::ops::{Add, Sub};

/// Distance from the root, in plies.
pub type Ply = usize;

/// No line of the search is longer than this.
pub const MAX_PLY: Ply = 160;

/// Plies left before the horizon. At zero and below, only captures are searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth(pub i32);

impl Depth {
    pub const HORIZON: Depth = Depth(0);
    pub const ONE: Depth = Depth(1);
    pub const MAX: Depth = Depth(120);

    /// The depths of iterative deepening, from one up to this one.
    pub fn iterations(self) -> impl Iterator<Item = Depth> {
        (1..=self.0.clamp(1, Depth::MAX.0)).map(Depth)
    }
}

impl Add<i32> for Depth {
    type Output = Depth;
    fn add(self, plies: i32) -> Depth {
        Depth(self.0 + plies)
    }
}

impl Sub<i32> for Depth {
    type Output = Depth;
    fn sub(self, plies: i32) -> Depth {
        Depth(self.0 - plies)
    }
}

impl std::fmt::Display for Depth {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(f)
    }
}
