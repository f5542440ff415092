//! Running the binary as its users do.
#![allow(dead_code, reason = "each test file uses its own part of this")]

use std::fmt::Debug;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crossbeam_channel::Receiver;
use serde_json::Value;
use shakmaty::fen::Fen;
use shakmaty::uci::UciMove;
use shakmaty::{CastlingMode, Chess, Position};

pub const ZEROIN: &str = env!("CARGO_BIN_EXE_zeroin");

/// Long enough to tell a hang from a slow machine.
const PATIENCE: Duration = Duration::from_secs(60);

/// A file of the outside data, for the tests that are ignored by default.
pub fn outside(path: &str) -> String {
    let folder =
        PathBuf::from(std::env::var_os("ZEROIN_DATA").expect("ZEROIN_DATA names the data folder"));
    folder.join(path).display().to_string()
}

/// The position after `moves`, which must all be legal.
pub fn after(fen: &str, moves: &[impl AsRef<str> + Debug]) -> Chess {
    let start = fen.parse::<Fen>().unwrap().into_position(CastlingMode::Chess960).unwrap();
    moves.iter().fold(start, |position: Chess, word| {
        let m = word.as_ref().parse::<UciMove>().unwrap().to_move(&position);
        position.play(m.unwrap_or_else(|_| panic!("{word:?} in {moves:?} from {fen}"))).unwrap()
    })
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn summary(&self) -> Value {
        self.rows().pop().unwrap()["summary"].take()
    }
}

pub fn spawn(args: &[&str]) -> Child {
    Command::new(ZEROIN)
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

pub fn run(args: &[&str], input: &str) -> Run {
    let mut child = spawn(args);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_owned());
    std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), stdout, stderr }
}

/// The engine, as a GUI sees it.
pub struct Gui {
    child: Child,
    lines: Receiver<String>,
}

impl Gui {
    pub fn start() -> Gui {
        let mut child = spawn(&[]);
        let (stdout, (sender, lines)) =
            (child.stdout.take().unwrap(), crossbeam_channel::unbounded());
        std::thread::spawn(move || {
            BufReader::new(stdout).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        Gui { child, lines }
    }

    pub fn send(&mut self, commands: &str) {
        self.child.stdin.as_mut().unwrap().write_all(format!("{commands}\n").as_bytes()).unwrap();
    }

    /// The lines up to and including the first that starts with `word`.
    pub fn until(&self, word: &str) -> Vec<String> {
        let mut seen = Vec::new();
        while !seen.last().is_some_and(|line: &String| line.starts_with(word)) {
            seen.push(
                self.lines
                    .recv_timeout(PATIENCE)
                    .unwrap_or_else(|_| panic!("no {word} after {seen:?}")),
            );
        }
        seen
    }

    /// Sends `commands`, and returns the best move and everything said before it.
    pub fn ask(&mut self, commands: &str) -> (String, String) {
        self.send(commands);
        let mut seen = self.until("bestmove");
        (seen.pop().unwrap().split(' ').nth(1).unwrap().to_owned(), seen.join("\n"))
    }

    /// Sends `quit`, and returns all that had not been read.
    pub fn quit(mut self) -> Vec<String> {
        self.send("quit");
        let rest = std::iter::from_fn(|| self.lines.recv_timeout(PATIENCE).ok()).collect();
        assert!(
            self.lines.recv_timeout(Duration::ZERO).unwrap_err().is_disconnected(),
            "the engine hangs"
        );
        assert!(self.child.wait().unwrap().success());
        rest
    }
}

impl Drop for Gui {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

/// An executable shell script in `folder`, with this `body`.
#[cfg(unix)]
pub fn script(folder: &std::path::Path, name: &str, body: &str) -> String {
    use std::os::unix::fs::PermissionsExt;
    let path = folder.join(name);
    std::fs::write(&path, format!("#!/bin/sh\n{body}\n")).unwrap();
    std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o755)).unwrap();
    path.display().to_string()
}
