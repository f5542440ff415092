//! The one engine under every command: its options, threads, book and tablebases.

pub mod book;
mod evaluator;
mod helpers;
pub mod options;
mod request;
mod settings;
mod skill;
#[cfg(feature = "spsa")]
mod spsa;
pub mod workers;

pub use options::{OptionError, Setting};
pub use request::{Request, SearchResult};

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use crate::board::{Board, Move};
use crate::eval::Pst;
use crate::eval::network::Network;
use crate::search::{self, Algorithm, Report, Shared, Task, ThreadData};
use crate::tablebase::{Ranking, Tablebase};
use crate::tt::TranspositionTable;
use book::Book;
use helpers::Helpers;
use skill::{Skill, Strength, pause};

/// What the engine calls itself.
pub const NAME: &str = concat!("zeroin ", env!("CARGO_PKG_VERSION"));

/// A chess engine, with its options and all that it remembers from earlier searches.
///
/// It searches on the caller's thread, and starts more threads if the option `Threads` asks for
/// them.
///
/// ```
/// use zeroin::shakmaty::Chess;
/// use zeroin::{Engine, Limits, Report, Request};
///
/// let mut engine = Engine::new();
/// engine.set_option("MultiPV", "2")?;
///
/// let request = Request::new(Chess::default(), Limits::default().depth(6));
/// let result = engine.search(request, |report| {
///     if let Report::Lines([best, ..], progress) = report {
///         println!("depth {}: {:?} after {} nodes", best.depth(), best.value(), progress.nodes);
///     }
/// });
/// assert!(result.best_move().is_some());
/// assert_eq!(result.lines().len(), 2);
/// # Ok::<(), zeroin::OptionError>(())
/// ```
pub struct Engine {
    tt: Arc<TranspositionTable>,
    data: ThreadData,
    helpers: Helpers,
    lines: usize,
    algorithm: Algorithm,
    /// The tables of `TablesFile`, or the built-in ones.
    pst: Arc<Pst>,
    uses_network: bool,
    /// The network of `EvalFile`, or the built-in one once it has been asked for.
    network: Option<Arc<Network>>,
    eval_file: Option<PathBuf>,
    move_overhead: Duration,
    strength: Strength,
    analyse_mode: bool,
    own_book: bool,
    book: Option<Book>,
    tablebase: Option<Arc<Tablebase>>,
    probe_limit: usize,
    rng: fastrand::Rng,
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::new()
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

impl Engine {
    /// An engine with every option at its default.
    pub fn new() -> Engine {
        Engine::with_settings(&[], &mut |_| {}).unwrap_or_else(|error| {
            log::error!("{error}; searching without one");
            Engine::without_tt()
        })
    }

    fn without_tt() -> Engine {
        Engine {
            tt: Arc::default(),
            data: ThreadData::default(),
            helpers: Helpers::default(),
            lines: 1,
            algorithm: Algorithm::default(),
            pst: Pst::built_in().clone(),
            uses_network: false,
            network: None,
            eval_file: None,
            move_overhead: Duration::from_millis(options::DEFAULT_OVERHEAD_MS as u64),
            strength: Strength::default(),
            analyse_mode: false,
            own_book: false,
            book: None,
            tablebase: None,
            probe_limit: Tablebase::MOST_PIECES,
            rng: fastrand::Rng::new(),
        }
    }

    /// Forgets all that earlier searches have found, so that the next is as on a fresh start.
    pub fn new_game(&mut self) {
        self.tt_mut().clear();
        self.data.heuristics.clear();
        self.helpers.new_game();
    }

    /// The network, if the options ask for one.
    pub(crate) fn network(&self) -> Option<&Arc<Network>> {
        self.network.as_ref().filter(|_| self.uses_network)
    }

    /// Waits until the helper threads are idle, and returns the message of each that has panicked.
    pub(crate) fn wait_for_helpers(&mut self) -> Vec<String> {
        self.helpers.finish()
    }

    fn tt_mut(&mut self) -> &mut TranspositionTable {
        self.helpers.finish();
        Arc::get_mut(&mut self.tt).expect("helpers that have finished hold no table")
    }

    /// Searches until a limit of `request` is reached or it is stopped. `listener` hears the
    /// reports of the search, on this thread.
    pub fn search(&mut self, request: Request, mut listener: impl FnMut(Report)) -> SearchResult {
        self.search_with(request, &mut listener)
    }

