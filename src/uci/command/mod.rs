//! A line from the GUI, as a typed message.

mod go;
mod position;

pub use go::Go;

use std::ffi::OsString;

use shakmaty::CastlingMode;

use crate::board::Game;
use crate::text::quote;

#[derive(Debug)]
pub enum Command {
    Uci,
    Debug(bool),
    IsReady,
    SetOption {
        name: String,
        value: OsString,
    },
    NewGame,
    /// The game, or why it can't be played.
    Position(Result<Box<Game>, String>),
    Go(Go),
    Stop,
    PonderHit,
    Quit,
    ShowBoard,
    Help,
}

/// The command in `line`, if there is one. What was wrong or repaired is added to `remarks`.
///
/// As the protocol asks, unknown words before a command are passed over.
pub fn parse(line: &str, mode: CastlingMode, remarks: &mut Vec<String>) -> Option<Command> {
    let mut rest = line;
    while let Some((word, after)) = first_word(rest) {
        rest = after;
        return Some(match word.to_ascii_lowercase().as_str() {
            "uci" => Command::Uci,
            "debug" => Command::Debug(!rest.trim().eq_ignore_ascii_case("off")),
            "isready" => Command::IsReady,
            "setoption" => set_option(rest),
            "register" => return None,
            "ucinewgame" => Command::NewGame,
            "position" => Command::Position(position::parse(rest, mode, remarks).map(Box::new)),
            "go" => Command::Go(go::parse(rest, remarks)),
            "stop" => Command::Stop,
            "ponderhit" => Command::PonderHit,
            "quit" => Command::Quit,
            "d" => Command::ShowBoard,
            "help" => Command::Help,
            _ => continue,
        });
    }
    if first_word(line).is_some() {
        remarks.push(format!("unknown command {}; try 'help'", quote(line.trim())));
    }
    None
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\0'
}

fn first_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(is_space);
    (!text.is_empty()).then(|| text.split_once(is_space).unwrap_or((text, "")))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// The value keeps its inner spaces, since it may be a path.
fn set_option(mut rest: &str) -> Command {
    let mut name = Vec::new();
    while let Some((word, after)) = first_word(rest) {
        rest = after;
        if word.eq_ignore_ascii_case("value") {
            break;
        } else if !(name.is_empty() && word.eq_ignore_ascii_case("name")) {
            name.push(word);
        }
    }
    Command::SetOption { name: name.join(" "), value: rest.trim_matches(is_space).into() }
}

impl Command {
    /// A value that is not UTF-8 may be a path, which has to reach the file system as it came in
    /// `line`. Only Unix has such paths.
    #[cfg(unix)]
    pub fn with_raw_value(self, line: &[u8]) -> Command {
        let is_keyword = |word: &[u8]| {
            word.trim_ascii().eq_ignore_ascii_case(b"value") && word[0].is_ascii_whitespace()
        };
        match (self, line.windows(7).position(is_keyword)) {
            (Command::SetOption { name, .. }, Some(at)) if str::from_utf8(line).is_err() => {
                let bytes = line[at + 6..].trim_ascii().to_vec();
                Command::SetOption { name, value: std::os::unix::ffi::OsStringExt::from_vec(bytes) }
            }
            (command, _) => command,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_keeps_its_spaces() {
        let parsed = parse(
            "setoption name Debug  Log File value C:\\my  value go.txt ",
            CastlingMode::Standard,
            &mut Vec::new(),
        );
        let Some(Command::SetOption { name, value }) = parsed else { panic!() };
        assert_eq!(
            (name.as_str(), value.to_str().unwrap()),
            ("Debug Log File", "C:\\my  value go.txt")
        );
    }
}
