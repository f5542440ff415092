//! Another UCI engine as a solver. One that dies or hangs is started again for the next record.

use std::io::{BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};

use super::solver::{Listener, Solver};
use super::transcript::Transcript;
use crate::board::Board;
use crate::console;
use crate::engine::options::unknown_option;
use crate::search::Limits;
use crate::text::Lines;

/// How long an engine may take to start, or to clear its table.
const SETUP: Duration = Duration::from_secs(10);
/// How far past its move time an engine may go, or leave an `isready` unanswered in a search.
const GRACE: Duration = Duration::from_secs(4);
/// How long a search without a time limit may go without a word.
const SILENCE: Duration = Duration::from_secs(60);

/// An engine's program, and how it is to be set up.
#[derive(Clone)]
pub struct Program {
    pub path: PathBuf,
    /// These two are set if the engine has options for them.
    pub megabytes: usize,
    pub threads: usize,
    /// Names and values. It is an error if the engine lacks one of these.
    pub options: Vec<(String, String)>,
}

pub struct External {
    program: Program,
    process: Option<Process>,
}

impl External {
    /// Fails if `program` is no UCI engine at all.
    pub fn start(program: Program) -> Result<External, String> {
        Ok(External { process: Some(Process::start(&program)?), program })
    }
}

impl Solver for External {
    fn name(&self) -> String {
        let own = self.process.as_ref().and_then(|process| process.name.clone());
        own.unwrap_or_else(|| self.program.path.display().to_string())
    }

    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String> {
        // An engine that died after its last answer must not cost this record.
        let ready =
            self.process.take().and_then(|mut process| process.forget().is_ok().then_some(process));
        let mut process = match ready {
            Some(process) => process,
            None => Process::start(&self.program)?,
        };
        process.solve(board, limits, hear)?;
        self.process = Some(process);
        Ok(())
    }
}

struct Process {
    child: Child,
    lines: Receiver<String>,
    /// What the engine said of itself after `uci`.
    name: Option<String>,
    options: Vec<String>,
}

impl Process {
    fn start(program: &Program) -> Result<Process, String> {
        let spawned = Command::new(&program.path)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut child = spawned.map_err(|error| format!("the engine does not start: {error}"))?;
        let output = child.stdout.take().expect("stdout is piped");
        let (sender, lines) = crossbeam_channel::bounded(256);
        std::thread::spawn(move || {
            Lines::new(BufReader::new(output), 1 << 16)
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line.text()))
        });
        let mut process = Process { child, lines, name: None, options: Vec::new() };
        process.ask("uci", "uciok")?;
        process.set("Hash", &program.megabytes.to_string())?;
        process.set("Threads", &program.threads.to_string())?;
        process.set("OwnBook", "false")?;
        for (name, value) in &program.options {
            if !process.set(name, value)? {
                return Err(
                    unknown_option(name, process.options.iter().map(String::as_str)).to_string()
                );
            }
        }
        process.forget()?;
        Ok(process)
    }

    fn send(&mut self, line: &str) -> Result<(), String> {
        let input = self.child.stdin.as_mut().expect("stdin is piped");
        input
            .write_all(format!("{line}\n").as_bytes())
            .map_err(|_| "the engine has died".to_owned())
    }

    /// The next line, or nothing at the `deadline`.
    fn hear(&self, deadline: Instant) -> Result<Option<String>, String> {
        while Instant::now() < deadline && !console::is_interrupted() {
            match self.lines.recv_timeout(Duration::from_millis(20)) {
                Ok(line) => return Ok(Some(line)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err("the engine has died".to_owned()),
            }
        }
        Ok(None)
    }

    fn ask(&mut self, question: &str, reply: &str) -> Result<(), String> {
        self.send(question)?;
        let deadline = Instant::now() + SETUP;
        loop {
            let line = self
                .hear(deadline)?
                .ok_or_else(|| format!("the engine hangs: no '{reply}' after '{question}'"))?;
            if line.trim() == reply {
                return Ok(());
            }
            if let Some(name) = line.trim().strip_prefix("id name ") {
                self.name = Some(name.trim().to_owned());
            }
            let option =
                line.strip_prefix("option name ").and_then(|rest| rest.split_once(" type "));
            self.options.extend(
                option.filter(|_| question == "uci").map(|(name, _)| name.trim().to_owned()),
            );
        }
    }

    /// Sets the option if the engine has it, and says whether it has.
    fn set(&mut self, name: &str, value: &str) -> Result<bool, String> {
        let Some(name) = self.options.iter().find(|option| option.eq_ignore_ascii_case(name))
        else {
            return Ok(false);
        };
        let value = if value.is_empty() { String::new() } else { format!(" value {value}") };
        self.send(&format!("setoption name {name}{value}")).map(|()| true)
    }

    fn forget(&mut self) -> Result<(), String> {
        self.send("ucinewgame")?;
        self.set("Clear Hash", "")?;
        self.ask("isready", "readyok")
    }

    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String> {
        if !self.set("UCI_Chess960", &board.is_chess960().to_string())? && board.is_chess960() {
            return Err("the engine does not play Chess960".to_owned());
        }
        let words = [
            limits.move_time.map(|time| format!(" movetime {}", time.as_millis())),
            limits.depth.map(|depth| format!(" depth {depth}")),
            limits.nodes.map(|nodes| format!(" nodes {nodes}")),
        ];
        self.send(&format!("position fen {}", board.fen()))?;
        self.send(&format!("go{}", words.into_iter().flatten().collect::<String>()))?;

        let mut transcript = Transcript::new(board);
        let mut deadline = limits.move_time.map(|time| Instant::now() + time + GRACE);
        let mut is_stopped = false;
        while !transcript.has_ended() {
            let opinion = transcript.read(&self.search_line(deadline)?)?;
            if opinion.is_some_and(|opinion| hear(opinion).is_break())
                && !is_stopped
                && !transcript.has_ended()
            {
                self.send("stop")?;
                (is_stopped, deadline) = (true, Some(Instant::now() + GRACE));
            }
        }
        Ok(())
    }

    /// The next line of a search. Without a `deadline`, a silent engine is asked if it is there.
    fn search_line(&mut self, deadline: Option<Instant>) -> Result<String, String> {
        let hangs = || "the engine hangs: no 'bestmove'".to_owned();
        if let Some(deadline) = deadline {
            return self.hear(deadline)?.ok_or_else(hangs);
        }
        let (give_up, mut asked) = (Instant::now() + SILENCE, false);
        while Instant::now() < give_up {
            match self.hear(Instant::now() + GRACE)? {
                Some(line) if line.trim() == "readyok" => asked = false,
                Some(line) => return Ok(line),
                None if asked => break,
                None => {
                    self.send("isready")?;
                    asked = true;
                }
            }
        }
        Err(hangs())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // `quit` reaches the real engine where the child is only a wrapper script.
        self.send("stop\nquit").ok();
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
