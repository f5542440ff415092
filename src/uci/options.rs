//! The UCI options: one table that both declares them and reads their values.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use crate::engine::{MAX_ELO, MAX_LEVEL, MAX_LINES, MAX_THREADS, MIN_ELO, Setting};
use crate::search::Algorithm;
use crate::table::Table;
use crate::text::quote;

pub const DEFAULT_OVERHEAD_MS: usize = 10;

/// What setting an option does.
#[derive(Debug, PartialEq, Eq)]
pub enum Change {
    Engine(Setting),
    MoveOverhead(Duration),
    Chess960(bool),
    ShowWdl(bool),
    LogFile(Option<PathBuf>),
    /// The option only tells the GUI what the engine can do.
    Nothing,
}

enum Kind {
    /// Default, least and most.
    Spin([usize; 3], fn(usize) -> Change),
    /// Off by default.
    Check(fn(bool) -> Change),
    /// Empty by default.
    Text(fn(Option<&str>) -> Change),
    /// The first choice is the default.
    Combo(&'static [&'static str], fn(usize) -> Change),
    Button(fn() -> Change),
}

pub struct UciOption(&'static str, Kind);

use Change::Engine;
use Kind::{Button, Check, Combo, Spin, Text};

#[rustfmt::skip]
pub const OPTIONS: &[UciOption] = &[
    UciOption("Hash", Spin([Table::DEFAULT_MEGABYTES, 1, Table::MAX_MEGABYTES], |megabytes| Engine(Setting::Hash { megabytes }))),
    UciOption("Clear Hash", Button(|| Engine(Setting::Forget))),
    UciOption("Threads", Spin([1, 1, MAX_THREADS], |count| Engine(Setting::Threads(count)))),
    UciOption("Move Overhead", Spin([DEFAULT_OVERHEAD_MS, 0, 10_000], |ms| Change::MoveOverhead(Duration::from_millis(ms as u64)))),
    UciOption("Ponder", Check(|_| Change::Nothing)),
    UciOption("MultiPV", Spin([1, 1, MAX_LINES], |count| Engine(Setting::Lines(count)))),
    UciOption("UCI_ShowWDL", Check(Change::ShowWdl)),
    UciOption("UCI_Chess960", Check(Change::Chess960)),
    UciOption("SyzygyPath", Text(|paths| Engine(Setting::SyzygyFolders(paths.map_or(Vec::new(), folders))))),
    UciOption("OwnBook", Check(|on| Engine(Setting::OwnBook(on)))),
    UciOption("BookFile", Text(|path| Engine(Setting::BookFile(path.map(unquoted))))),
    UciOption("Skill Level", Spin([MAX_LEVEL as usize, 0, MAX_LEVEL as usize], |level| Engine(Setting::SkillLevel(level as u32)))),
    UciOption("UCI_LimitStrength", Check(|on| Engine(Setting::LimitStrength(on)))),
    UciOption("UCI_Elo", Spin([MIN_ELO as usize, MIN_ELO as usize, MAX_ELO as usize], |elo| Engine(Setting::Elo(elo as u32)))),
    UciOption("Algorithm", Combo(&["MTDf", "NegaScout"], |at| Engine(Setting::Algorithm([Algorithm::Mtdf, Algorithm::NegaScout][at])))),
    UciOption("Debug Log File", Text(|path| Change::LogFile(path.map(unquoted)))),
];

/// Windows puts quotes round a copied path.
fn unquoted(path: &str) -> PathBuf {
    path.strip_prefix('"').and_then(|path| path.strip_suffix('"')).unwrap_or(path).into()
}

fn folders(paths: &str) -> Vec<PathBuf> {
    let folders =
        std::env::split_paths(paths).map(|folder| unquoted(folder.to_string_lossy().trim()));
    folders.filter(|folder| !folder.as_os_str().is_empty()).collect()
}

impl fmt::Display for UciOption {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "option name {} type ", self.0)?;
        match self.1 {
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

/// Names and words match in any case. A wrong value changes nothing.
pub fn interpret(name: &str, value: &str) -> Result<Change, String> {
    let option = OPTIONS.iter().find(|option| option.0.eq_ignore_ascii_case(name));
    let UciOption(name, kind) =
        option.ok_or_else(|| format!("there is no option {}", quote(name)))?;
    let refusal = |wanted: String| {
        format!("{name} must be {wanted}, not {}; it stays as it was", quote(value))
    };
    let choice = |choices: &[&str]| {
        choices
            .iter()
            .position(|choice| choice.eq_ignore_ascii_case(value))
            .ok_or_else(|| refusal(choices.join(" or ")))
    };
    match *kind {
        Spin([_, min, max], change) => {
            let number = value.parse().ok().filter(|number| (min..=max).contains(number));
            number.map(change).ok_or_else(|| refusal(format!("a whole number from {min} to {max}")))
        }
        Check(change) => Ok(change(choice(&["true", "false"])? == 0)),
        Text(change) => {
            Ok(change(Some(value).filter(|value| !matches!(*value, "" | "<empty>" | "\"\""))))
        }
        Combo(choices, change) => choice(choices).map(change),
        Button(change) => Ok(change()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_checked() {
        assert_eq!(interpret("hash", "8"), Ok(Engine(Setting::Hash { megabytes: 8 })));
        assert_eq!(interpret("UCI_Chess960", "True"), Ok(Change::Chess960(true)));
        assert!(interpret("Threads", "0").unwrap_err().contains("from 1 to 1024"));
        assert!(interpret("Algorithm", "PVS").unwrap_err().contains("MTDf or NegaScout"));
    }

    #[test]
    fn syzygy_folders_split_at_the_platforms_separator() {
        let folders = vec![PathBuf::from("my tables/a"), PathBuf::from("b")];
        let joined = std::env::join_paths(&folders).unwrap();
        assert_eq!(
            interpret("SyzygyPath", joined.to_str().unwrap()),
            Ok(Engine(Setting::SyzygyFolders(folders)))
        );
        assert_eq!(
            interpret("SyzygyPath", "<empty>"),
            Ok(Engine(Setting::SyzygyFolders(Vec::new())))
        );
    }
}
