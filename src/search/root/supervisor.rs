//! One thread's link to the world outside the tree: the limits, the other threads and the listener.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::Shared;
use super::report::{Progress, Report};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::Task;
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
    pub task: &'a Task,
    pub tt: &'a TranspositionTable,
    pub shared: &'a Shared,
    pub timer: Timer,
    /// 0 for the thread that reports and decides, and from 1 for its helpers.
    pub thread: usize,
    pub listener: &'a dyn Fn(Report),
    pub depth: Cell<Depth>,
    /// The pivot of the pass under way, which is aborted if another thread's bounds answer it.
    pub open_pivot: Cell<Option<Score>>,
    /// The part of this thread's counts that has been added to the shared ones.
    already_shared: Cell<Counts>,
    next_report: Cell<Duration>,
    next_pondered_lines: Cell<Duration>,
}

impl<'a> Supervisor<'a> {
    pub fn new(
        task: &'a Task,
        tt: &'a TranspositionTable,
        shared: &'a Shared,
        thread: usize,
        listener: &'a dyn Fn(Report),
    ) -> Self {
        Supervisor {
            timer: Timer::start(&task.limits, task.token.clone()),
            task,
            tt,
            shared,
            thread,
            listener,
            depth: Cell::new(Depth::ONE),
            open_pivot: Cell::default(),
            already_shared: Cell::default(),
            next_report: Cell::new(QUIET_START),
            next_pondered_lines: Cell::new(PONDER_INTERVAL),
        }
    }

    /// Adds this thread's new work to the shared counts, and returns the nodes of all threads.
    pub fn share_counts(&self, counts: Counts) -> u64 {
        let before = self.already_shared.replace(counts);
        self.shared
            .tablebase_hits
            .fetch_add(counts.tablebase_hits - before.tablebase_hits, Relaxed);
        self.shared.nodes.fetch_add(counts.nodes - before.nodes, Relaxed) + counts.nodes
            - before.nodes
    }

    pub fn progress(&self, counts: Counts) -> Progress {
        Progress {
            nodes: self.share_counts(counts),
            time: self.timer.elapsed(),
            hashfull: self.tt.permille_full(),
            tablebase_hits: self.shared.tablebase_hits.load(Relaxed),
        }
    }

    pub fn report_current_move(&self, m: Move, number: usize) {
        // A search of a few nodes is spared a look at the clock for every root move.
        if self.already_shared.get().nodes >= GRACE_NODES
            && self.is_due(&self.next_report, Duration::ZERO, REPORT_INTERVAL)
        {
            let depth = self.depth.get().0 as u32;
            (self.listener)(Report::CurrentMove { depth, m: m.into(), number });
        }
    }

    /// Whether the lines of an iteration that is not the last are due. If so, the caller must
    /// report them.
    pub fn are_lines_due(&self) -> bool {
        let next = &self.next_pondered_lines;
        !self.timer.token.is_pondering() || self.is_due(next, Duration::ZERO, PONDER_INTERVAL)
    }

    /// Whether the time `next` has been past for `delay`. If so, it is set to an `interval` from now.
    fn is_due(&self, next: &Cell<Duration>, delay: Duration, interval: Duration) -> bool {
        let now = self.timer.elapsed();
        let is_due = now >= next.get() + delay;
        if is_due {
            next.set(now + interval);
        }
        is_due
    }
}

impl Monitor for Supervisor<'_> {
    fn check(&self, counts: Counts) -> Abortable<u64> {
        let (total, depth) = (self.share_counts(counts), self.depth.get());
        let left = self.task.limits.nodes.map_or(u64::MAX, |limit| limit.saturating_sub(total));
        let must_end =
            left == 0 || self.shared.are_helpers_stopped.load(Relaxed) || self.timer.is_overdue();
        if must_end && (depth > Depth::ONE || counts.nodes >= GRACE_NODES) {
            return Err(Abort::Limit);
        }
        // The current move says more than a node count does, so it gets the first chance.
        if self.is_due(&self.next_report, REPORT_INTERVAL, REPORT_INTERVAL) {
            (self.listener)(Report::Progress(self.progress(counts)));
        }
        match self.open_pivot.get().and_then(|pivot| self.shared.answer(depth, pivot)) {
            Some(_) => Err(Abort::Answered),
            None => Ok(left.clamp(1, POLL_INTERVAL)),
        }
    }
}
