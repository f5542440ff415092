//! One thread's link to the world outside the tree: the limits, the other threads and the listener.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use super::report::{Pass, Progress, Report};
use super::{Shared, Task};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::{Bounds, Score};
use crate::search::time::Timer;
use crate::search::tree::{Abort, Abortable, Counts, Monitor};
use crate::tt::TranspositionTable;

/// Nodes between two checks of the limits: well under a millisecond.
const POLL_INTERVAL: u64 = 1024;
/// No limit cuts into the first iteration before this many nodes, so that the move is a sane one.
const GRACE_NODES: u64 = 2048;
/// A search says nothing between iterations before this time.
const QUIET_START: Duration = Duration::from_secs(2);
/// After that it gives a sign of life at most once in this long, so that no GUI is flooded.
const REPORT_INTERVAL: Duration = Duration::from_millis(500);
/// A search on the opponent's time shows its lines at most once in this long. Nobody reads them
/// faster, but a client has to parse all that have piled up before it comes to our move.
const PONDER_INTERVAL: Duration = Duration::from_secs(1);

/// The driver and the tree both hold a reference to this, which is why its state is in cells.
pub struct Supervisor<'a> {
    timer: Timer,
    node_limit: Option<u64>,
    tt: &'a TranspositionTable,
    shared: &'a Shared,
    /// 0 for the thread that reports and decides, and from 1 for its helpers.
    thread: usize,
    listener: RefCell<&'a mut dyn FnMut(Report)>,
    depth: Cell<Depth>,
    /// The pivot of the pass under way, if another thread's result could answer it.
    open_pivot: Cell<Option<Score>>,
    /// The part of this thread's counts that has been added to the shared ones.
    already_shared: Cell<Counts>,
    next_report: Cell<Duration>,
    next_pondered_lines: Cell<Duration>,
}

impl<'a> Supervisor<'a> {
    pub fn new(
        task: &Task,
        tt: &'a TranspositionTable,
        shared: &'a Shared,
        thread: usize,
        listener: &'a mut dyn FnMut(Report),
    ) -> Self {
        Supervisor {
            timer: Timer::start(&task.limits, task.token.clone()),
            node_limit: task.limits.nodes,
            tt,
            shared,
            thread,
            listener: RefCell::new(listener),
            depth: Cell::new(Depth::ONE),
            open_pivot: Cell::default(),
            already_shared: Cell::default(),
            next_report: Cell::new(QUIET_START),
            next_pondered_lines: Cell::new(PONDER_INTERVAL),
        }
    }

    pub fn timer(&self) -> &Timer {
        &self.timer
    }

    pub fn shared(&self) -> &Shared {
        self.shared
    }

    pub fn is_helper(&self) -> bool {
        self.thread > 0
    }

    pub fn begin_iteration(&self, depth: Depth) {
        self.depth.set(depth);
    }

    /// From now on, the search is aborted if another thread's bounds answer a test of `pivot`.
    pub fn listen_for_answer(&self, pivot: Option<Score>) {
        self.open_pivot.set(pivot);
    }

    /// Adds this thread's new work to the shared counts, and returns the nodes of all threads.
    pub fn share_counts(&self, counts: Counts) -> u64 {
        let before = self.already_shared.replace(counts);
        self.shared.add_tablebase_hits(counts.tablebase_hits - before.tablebase_hits);
        self.shared.add_nodes(counts.nodes - before.nodes)
    }

    pub fn progress(&self, counts: Counts) -> Progress {
        Progress {
            nodes: self.share_counts(counts),
            time: self.timer.elapsed(),
            hashfull: self.tt.permille_full(),
            tablebase_hits: self.shared.tablebase_hits(),
        }
    }

    pub fn report(&self, report: Report) {
        self.listener.borrow_mut()(report);
    }

    pub fn report_pass(&self, pass: Pass) {
        let (Pass { depth, result, nodes, .. }, pivot, thread) =
            (pass, pass.pivot.score, self.thread);
        let Bounds { lower, upper } = pass.bounds();
        log::debug!(
            "thread {thread} depth {depth} pivot {pivot} result {result} bounds {lower} {upper} nodes {nodes}"
        );
        self.report(Report::Pass(pass));
    }

    pub fn report_current_move(&self, m: Move, number: usize) {
        // A search of a few nodes is spared a look at the clock for every root move.
        if self.already_shared.get().nodes >= GRACE_NODES && self.is_report_due(Duration::ZERO) {
            let depth = self.depth.get().0 as u32;
            self.report(Report::CurrentMove { depth, m: m.into(), number });
        }
    }

    /// Whether the lines of an iteration that is not the last are due. If so, the caller must
    /// report them.
    pub fn are_lines_due(&self) -> bool {
        let now = self.timer.elapsed();
        let is_due = !self.timer.is_pondering() || now >= self.next_pondered_lines.get();
        if is_due {
            self.next_pondered_lines.set(now + PONDER_INTERVAL);
        }
        is_due
    }

    /// Whether a sign of life has been due for `delay`. If so, the caller must give one.
    fn is_report_due(&self, delay: Duration) -> bool {
        let now = self.timer.elapsed();
        let is_due = now >= self.next_report.get() + delay;
        if is_due {
            self.next_report.set(now + REPORT_INTERVAL);
        }
        is_due
    }
}

impl Monitor for Supervisor<'_> {
    fn check(&self, counts: Counts) -> Abortable<u64> {
        let (total, depth) = (self.share_counts(counts), self.depth.get());
        let left = self.node_limit.map_or(u64::MAX, |limit| limit.saturating_sub(total));
        let must_end = left == 0 || self.shared.are_helpers_stopped() || self.timer.is_overdue();
        if must_end && (depth > Depth::ONE || counts.nodes >= GRACE_NODES) {
            return Err(Abort::Limit);
        }
        // The current move says more than a node count does, so it gets the first chance.
        if self.is_report_due(REPORT_INTERVAL) {
            self.report(Report::Progress(self.progress(counts)));
        }
        match self.open_pivot.get().and_then(|pivot| self.shared.answer(depth, pivot)) {
            Some(_) => Err(Abort::Answered),
            None => Ok(left.clamp(1, POLL_INTERVAL)),
        }
    }
}
