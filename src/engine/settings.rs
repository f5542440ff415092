//! What each setting does to the engine.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::book::Book;
use super::{Engine, OptionError, Setting};
use crate::console;
use crate::tablebase::Tablebase;
use crate::tt::TranspositionTable;

/// More threads than this to a core only take turns, and the one that watches the clock would
/// wait too long for its own.
const THREADS_PER_CORE: usize = 4;

impl Engine {
    /// Sets one of the options that the engine has under UCI, such as `Hash`, `Threads` or
    /// `SyzygyPath`. Names match in any case. Options that only shape UCI's output have no effect.
    ///
    /// # Errors
    ///
    /// If there is no such option, if the value does not fit it, or if the file or the memory that
    /// it asks for can't be had. The engine can still search.
    ///
    /// ```
    /// let mut engine = zeroin::Engine::new();
    /// assert!(engine.set_option("Hash", "32").is_ok());
    /// assert!(engine.set_option("Hash", "lots").is_err());
    /// ```
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        self.apply(&Setting::parse(name, value)?, &mut |note| log::info!("{note}"))
    }

    /// An engine with `settings` applied in turn. Only the last size of TT is allocated.
    pub(crate) fn with_settings(
        settings: &[Setting],
        note: &mut dyn FnMut(&str),
    ) -> Result<Engine, OptionError> {
        let (mut engine, mut size) = (Engine::without_tt(), TranspositionTable::DEFAULT_MEGABYTES);
        for setting in settings {
            match setting {
                Setting::Hash { megabytes } => size = *megabytes,
                _ => engine.apply(setting, note)?,
            }
        }
        engine.apply(&Setting::Hash { megabytes: size }, note)?;
        let is_weakened = engine.strength.skill().is_some() && !engine.analyse_mode;
        engine.idle_eval_file(is_weakened).inspect(|text| note(text));
        Ok(engine)
    }

    /// `note` hears what the user should know, short of a failure.
    pub(crate) fn apply(
        &mut self,
        setting: &Setting,
        note: &mut dyn FnMut(&str),
    ) -> Result<(), OptionError> {
        match *setting {
            Setting::Hash { megabytes } => {
                self.tt_mut()
                    .resize(megabytes.saturating_mul(1 << 20))
                    .map_err(OptionError::new)?;
            }
            Setting::ClearHash => self.new_game(),
            Setting::Threads(count) => self.set_threads(count, note)?,
            Setting::MoveOverhead { ms } => self.move_overhead = Duration::from_millis(ms as u64),
            Setting::MultiPv(count) => self.lines = count,
            Setting::Algorithm(algorithm) => self.algorithm = algorithm,
            Setting::UseNetwork(on) => self.set_evaluator(on, self.network.clone()),
            Setting::EvalFile(ref path) => self.open_network(path.as_deref())?,
            Setting::TablesFile(ref path) => self.open_tables(path.as_deref())?,
            Setting::SkillLevel(level) => self.strength.level = level,
            Setting::LimitStrength(on) => self.strength.by_elo = on,
            Setting::Elo(elo) => self.strength.elo = elo,
            Setting::AnalyseMode(on) => self.analyse_mode = on,
            Setting::OwnBook(on) => self.own_book = on,
            Setting::BookFile(ref path) => self.open_book(path.as_deref())?,
            Setting::SyzygyFolders(ref folders) => self.open_tablebase(folders, note)?,
            Setting::SyzygyProbeLimit(pieces) => {
                self.probe_limit = pieces;
                self.tablebase.iter().for_each(|tablebase| tablebase.limit_pieces(pieces));
            }
            #[cfg(feature = "spsa")]
            Setting::Parameter { index, value } => super::spsa::set(index, value),
            Setting::Ponder | Setting::Chess960(_) | Setting::ShowWdl(_) | Setting::LogFile(_) => {}
        }
        Ok(())
    }

    fn set_threads(
        &mut self,
        wanted: usize,
        note: &mut dyn FnMut(&str),
    ) -> Result<(), OptionError> {
        let count = wanted.min(THREADS_PER_CORE * console::cores());
        if count < wanted {
            note(&format!(
                "using {count} threads, {THREADS_PER_CORE} for each core of this machine"
            ));
        }
        self.helpers.resize(count.saturating_sub(1)).map_err(|error| {
            OptionError::new(format!("could not start all {count} threads: {error}"))
        })
    }

    fn open_book(&mut self, path: Option<&Path>) -> Result<(), OptionError> {
        let open = |path: &Path| {
            Book::open(path).map_err(|error| {
                OptionError::new(format!("cannot use the book {}: {error}", path.display()))
            })
        };
        self.book = path.map(open).transpose()?;
        Ok(())
    }

    /// The folders that can be read are used, even if others can't.
    fn open_tablebase(
        &mut self,
        folders: &[PathBuf],
        note: &mut dyn FnMut(&str),
    ) -> Result<(), OptionError> {
        let (mut tablebase, mut total, mut failures) = (Tablebase::default(), 0, Vec::new());
        for folder in folders {
            let name = folder.display();
            match tablebase.add_folder(folder, |refusal| note(&format!("left out {refusal}"))) {
                Ok(added) => {
                    note(&format!("found {added} Syzygy files in {name}"));
                    total += added;
                }
                Err(error) => {
                    failures.push(format!("cannot read the Syzygy folder {name}: {error}"))
                }
            }
        }
        tablebase.limit_pieces(self.probe_limit);
        self.tablebase = (total > 0).then(|| Arc::new(tablebase));
        if failures.is_empty() { Ok(()) } else { Err(OptionError::new(failures.join("; "))) }
    }
}
