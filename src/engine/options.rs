//! The one table of options. UCI declares them from it, and `setoption`, `--option` and
//! [`Engine::set_option`](super::Engine::set_option) all read their values by it.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::path::PathBuf;

use clap_lex::OsStrExt;

use super::skill::{DEFAULT_ELO, MAX_ELO, MAX_LEVEL, MIN_ELO};
use crate::search::Algorithm;
use crate::tablebase::Tablebase;
use crate::text::quote;
use crate::tt::TranspositionTable;

pub const MAX_THREADS: usize = 1024;
pub const MAX_LINES: usize = 256;
pub(super) const DEFAULT_OVERHEAD_MS: usize = 10;

/// Why an option could not be set. Its text names the cause, and what would have been right.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OptionError(String);

impl OptionError {
    pub(super) fn new(cause: impl fmt::Display) -> OptionError {
        OptionError(cause.to_string())
    }
}

/// An option with a value that has been checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setting {
    Hash {
        megabytes: usize,
    },
    ClearHash,
    Threads(usize),
    MoveOverhead {
        ms: usize,
    },
    MultiPv(usize),
    Algorithm(Algorithm),
    /// Whether the network corrects the tables.
    UseNetwork(bool),
    EvalFile(Option<PathBuf>),
    TablesFile(Option<PathBuf>),
    SkillLevel(u32),
    /// Whether `Elo` sets the strength, in place of `SkillLevel`.
    LimitStrength(bool),
    Elo(u32),
    AnalyseMode(bool),
    OwnBook(bool),
    BookFile(Option<PathBuf>),
    SyzygyFolders(Vec<PathBuf>),
    /// No position with more pieces is looked up.
    SyzygyProbeLimit(usize),
    /// One of the search's tunable numbers.
    #[cfg(feature = "spsa")]
    Parameter {
        index: usize,
        value: i32,
    },

    // The rest concern the dialogue with a GUI, and the engine itself passes over them.
    Ponder,
    Chess960(bool),
    ShowWdl(bool),
    LogFile(Option<PathBuf>),
}

/// The type of an option, with the function that makes a setting of its value.
enum Kind {
    /// The default, the least value and the greatest.
    Spin([usize; 3], fn(usize) -> Setting),
    /// Off by default.
    Check(fn(bool) -> Setting),
    /// Empty by default.
    Text(fn(Option<&OsStr>) -> Setting),
    /// The first choice is the default.
    Combo(&'static [&'static str], fn(usize) -> Setting),
    Button(fn() -> Setting),
}

use Kind::{Button, Check, Combo, Spin, Text};

#[rustfmt::skip]
const OPTIONS: &[(&str, Kind)] = &[
    ("Hash", Spin([TranspositionTable::DEFAULT_MEGABYTES, 1, TranspositionTable::MAX_MEGABYTES], |megabytes| Setting::Hash { megabytes })),
    ("Clear Hash", Button(|| Setting::ClearHash)),
    ("Threads", Spin([1, 1, MAX_THREADS], Setting::Threads)),
    ("Evaluator", Combo(&["Tables", "Network"], |at| Setting::UseNetwork(at == 1))),
    ("EvalFile", Text(|path| Setting::EvalFile(path.map(unquoted)))),
    ("TablesFile", Text(|path| Setting::TablesFile(path.map(unquoted)))),
    ("Move Overhead", Spin([DEFAULT_OVERHEAD_MS, 0, 10_000], |ms| Setting::MoveOverhead { ms })),
    ("Ponder", Check(|_| Setting::Ponder)),
    ("MultiPV", Spin([1, 1, MAX_LINES], Setting::MultiPv)),
    ("UCI_ShowWDL", Check(Setting::ShowWdl)),
    ("UCI_Chess960", Check(Setting::Chess960)),
    ("UCI_AnalyseMode", Check(Setting::AnalyseMode)),
    ("SyzygyPath", Text(|paths| Setting::SyzygyFolders(paths.map_or(Vec::new(), folders)))),
    ("SyzygyProbeLimit", Spin([Tablebase::MOST_PIECES, 0, Tablebase::MOST_PIECES], Setting::SyzygyProbeLimit)),
    ("OwnBook", Check(Setting::OwnBook)),
    ("BookFile", Text(|path| Setting::BookFile(path.map(unquoted)))),
    ("Skill Level", Spin([MAX_LEVEL as usize, 0, MAX_LEVEL as usize], |level| Setting::SkillLevel(level as u32))),
    ("UCI_LimitStrength", Check(Setting::LimitStrength)),
    ("UCI_Elo", Spin([DEFAULT_ELO as usize, MIN_ELO as usize, MAX_ELO as usize], |elo| Setting::Elo(elo as u32))),
    ("Algorithm", Combo(&["MTDf", "NegaScout"], |at| Setting::Algorithm([Algorithm::Mtdf, Algorithm::NegaScout][at]))),
    ("Debug Log File", Text(|path| Setting::LogFile(path.map(unquoted)))),
];

