//! Another UCI engine as a solver. One that dies or hangs is started again for the next record.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::declared::Declared;
use super::patience::{GRACE, Patience};
use super::process::Process;
use super::solver::{Listener, Solver};
use super::transcript::Transcript;
use crate::board::Board;
use crate::engine::options::{names_network, unknown_option};
use crate::search::Limits;
use crate::text::quote;
use crate::tt::TranspositionTable;

/// How long an engine may take to start, or to clear its table.
const SETUP: Duration = Duration::from_secs(10);
/// No more of its lines than this are kept of an answer.
const MOST_LINES: usize = 4096;
/// The user is shown this many of the things that it says to its options.
const MOST_REMARKS: usize = 8;

/// An engine's program, and how it is to be set up.
#[derive(Clone)]
pub struct Program {
    pub path: PathBuf,
    /// These two are set if the engine has options for them.
    pub megabytes: usize,
    pub threads: usize,
    /// Names and values. It is an error if the engine lacks one of these, or does not take its value.
    pub options: Vec<(String, OsString)>,
}

pub struct External {
    program: Program,
    session: Option<Session>,
}

impl External {
    /// Fails if `program` is no UCI engine at all. Also returns what the user should know of how it
    /// has taken its options.
    pub fn start(program: Program) -> Result<(External, Vec<String>), String> {
        let (session, notes) = Session::start(&program)?;
        Ok((External { session: Some(session), program }, notes))
    }
}

impl Solver for External {
    fn name(&self) -> String {
        let own = self.session.as_ref().and_then(|session| session.name.clone());
        own.unwrap_or_else(|| self.program.path.display().to_string())
    }

    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String> {
        // An engine that died after its last answer must not cost this record.
        let ready =
            self.session.take().and_then(|mut session| session.forget().is_ok().then_some(session));
        let mut session = match ready {
            Some(session) => session,
            None => Session::start(&self.program)?.0,
        };
        session.solve(board, limits, hear)?;
        self.session = Some(session);
        Ok(())
    }
}

/// The UCI dialogue with one process.
struct Session {
    process: Process,
    /// What the engine said of itself after `uci`.
    name: Option<String>,
    options: Vec<Declared>,
}

impl Session {
    fn start(program: &Program) -> Result<(Session, Vec<String>), String> {
        let process = Process::start(&program.path)
            .map_err(|error| format!("the engine does not start: {error}"))?;
        let mut session = Session { process, name: None, options: Vec::new() };
        let said = session.ask("uci", "uciok")?;
        let name = said.iter().find_map(|line| line.trim().strip_prefix("id name "));
        session.name = name.map(|name| name.trim().to_owned());
        session.options = said.iter().filter_map(|line| Declared::parse(line)).collect();
        let notes = session.configure(program)?;
        session.forget()?;
        Ok((session, notes))
    }

    /// Sets the options, and returns the notes on them.
    fn configure(&mut self, program: &Program) -> Result<Vec<String>, String> {
        let mut notes = Vec::new();
        let usual = [
            ("Hash", program.megabytes, TranspositionTable::DEFAULT_MEGABYTES),
            ("Threads", program.threads, 1),
        ];
        for (name, value, default) in usual {
            match self.set(name, value.to_string()) {
                Ok(false) if value != default => {
                    notes.push(format!("it has no option {name}, so that is not set"))
                }
                Err(cause) => notes.push(format!("{cause}, so that is not set")),
                Ok(_) => {}
            }
        }
        self.set("OwnBook", "false").ok();
        let is_zeroin = self.name.as_ref().is_some_and(|name| name.starts_with("zeroin"));
        if is_zeroin && names_network(&program.options) {
            self.set("Evaluator", "Network")?;
        }
        for (name, value) in &program.options {
            if !self.set(name, value)? {
                return Err(
                    unknown_option(name, self.options.iter().map(Declared::name)).to_string()
                );
            }
        }
        // Only the engine knows whether it could open a file or have the memory.
        let said = self.ask("isready", "readyok")?;
        let remarks = said
            .iter()
            .map(|line| line.trim().trim_start_matches("info string "))
            .filter(|line| !line.is_empty());
        notes.extend(
            remarks.take(MOST_REMARKS).map(|line| format!("to its options it says: {line}")),
        );
        Ok(notes)
    }

    /// Returns the lines before the `reply`.
    fn ask(&mut self, question: &str, reply: &str) -> Result<Vec<String>, String> {
        self.process.send(question)?;
        let (deadline, mut said) = (Instant::now() + SETUP, Vec::new());
        loop {
            let hangs =
                || format!("the engine hangs: no {} after {}", quote(reply), quote(question));
            let line = self.process.hear(deadline)?.ok_or_else(hangs)?;
            if line.trim() == reply {
                return Ok(said);
            }
            if said.len() < MOST_LINES {
                said.push(line);
            }
        }
    }

    /// Sets the option if the engine has it, and says whether it has.
    fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<bool, String> {
        let Some(option) =
            self.options.iter().find(|option| option.name().eq_ignore_ascii_case(name))
        else {
            return Ok(false);
        };
        option.check(&value.as_ref().to_string_lossy())?;
        self.process.send(option.command(value.as_ref())).map(|()| true)
    }

    fn forget(&mut self) -> Result<(), String> {
        self.process.send("ucinewgame")?;
        // Some engines declare this as a switch, and for them a new game has to do.
        self.set("Clear Hash", "").ok();
        self.ask("isready", "readyok").map(drop)
    }

    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String> {
        if !self.set("UCI_Chess960", board.is_chess960().to_string())? && board.is_chess960() {
            return Err("the engine does not play Chess960".to_owned());
        }
        let words = [
            limits.move_time.map(|time| format!(" movetime {}", time.as_millis())),
            limits.depth.map(|depth| format!(" depth {depth}")),
            limits.nodes.map(|nodes| format!(" nodes {nodes}")),
            limits.mate.map(|moves| format!(" mate {moves}")),
        ];
        self.process.send(format!("position fen {}", board.fen()))?;
        self.process.send(format!("go{}", words.into_iter().flatten().collect::<String>()))?;

        let (mut transcript, mut patience) =
            (Transcript::new(board), Patience::new(limits, Instant::now()));
        let mut is_stopped = false;
        while !transcript.has_ended() {
            let line = self.search_line(&patience)?;
            patience.hear(&line, Instant::now());
            let has_heard_enough =
                transcript.read(&line)?.is_some_and(|opinion| hear(opinion).is_break());
            if has_heard_enough && !is_stopped && !transcript.has_ended() {
                self.process.send("stop")?;
                patience.expect_move(Instant::now());
                is_stopped = true;
            }
        }
        Ok(())
    }

    /// The next line of a search. An engine that is silent, and has no term, is asked if it is there.
    fn search_line(&mut self, patience: &Patience) -> Result<String, String> {
        let (deadline, mut asked) = (patience.deadline(), false);
        while Instant::now() < deadline {
            let until =
                if patience.has_a_term() { deadline } else { deadline.min(Instant::now() + GRACE) };
            match self.process.hear(until)? {
                Some(line) if line.trim() == "readyok" => asked = false,
                Some(line) => return Ok(line),
                None if asked || patience.has_a_term() => break,
                None => {
                    self.process.send("isready")?;
                    asked = true;
                }
            }
        }
        Err("the engine hangs or ignores its limit: no 'bestmove'".to_owned())
    }
}
