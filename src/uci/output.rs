//! The one way out to the GUI, shared by the threads.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::text::printable;

#[derive(Clone)]
pub struct Output(Arc<Mutex<Channel>>);

struct Channel {
    /// Gone once a write has failed.
    writer: Option<Box<dyn Write + Send>>,
    on_close: fn(),
    transcript: Option<File>,
}

impl Channel {
    fn record(&mut self, direction: &str, line: &str) {
        if let Some(Err(error)) = self
            .transcript
            .as_mut()
            .map(|file| file.write_all(format!("{direction} {line}\n").as_bytes()))
        {
            log::error!("the debug log ends here: {error}");
            self.transcript = None;
        }
    }
}

impl Output {
    /// `on_close` runs when `writer` turns out to be closed.
    pub fn new(writer: impl Write + Send + 'static, on_close: fn()) -> Output {
        Output(Arc::new(Mutex::new(Channel {
            writer: Some(Box::new(writer)),
            on_close,
            transcript: None,
        })))
    }

    fn channel(&self) -> MutexGuard<'_, Channel> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sends `text` as one line, whatever characters it holds.
    pub fn line(&self, text: &str) {
        let (text, mut channel) = (printable(text), self.channel());
        channel.record("<<", &text);
        let Some(writer) = &mut channel.writer else { return };
        if writer.write_all((text + "\n").as_bytes()).and_then(|()| writer.flush()).is_err() {
            channel.writer = None;
            (channel.on_close)();
        }
    }

    pub fn remark(&self, text: &str) {
        self.line(&format!("info string {text}"));
    }

    pub fn is_closed(&self) -> bool {
        self.channel().writer.is_none()
    }

    /// Notes a line from the GUI in the transcript.
    pub fn heard(&self, line: &str) {
        let mut channel = self.channel();
        if channel.transcript.is_some() {
            channel.record(">>", &printable(line));
        }
    }

    /// From now on the dialogue is appended to `path`, or to nothing.
    pub fn transcribe_to(&self, path: Option<&Path>) -> io::Result<()> {
        self.channel().transcript =
            path.map(|path| File::options().append(true).create(true).open(path)).transpose()?;
        Ok(())
    }
}