/// Windows puts quotes round a copied path.
fn unquoted(path: &OsStr) -> PathBuf {
    let inside = path.strip_prefix("\"").and_then(|rest| rest.split_once("\""));
    inside.filter(|(_, after)| after.is_empty()).map_or(path, |(inside, _)| inside).into()
}

fn folders(paths: &OsStr) -> Vec<PathBuf> {
    let folders = std::env::split_paths(paths).map(|folder| unquoted(trimmed(folder.as_os_str())));
    folders.filter(|folder| !folder.as_os_str().is_empty()).collect()
}

/// `value` without the spaces around it, if it is text.
pub fn trimmed(value: &OsStr) -> &OsStr {
    value.to_str().map_or(value, |text| text.trim().as_ref())
}

/// The `option` lines with which UCI introduces the engine.
pub fn declarations() -> Vec<String> {
    let lines = OPTIONS.iter().map(|(name, kind)| format!("option name {name} type {kind}"));
    #[cfg(feature = "spsa")]
    let lines = lines.chain(super::spsa::declarations());
    lines.collect()
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Spin([default, min, max], _) => write!(f, "spin default {default} min {min} max {max}"),
            Check(_) => write!(f, "check default false"),
            Text(_) => write!(f, "string default <empty>"),
            Combo(choices, _) => {
                write!(f, "combo default {} var {}", choices[0], choices.join(" var "))
            }
            Button(_) => write!(f, "button"),
        }
    }
}

/// Whether `options` from the command line name a network. Whoever does so means it to play, unless
/// one of the options says otherwise.
pub fn names_network(options: &[(String, OsString)]) -> bool {
    let mut settings = options.iter().map(|(name, value)| Setting::parse(name, value));
    settings.any(|setting| matches!(setting, Ok(Setting::EvalFile(Some(_)))))
}

impl Setting {
    /// Names and words match in any case. A path need not be UTF-8.
    pub fn parse(name: &str, value: impl AsRef<OsStr>) -> Result<Setting, OptionError> {
        let (path, value) = (value.as_ref(), &*value.as_ref().to_string_lossy());
        #[cfg(feature = "spsa")]
        if let Some(setting) = super::spsa::parse(name, value) {
            return setting;
        }
        let Some((name, kind)) = OPTIONS.iter().find(|option| option.0.eq_ignore_ascii_case(name))
        else {
            return Err(unknown_option(name, OPTIONS.iter().map(|option| option.0)));
        };
        let refusal =
            |wanted: String| OptionError(format!("{name} must be {wanted}, not {}", quote(value)));
        let choice = |choices: &[&str]| {
            choices
                .iter()
                .position(|choice| choice.eq_ignore_ascii_case(value))
                .ok_or_else(|| refusal(choices.join(" or ")))
        };
        match *kind {
            Spin([_, min, max], setting) => {
                let number = value.parse().ok().filter(|number| (min..=max).contains(number));
                number
                    .map(setting)
                    .ok_or_else(|| refusal(format!("a whole number from {min} to {max}")))
            }
            Check(setting) => Ok(setting(choice(&["true", "false"])? == 0)),
            Text(setting) => {
                Ok(setting(Some(path).filter(|_| !matches!(value, "" | "<empty>" | "\"\""))))
            }
            Combo(choices, setting) => choice(choices).map(setting),
            Button(setting) => Ok(setting()),
        }
    }
}

/// The error for a `name` that is not among the `known` ones.
pub fn unknown_option<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> OptionError {
    let known: Vec<&str> = known.collect();
    OptionError(format!("there is no option {}; the options are {}", quote(name), known.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_checked_and_an_error_lists_the_right_ones() {
        let refusal = |name, value: &str| Setting::parse(name, value).unwrap_err().to_string();
        assert_eq!(Setting::parse("hash", "8"), Ok(Setting::Hash { megabytes: 8 }));
        assert_eq!(Setting::parse("UCI_Chess960", "True"), Ok(Setting::Chess960(true)));
        assert!(refusal("Threads", "0").contains("from 1 to 1024"));
        assert!(refusal("Algorithm", "PVS").contains("MTDf or NegaScout"));
        assert!(refusal("Hush", "8").contains("Hash, Clear Hash, Threads"));
    }

    #[test]
    fn syzygy_folders_split_at_the_platforms_separator() {
        let folders = vec![PathBuf::from("my tables/a"), PathBuf::from("b")];
        let joined = std::env::join_paths(&folders).unwrap();
        let parse = |value: &str| Setting::parse("SyzygyPath", value);
        assert_eq!(parse(joined.to_str().unwrap()), Ok(Setting::SyzygyFolders(folders)));
        assert_eq!(parse("<empty>"), Ok(Setting::SyzygyFolders(Vec::new())));
    }
}
