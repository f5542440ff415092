//! Correction history: how far the evaluation has been off in positions like this one.
//!
//! Piece-square tables know nothing of passed pawns, weak kings or trapped pieces. The search
//! finds those out, and this files the difference under the parts of the position.

use crate::board::Board;
use crate::memory::prefetch;
use crate::search::ordering::{PIECE_SQUARES, PieceTo, apply_bonus, boxed};

const SLOTS: usize = 1 << 14;
const PARTS: usize = 5;
const LIMIT: i32 = 1024;

/// By part of the position and its key, then by side to move.
pub struct CorrectionHistory(Box<[[i16; 2]; PARTS * SLOTS]>);

impl Default for CorrectionHistory {
    fn default() -> CorrectionHistory {
        CorrectionHistory(boxed([0; 2]))
    }
}

#[inline(always)]
fn slots(board: &Board, previous: [PieceTo; 2]) -> [usize; PARTS] {
    let [pawns, minors, black, white] = board.keys().parts().map(usize::from);
    let moves = (previous[0].index() * PIECE_SQUARES + previous[1].index()) as u32;
    let moves = (moves.wrapping_mul(0x9e37_79b1) >> 16) as usize;
    let keys = [pawns, minors, black, white, moves];
    std::array::from_fn(|part| part * SLOTS + keys[part] % SLOTS)
}

impl CorrectionHistory {
    pub fn clear(&mut self) {
        self.0.fill([0; 2]);
    }

    #[inline(always)]
    pub fn prefetch(&self, board: &Board, previous: [PieceTo; 2]) {
        slots(board, previous).iter().for_each(|&slot| prefetch(&self.0[slot]));
    }

    /// Centipawns to add to the evaluation, in proportion to `weight`.
    #[inline]
    pub fn of(&self, board: &Board, previous: [PieceTo; 2], weight: i32) -> i32 {
        let cells =
            slots(board, previous).map(|slot| i32::from(self.0[slot][board.turn() as usize]));
        cells.iter().sum::<i32>() * weight / 512
    }

    /// Moves the correction of positions like `board` by `bonus`, up to a limit.
    pub fn update(&mut self, board: &Board, previous: [PieceTo; 2], bonus: i32) {
        let bonus = bonus.clamp(-LIMIT / 4, LIMIT / 4);
        for slot in slots(board, previous) {
            apply_bonus(&mut self.0[slot][board.turn() as usize], bonus, LIMIT);
        }
    }
}
