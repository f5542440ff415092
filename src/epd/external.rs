//! Another UCI engine as a solver. One that dies or hangs is started again for the next record.

use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};

use super::solver::{Opinion, Solver, Value};
use crate::board::Board;
use crate::console;
use crate::search::Limits;
use crate::text::{Lines, quote};

/// How long an engine may take to start, or to clear its table.
const SETUP: Duration = Duration::from_secs(10);
/// How far past its move time an engine may go, or leave an `isready` unanswered in a search.
const GRACE: Duration = Duration::from_secs(4);
/// How long a search without a time limit may go without a word.
const SILENCE: Duration = Duration::from_secs(60);

pub struct External {
    path: PathBuf,
    megabytes: usize,
    process: Option<Process>,
}

impl External {
    /// Fails if `path` is no UCI engine at all.
    pub fn start(path: &Path, megabytes: usize) -> Result<External, String> {
        Ok(External {
            path: path.to_owned(),
            megabytes,
            process: Some(Process::start(path, megabytes)?),
        })
    }
}

impl Solver for External {
    fn solve(
        &mut self,
        board: &Board,
        limits: Limits,
        hear: &mut dyn FnMut(Opinion),
    ) -> Result<(), String> {
        // An engine that died after its last answer must not cost this record.
        let ready =
            self.process.take().and_then(|mut process| process.forget().is_ok().then_some(process));
        let mut process = match ready {
            Some(process) => process,
            None => Process::start(&self.path, self.megabytes)?,
        };
        process.solve(board, limits, hear)?;
        self.process = Some(process);
        Ok(())
    }
}

struct Process {
    child: Child,
    lines: Receiver<String>,
    options: Vec<String>,
}

impl Process {
    fn start(path: &Path, megabytes: usize) -> Result<Process, String> {
        let spawned = Command::new(path)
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
        let mut process = Process { child, lines, options: Vec::new() };
        process.ask("uci", "uciok")?;
        for (name, value) in
            [("Hash", megabytes.to_string().as_str()), ("Threads", "1"), ("OwnBook", "false")]
        {
            process.set(name, &format!(" value {value}"))?;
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
        self.send(&format!("setoption name {name}{value}")).map(|()| true)
    }

    fn forget(&mut self) -> Result<(), String> {
        self.send("ucinewgame")?;
        self.set("Clear Hash", "")?;
        self.ask("isready", "readyok")
    }

    fn solve(
        &mut self,
        board: &Board,
        limits: Limits,
        hear: &mut dyn FnMut(Opinion),
    ) -> Result<(), String> {
        if !self.set("UCI_Chess960", &format!(" value {}", board.is_chess960()))?
            && board.is_chess960()
        {
            return Err("the engine does not play Chess960".to_owned());
        }
        let words = [
            limits.move_time.map(|time| format!(" movetime {}", time.as_millis())),
            limits.depth.map(|depth| format!(" depth {depth}")),
            limits.nodes.map(|nodes| format!(" nodes {nodes}")),
        ];
        self.send(&format!("position fen {}", board.fen()))?;
        self.send(&format!("go{}", words.into_iter().flatten().collect::<String>()))?;

        let began = Instant::now();
        let (mut last, mut nodes) = (None::<Opinion>, 0);
        loop {
            let line = self.search_line(limits.move_time.map(|time| began + time + GRACE))?;
            let words: Vec<&str> =
                line.split_whitespace().take_while(|&word| word != "string").collect();
            let after = |name: &str| words.iter().skip_while(|&&word| word != name).nth(1).copied();
            let number = |name: &str| after(name).and_then(|word| word.parse::<i32>().ok());
            nodes = after("nodes").and_then(|word| word.parse().ok()).unwrap_or(nodes);
            let (time, depth) = (began.elapsed(), last.map_or(0, |last| last.depth));
            if words.first() == Some(&"bestmove") {
                let word = after("bestmove").unwrap_or("");
                let m = board.parse_uci(word).ok_or_else(|| {
                    format!("the engine played {}, which is not a legal move", quote(word))
                })?;
                hear(Opinion {
                    m,
                    value: last.filter(|last| last.m == m).and_then(|last| last.value),
                    depth,
                    nodes,
                    time,
                });
                return Ok(());
            }
            if let Some(m) = after("pv")
                .and_then(|word| board.parse_uci(word))
                .filter(|_| number("multipv").unwrap_or(1) <= 1)
            {
                let value = number("mate").map(Value::Mate).or(number("cp").map(Value::Cp));
                let opinion = Opinion {
                    m,
                    value,
                    depth: number("depth").map_or(depth, i32::unsigned_abs),
                    nodes,
                    time,
                };
                hear(opinion);
                last = Some(opinion);
            }
        }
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
