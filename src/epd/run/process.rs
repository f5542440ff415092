//! A program that is spoken to line by line, and that is ended with all that it has started.

use std::ffi::OsStr;
use std::io::{BufReader, Write};
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError};
use process_wrap::std::{ChildWrapper, CommandWrap};

use crate::console;
use crate::engine::workers;
use crate::text::Lines;

const DEAD: &str = "the engine has died";

pub struct Process {
    child: Box<dyn ChildWrapper>,
    lines: Receiver<String>,
}

impl Process {
    pub fn start(path: &Path) -> std::io::Result<Process> {
        let mut command = CommandWrap::with_new(path, |command| {
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        });
        // The program may be a script around the real engine, which has to be ended too.
        #[cfg(unix)]
        command.wrap(process_wrap::std::ProcessGroup::leader());
        #[cfg(windows)]
        command.wrap(process_wrap::std::JobObject);
        let (sender, lines) = crossbeam_channel::bounded(256);
        let mut process = Process { child: command.spawn()?, lines };
        let output = process.child.stdout().take().expect("stdout is piped");
        workers::builder("listener")?.spawn(move || {
            Lines::new(BufReader::new(output), 1 << 16)
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line.text()))
        })?;
        Ok(process)
    }

    pub fn send(&mut self, line: impl AsRef<OsStr>) -> Result<(), String> {
        let input = self.child.stdin().as_mut().expect("stdin is piped");
        input
            .write_all(&[line.as_ref().as_encoded_bytes(), b"\n"].concat())
            .map_err(|_| DEAD.to_owned())
    }

    /// The next line, or nothing at the `deadline` or after Ctrl-C.
    pub fn hear(&self, deadline: Instant) -> Result<Option<String>, String> {
        while Instant::now() < deadline && !console::is_interrupted() {
            match self.lines.recv_timeout(Duration::from_millis(20)) {
                Ok(line) => return Ok(Some(line)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(DEAD.to_owned()),
            }
        }
        Ok(None)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // `quit` also reaches an engine that runs elsewhere, such as over ssh.
        self.send("stop\nquit").ok();
        self.child.kill().ok();
    }
}
