//! When another engine is given up in mid-search.

use std::time::{Duration, Instant};

use crate::search::Limits;

/// How far past its limit an engine may go, or leave an `isready` unanswered in a search.
pub const GRACE: Duration = Duration::from_secs(4);
/// How long a search without a time limit may go without progress.
const STANDSTILL: Duration = Duration::from_secs(60);
/// So many lines without progress are chatter, which only gets the grace.
const CHATTER: u32 = 200;

pub struct Patience {
    limits: Limits,
    /// When the move is due, once a limit is known to be reached.
    due: Option<Instant>,
    /// The most nodes so far, and the deepest iteration with its last root move.
    nodes: u64,
    place: (u64, u64),
    /// When one of those last grew, and the lines since then.
    progressed: Instant,
    idle_lines: u32,
}

impl Patience {
    /// For a search that begins `now`.
    pub fn new(limits: Limits, now: Instant) -> Patience {
        let due = limits.move_time.map(|time| now + time);
        Patience { limits, due, nodes: 0, place: (0, 0), progressed: now, idle_lines: 0 }
    }

    /// Notes that the engine owes its move from `now` on.
    pub fn expect_move(&mut self, now: Instant) {
        self.due = Some(self.due.map_or(now, |due| due.min(now)));
    }

    /// Whether time alone will tell that the engine has failed.
    pub fn has_a_term(&self) -> bool {
        self.due.is_some()
    }

    pub fn hear(&mut self, line: &str, now: Instant) {
        let number = |name: &str| {
            let words = line.split_whitespace().take_while(|&word| word != "string");
            words
                .skip_while(|&word| word != name)
                .nth(1)
                .and_then(|word| word.parse().ok())
                .unwrap_or(0)
        };
        let (nodes, place) = (number("nodes"), (number("depth"), number("currmovenumber")));
        self.idle_lines = self.idle_lines.saturating_add(1);
        if nodes > self.nodes || place > self.place {
            (self.nodes, self.place) = (self.nodes.max(nodes), self.place.max(place));
            (self.progressed, self.idle_lines) = (now, 0);
        }
        if self.limits.nodes.is_some_and(|limit| nodes > limit)
            || self.limits.depth.is_some_and(|limit| place.0 > limit.0 as u64)
        {
            self.expect_move(now);
        }
    }

    /// When the engine is given up, unless it says something new.
    pub fn deadline(&self) -> Instant {
        let standstill = if self.idle_lines > CHATTER { GRACE } else { STANDSTILL };
        self.due.map_or(self.progressed + standstill, |due| due + GRACE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The seconds that an engine gets under `limits`, if it says `line` of each tenth of a second.
    fn given_up_after(limits: Limits, line: impl Fn(u32) -> String) -> Option<u32> {
        let start = Instant::now();
        let mut patience = Patience::new(limits, start);
        let is_late = |&tick: &u32| {
            let now = start + Duration::from_millis(100) * tick;
            patience.hear(&line(tick), now);
            now >= patience.deadline()
        };
        (0..10_000).find(is_late).map(|tick| tick / 10)
    }

    #[test]
    fn an_engine_is_given_up_past_its_limit_or_without_progress() {
        let (nodes, depth) = (Limits::default().nodes(9500), Limits::default().depth(19));
        assert_eq!(given_up_after(nodes, |tick| format!("info nodes {}", 1000 * tick)), Some(5));
        assert_eq!(given_up_after(depth, |tick| format!("info depth {tick}")), Some(6));
        assert_eq!(given_up_after(nodes, |tick| format!("info string nodes {tick}")), Some(20));
        assert_eq!(given_up_after(depth, |_| "info depth 3 nodes 5".to_owned()), Some(20));
        assert_eq!(given_up_after(depth, |tick| format!("info depth 19 nodes {tick}")), None);
    }
}
