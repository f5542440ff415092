//! The search thread, and the channel that feeds it. This is how UCI runs the engine.

use std::io;
use std::thread::JoinHandle;
use std::time::Duration;

use crossbeam_channel::Sender;

use crate::board::Move;
use crate::engine::workers::{builder, catch_panic};
use crate::engine::{Engine, Request, Setting};
use crate::score::BoundType;
use crate::search::{Line, Report};

/// Hears what becomes of one search.
pub trait Listener: Send {
    fn report(&mut self, report: Report);
    /// Called exactly once, last: the move to play and the reply expected, as far as there are any.
    fn best_move(&mut self, line: &[Move]);
}

enum Job {
    Search(Box<Request>, Box<dyn Listener>),
    Set(Setting),
    /// Dropping the sender tells whoever waits that every earlier job is done.
    Mark(Sender<()>),
}

/// The handle of the search thread. Jobs run in the order in which they were given, and dropping
/// the handle waits for the last.
pub struct SearchThread {
    jobs: Option<Sender<Job>>,
    thread: Option<JoinHandle<()>>,
}

impl SearchThread {
    /// `notify` hears what the user should know about settings.
    pub fn start(mut notify: impl FnMut(&str) + Send + 'static) -> io::Result<SearchThread> {
        let (jobs, inbox) = crossbeam_channel::unbounded();
        let thread = builder("search")?.spawn(move || {
            let (mut engine, mut announced) = (Engine::new(), String::new());
            for job in inbox {
                match job {
                    Job::Search(request, mut listener) => {
                        let evaluator = engine.describe_evaluator(&request);
                        if evaluator != announced {
                            notify(&evaluator);
                            announced = evaluator;
                        }
                        answer(&mut engine, *request, listener.as_mut());
                        engine.wait_for_helpers().iter().for_each(|message| notify(message));
                    }
                    Job::Set(setting) => {
                        if let Err(message) =
                            catch_panic(|| set(&mut engine, &setting, &mut notify))
                        {
                            notify(&message);
                        }
                    }
                    Job::Mark(done) => drop(done),
                }
            }
        })?;
        Ok(SearchThread { jobs: Some(jobs), thread: Some(thread) })
    }

    pub fn search(&self, request: Request, listener: Box<dyn Listener>) {
        self.send(Job::Search(Box::new(request), listener));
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

impl Drop for SearchThread {
    fn drop(&mut self) {
        self.jobs = None;
        self.thread.take().map(JoinHandle::join);
    }
}

/// Answers one `go` with exactly one best move, whatever happens on the way.
fn answer(engine: &mut Engine, request: Request, listener: &mut dyn Listener) {
    let (token, infinite) = (request.stop_token(), request.is_infinite());
    // This is kept up to date, so that a panic loses nothing.
    let mut line: Vec<Move> = request.first_move().into_iter().collect();
    let mut was_pondering = false;
    let outcome = catch_panic(|| {
        engine.search(request, |report| {
            if let Report::Lines([best, ..], _) = report {
                line.clone_from(&best.moves);
                was_pondering = token.is_pondering();
            }
            listener.report(report);
        })
    });
    match &outcome {
        Ok(result) => line = result.expected_moves().to_vec(),
        Err(message) => listener.report(Report::Warning(message)),
    }
    while (infinite || token.is_pondering()) && !token.is_stopped() {
        std::thread::sleep(Duration::from_millis(1));
    }
    // Clients take the score of a move only from what is said after `ponderhit`, and match runners
    // only from a line that is no bound.
    if let Ok(result) = &outcome {
        let lines = result.lines().iter().cloned();
        let has_bound = result.lines().iter().any(|line| line.bound_type != BoundType::Exact);
        if was_pondering && !token.is_pondering() || has_bound && !infinite {
            let plain: Vec<_> =
                lines.map(|line| Line { bound_type: BoundType::Exact, ..line }).collect();
            listener.report(Report::Lines(&plain, result.progress()));
        }
    }
    listener.best_move(&line);
}

fn set(engine: &mut Engine, setting: &Setting, notify: &mut dyn FnMut(&str)) {
    match (engine.apply(setting, notify), setting) {
        (Ok(()), _) => {}
        (Err(error), Setting::Hash { .. }) => notify(&format!("{error}; the old table stays")),
        (Err(error), Setting::EvalFile(_)) => notify(&format!("{error}; the old network stays")),
        (Err(error), Setting::TablesFile(_)) => notify(&format!("{error}; the old tables stay")),
        (Err(error), Setting::BookFile(_)) => notify(&format!("{error}; the book stays as it was")),
        (Err(error), _) => notify(&error.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Game;
    use crate::search::Limits;

    /// Panics inside the search, on the search thread, at the first pass of `depth`.
    struct Faulty {
        depth: u32,
        said: Sender<String>,
    }

    impl Listener for Faulty {
        fn report(&mut self, report: Report) {
            match report {
                Report::Pass(pass) if pass.depth() == self.depth => panic!("a planted fault"),
                Report::Warning(text) => self.said.send(text.to_owned()).unwrap(),
                _ => {}
            }
        }

        fn best_move(&mut self, line: &[Move]) {
            self.said.send(line[0].uci(false).to_string()).unwrap();
        }
    }

    #[test]
    fn a_panic_while_an_option_is_set_leaves_the_engine_answering() {
        let (said, heard) = crossbeam_channel::unbounded();
        let notices = said.clone();
        let notify = move |text: &str| {
            assert!(!text.contains("Syzygy"), "a planted fault");
            notices.send(text.to_owned()).unwrap();
        };
        let thread = SearchThread::start(notify).unwrap();
        thread.set(Setting::SyzygyFolders(vec!["src".into()]));
        let request = Request::new(Game::default(), Limits::default().depth(2));
        thread.search(request, Box::new(Faulty { depth: 3, said }));
        assert!(heard.recv().unwrap().contains("a planted fault"));
        assert!(heard.recv().unwrap().starts_with("evaluator: "));
        assert!(Game::default().board().parse_uci(&heard.recv().unwrap()).is_some());
    }

    #[test]
    fn a_panic_is_reported_and_a_legal_move_is_still_played() {
        let thread = SearchThread::start(|_| {}).unwrap();
        for (threads, depth) in [(1, 1), (1, 5), (3, 4)] {
            thread.set(Setting::Threads(threads));
            let (said, heard) = crossbeam_channel::unbounded();
            let request = Request::new(Game::default(), Limits::default());
            thread.search(request, Box::new(Faulty { depth, said }));
            let heard: Vec<String> = heard.iter().collect();
            assert!(heard.len() == 2 && heard[0].contains("a planted fault"), "{heard:?}");
            assert!(Game::default().board().parse_uci(&heard[1]).is_some());
        }
    }
}
