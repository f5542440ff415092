//! Which moves have been cutting off: the statistics behind move ordering and reductions.

use shakmaty::{Bitboard, Color, Square};

use super::Context;
use crate::board::{Board, Move, QuietGroup};
use crate::depth::Depth;
use crate::memory;
use crate::search::params::Params;

/// A move as the histories know it: the piece, and the square that it goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceTo(u16);

/// Twelve pieces on 64 squares, and one more value for "no move".
pub const PIECE_SQUARES: usize = 12 * 64 + 1;

impl PieceTo {
    /// A null move, or the time before the root.
    pub const NONE: PieceTo = PieceTo(PIECE_SQUARES as u16 - 1);

    #[inline]
    pub fn new(color: Color, m: Move) -> PieceTo {
        PieceTo((color as u16 * 6 + m.role() as u16 - 1) * 64 + m.to() as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0).min(PIECE_SQUARES - 1)
    }
}

/// The reward for a cutoff at `depth`.
#[inline(always)]
pub fn history_bonus(params: &Params, depth: Depth) -> i32 {
    (params.history_bonus * (3 * depth.0 - 1) / 3).min(params.history_bonus_limit)
}

/// Adds `bonus` to `cell` with "gravity": the nearer the cell is to `±limit`, the less it moves
/// that way, so that old lessons fade.
#[inline]
pub fn apply_bonus(cell: &mut i16, bonus: i32, limit: i32) {
    let value = i32::from(*cell);
    *cell = (value + bonus - value * bonus.abs() / limit) as i16;
}

