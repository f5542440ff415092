//! Syzygy endgame tables: distances to zeroing at the root, results within the search.

use std::path::Path;
use std::sync::Mutex;

use shakmaty::{Chess, Position};
use shakmaty_syzygy::{SyzygyError, Wdl};

use crate::board::{Board, Game, Move};
use crate::score::Score;

/// Until the fifty-move counter would pass this, the search may choose among all winning moves,
/// and so find a mate in place of the quickest capture. After that, the tables choose.
const LEISURE: i32 = 30;

#[derive(Debug, Default)]
pub struct Tablebase {
    tables: shakmaty_syzygy::Tablebase<Chess>,
    /// The first damaged table met since the caller was last told of one.
    damage: Mutex<Option<String>>,
}

impl Tablebase {
    /// Returns how many files the folder added. `refuse` hears of each that can't be a table.
    pub fn add_folder(
        &mut self,
        folder: &Path,
        mut refuse: impl FnMut(String),
    ) -> std::io::Result<usize> {
        let mut added = 0;
        for entry in std::fs::read_dir(folder)? {
            let path = entry?.path();
            if path.extension().is_some_and(|extension| extension == "rtbw" || extension == "rtbz")
            {
                match self.tables.add_file(&path) {
                    Ok(()) => added += 1,
                    Err(error) => refuse(format!("{}: {error}", path.display())),
                }
            }
        }
        Ok(added)
    }

    fn covers(&self, board: &Board) -> bool {
        board.pieces().occupied().count() <= self.tables.max_pieces()
            && board.position().castles().is_empty()
    }

    /// Runs a probe. Damage is noted; a missing table is not, since partial sets are common.
    fn checked<T>(&self, probe: impl FnOnce() -> Result<T, SyzygyError>) -> Option<T> {
        let complaint = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(probe)) {
            Ok(Ok(value)) => return Some(value),
            Ok(Err(error @ SyzygyError::ProbeFailed { .. })) => error.to_string(),
            Ok(Err(_)) => return None,
            Err(_) => "its contents make no sense".to_owned(),
        };
        self.damage
            .lock()
            .ok()?
            .get_or_insert(format!("damaged endgame table, playing on without it: {complaint}"));
        None
    }

    /// What the user should be told of damaged files, if there is anything new.
    pub fn take_complaint(&self) -> Option<String> {
        self.damage.lock().ok()?.take()
    }

    /// The result of `board` for the side to move, if its fifty-move counter were fresh.
    pub fn probe_wdl(&self, board: &Board) -> Option<Wdl> {
        if !self.covers(board) {
            return None;
        }
        self.checked(|| self.tables.probe_wdl_after_zeroing(board.position()))
    }

    /// How good `m` is: above 0 a win in time, the higher the sooner; below 0 a loss.
    fn rank(&self, game: &Game, m: Move) -> Option<i32> {
        let mut after = game.clone();
        after.play(m);
        let board = after.board();
        if after.ending().is_some() {
            return Some(if board.is_checkmate() { 1000 } else { 0 });
        }
        let dtz = self.checked(|| self.tables.probe_dtz(board.position()))?.ignore_rounding().0;
        let counter = board.halfmoves() as i32 + dtz.abs();
        let urgency = if board.halfmoves() == 0 { 0 } else { counter };
        Some(match dtz {
            _ if dtz == 0 || counter > 100 => 0,
            ..0 if game.repetitions().has_repeated(game.board()) => 1000 - urgency,
            ..0 => 1000 - urgency.max(LEISURE),
            _ => urgency - 1000,
        })
    }

    /// Keeps the `moves` that hold the best result, and returns that result.
    pub fn keep_best_moves(&self, game: &Game, moves: &mut Vec<Move>) -> Option<Score> {
        if !self.covers(game.board()) {
            return None;
        }
        let ranks = moves.iter().map(|&m| self.rank(game, m)).collect::<Option<Vec<i32>>>()?;
        let best = *ranks.iter().max()?;
        let mut ranks = ranks.into_iter();
        moves.retain(|_| ranks.next() == Some(best));
        Some(Score(Score::known_win_at(0).0 * best.signum()))
    }
}
