//! The order in which moves are tried: the move picker, the killers and the histories.
//!
//! Nothing here knows of bounds or scores. The tree says which moves cut off, and asks for the
//! next move to try.

mod history;
mod picker;
mod scored_move;
mod tactics;
#[cfg(test)]
mod tests;

pub use history::{PIECE_SQUARES, PieceTo, apply_bonus, boxed, history_bonus};
pub use picker::{Picker, Quiets};

use shakmaty::{Bitboard, Color};

use super::params::Params;
use crate::board::{Board, Move, PackedMove, Threats};
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::eval::PieceSquareSums;
use history::History;
use scored_move::ScoredMove;

/// What the moves of one node are judged by.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub board: &'a Board,
    pub threats: &'a Threats,
    pub sums: &'a PieceSquareSums,
    pub ply: Ply,
    /// The opponent's last move, and ours before it.
    pub previous: [PieceTo; 2],
    /// Our two moves before those.
    pub older: [PieceTo; 2],
}

/// What one thread has learned about the order of moves.
pub struct MoveOrder {
    history: History,
    /// For each ply, the quiet move that last cut off among the siblings of a node.
    killers: [PackedMove; MAX_PLY + 2],
    /// The moves of all pickers on the current line, each picker's above its parent's. So no node
    /// allocates, and no position has too many moves.
    moves: Vec<ScoredMove>,
}

impl Default for MoveOrder {
    fn default() -> MoveOrder {
        MoveOrder {
            history: History::default(),
            killers: [PackedMove::NONE; MAX_PLY + 2],
            moves: Vec::with_capacity(MAX_PLY * 64),
        }
    }
}

impl MoveOrder {
    /// Forgets the histories, which otherwise last for the whole game.
    pub fn clear(&mut self) {
        self.history.clear();
    }

    /// Forgets the killers, since each ply means something else from a new root.
    pub fn begin_search(&mut self) {
        self.killers.fill(PackedMove::NONE);
        self.release_pickers();
    }

    /// Frees the room that pickers have taken. None of them may be used again.
    pub fn release_pickers(&mut self) {
        self.moves.clear();
    }

    /// A mark for [`MoveOrder::release_pickers_since`].
    pub fn pickers_mark(&self) -> usize {
        self.moves.len()
    }

    /// Frees the room of the pickers made since `mark`, for a node that has no picker to do so.
    pub fn release_pickers_since(&mut self, mark: usize) {
        self.moves.truncate(mark);
    }

    #[inline]
    pub fn killer(&self, ply: Ply) -> PackedMove {
        self.killers[ply]
    }

    #[inline]
    pub fn set_killer(&mut self, ply: Ply, killer: PackedMove) {
        self.killers[ply] = killer;
    }

    /// How well `m` has done in positions like this one.
    #[inline(always)]
    pub fn history_score(&self, params: &Params, context: &Context, m: Move) -> i32 {
        if m.is_noisy() {
            self.history.of_noisy(context.board.turn(), m)
        } else {
            self.history.of_quiets(context).score(params, m)
        }
    }

    /// Rewards `best`, which cut off at `depth`, at the cost of the moves `tried` before it.
    #[inline(always)]
    pub fn record_cutoff(
        &mut self,
        params: &Params,
        context: &Context,
        depth: Depth,
        best: Move,
        tried: &[Move],
    ) {
        let bonus = history_bonus(params, depth);
        self.history.update(context, best, bonus);
        // A capture that cuts off says nothing against the quiet moves before it.
        for &m in tried.iter().filter(|m| m.is_noisy() || !best.is_noisy()) {
            self.history.update(context, m, -bonus * params.history_penalty / 16);
        }
    }

    /// Rewards `m`, or with a negative `bonus` penalises it.
    pub fn reward(&mut self, context: &Context, m: Move, bonus: i32) {
        self.history.update(context, m, bonus);
    }

    /// Rewards the capture or promotion `m` of `side`.
    #[inline]
    pub fn reward_capture(&mut self, side: Color, m: Move, bonus: i32) {
        self.history.update_noisy(side, m, bonus);
    }

    /// Rewards the quiet move `m` of `side` by its squares only, of which the opponent had
    /// `attacked` some.
    #[inline]
    pub fn reward_squares(&mut self, side: Color, attacked: Bitboard, m: Move, bonus: i32) {
        self.history.update_squares(side, attacked, m, bonus);
    }

    /// Rewards a quiet move as a continuation of the two `previous` moves only.
    pub fn reward_continuation(&mut self, previous: [PieceTo; 2], m: PieceTo, bonus: i32) {
        self.history.update_continuations(previous, m, bonus);
    }
}
