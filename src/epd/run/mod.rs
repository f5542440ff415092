//! A run of suites: records are read on one thread, solved on others, and yielded in file order.

mod attempt;
mod declared;
mod external;
mod patience;
mod process;
mod selection;
mod solver;
mod transcript;

pub use attempt::{Attempt, Conditions, Setup, Status};
pub use external::{External, Program};
pub use selection::Selection;
pub use solver::{Listener, Solver};

use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};

use crate::engine::workers;
use crate::epd::format::reader::{self, Reader};
use crate::epd::format::{Fault, Record};
use crate::epd::saved::Replay;
use crate::{console, text};

/// How many records may be ahead of the one being waited for, for each job.
const WINDOW: usize = 32;

/// The engines of one job, which take each of its records in turn.
pub type Solvers = Vec<(Replay, Conditions)>;

/// What became of one record.
pub struct Outcome {
    pub line: u64,
    pub read: Result<Record, Fault>,
    /// One for each engine.
    pub attempts: Vec<Attempt>,
}

impl Outcome {
    fn new(line: u64, read: Result<Record, Fault>, solvers: &mut Solvers) -> Outcome {
        let attempt = |(solver, conditions): &mut (Replay, Conditions)| match &read {
            Ok(record) => Attempt::new(solver, record, *conditions),
            Err(fault) => Attempt::error(fault.cause.clone()),
        };
        Outcome { line, attempts: solvers.iter_mut().map(attempt).collect(), read }
    }

    /// Whether the record was sound, even if an engine then failed on it.
    pub fn is_usable(&self) -> bool {
        self.read
            .as_ref()
            .is_ok_and(|record| record.board.has_legal_move() || record.answer.is_empty())
    }
}

pub enum Step {
    Outcome(Box<Outcome>),
    Note {
        line: u64,
        text: String,
    },
    /// The current file has ended, early if there is an error.
    EndOfFile(Option<std::io::Error>),
}

/// A record with its line, and where its outcome is awaited.
type Order = (u64, Result<Record, Fault>, Sender<Step>);

/// The steps of a run, which end early on Ctrl-C. Dropping it ends its engines.
pub struct Run {
    in_order: Receiver<Receiver<Step>>,
    workers: Vec<JoinHandle<()>>,
    has_ended: bool,
}

/// Fails if the system has no threads to give.
pub fn start(
    files: Vec<PathBuf>,
    selection: Selection,
    jobs: Vec<Solvers>,
) -> std::io::Result<Run> {
    let (promises, in_order) = bounded::<Receiver<Step>>(WINDOW * jobs.len());
    let (orders, waiting) = bounded::<Order>(jobs.len());
    let mut run = Run { in_order, workers: Vec::new(), has_ended: false };
    for mut solvers in jobs {
        let waiting = waiting.clone();
        run.workers.push(workers::builder("job")?.spawn(move || {
            while let Some((line, read, reply)) = receive(&waiting) {
                reply.send(Step::Outcome(Box::new(Outcome::new(line, read, &mut solvers)))).ok();
            }
        })?);
    }
    workers::builder("reader")?.spawn(move || {
        files.iter().try_for_each(|file| read(file, &selection, &promises, &orders))
    })?;
    Ok(run)
}

impl Iterator for Run {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let step = receive(&self.in_order).and_then(|promise| receive(&promise));
        self.has_ended = step.is_none();
        step
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if !self.has_ended {
            console::interrupt();
        }
        // A moment for the workers to end their engines. A search of our own is not awaited.
        let deadline = Instant::now() + Duration::from_millis(500);
        while Instant::now() < deadline && !self.workers.iter().all(JoinHandle::is_finished) {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

fn receive<T>(channel: &Receiver<T>) -> Option<T> {
    loop {
        match channel.recv_timeout(Duration::from_millis(50)) {
            _ if console::is_interrupted() => return None,
            Err(RecvTimeoutError::Timeout) => {}
            received => return received.ok(),
        }
    }
}

/// Returns nothing once the run has been given up.
fn read(
    file: &Path,
    selection: &Selection,
    promises: &Sender<Receiver<Step>>,
    orders: &Sender<Order>,
) -> Option<()> {
    let promise = || {
        let (reply, promise) = bounded(1);
        promises.send(promise).ok().map(|()| reply)
    };
    let end = |error| promise()?.send(Step::EndOfFile(error)).ok();
    let items = match text::open(file) {
        Ok(text) => Reader::new(text),
        Err(error) => return end(Some(error)),
    };
    let (mut number, mut has_perft) = (0, false);
    for read in items {
        let (line, item) = match read {
            Ok(read) => read,
            Err(error) => return end(Some(error)),
        };
        let mut notes = reader::notes(&item);
        let read = item.into_read();
        number += u64::from(read.is_some());
        if read.as_ref().is_some_and(|read| !selection.contains(number, read.as_ref())) {
            continue;
        }
        let is_perft = matches!(&read, Some(Ok(record)) if record.answer.is_empty() && !record.counts.is_empty());
        if is_perft && !std::mem::replace(&mut has_perft, true) {
            notes.push(
                "these are perft counts, which `zeroin perft --suite FILE` checks".to_owned(),
            );
        }
        for text in notes {
            promise()?.send(Step::Note { line, text }).ok()?;
        }
        if let Some(read) = read {
            orders.send((line, read, promise()?)).ok()?;
        }
        if selection.ends_with(number) {
            break;
        }
    }
    end(None)
}
