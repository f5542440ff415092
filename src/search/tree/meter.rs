//! Counting the work, and asking now and then whether the search may go on.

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
    pub tablebase_hits: u64,
}

/// Whoever decides when a search ends.
pub trait Monitor {
    /// Aborts the search, or says after how many more nodes it wants to be asked again.
    fn check(&self, counts: Counts) -> Abortable<u64>;
}

/// Counts one thread's work, and asks its [`Monitor`] whether it may go on.
#[derive(Clone, Copy)]
pub struct Meter<'a> {
    pub counts: Counts,
    /// Without one, the search ends as soon as it asks.
    monitor: Option<&'a dyn Monitor>,
    /// The node count at which it asks next.
    next_poll: u64,
}

impl<'a> Meter<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Meter { monitor: Some(monitor), ..Meter::with_budget(0) }
    }

    /// A meter that ends its search after `nodes`, and for no other reason.
    pub fn with_budget(nodes: u64) -> Self {
        Meter { counts: Counts::default(), monitor: None, next_poll: nodes }
    }

    /// Aborts the search if it should end. Most calls cost one comparison.
    #[inline]
    pub fn poll(&mut self) -> Abortable<()> {
        if self.counts.nodes < self.next_poll { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    pub fn check_limits(&mut self) -> Abortable<()> {
        self.next_poll =
            self.counts.nodes + self.monitor.ok_or(Abort::Limit)?.check(self.counts)?;
        Ok(())
    }
}