    /// [`Engine::search`], compiled once for all listeners.
    fn search_with(&mut self, request: Request, listener: &mut dyn FnMut(Report)) -> SearchResult {
        let is_play = self.is_play(&request);
        let mut task = request.task;
        if request.is_remote {
            task.limits = task.limits.leaving(self.move_overhead);
        }
        if !task.token.is_pondering() {
            task.token.start_clock();
        }
        if task.moves.is_empty() {
            return SearchResult::default();
        }
        if is_play && let Some(m) = self.book_move(&task, listener) {
            return SearchResult::from_book(m);
        }
        let skill = self
            .strength
            .skill()
            .filter(|_| is_play)
            .map(|skill| skill.in_position(task.game.board()));
        let shared = Arc::new(Shared::default());
        self.configure(&mut task, skill, &shared);

        let (task, shown) = (Arc::new(task), self.lines);
        let mut listener = |report: Report| match report {
            Report::Lines(lines, progress) => {
                listener(Report::Lines(&lines[..shown.min(lines.len())], progress));
            }
            _ => listener(report),
        };
        self.helpers.finish();
        self.tt.begin_search();
        self.helpers.start(&task, &self.tt, &shared);
        let (mut lines, progress) =
            search::search(&task, &self.tt, &shared, 0, &mut self.data, &mut listener);

        if let Some(chosen @ 1..) =
            skill.map(|skill| skill.choose(task.game.board(), &lines, &mut self.rng))
        {
            lines[..=chosen].rotate_right(1);
            listener(Report::Lines(&lines, progress));
        }
        for complaint in self.tablebase.iter().flat_map(|tablebase| tablebase.take_complaints()) {
            listener(Report::Warning(&complaint));
        }
        if skill.is_some() && task.moves.len() > 1 {
            pause::wait(&task.token, pause::length(&task.limits, &mut self.rng));
        }
        lines.truncate(shown);
        SearchResult::from_search(lines, progress)
    }

    /// A plain search with the tables, which shows each position that it evaluates.
    pub(crate) fn search_showing(
        &mut self,
        request: Request,
        show: &mut dyn FnMut(&Board),
    ) -> SearchResult {
        let task = Task { pst: self.pst.clone(), ..request.task };
        self.tt.begin_search();
        let (lines, progress) = search::search_showing(&task, &self.tt, &mut self.data, show);
        SearchResult::from_search(lines, progress)
    }

    /// The book and the skill levels are for play. Analysis wants the full search.
    fn is_play(&self, request: &Request) -> bool {
        !self.analyse_mode && !request.infinite && request.task.limits.mate.is_none()
    }

    fn book_move(&mut self, task: &Task, listener: &mut dyn FnMut(Report)) -> Option<Move> {
        let book = self.book.as_mut().filter(|_| self.own_book)?;
        // Whether a draw is welcome is for the search to say.
        let moves: Vec<Move> =
            task.moves.iter().copied().filter(|&m| !task.game.repeats_after(m)).collect();
        book.choose(task.game.board(), &moves, &mut self.rng)
            .inspect_err(|error| {
                listener(Report::Warning(&format!("cannot read the book: {error}")))
            })
            .ok()?
    }

    /// Applies the options to `task`.
    fn configure(&self, task: &mut Task, skill: Option<Skill>, shared: &Shared) {
        (task.lines, task.algorithm) = (self.lines, self.algorithm);
        // The skill levels keep to the tables, with which their ratings were measured.
        task.pst = self.pst.clone();
        task.network = self.network().filter(|_| skill.is_none()).cloned();
        if let Some(clock) = &mut task.limits.clock {
            clock.overhead = self.move_overhead;
        }
        if let Some(skill) = skill {
            skill.restrain(task);
        } else if let Some(tablebase) = &self.tablebase
            && task.limits.mate.is_none()
        {
            task.rankings = tablebase.rank_moves(&task.game, &task.moves).unwrap_or_default();
            let known = task.rankings.iter().filter(|&&ranking| ranking != Ranking::Unknown);
            shared.tablebase_hits.fetch_add(known.count() as u64, Ordering::Relaxed);
            // Once the root's result is safe, the search is left to look for the mate.
            let is_settled = task.rankings.iter().max().is_some_and(|best| best.is_safe());
            task.tablebase = (!is_settled).then(|| tablebase.clone());
        }
    }
}
