//! What the search thread owns, and what it does with each job.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::book::Book;
use super::helpers::Helpers;
use super::skill::{Skill, Strength};
use super::{Listener, Request, Setting, guard};
use crate::board::Move;
use crate::console;
use crate::search::{self, Algorithm, Event, Memory, Tablebase, Task, Team};
use crate::table::Table;

/// More threads than this to a core only take turns, and the one that watches the clock would
/// wait too long for its own.
const THREADS_PER_CORE: usize = 4;

pub struct Worker {
    notify: Box<dyn Fn(&str) + Send>,
    table: Arc<Table>,
    memory: Memory,
    helpers: Helpers,
    lines: usize,
    algorithm: Algorithm,
    strength: Strength,
    own_book: bool,
    book: Option<Book>,
    tablebase: Option<Arc<Tablebase>>,
    rng: fastrand::Rng,
}

impl Worker {
    pub fn new(notify: Box<dyn Fn(&str) + Send>) -> Worker {
        let mut worker = Worker {
            notify,
            table: Arc::default(),
            memory: Memory::default(),
            helpers: Helpers::default(),
            lines: 1,
            algorithm: Algorithm::default(),
            strength: Strength::default(),
            own_book: false,
            book: None,
            tablebase: None,
            rng: fastrand::Rng::new(),
        };
        worker.set(Setting::Hash { megabytes: Table::DEFAULT_MEGABYTES });
        worker
    }

    pub fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Hash { megabytes } => {
                if let Err(error) = self.table_mut().resize(megabytes.saturating_mul(1 << 20)) {
                    (self.notify)(&format!("{error}; the old table stays"));
                }
            }
            Setting::Threads(count) => self.set_threads(count),
            Setting::Lines(count) => self.lines = count,
            Setting::Algorithm(algorithm) => self.algorithm = algorithm,
            Setting::SkillLevel(level) => self.strength.level = level,
            Setting::LimitStrength(on) => self.strength.by_elo = on,
            Setting::Elo(elo) => self.strength.elo = elo,
            Setting::OwnBook(on) => self.own_book = on,
            Setting::BookFile(path) => self.book = path.and_then(|path| self.open_book(&path)),
            Setting::SyzygyFolders(folders) => self.tablebase = self.open_tablebase(&folders),
            Setting::Forget => {
                self.table_mut().clear();
                self.memory.clear();
                self.helpers.forget();
            }
        }
    }

    fn table_mut(&mut self) -> &mut Table {
        Arc::get_mut(&mut self.table).expect("every search waits for its helpers to let go")
    }

    fn set_threads(&mut self, wanted: usize) {
        let count = wanted.min(THREADS_PER_CORE * console::cores());
        if count < wanted {
            (self.notify)(&format!(
                "using {count} threads, {THREADS_PER_CORE} for each core of this machine"
            ));
        }
        if let Err(error) = self.helpers.resize(count.saturating_sub(1)) {
            (self.notify)(&format!("could not start all {count} threads: {error}"));
        }
    }

    fn open_book(&self, path: &Path) -> Option<Book> {
        Book::open(path)
            .inspect_err(|error| {
                (self.notify)(&format!("cannot use the book {}: {error}", path.display()))
            })
            .ok()
    }

    fn open_tablebase(&self, folders: &[PathBuf]) -> Option<Arc<Tablebase>> {
        let (mut tablebase, mut total) = (Tablebase::default(), 0);
        for folder in folders {
            match tablebase
                .add_folder(folder, |refusal| (self.notify)(&format!("left out {refusal}")))
            {
                Ok(added) => {
                    (self.notify)(&format!("found {added} Syzygy files in {}", folder.display()));
                    total += added;
                }
                Err(error) => (self.notify)(&format!(
                    "cannot read the Syzygy folder {}: {error}",
                    folder.display()
                )),
            }
        }
        (total > 0).then(|| Arc::new(tablebase))
    }

    /// Answers one `go` with exactly one best move, whatever happens on the way.
    pub fn search(&mut self, Request { mut task, infinite, mut listener }: Request) {
        let (token, team) = (task.token.clone(), Arc::new(Team::default()));
        let mut line: Vec<Move> = task.moves.first().copied().into_iter().collect();
        let mut helping = None;
        let outcome = guard(|| {
            if let Some(m) = self.book_move(&task, infinite) {
                line = vec![m];
                return;
            }
            let skill = self.prepare(&mut task, infinite);
            let task = Arc::new(task);
            helping = Some(self.helpers.start(&task, &self.table, &team));
            self.think(&task, &team, skill, listener.as_mut(), &mut line);
        });
        team.dismiss();
        if let Err(message) = outcome {
            listener.event(Event::Warning(&message));
        }
        while (infinite || token.is_pondering()) && !token.is_stopped() {
            std::thread::sleep(Duration::from_millis(1));
        }
        listener.best_move(&line);
        helping.into_iter().flatten().for_each(|message| (self.notify)(&message));
    }

    /// The book is for play: analysis wants a search.
    fn book_move(&mut self, task: &Task, infinite: bool) -> Option<Move> {
        let book = self
            .book
            .as_mut()
            .filter(|_| self.own_book && !infinite && task.limits.mate.is_none())?;
        let chosen = book.choose(task.game.board(), &task.moves, &mut self.rng);
        chosen.inspect_err(|error| (self.notify)(&format!("cannot read the book: {error}"))).ok()?
    }

    /// Applies the settings to `task`, and returns the handicap if there is one.
    fn prepare(&mut self, task: &mut Task, infinite: bool) -> Option<Skill> {
        (task.lines, task.algorithm) = (self.lines, self.algorithm);
        let skill = self.strength.skill().filter(|_| !infinite && task.limits.mate.is_none());
        match (skill, &self.tablebase) {
            (Some(skill), _) => skill.restrain(task),
            (None, Some(tablebase)) => task.consult(tablebase.clone()),
            (None, None) => {}
        }
        self.table.begin_search();
        skill
    }

    /// Keeps `best` up to date with the line to play, so that a panic loses nothing.
    fn think(
        &mut self,
        task: &Task,
        team: &Team,
        skill: Option<Skill>,
        listener: &mut dyn Listener,
        best: &mut Vec<Move>,
    ) {
        let shown = |count: usize| count.min(self.lines);
        let mut observer = |event: Event| match event {
            Event::Lines(lines, progress) => {
                best.clone_from(&lines[0].moves);
                listener.event(Event::Lines(&lines[..shown(lines.len())], progress));
            }
            _ => listener.event(event),
        };
        let mut conclusion =
            search::search(task, &self.table, team, 0, &mut self.memory, &mut observer);
        if let Some(chosen @ 1..) =
            skill.map(|skill| skill.choose(&conclusion.lines, &mut self.rng))
        {
            conclusion.lines[..=chosen].rotate_right(1);
            observer(Event::Lines(&conclusion.lines, conclusion.progress));
        }
    }
}
