//! Syzygy endgame tables: distances to zeroing at the root, results within the search.

mod files;
mod root;

pub use root::Ranking;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError, RwLock};

use shakmaty::{Chess, Position};
use shakmaty_syzygy::{Dtz, MaybeRounded, SyzygyError, Wdl};

use crate::board::Board;
use files::{Failure, Files};

type Syzygy = shakmaty_syzygy::Tablebase<Chess>;

#[derive(Debug, Default)]
pub struct Tablebase {
    /// Probes share this. It is only written to when a table has failed.
    files: RwLock<Files>,
    /// No table has more pieces than this.
    largest_table: usize,
    /// No position with more pieces than this is probed.
    most_pieces: AtomicUsize,
    /// What the user has not been told yet of tables that failed.
    complaints: Mutex<Vec<String>>,
}

impl Tablebase {
    /// Syzygy tables exist for up to this many pieces.
    pub const MOST_PIECES: usize = 7;

    /// Returns how many files the folder added. `refuse` hears of each that can't be a table.
    pub fn add_folder(
        &mut self,
        folder: &std::path::Path,
        refuse: impl FnMut(String),
    ) -> std::io::Result<usize> {
        let files = self.files.get_mut().unwrap_or_else(PoisonError::into_inner);
        let added = files.add_folder(folder, refuse);
        self.largest_table = files.tables().max_pieces();
        self.limit_pieces(Tablebase::MOST_PIECES);
        added
    }

    /// From now on, the tables with more than so many `pieces` are not used.
    pub fn limit_pieces(&self, pieces: usize) {
        self.most_pieces.store(pieces.min(self.largest_table), Relaxed);
    }

    /// What has gone wrong since this was last asked.
    pub fn take_complaints(&self) -> Vec<String> {
        std::mem::take(&mut self.complaints.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// The result of `board` for the side to move, if its fifty-move counter were fresh.
    #[inline]
    pub fn probe_wdl(&self, board: &Board) -> Option<Wdl> {
        self.probe(board, Syzygy::probe_wdl_after_zeroing)
    }

    /// The plies to the next capture, pawn move or mate, negative if the side to move loses.
    fn probe_dtz(&self, board: &Board) -> Option<MaybeRounded<Dtz>> {
        self.probe(board, Syzygy::probe_dtz)
    }

    #[inline]
    fn covers(&self, board: &Board) -> bool {
        board.pieces().occupied().count() <= self.most_pieces.load(Relaxed)
            && board.position().castles().is_empty()
    }

    /// A missing table is no failure, since partial sets are common.
    fn probe<T>(
        &self,
        board: &Board,
        probe: fn(&Syzygy, &Chess) -> Result<T, SyzygyError>,
    ) -> Option<T> {
        while self.covers(board) {
            let files = self.files.read().unwrap_or_else(PoisonError::into_inner);
            let attempt = std::panic::AssertUnwindSafe(|| probe(files.tables(), board.position()));
            let failure = match std::panic::catch_unwind(attempt) {
                Ok(Ok(value)) => return Some(value),
                Ok(Err(SyzygyError::ProbeFailed { metric, material, error })) => {
                    Failure::of_table(metric, &material, &error)
                }
                Ok(Err(_)) => return None,
                Err(_) => Failure::of_position(board),
            };
            drop(files);
            let complaint =
                self.files.write().unwrap_or_else(PoisonError::into_inner).recover(&failure)?;
            let mut complaints = self.complaints.lock().unwrap_or_else(PoisonError::into_inner);
            if !complaints.contains(&complaint) {
                complaints.push(complaint);
            }
        }
        None
    }
}
