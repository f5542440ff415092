//! The search thread, and the channel that feeds it.

pub mod book;
mod helpers;
mod options;
mod skill;
mod worker;

pub use options::{MAX_LINES, MAX_THREADS, Setting};
pub use skill::{MAX_ELO, MAX_LEVEL, MIN_ELO};

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::JoinHandle;

use crossbeam_channel::Sender;

use crate::board::Move;
use crate::search::{Event, Task};
use worker::Worker;

/// Room for the deepest line on any platform. Only what is used is ever resident.
const STACK_BYTES: usize = 8 << 20;

/// Hears what becomes of one search.
pub trait Listener: Send {
    fn event(&mut self, event: Event);
    /// Called exactly once, last: the move to play and the reply expected, as far as there are any.
    fn best_move(&mut self, line: &[Move]);
}

/// One `go`.
pub struct Request {
    pub task: Task,
    /// Give no move until the token is stopped, even if the search ends by itself.
    pub infinite: bool,
    pub listener: Box<dyn Listener>,
}

enum Job {
    Search(Box<Request>),
    Set(Setting),
    /// Dropping the sender tells whoever waits that every earlier job is done.
    Mark(Sender<()>),
}

/// The handle of the search thread. Jobs run in the order in which they were given, and dropping
/// the handle waits for the last.
pub struct Engine {
    jobs: Option<Sender<Job>>,
    thread: Option<JoinHandle<()>>,
}

impl Engine {
    /// `notify` hears what the user should know about settings.
    pub fn start(notify: impl Fn(&str) + Send + 'static) -> io::Result<Engine> {
        let (jobs, inbox) = crossbeam_channel::unbounded();
        let thread = spawn("search".to_owned(), move || {
            let mut worker = Worker::new(Box::new(notify));
            for job in inbox {
                match job {
                    Job::Search(request) => worker.search(*request),
                    Job::Set(setting) => worker.set(setting),
                    Job::Mark(done) => drop(done),
                }
            }
        })?;
        Ok(Engine { jobs: Some(jobs), thread: Some(thread) })
    }

    pub fn search(&self, request: Request) {
        self.send(Job::Search(Box::new(request)));
    }

    pub fn set(&self, setting: Setting) {
        self.send(Job::Set(setting));
    }

    /// Waits until every job given so far is done.
    pub fn wait(&self) {
        let (done, all_done) = crossbeam_channel::bounded::<()>(0);
        self.send(Job::Mark(done));
        all_done.recv().ok();
    }

    fn send(&self, job: Job) {
        if self.jobs.as_ref().is_none_or(|jobs| jobs.send(job).is_err()) {
            log::error!("the search thread is gone");
        }
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.jobs = None;
        self.thread.take().map(JoinHandle::join);
    }
}

fn spawn(name: String, work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    std::thread::Builder::new().name(name).stack_size(STACK_BYTES).spawn(work)
}

/// Runs `work`, and turns a panic into a message for the user.
fn guard<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        format!("internal error, please report it: {}", cause.unwrap_or("a search thread panicked"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Game;
    use crate::depth::Depth;
    use crate::search::Limits;

    /// Panics inside the search, on the search thread, at the first pass of `depth`.
    struct Faulty {
        depth: Depth,
        said: Sender<String>,
    }

    impl Listener for Faulty {
        fn event(&mut self, event: Event) {
            match event {
                Event::Pass(pass) if pass.depth == self.depth => panic!("a planted fault"),
                Event::Warning(text) => self.said.send(text.to_owned()).unwrap(),
                _ => {}
            }
        }

        fn best_move(&mut self, line: &[Move]) {
            self.said.send(line[0].uci(false).to_string()).unwrap();
        }
    }

    #[test]
    fn a_panic_is_reported_and_a_legal_move_is_still_played() {
        let engine = Engine::start(|_| {}).unwrap();
        for (threads, depth) in [(1, 1), (1, 5), (3, 4)] {
            engine.set(Setting::Threads(threads));
            let (said, heard) = crossbeam_channel::unbounded();
            let task = Task::new(Game::default(), Limits::default());
            engine.search(Request {
                task,
                infinite: false,
                listener: Box::new(Faulty { depth: Depth(depth), said }),
            });
            let heard: Vec<String> = heard.iter().collect();
            assert!(heard.len() == 2 && heard[0].contains("a planted fault"), "{heard:?}");
            assert!(Game::default().board().parse_uci(&heard[1]).is_some());
        }
    }
}
