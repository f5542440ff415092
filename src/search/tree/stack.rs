//! The line being searched: what the nodes below a node need to know of it.

use shakmaty::Bitboard;

use super::PieceTo;
use crate::board::{Board, Game, Move, PackedMove, Repetitions};
use crate::depth::{MAX_PLY, Ply};
use crate::score::Score;

/// One node of the line.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The move being searched, unless it is a null move.
    pub m: Option<Move>,
    /// Its place among the moves of the node, from 1.
    pub number: i32,
    /// The squares that the opponent attacks.
    pub attacked: Bitboard,
    pub eval: Option<Score>,
    /// Whether the node is on the main line, or has been.
    pub tt_pv: bool,
    /// How many nodes at this ply have cut off under the current grandparent.
    pub cutoffs: i32,
    /// The quiet move that last cut off among the siblings of the node.
    pub killer: PackedMove,
}

/// The histories look back so many plies.
const MEMORY: Ply = 6;

/// The frames of the line, by ply, and the positions of the game before it.
pub struct Stack {
    pub frames: [Frame; MAX_PLY + 3],
    /// The moves of the line, after [`MEMORY`] blanks for the time before the root.
    played: [PieceTo; MEMORY + MAX_PLY + 1],
    pub repetitions: Repetitions,
    /// See [`Repetitions::repeated_key`].
    pub repeated_key: u64,
    /// The length of the longest line of this iteration.
    pub seldepth: Ply,
    /// No move is extended from this ply on, or lines would never end.
    pub extension_limit: Ply,
    /// While a null move is being verified, no other is tried above this ply. Otherwise it is 0.
    pub null_move_floor: Ply,
}

impl Stack {
    pub fn new(game: &Game) -> Stack {
        Stack {
            frames: [Frame::default(); _],
            played: [PieceTo::NONE; _],
            repetitions: game.repetitions().clone(),
            repeated_key: game.repetitions().repeated_key(game.board()),
            seldepth: 0,
            extension_limit: 0,
            null_move_floor: 0,
        }
    }

    /// Notes that the line has reached a new node at `ply`.
    #[inline(always)]
    pub fn enter(&mut self, ply: Ply) {
        (self.frames[ply].eval, self.frames[ply].number) = (None, 0);
        self.frames[ply + 1].killer = PackedMove::NONE;
        self.frames[ply + 2].cutoffs = 0;
    }

    /// Notes that the line goes on from `board`, at `ply`, with `m` or with a null move.
    #[inline(always)]
    pub fn push(&mut self, board: &Board, ply: Ply, m: Option<Move>) {
        self.repetitions.record(board, ply);
        self.seldepth = self.seldepth.max(ply + 1);
        self.frames[ply].m = m;
        self.played[MEMORY + ply] = m.map_or(PieceTo::NONE, |m| PieceTo::new(board.turn(), m));
    }

    /// The frame of the node `plies` before the one at `ply`, unless that is before the root.
    #[inline(always)]
    pub fn before(&self, ply: Ply, plies: Ply) -> Option<&Frame> {
        self.frames.get(ply.wrapping_sub(plies))
    }

    /// The moves one, two, four and six plies before `ply`.
    #[inline(always)]
    pub fn previous_moves(&self, ply: Ply) -> [PieceTo; 4] {
        let recent = &self.played[ply..ply + MEMORY];
        [recent[5], recent[4], recent[2], recent[0]]
    }
}
