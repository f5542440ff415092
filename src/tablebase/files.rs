//! The files of a tablebase, and what is done when one of them fails.

use std::io;
use std::path::{Path, PathBuf};

use shakmaty::Color;
use shakmaty_syzygy::{Material, Metric, ProbeError};

use super::Syzygy;
use crate::board::Board;

/// Tables stay open once they are probed, and a full set has a few thousand files.
const WANTED_HANDLES: u64 = 1 << 14;
/// How often all tables are closed to free their handles, before those that fail are given up.
const MOST_REOPENINGS: u32 = 64;

#[derive(Debug, Default)]
pub struct Files {
    paths: Vec<PathBuf>,
    tables: Syzygy,
    reopenings: u32,
}

/// A probe that went wrong.
pub struct Failure {
    /// The pieces of the table, as in `KRvK`.
    material: String,
    /// Which of its two files failed, if that is known.
    extension: Option<&'static str>,
    cause: String,
    is_out_of_handles: bool,
}

impl Failure {
    pub fn of_table(metric: Metric, material: &Material, error: &ProbeError) -> Failure {
        // These are ENFILE and EMFILE, and Windows' ERROR_TOO_MANY_OPEN_FILES.
        let codes: &[i32] = if cfg!(windows) { &[4] } else { &[23, 24] };
        Failure {
            material: material.to_string(),
            extension: Some(if metric == Metric::Wdl { "rtbw" } else { "rtbz" }),
            cause: match error {
                ProbeError::CorruptedTable { .. } => "its contents make no sense".to_owned(),
                _ => error.to_string(),
            },
            is_out_of_handles: matches!(error, ProbeError::Read { error }
                if error.raw_os_error().is_some_and(|code| codes.contains(&code))),
        }
    }

    /// The probe of `board` panicked, so its own tables get the blame.
    pub fn of_position(board: &Board) -> Failure {
        let side = |color| {
            let counts = board.pieces().material_side(color).zip_role().into_iter().rev();
            counts
                .map(|(role, count)| role.upper_char().to_string().repeat(count.into()))
                .collect::<String>()
        };
        Failure {
            material: format!("{}v{}", side(Color::White), side(Color::Black)),
            extension: None,
            cause: "its contents make no sense".to_owned(),
            is_out_of_handles: false,
        }
    }

    /// Either side may come first in the name of a file.
    fn blames(&self, path: &Path) -> bool {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        (name == self.material || name.rsplit('v').eq(self.material.split('v')))
            && self.extension.is_none_or(|extension| has_extension(path, extension))
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own == extension)
}

impl Files {
    pub fn tables(&self) -> &Syzygy {
        &self.tables
    }

    pub fn add_folder(
        &mut self,
        folder: &Path,
        mut refuse: impl FnMut(String),
    ) -> io::Result<usize> {
        if let Err(error) = rlimit::increase_nofile_limit(WANTED_HANDLES) {
            log::warn!("cannot raise the limit on open files: {error}");
        }
        let before = self.paths.len();
        for entry in std::fs::read_dir(folder)? {
            let path = entry?.path();
            if has_extension(&path, "rtbw") || has_extension(&path, "rtbz") {
                match self.tables.add_file(&path) {
                    Ok(()) => self.paths.push(path),
                    Err(error) => refuse(format!("{}: {error}", path.display())),
                }
            }
        }
        Ok(self.paths.len() - before)
    }

    /// Makes sure that `failure` is not met again at every probe, and says what was done. Returns
    /// nothing if there is nothing left to do, as when another thread came first.
    pub fn recover(&mut self, failure: &Failure) -> Option<String> {
        let complaint = if failure.is_out_of_handles && self.reopenings < MOST_REOPENINGS {
            self.reopenings += 1;
            "too many open files for the endgame tables; raise the system's limit".to_owned()
        } else {
            // Of two files with one name, the later is the one in use.
            let path = self.paths.remove(self.paths.iter().rposition(|path| failure.blames(path))?);
            let fault = if failure.is_out_of_handles { "no file handle for an" } else { "damaged" };
            format!(
                "{fault} endgame table, playing on without it: {}: {}",
                path.display(),
                failure.cause
            )
        };
        // A table can't be closed or taken out alone, so the whole set is made anew.
        self.tables = Syzygy::default();
        self.paths.retain(|path| self.tables.add_file(path).is_ok());
        Some(complaint)
    }
}
