//! The choice among moves that all draw. The score can't tell them apart, but an opponent can only
//! go wrong for as long as we keep something to win with.

use std::cmp::Reverse;

use shakmaty::Color;

use super::Driver;
use crate::board::{Board, Move, see_value};
use crate::eval::endgame::Knowledge;
use crate::eval::{Evaluator, PieceSquareSums};
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Node, NodeType};

/// With more pieces, a score of 0 is seldom a dead draw, and a level game has risks for both sides.
const MOST_PIECES: usize = 8;

impl<R: Rules> Driver<'_, R> {
    /// In a drawn ending where we have more material, puts the most hopeful move that draws first.
    pub(super) fn keep_chances(&mut self) -> Abortable<()> {
        let (root, depth, us) = (self.root.clone(), self.depth, self.root.board.turn());
        let board = &root.board;
        if self.moves.best().score != Score::DRAW
            || board.pieces().occupied().count() > MOST_PIECES
            || material(board, us) <= material(board, !us)
        {
            return Ok(());
        }
        let to_beat = self.hope(self.moves.best().m);
        let hopes =
            self.moves.candidates(0).map(|index| (self.hope(self.moves.all()[index].m), index));
        let mut better: Vec<_> = hopes.filter(|&(hope, _)| hope > to_beat).collect();
        better.sort_by_key(|&(hope, _)| Reverse(hope));
        let node =
            Node { pivot: Score::DRAW, ..self.tree.main_node(&root, depth, NodeType::Expected) };
        for (_, index) in better {
            if self.test_root_move(&node, index, 1)? >= Score::DRAW {
                self.moves.promote(index, 0, Score::DRAW, depth);
                break;
            }
        }
        Ok(())
    }

    /// What `m` leaves us, by importance: whether the game goes on, our material after the worst
    /// reply, and the percentage of replies that the rules for endings know to lose.
    fn hope(&self, m: Move) -> (bool, i32, usize) {
        let (us, after) = (self.root.board.turn(), self.root.board.play(m));
        let replies: Vec<Board> =
            after.legal_moves().into_iter().map(|reply| after.play(reply)).collect();
        let is_won = |board: &&Board| {
            let knowledge = PieceSquareSums::new(self.tree.evaluator.pst(), board).knowledge(board);
            matches!(knowledge, Knowledge::Progress(_))
                && material(board, us) > material(board, !us)
        };
        (
            !after.is_insufficient_material()
                && !replies.is_empty()
                && !self.task.game.repeats_after(m),
            replies.iter().map(|board| material(board, us)).min().unwrap_or(0),
            100 * replies.iter().filter(is_won).count() / replies.len().max(1),
        )
    }
}

fn material(board: &Board, side: Color) -> i32 {
    let (pieces, ours) = (board.pieces(), board.pieces().by_color(side));
    (ours & !pieces.kings()).into_iter().map(|square| see_value(pieces.role_at(square))).sum()
}
