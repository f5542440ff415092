//! The evaluation as the search sees it: faded by the fifty-move counter, and corrected by what
//! earlier searches have found.

use bytemuck::Zeroable;

use super::history::{PieceTo, apply_bonus};
use super::{Node, NodeResult, Position, Tree};
use crate::board::{Board, Move, PARTS};
use crate::eval::endgame::Knowledge;
use crate::eval::{self, Evaluator};
use crate::score::Score;
use crate::search::rules::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StaticEval {
    pub score: Score,
    /// How much of it is correction. Where that is large, the evaluator does not understand the
    /// position, so the search prunes and reduces less.
    pub correction: i32,
}

impl<R: Rules> Tree<'_, R> {
    /// A position in check has no evaluation, unless there is no quiescence search to resolve it.
    #[inline(always)]
    pub fn evaluate(&mut self, position: &Position) -> Option<StaticEval> {
        let Position { board, sums, ply } = position;
        if board.in_check() && self.switches().quiescence {
            return None;
        }
        let knowledge = sums.knowledge(board);
        let mut score = knowledge.score(
            sums.lead(self.evaluator.pst(), knowledge, board.turn()),
            board.turn(),
            #[inline(always)]
            || self.evaluator.residual(board, *ply),
        );
        let mut correction = 0;
        if self.switches().selective {
            score = eval::faded(score, board);
            // A dead draw has no error to correct, and in a won ending a correction would only blur
            // the way to the mate.
            if score != Score::DRAW && !matches!(knowledge, Knowledge::Progress(_)) {
                let sum = self.corrections.of(board, self.stack.previous_moves(*ply));
                correction = sum * self.params().correction_scale / 512;
            }
        }
        let score = Score((score.0 + correction) / self.switches().grain);
        Some(StaticEval { score, correction })
    }

    /// Corrects the evaluation where `result` proves it wrong, and no capture is the reason. The
    /// large errors are mostly tactics, which say little about other positions, so a step is limited.
    #[inline(always)]
    pub fn update_correction(&mut self, node: &Node, result: NodeResult) {
        let Some(eval) = node.eval.filter(|_| self.switches().selective) else { return };
        let (NodeResult { score, best }, limit) = (result, self.params().correction_step_limit);
        let is_wrong = if score >= node.pivot { score > eval } else { score < eval };
        if is_wrong && !score.is_decisive() && !best.is_some_and(Move::is_noisy) {
            let step = ((score - eval) * self.params().correction_step / 16).clamp(-limit, limit);
            self.corrections.update(node.board(), node.previous, step);
        }
    }
}

const SLOTS: usize = 1 << 14;
/// One for each part of the position, and one for the last two moves.
const TABLES: usize = PARTS + 1;
const LIMIT: i32 = 1024;

/// Correction history: how far the evaluation has been off in positions like this one, for White.
///
/// Piece-square tables know nothing of passed pawns, weak kings or trapped pieces. The search
/// finds those out, and this files the difference under each part of the position. One move leaves
/// most parts alone, so what has been learned carries over to positions that are new.
#[derive(Zeroable)]
pub struct CorrectionHistory([i16; TABLES * SLOTS]);

#[inline(always)]
fn slots(board: &Board, previous: [PieceTo; 4]) -> [usize; TABLES] {
    let moves = (previous[0].index() * PieceTo::COUNT + previous[1].index()) as u32;
    let (moves, parts) = ((moves.wrapping_mul(0x9e37_79b1) >> 16) as u16, board.keys().parts());
    std::array::from_fn(|at| at * SLOTS + usize::from(*parts.get(at).unwrap_or(&moves)) % SLOTS)
}

impl CorrectionHistory {
    /// The sum of the entries of `board`, for the side to move.
    #[inline(always)]
    fn of(&self, board: &Board, previous: [PieceTo; 4]) -> i32 {
        let sum: i32 = slots(board, previous).iter().map(|&slot| i32::from(self.0[slot])).sum();
        board.turn().fold_wb(sum, -sum)
    }

    /// Moves the correction of positions like `board` by `step`, in favour of the side to move.
    fn update(&mut self, board: &Board, previous: [PieceTo; 4], step: i32) {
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
        let mut history: Box<CorrectionHistory> = bytemuck::zeroed_box();
        history.update(&board("r3k3/p6p/8/8/8/8/P6P/R3K3 b - -"), [PieceTo::NONE; 4], 10);
        let of = |fen| history.of(&board(fen), [PieceTo::NONE; 4]);
        assert_eq!(of("r3k3/p6p/8/8/8/8/P6P/R3K3 b - -"), 80);
        assert_eq!(of("r3k3/p6p/8/8/8/8/P6P/R3K3 w - -"), -80);
        // The step of a pawn changes the key of the pawns, and that of one quarter of the board.
        assert_eq!(of("r3k3/p6p/8/8/8/7P/P7/R3K3 b - -"), 60);
    }
}