/// A zeroed array on the heap, never built on the stack.
pub fn boxed<T: Clone, const N: usize>(zero: T) -> Box<[T; N]> {
    vec![zero; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

const LIMIT: i32 = 16_384;
const PAWN_SLOTS: usize = 512;
const QUIETS: usize = 4 * 4096;

#[inline(always)]
fn quiet_index(attacked: Bitboard, from: Square, to: Square) -> usize {
    let case = usize::from(attacked.contains(from)) * 2 + usize::from(attacked.contains(to));
    case * 4096 + usize::from(from) * 64 + usize::from(to)
}

/// The cells of one side's moves, by piece and target.
type Row = [i16; PIECE_SQUARES / 2];

#[inline(always)]
fn cell(row: &Row, m: Move) -> i32 {
    row[(m.role() as usize - 1) * 64 + usize::from(m.to())].into()
}

#[inline(always)]
fn pawn_slot(board: &Board) -> usize {
    usize::from(board.keys().parts()[0]) % PAWN_SLOTS
}

/// The rows of the history that apply to the quiet moves of one node.
pub struct QuietHistory<'a> {
    attacked: Bitboard,
    squares: &'a [i16; QUIETS],
    /// By the opponent's last move, and by ours two, four and six plies back.
    continuations: [&'a Row; 4],
    pawns: &'a Row,
}

impl QuietHistory<'_> {
    /// Starts loading all the rows at once, which is quicker than to wait for them move by move.
    #[inline(always)]
    pub fn prefetch(&self) {
        const CELLS_IN_A_CACHE_LINE: usize = 32;
        for at in (0..self.pawns.len()).step_by(CELLS_IN_A_CACHE_LINE) {
            for row in self.rows() {
                memory::prefetch(&row[at]);
            }
        }
    }

    #[inline(always)]
    fn rows(&self) -> [&Row; 5] {
        let [reply, follow_up, older, oldest] = self.continuations;
        [reply, follow_up, older, oldest, self.pawns]
    }

    #[inline(always)]
    fn by_squares(&self, from: Square, to: Square) -> i32 {
        self.squares[quiet_index(self.attacked, from, to)].into()
    }

    /// What pruning and reductions go by.
    #[inline(always)]
    pub fn score(&self, params: &Params, m: Move) -> i32 {
        let [reply, follow_up, ..] = self.continuations;
        self.by_squares(m.from(), m.to()) * params.squares_weight / 16
            + cell(reply, m)
            + cell(follow_up, m)
    }

    /// What the order goes by, for each target of `group`. Weaker evidence is of use there too,
    /// since an error costs less.
    #[inline(always)]
    pub fn ranks(&self, params: &Params, group: QuietGroup) -> impl Fn(Square) -> i32 {
        let rows = self.rows().map(|row| &row.as_chunks::<64>().0[group.role() as usize - 1]);
        move |to| {
            let [reply, follow_up, older, oldest, pawns] =
                rows.map(|row| i32::from(row[to as usize]));
            let weighted = reply * params.order_reply
                + (older + oldest) * params.order_older
                + pawns * params.order_pawns;
            self.by_squares(group.from(), to) * params.order_squares / 16
                + follow_up
                + (weighted >> 4)
        }
    }
}

pub struct History {
    /// By side, whether origin and target are attacked, and origin and target.
    quiet: Box<[[i16; QUIETS]; 2]>,
    /// By a previous move, and this one.
    continuation: Box<[[i16; PIECE_SQUARES]; PIECE_SQUARES]>,
    /// By the pawn structure, and the move.
    pawns: Box<[[i16; PIECE_SQUARES]; PAWN_SLOTS]>,
    /// By the move, and its victim.
    noisy: Box<[[i16; 8]; PIECE_SQUARES]>,
}

impl Default for History {
    fn default() -> History {
        History {
            quiet: boxed([0; QUIETS]),
            continuation: boxed([0; PIECE_SQUARES]),
            pawns: boxed([0; PIECE_SQUARES]),
            noisy: boxed([0; 8]),
        }
    }
}

impl History {
    pub fn clear(&mut self) {
        self.quiet.as_flattened_mut().fill(0);
        self.continuation.as_flattened_mut().fill(0);
        self.pawns.as_flattened_mut().fill(0);
        self.noisy.as_flattened_mut().fill(0);
    }

    #[inline(always)]
    pub fn of_quiets(&self, context: &Context) -> QuietHistory<'_> {
        let (side, [last, ours], [older, oldest]) =
            (context.board.turn() as usize, context.previous, context.older);
        let after = |previous: PieceTo| &self.continuation[previous.index()].as_chunks().0[side];
        QuietHistory {
            attacked: context.threats.all,
            squares: &self.quiet[side],
            continuations: [after(last), after(ours), after(older), after(oldest)],
            pawns: &self.pawns[pawn_slot(context.board)].as_chunks().0[side],
        }
    }

    #[inline]
    pub fn of_noisy(&self, turn: Color, m: Move) -> i32 {
        self.noisy[PieceTo::new(turn, m).index()][m.victim().map_or(0, usize::from)].into()
    }

    #[inline(always)]
    pub fn update(&mut self, context: &Context, m: Move, bonus: i32) {
        let side = context.board.turn();
        if m.is_noisy() {
            return self.update_noisy(side, m, bonus);
        }
        let piece_to = PieceTo::new(side, m);
        self.update_squares(side, context.threats.all, m, bonus);
        self.update_continuations(context.previous, piece_to, bonus);
        self.update_continuations(context.older, piece_to, bonus);
        let by_pawns = &mut self.pawns[pawn_slot(context.board)][piece_to.index()];
        apply_bonus(by_pawns, bonus, LIMIT);
    }

    #[inline]
    pub fn update_noisy(&mut self, side: Color, m: Move, bonus: i32) {
        let victim = m.victim().map_or(0, usize::from);
        apply_bonus(&mut self.noisy[PieceTo::new(side, m).index()][victim], bonus, LIMIT);
    }

    #[inline]
    pub fn update_squares(&mut self, side: Color, attacked: Bitboard, m: Move, bonus: i32) {
        apply_bonus(
            &mut self.quiet[side as usize][quiet_index(attacked, m.from(), m.to())],
            bonus.min(LIMIT),
            LIMIT,
        );
    }

    #[inline]
    pub fn update_continuations(&mut self, previous: [PieceTo; 2], piece_to: PieceTo, bonus: i32) {
        for previous in previous.into_iter().filter(|&previous| previous != PieceTo::NONE) {
            apply_bonus(&mut self.continuation[previous.index()][piece_to.index()], bonus, LIMIT);
        }
    }
}
