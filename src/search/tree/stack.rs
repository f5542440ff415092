//! The line being searched: what the nodes below a node need to know of it.

use shakmaty::Bitboard;

use crate::board::{Board, Game, Move, Repetitions};
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::score::Score;
use crate::search::ordering::PieceTo;

/// One node of the line.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The move being searched.
    pub played: PieceTo,
    /// That move in full, unless it is a null move.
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
}

impl Frame {
    const EMPTY: Frame = Frame {
        played: PieceTo::NONE,
        m: None,
        number: 0,
        attacked: Bitboard::EMPTY,
        eval: None,
        tt_pv: false,
        cutoffs: 0,
    };
}

/// The frames of the line, by ply, and the positions of the game before it.
pub struct Stack {
    frames: [Frame; MAX_PLY + 3],
    repetitions: Repetitions,
    seldepth: Ply,
    /// No move is extended from this ply on, or lines would never end.
    extension_limit: Ply,
    /// While a null move is being verified, no other is tried above this ply.
    null_move_floor: Ply,
}

impl Stack {
    pub fn new(game: &Game) -> Stack {
        Stack {
            frames: [Frame::EMPTY; MAX_PLY + 3],
            repetitions: game.repetitions().clone(),
            seldepth: 0,
            extension_limit: 0,
            null_move_floor: 0,
        }
    }

    /// Prepares for tests of `depth`, whose lines may be extended to twice that length.
    pub fn begin_iteration(&mut self, depth: Depth) {
        (self.extension_limit, self.seldepth) = (2 * depth.0 as Ply, 0);
    }

    /// The length of the longest line of this iteration.
    pub fn seldepth(&self) -> Ply {
        self.seldepth
    }

    /// Forgets any line longer than `seldepth`.
    pub fn restore_seldepth(&mut self, seldepth: Ply) {
        self.seldepth = seldepth;
    }

    pub fn repetitions(&self) -> &Repetitions {
        &self.repetitions
    }

    #[inline(always)]
    pub fn may_extend(&self, ply: Ply) -> bool {
        ply < self.extension_limit
    }

    /// No null move follows another, or stands near the top of the search that verifies one.
    #[inline(always)]
    pub fn may_pass(&self, ply: Ply) -> bool {
        ply >= self.null_move_floor && self.previous_moves(ply)[0] != PieceTo::NONE
    }

    #[inline(always)]
    pub fn is_verifying_null_move(&self) -> bool {
        self.null_move_floor > 0
    }

    /// Forbids null moves above the ply `floor`. With 0, they are allowed again.
    pub fn set_null_move_floor(&mut self, floor: Ply) {
        self.null_move_floor = floor;
    }

    /// Notes that the line has reached a new node at `ply`.
    #[inline(always)]
    pub fn enter(&mut self, ply: Ply) {
        (self.frames[ply].eval, self.frames[ply].number) = (None, 0);
        self.frames[ply + 2].cutoffs = 0;
    }

    /// Notes that the line goes on from `board`, at `ply`, with `m` or with a null move.
    #[inline(always)]
    pub fn push(&mut self, board: &Board, ply: Ply, m: Option<Move>) {
        self.repetitions.record(board, ply);
        self.seldepth = self.seldepth.max(ply + 1);
        let frame = &mut self.frames[ply];
        (frame.played, frame.m) = (m.map_or(PieceTo::NONE, |m| PieceTo::new(board.turn(), m)), m);
    }

    /// The frame of the node `plies` before the one at `ply`, unless that is before the root.
    #[inline(always)]
    pub fn before(&self, ply: Ply, plies: Ply) -> Option<&Frame> {
        self.frames.get(ply.wrapping_sub(plies))
    }

    /// The two moves before `ply`, the later one first.
    #[inline(always)]
    pub fn previous_moves(&self, ply: Ply) -> [PieceTo; 2] {
        [1, 2].map(|plies| self.played_before(ply, plies))
    }

    /// The moves four and six plies before `ply`.
    #[inline(always)]
    pub fn older_moves(&self, ply: Ply) -> [PieceTo; 2] {
        [4, 6].map(|plies| self.played_before(ply, plies))
    }

    #[inline(always)]
    fn played_before(&self, ply: Ply, plies: Ply) -> PieceTo {
        self.before(ply, plies).map_or(PieceTo::NONE, |frame| frame.played)
    }

    /// The evaluation on the last turn of the side to move at `ply` that had one.
    #[inline(always)]
    pub fn last_own_eval(&self, ply: Ply) -> Option<Score> {
        self.before(ply, 2)?.eval.or_else(|| self.before(ply, 4)?.eval)
    }
}

impl std::ops::Index<Ply> for Stack {
    type Output = Frame;

    #[inline(always)]
    fn index(&self, ply: Ply) -> &Frame {
        &self.frames[ply]
    }
}

impl std::ops::IndexMut<Ply> for Stack {
    #[inline(always)]
    fn index_mut(&mut self, ply: Ply) -> &mut Frame {
        &mut self.frames[ply]
    }
}
