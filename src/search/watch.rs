//! Looking up from the search now and then: at the token, the limits and the other threads.

use std::time::{Duration, Instant};

use super::clock::{Budget, Difficulty};
use super::report::{Event, Progress};
use super::rules::Rules;
use super::{Halt, Limits, Outcome, Searcher, Token};
use crate::depth::Depth;
use crate::score::Score;

/// Nodes between two looks: well under a millisecond.
const POLL_INTERVAL: u64 = 1024;
/// No limit cuts into the first iteration before this many nodes, so that the move is a sane one.
const GRACE_NODES: u64 = 2048;
/// A search says nothing between iterations before this time, and then once in this long.
const QUIET_START: Duration = Duration::from_secs(2);
const SPEAKING_INTERVAL: Duration = Duration::from_millis(500);

pub struct Watch {
    pub limits: Limits,
    token: Token,
    budget: Option<Budget>,
    started: Instant,
    next_word: Duration,
    next_poll: u64,
    /// Nodes already added to the team's count.
    shared_nodes: u64,
    /// The pivot of the pass under way, if another thread's result could answer it.
    pub question: Option<Score>,
    /// While set, only this node count ends the search: see [`Searcher::on_the_side`].
    side_limit: Option<u64>,
}

impl Watch {
    pub fn new(limits: Limits, token: Token) -> Watch {
        Watch {
            limits,
            token,
            budget: limits.clock.map(|clock| clock.budget()),
            started: Instant::now(),
            next_word: QUIET_START,
            next_poll: 0,
            shared_nodes: 0,
            question: None,
            side_limit: None,
        }
    }

    /// Whether the search has been stopped, or has run out of time.
    pub fn is_overdue(&self) -> bool {
        let hard =
            self.budget.map(|budget| budget.hard).into_iter().chain(self.limits.move_time).min();
        self.token.is_stopped()
            || hard.is_some_and(|hard| {
                self.token.time_on_the_clock().is_some_and(|spent| spent >= hard)
            })
    }

    /// Whether the move has had its share of the clock. Time spent pondering counts towards it.
    pub fn has_had_enough(&self, difficulty: Difficulty) -> bool {
        let is_spent =
            |budget: Budget| self.started.elapsed() >= budget.soft.mul_f64(difficulty.factor());
        self.is_on_the_clock() && self.budget.is_some_and(is_spent)
    }

    pub fn is_on_the_clock(&self) -> bool {
        self.budget.is_some() && !self.token.is_pondering()
    }

    /// True now and then in a long search, so that signs of life never flood a GUI.
    pub fn is_time_to_speak(&mut self) -> bool {
        self.has_been_silent_for(Duration::ZERO)
    }

    fn has_been_silent_for(&mut self, extra: Duration) -> bool {
        let now = self.started.elapsed();
        let due = now >= self.next_word + extra;
        if due {
            self.next_word = now + SPEAKING_INTERVAL;
        }
        due
    }
}

impl<R: Rules> Searcher<'_, R> {
    /// Halts the search if it should end.
    #[inline]
    pub(super) fn poll(&mut self) -> Outcome<()> {
        if self.counts.nodes < self.watch.next_poll { Ok(()) } else { self.look_up() }
    }

    #[cold]
    pub(super) fn look_up(&mut self) -> Outcome<()> {
        if let Some(limit) = self.watch.side_limit {
            return if self.counts.nodes < limit { Ok(()) } else { Err(Halt::Limit) };
        }
        let total = self.share_nodes();
        let left = self.watch.limits.nodes.map_or(u64::MAX, |limit| limit.saturating_sub(total));
        let must_end = left == 0 || self.team.is_dismissed() || self.watch.is_overdue();
        if must_end && (self.iteration > Depth::ONE || self.counts.nodes >= GRACE_NODES) {
            return Err(Halt::Limit);
        }
        self.watch.next_poll = self.counts.nodes + left.clamp(1, POLL_INTERVAL);
        if self.watch.has_been_silent_for(SPEAKING_INTERVAL) {
            let progress = self.progress();
            (self.observer)(Event::Alive(progress));
        }
        match self.watch.question.and_then(|pivot| self.team.answer(self.iteration, pivot)) {
            Some(_) => Err(Halt::Answered),
            None => Ok(()),
        }
    }

    /// Runs a search of at most `nodes` that no limit cuts short and no count includes.
    pub(super) fn on_the_side<T>(&mut self, nodes: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let (counts, next_poll, longest) = (self.counts, self.watch.next_poll, self.longest);
        (self.watch.side_limit, self.watch.next_poll) =
            (Some(counts.nodes + nodes), counts.nodes + nodes);
        let result = search(self);
        (self.counts, self.watch.next_poll, self.longest) = (counts, next_poll, longest);
        self.watch.side_limit = None;
        result
    }

    /// Adds this thread's new nodes to the team's count, and returns that.
    pub(super) fn share_nodes(&mut self) -> u64 {
        let shared = std::mem::replace(&mut self.watch.shared_nodes, self.counts.nodes);
        self.team.add_nodes(self.counts.nodes - shared)
    }

    pub(super) fn progress(&mut self) -> Progress {
        Progress {
            nodes: self.share_nodes(),
            time: self.watch.started.elapsed(),
            permille_full: self.table.permille_full(),
            tablebase_hits: self.team.tablebase_hits(),
        }
    }
}
