//! A run of suites: records are read on one thread, solved on others, and yielded in file order.

use std::path::PathBuf;
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded};

use super::reader::{self, Item, Reader};
use super::record::{Fault, Record};
use super::solver::{Opinion, Solver};
use crate::search::Limits;
use crate::{console, text};

/// How many records may be ahead of the one being waited for, for each solver.
const WINDOW: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Solved,
    Failed,
    Unscored,
    Error,
}

/// A record and the engine's answer.
pub struct Attempt {
    pub record: Record,
    /// None if the game is over in the position.
    pub opinion: Option<Opinion>,
    /// The first opinion from which on the answer was right.
    pub right_since: Option<Opinion>,
}

impl Attempt {
    pub fn status(&self) -> Status {
        match self.right_since {
            _ if self.record.answer.is_empty() => Status::Unscored,
            Some(_) => Status::Solved,
            None => Status::Failed,
        }
    }

    pub fn points(&self) -> u32 {
        self.opinion.map_or(0, |opinion| self.record.answer.points_for(opinion.m))
    }
}

pub enum Step {
    Row {
        line: u64,
        outcome: Result<Box<Attempt>, Fault>,
    },
    Note {
        line: u64,
        text: String,
    },
    /// The current file has ended, early if there is an error.
    EndOfFile(Option<std::io::Error>),
}

type Job = (u64, Box<Record>, Sender<Step>);

/// The steps of the run, which end early on Ctrl-C.
pub fn start(
    files: Vec<PathBuf>,
    solvers: Vec<Box<dyn Solver>>,
    limits: Limits,
) -> impl Iterator<Item = Step> {
    let (promises, in_order) = bounded::<Receiver<Step>>(WINDOW * solvers.len());
    let (jobs, waiting) = bounded::<Job>(solvers.len());
    let work = |mut solver: Box<dyn Solver>| {
        let waiting = waiting.clone();
        std::thread::spawn(move || {
            while let Some((line, record, reply)) = receive(&waiting) {
                reply
                    .send(Step::Row { line, outcome: attempt(solver.as_mut(), *record, limits) })
                    .ok();
            }
        })
    };
    let mut workers: Vec<_> = solvers.into_iter().map(work).collect();
    std::thread::spawn(move || files.iter().try_for_each(|file| read(file, &promises, &jobs)));
    std::iter::from_fn(move || {
        let step = receive(&in_order).and_then(|promise| receive(&promise));
        if step.is_none() {
            // A moment for the workers to end their engines. A search in progress is not awaited.
            for _ in 0..50 {
                workers.retain(|worker| !worker.is_finished());
                std::thread::sleep(Duration::from_millis(if workers.is_empty() { 0 } else { 4 }));
            }
        }
        step
    })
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
    file: &std::path::Path,
    promises: &Sender<Receiver<Step>>,
    jobs: &Sender<Job>,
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
    for read in items {
        let (line, item) = match read {
            Ok(read) => read,
            Err(error) => return end(Some(error)),
        };
        for text in reader::notes(&item) {
            promise()?.send(Step::Note { line, text }).ok()?;
        }
        match item {
            Item::Record(record) => jobs.send((line, record, promise()?)).ok()?,
            Item::Fault(fault) => promise()?.send(Step::Row { line, outcome: Err(fault) }).ok()?,
            Item::Title(_) => {}
        }
    }
    end(None)
}

fn attempt(solver: &mut dyn Solver, record: Record, limits: Limits) -> Result<Box<Attempt>, Fault> {
    let (mut opinion, mut right_since) = (None, None);
    let mut hear = |heard: Opinion| {
        opinion = Some(heard);
        right_since =
            right_since.or(opinion).filter(|_| record.answer.accepts(heard.m, heard.mate()));
    };
    let solved = if record.board.has_legal_move() {
        solver.solve(&record.board, limits, &mut hear)
    } else if record.answer.is_empty() {
        Ok(())
    } else {
        Err("the game is over in this position".to_owned())
    };
    match solved {
        Ok(()) => Ok(Box::new(Attempt { record, opinion, right_since })),
        Err(cause) => Err(Fault {
            cause,
            fen: Some(record.board.fen()),
            is_engines: record.board.has_legal_move(),
            id: record.id,
        }),
    }
}
