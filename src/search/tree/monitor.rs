//! Counting the work, and asking now and then whether the search may go on.

use super::Tree;
use crate::search::rules::Rules;

/// Why a search was cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abort {
    Limit,
    /// Another thread has answered the question that this one is working on.
    Answered,
}

/// The result of a search that may be cut short. Nothing from such a search is stored or learned.
pub type Abortable<T> = Result<T, Abort>;

/// One thread's work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Positions reached by a move, each counted once however often it is tested there.
    pub nodes: u64,
    /// Nodes at the horizon that the table did not answer. Only the laboratory counts them.
    pub leaves: u64,
    /// Nodes past the horizon. Only the laboratory counts them.
    pub quiescence: u64,
    pub tablebase_hits: u64,
}

/// Whoever decides when a search ends.
pub trait Monitor {
    /// Aborts the search, or says after how many more nodes it wants to be asked again.
    fn check(&self, counts: Counts) -> Abortable<u64>;
}

impl<R: Rules> Tree<'_, R> {
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Counts nodes that the caller has visited without [`Tree::play`].
    pub fn count_nodes(&mut self, nodes: u64) {
        self.counts.nodes += nodes;
    }

    /// Aborts the search if it should end. Most calls cost one comparison.
    #[inline]
    pub fn poll(&mut self) -> Abortable<()> {
        if self.counts.nodes < self.next_poll { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    pub fn check_limits(&mut self) -> Abortable<()> {
        if self.is_on_budget {
            return Err(Abort::Limit);
        }
        self.next_poll = self.counts.nodes + self.monitor.check(self.counts)?;
        Ok(())
    }

    /// Runs a `search` of at most `nodes`, which no limit cuts short and no count includes.
    pub fn with_node_budget<T>(&mut self, nodes: u64, search: impl FnOnce(&mut Self) -> T) -> T {
        let saved = (self.counts, self.next_poll, self.seldepth);
        (self.is_on_budget, self.next_poll) = (true, self.counts.nodes + nodes);
        let result = search(self);
        (self.counts, self.next_poll, self.seldepth) = saved;
        self.is_on_budget = false;
        result
    }
}
