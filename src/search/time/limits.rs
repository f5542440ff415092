//! The limits that a caller puts on a search.

use std::time::Duration;

use super::Clock;
use crate::depth::Depth;

/// When a search ends. The first limit reached ends it. With none, it runs until it is
/// [stopped](crate::StopToken) or has reached the greatest depth.
///
/// ```
/// use std::time::Duration;
///
/// let limits = zeroin::Limits::default().depth(20).move_time(Duration::from_millis(500));
/// assert_ne!(limits, zeroin::Limits::default());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    pub(crate) depth: Option<Depth>,
    pub(crate) nodes: Option<u64>,
    /// No iteration is begun past this many nodes.
    pub(crate) soft_nodes: Option<u64>,
    pub(crate) move_time: Option<Duration>,
    pub(crate) clock: Option<Clock>,
    pub(crate) mate: Option<u32>,
}

impl Limits {
    /// Ends the search after the iteration of this many plies, from 1 to 120.
    #[must_use]
    pub fn depth(self, plies: u32) -> Limits {
        Limits { depth: Some(Depth(plies.clamp(1, Depth::MAX.0 as u32) as i32)), ..self }
    }

    /// Ends the search after this many nodes, counted over all threads.
    #[must_use]
    pub fn nodes(self, nodes: u64) -> Limits {
        Limits { nodes: Some(nodes), ..self }
    }

    /// Ends the search after this much time.
    #[must_use]
    pub fn move_time(self, time: Duration) -> Limits {
        Limits { move_time: Some(time), ..self }
    }

    /// Lets the engine take what it needs from the clock of the side to move. `moves_to_go` is the
    /// number of moves until the next time control, if there is one.
    #[must_use]
    pub fn clock(
        self,
        remaining: Duration,
        increment: Duration,
        moves_to_go: Option<u32>,
    ) -> Limits {
        /// About thirty years: nothing that is computed from it overflows.
        const LONGEST: Duration = Duration::from_secs(1_000_000_000);
        let [remaining, increment] = [remaining, increment].map(|time| time.min(LONGEST));
        let clock = Clock { remaining, increment, moves_to_go, overhead: Duration::ZERO };
        Limits { clock: Some(clock), ..self }
    }

    /// These limits with `overhead` taken off the time per move, of which at least half is left.
    pub(crate) fn leaving(self, overhead: Duration) -> Limits {
        let move_time = self.move_time.map(|time| time.saturating_sub(overhead).max(time / 2));
        Limits { move_time, ..self }
    }

    /// Ends the search once a mate in this many moves or fewer is found or ruled out.
    #[must_use]
    pub fn mate(self, moves: u32) -> Limits {
        Limits { mate: Some(moves.max(1)), ..self }
    }
}
