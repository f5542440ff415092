//! Syzygy endgame tables: distances to zeroing at the root, results within the search.

use std::path::Path;
use std::sync::Mutex;

use shakmaty::{Chess, Position};
use shakmaty_syzygy::{SyzygyError, Wdl};

use super::Searcher;
use super::node::Spot;
use super::report::Event;
use super::rules::Rules;
use crate::board::{Board, Game, Move};
use crate::score::Score;

/// Until the fifty-move counter would pass this, the search may choose among all winning moves,
/// and so find a mate in place of the quickest capture. After that, the tables choose.
const LEISURE: i32 = 30;

#[derive(Default)]
pub struct Tablebase {
    tables: shakmaty_syzygy::Tablebase<Chess>,
    /// The first damaged table met since the caller was last told of one.
    damage: Mutex<Option<String>>,
}

impl Tablebase {
    /// Returns how many files the folder added. `refuse` hears of each that can't be a table.
    pub fn add_folder(&mut self, folder: &Path, refuse: impl Fn(String)) -> std::io::Result<usize> {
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
            ..0 if game.trail().has_repeated(game.board()) => 1000 - urgency,
            ..0 => 1000 - urgency.max(LEISURE),
            _ => urgency - 1000,
        })
    }

    /// Keeps the `moves` that hold the best result, and returns that result.
    pub fn narrow(&self, game: &Game, moves: &mut Vec<Move>) -> Option<Score> {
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

impl<R: Rules> Searcher<'_, R> {
    /// The tables' result. They assume a fresh fifty-move counter, so only then are they asked.
    #[inline]
    pub(super) fn tablebase_value(&self, spot: &Spot) -> Option<Score> {
        let tablebase = self.tablebase.filter(|_| self.tablebase_verdict.is_none())?;
        if spot.board.halfmoves() > 0 || !tablebase.covers(&spot.board) {
            return None;
        }
        let result = tablebase
            .checked(|| tablebase.tables.probe_wdl_after_zeroing(spot.board.position()))?;
        self.team.count_tablebase_hits(1);
        Some(match result {
            Wdl::Win => Score::known_win_at(spot.ply),
            Wdl::Loss => -Score::known_win_at(spot.ply),
            Wdl::CursedWin | Wdl::Draw | Wdl::BlessedLoss => Score::DRAW,
        })
    }

    /// The tables' answer to a test of `bound`. They have none to a question about mates.
    #[inline]
    pub(super) fn tablebase_bound(&self, spot: &Spot, bound: Score) -> Option<Score> {
        self.tablebase
            .and_then(|_| self.tablebase_value(spot))
            .filter(|&score| if score >= bound { !score.is_loss() } else { !score.is_win() })
    }

    pub(super) fn report_damage(&mut self) {
        if let Some(complaint) =
            self.tablebase.and_then(|tablebase| tablebase.damage.lock().ok()?.take())
        {
            (self.observer)(Event::Warning(&complaint));
        }
    }
}
