//! Positions whose value needs no search, because the rules of chess or the tablebases give it.

use shakmaty_syzygy::Wdl;

use super::{Position, Tree};
use crate::depth::MAX_PLY;
use crate::eval::Evaluator;
use crate::score::Score;
use crate::search::rules::Rules;

impl<R: Rules> Tree<'_, R> {
    /// The answer to a test of `pivot`, if the rules of chess give it.
    #[inline(always)]
    pub fn answer_by_rules(&self, position: &Position, pivot: Score) -> Option<Score> {
        if let Some(score) = self.terminal_score(position) {
            return Some(score);
        }
        // Mate-distance pruning: nothing is better than mating now, or worse than being mated now.
        let (worst, best) = (Score::mated_at(position.ply), Score::mate_at(position.ply + 1));
        if pivot <= worst || pivot > best {
            return Some(pivot.clamp(worst, best));
        }
        let draw_suffices = pivot <= Score::DRAW && self.switches().selective;
        (draw_suffices && self.stack.repetitions.can_repeat(&position.board, position.ply))
            .then_some(Score::DRAW)
    }

    /// The value, if the game is drawn here or the line can grow no longer.
    #[inline(always)]
    pub fn terminal_score(&self, position: &Position) -> Option<Score> {
        if self.is_draw(position) {
            return Some(Score::DRAW);
        }
        (position.ply >= MAX_PLY)
            .then(|| position.sums.score_with(self.evaluator.pst(), &position.board, || 0))
    }

    /// Whether the game is drawn by material, by repetition or by the fifty-move rule.
    #[inline(always)]
    pub fn is_draw(&self, position: &Position) -> bool {
        let board = &position.board;
        let by_path =
            || board.is_fifty_move_draw() || self.stack.repetitions.repeats(board, position.ply);
        board.is_insufficient_material() || self.switches().selective && by_path()
    }

    /// The result in the tablebases. They assume a fresh fifty-move counter, so they are only asked
    /// right after a capture or a pawn move.
    #[inline]
    pub fn tablebase_score(&mut self, position: &Position) -> Option<Score> {
        let tablebase = self.tablebase.filter(|_| position.board.halfmoves() == 0)?;
        let result = tablebase.probe_wdl(&position.board)?;
        self.meter.counts.tablebase_hits += 1;
        Some(match result {
            Wdl::Win => Score::known_win_at(position.ply),
            Wdl::Loss => -Score::known_win_at(position.ply),
            Wdl::CursedWin | Wdl::Draw | Wdl::BlessedLoss => Score::DRAW,
        })
    }

    /// The tablebases' answer to a test of `pivot`. They have none to a question about mates.
    #[inline]
    pub fn tablebase_cutoff(&mut self, position: &Position, pivot: Score) -> Option<Score> {
        self.tablebase_score(position)
            .filter(|&score| if score >= pivot { !score.is_loss() } else { !score.is_win() })
    }
}
