//! The files of a tablebase, and what is done when one of them fails.

use std::io;
use std::path::{Path, PathBuf};

use shakmaty::Color;
use shakmaty_syzygy::{Material, Metric, ProbeError};

use super::Syzygy;
use crate::board::Board;

#[derive(Debug)]
pub struct Files {
    paths: Vec<PathBuf>,
    tables: Syzygy,
}

impl Default for Files {
    fn default() -> Files {
        Files { paths: Vec::new(), tables: no_tables() }
    }
}

/// An empty set, whose files will be mapped into memory. A probe then needs no system call, and a
/// table no open file. `docs/strength.md` has what that is worth.
#[allow(unsafe_code)]
fn no_tables() -> Syzygy {
    // SAFETY: a map is sound for as long as its file does not change. Nothing here writes to a
    // table, and the manual tells users not to while the engine runs.
    #[cfg(target_pointer_width = "64")]
    return unsafe { Syzygy::with_mmap_filesystem() };
    #[cfg(not(target_pointer_width = "64"))]
    return Syzygy::new();
}

/// A probe that went wrong.
pub struct Failure {
    /// The pieces of the table, as in `KRvK`.
    material: String,
    /// Which of its two files failed, if that is known.
    extension: Option<&'static str>,
    cause: String,
    is_unreadable: bool,
}

impl Failure {
    pub fn of_table(metric: Metric, material: &Material, error: &ProbeError) -> Failure {
        Failure {
            material: material.to_string(),
            extension: Some(if metric == Metric::Wdl { "rtbw" } else { "rtbz" }),
            cause: match error {
                ProbeError::CorruptedTable { .. } => "its contents make no sense".to_owned(),
                _ => error.to_string(),
            },
            is_unreadable: matches!(error, ProbeError::Read { error } if error.raw_os_error().is_some()),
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
            is_unreadable: false,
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
        // Of two files with one name, the later is the one in use.
        let path = self.paths.remove(self.paths.iter().rposition(|path| failure.blames(path))?);
        let (name, cause) = (path.display(), &failure.cause);
        let fault = if failure.is_unreadable { "unreadable" } else { "damaged" };
        let complaint = format!("{fault} endgame table, playing on without it: {name}: {cause}");
        // A table can't be closed or taken out alone, so the whole set is made anew.
        self.tables = no_tables();
        self.paths.retain(|path| self.tables.add_file(path).is_ok());
        Some(complaint)
    }
}
