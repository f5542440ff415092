//! The arguments that set up the engine, shared by every command that uses it.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use clap_lex::OsStrExt;

use super::{depth, from_one_to, units};
use crate::console;
use crate::depth::Depth;
use crate::engine::options::{MAX_THREADS, names_network, trimmed};
use crate::engine::{Engine, Setting};
use crate::search::Limits;
use crate::tt::TranspositionTable;

#[derive(Args)]
pub struct EngineOptions {
    /// Set a UCI option, such as SyzygyPath=FOLDER; may be given more than once
    #[arg(long = "option", value_name = "NAME=VALUE")]
    options: Vec<OsString>,
}

impl EngineOptions {
    /// Each option's name and value. A button needs no value.
    pub fn pairs(&self) -> Vec<(String, OsString)> {
        self.options.iter().map(|option| name_and_value(option)).collect()
    }

    /// The files that these options name.
    pub fn files(&self) -> Vec<PathBuf> {
        files_named(&self.pairs())
    }

    /// One engine, with a command's own `defaults` and then these options.
    pub fn engine(&self, defaults: &[Setting]) -> Result<Engine> {
        Ok(self.engines(defaults, 1)?.remove(0))
    }

    pub fn engines(&self, defaults: &[Setting], count: usize) -> Result<Vec<Engine>> {
        engines(defaults, &self.pairs(), count)
    }
}

pub fn name_and_value(option: &OsStr) -> (String, OsString) {
    let (name, value) = option.split_once("=").unwrap_or((option, "".as_ref()));
    (name.to_string_lossy().trim().to_owned(), trimmed(value).to_owned())
}

/// The files that an engine with these `options` may read. Another engine has options of its own,
/// so any value that names a file counts.
pub fn files_named(options: &[(String, OsString)]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for (name, value) in options {
        match Setting::parse(name, value) {
            Ok(Setting::EvalFile(file) | Setting::TablesFile(file) | Setting::BookFile(file)) => {
                files.extend(file)
            }
            Ok(Setting::SyzygyFolders(folders)) => {
                let entries = folders.iter().flat_map(std::fs::read_dir).flatten().flatten();
                let is_table = |file: &PathBuf| {
                    file.extension().is_some_and(|end| end == "rtbw" || end == "rtbz")
                };
                files.extend(entries.map(|entry| entry.path()).filter(is_table));
            }
            _ => files.extend(Some(PathBuf::from(value)).filter(|file| file.is_file())),
        }
    }
    files
}

/// `count` engines alike. What there is to note about their settings is said once.
pub fn engines(
    defaults: &[Setting],
    options: &[(String, OsString)],
    count: usize,
) -> Result<Vec<Engine>> {
    let mut settings = defaults.to_vec();
    settings.extend(names_network(options).then_some(Setting::UseNetwork(true)));
    for (name, value) in options {
        settings.push(Setting::parse(name, value)?);
    }
    let start = |index| {
        Engine::with_settings(&settings, &mut |note| {
            if index == 0 {
                console::tell(&format!("note: {note}"));
            }
        })
    };
    Ok((0..count).map(start).collect::<Result<_, _>>()?)
}

/// The limits of each search, of which the first that is reached ends it, and the engine's options.
#[derive(Args)]
pub struct SearchArgs {
    /// The time for each position: milliseconds, or such as 1.5s [default: 1s, if no limit is given]
    #[arg(long, value_name = "TIME", value_parser = units::time)]
    movetime: Option<Duration>,
    /// How many plies deep to search
    #[arg(long, value_name = "N", value_parser = depth)]
    depth: Option<Depth>,
    /// Nodes for each position, such as 20000 or 20k
    #[arg(long, value_name = "N", value_parser = units::nodes)]
    nodes: Option<u64>,
    /// The size of the transposition table
    #[arg(long, value_name = "MB", default_value_t = TranspositionTable::DEFAULT_MEGABYTES, value_parser = from_one_to(TranspositionTable::MAX_MEGABYTES))]
    pub hash: usize,
    /// How many threads search each position
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = from_one_to(MAX_THREADS))]
    pub threads: usize,
    #[command(flatten)]
    pub options: EngineOptions,
}

impl SearchArgs {
    pub fn limits(&self) -> Limits {
        self.limits_with(Limits::default())
    }

    /// These limits, with those that one engine has of its `own` in their place.
    pub fn limits_with(&self, own: Limits) -> Limits {
        let (depth, nodes) = (own.depth.or(self.depth), own.nodes.or(self.nodes));
        let by_default = (depth.is_none() && nodes.is_none()).then_some(Duration::from_secs(1));
        Limits { move_time: own.move_time.or(self.movetime).or(by_default), depth, nodes, ..own }
    }

    /// What `--hash` and `--threads` ask for. An `--option` of the same name overrides them.
    pub fn settings(&self) -> Vec<Setting> {
        vec![Setting::Hash { megabytes: self.hash }, Setting::Threads(self.threads)]
    }
}
