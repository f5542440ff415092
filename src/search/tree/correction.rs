//! Correction history: how far the evaluation has been off in positions like this one.
//!
//! Piece-square tables know nothing of passed pawns, weak kings or trapped pieces. The search
//! finds those out, and this files the difference under each part of the position. One move leaves
//! most parts alone, so what has been learned carries over to positions that are new.

use crate::board::{Board, PARTS};
use crate::memory::prefetch;
use crate::search::ordering::{PIECE_SQUARES, PieceTo, apply_bonus, boxed};

const SLOTS: usize = 1 << 14;
/// One for each part of the position, and one for the last two moves.
const TABLES: usize = PARTS + 1;
const LIMIT: i32 = 1024;

/// By table and key, in White's favour.
pub struct CorrectionHistory(Box<[i16; TABLES * SLOTS]>);

impl Default for CorrectionHistory {
    fn default() -> CorrectionHistory {
        CorrectionHistory(boxed(0))
    }
}

#[inline(always)]
fn slots(board: &Board, previous: [PieceTo; 2]) -> [usize; TABLES] {
    let moves = (previous[0].index() * PIECE_SQUARES + previous[1].index()) as u32;
    let (moves, parts) = ((moves.wrapping_mul(0x9e37_79b1) >> 16) as u16, board.keys().parts());
    std::array::from_fn(|at| at * SLOTS + usize::from(*parts.get(at).unwrap_or(&moves)) % SLOTS)
}

impl CorrectionHistory {
    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline(always)]
    pub fn prefetch(&self, board: &Board, previous: [PieceTo; 2]) {
        slots(board, previous).iter().for_each(|&slot| prefetch(&self.0[slot]));
    }

    /// Centipawns to add to the evaluation for the side to move, in proportion to `scale`.
    #[inline(always)]
    pub fn of(&self, board: &Board, previous: [PieceTo; 2], scale: i32) -> i32 {
        let sum: i32 = slots(board, previous).iter().map(|&slot| i32::from(self.0[slot])).sum();
        sum * board.turn().fold_wb(scale, -scale) / 512
    }

    /// Moves the correction of positions like `board` by `step`, in favour of the side to move.
    pub fn update(&mut self, board: &Board, previous: [PieceTo; 2], step: i32) {
        for slot in slots(board, previous) {
            apply_bonus(&mut self.0[slot], board.turn().fold_wb(step, -step), LIMIT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;

    #[test]
    fn a_lesson_carries_over_by_the_parts_that_two_positions_share() {
        let (mut history, previous) = (CorrectionHistory::default(), [PieceTo::NONE; 2]);
        history.update(&board("r3k3/p6p/8/8/8/8/P6P/R3K3 b - -"), previous, 10);
        let of = |fen| history.of(&board(fen), previous, 512);
        assert_eq!(of("r3k3/p6p/8/8/8/8/P6P/R3K3 b - -"), 80);
        assert_eq!(of("r3k3/p6p/8/8/8/8/P6P/R3K3 w - -"), -80);
        // The step of a pawn changes the key of the pawns, and that of one quarter of the board.
        assert_eq!(of("r3k3/p6p/8/8/8/7P/P7/R3K3 b - -"), 60);
    }
}
