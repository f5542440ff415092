//! The UCI protocol. See `docs/uci.md`.

pub mod command;
mod output;
mod reporter;
mod search_thread;
mod session;
mod wdl;

use std::io::{self, BufRead, Write};

use crate::text::Lines;
use command::Command;
use output::Output;
use session::Session;

/// Room for the longest game.
const MAX_LINE_BYTES: usize = 1 << 20;
/// No line gets more remarks than this, so that noise can't flood a GUI.
const MAX_REMARKS: usize = 8;

/// Speaks UCI until `quit` or the end of `input`, and returns when the last search has ended.
///
/// # Errors
///
/// If `input` can't be read, or the search thread can't be started.
///
/// # Example
///
/// ```
/// use std::io::Read;
///
/// let (mut replies, output) = std::io::pipe()?;
/// let commands = "position fen 7k/8/6K1/8/8/8/8/R7 w - - 0 1\ngo depth 3\n";
/// zeroin::serve(commands.as_bytes(), output)?;
///
/// let mut text = String::new();
/// replies.read_to_string(&mut text)?;
/// assert!(text.ends_with("bestmove a1a8\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn serve(input: impl BufRead, output: impl Write + Send + 'static) -> io::Result<()> {
    converse(input, &Output::new(output, || {}))
}

/// [`serve`] on the streams of this process, which ends quietly if nobody is listening.
pub fn serve_process() -> io::Result<()> {
    converse(io::stdin().lock(), &Output::new(io::stdout(), || std::process::exit(0)))
}

fn converse(input: impl BufRead, output: &Output) -> io::Result<()> {
    let mut session = Session::new(output.clone())?;
    for line in Lines::new(input, MAX_LINE_BYTES) {
        let line = line?;
        let (text, mut remarks) = (line.text(), Vec::new());
        output.heard(&text);
        let command = if line.too_long {
            let refusal = format!("the line is longer than {MAX_LINE_BYTES} bytes");
            remarks.push(refusal.clone());
            // Whatever position it held, the one before it is no longer meant.
            text.contains("position").then_some(Command::Position(Err(refusal)))
        } else {
            command::parse(&text, session.castling_mode(), &mut remarks)
        };
        #[cfg(unix)]
        let command = command.map(|command| command.with_raw_value(&line.bytes));
        remarks.iter().take(MAX_REMARKS).for_each(|remark| output.remark(remark));
        if command.is_some_and(|command| session.execute(command).is_break()) || output.is_closed()
        {
            break;
        }
    }
    Ok(())
}
