//! The history heuristic: which moves have been cutting off. Move ordering and reductions go by it.

use bytemuck::Zeroable;
use shakmaty::{Bitboard, Color, Square};

use super::Node;
use crate::board::{Board, Move, QuietGroup};
use crate::memory;
use crate::search::params::Params;

/// An earlier move as the histories know it: the piece, and the square that it went to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceTo(u16);

impl PieceTo {
    /// A null move, or the time before the root.
    pub const NONE: PieceTo = PieceTo(12 * 64);
    pub const COUNT: usize = PieceTo::NONE.0 as usize + 1;

    #[inline]
    pub fn new(color: Color, m: Move) -> PieceTo {
        PieceTo((color as u16 * 6 + m.role() as u16 - 1) * 64 + m.to() as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0.min(PieceTo::NONE.0).into()
    }
}

/// Adds `bonus` to `cell` with "gravity": the nearer the cell is to `±limit`, the less it moves
/// that way, so that old lessons fade.
#[inline]
pub fn apply_bonus(cell: &mut i16, bonus: i32, limit: i32) {
    let value = i32::from(*cell);
    *cell = (value + bonus - value * bonus.abs() / limit) as i16;
}

const LIMIT: i32 = 16_384;
const PAWN_SLOTS: usize = 512;

/// A cell for each move of one side, by piece and target.
type Row = [i16; 6 * 64];
/// The same by whether origin and target are attacked, and by those two squares.
type Butterfly = [i16; 4 * 64 * 64];

#[inline(always)]
fn in_row(m: Move) -> usize {
    (m.role() as usize - 1) * 64 + usize::from(m.to())
}

#[inline(always)]
fn in_butterfly(attacked: Bitboard, from: Square, to: Square) -> usize {
    let case = usize::from(attacked.contains(from)) * 2 + usize::from(attacked.contains(to));
    case * 4096 + usize::from(from) * 64 + usize::from(to)
}

#[inline(always)]
fn pawn_slot(board: &Board) -> usize {
    usize::from(board.keys().parts()[0]) % PAWN_SLOTS
}

/// Each table has a half for each side.
#[derive(Zeroable)]
#[repr(C, align(64))]
pub struct History {
    butterfly: [Butterfly; 2],
    /// By an earlier move.
    continuations: [[Row; 2]; PieceTo::COUNT],
    /// By the pawn structure.
    pawns: [[Row; 2]; PAWN_SLOTS],
    /// By the victim.
    captures: [[Row; 2]; 7],
}

impl History {
    /// How well `m` has done at nodes like this one. Pruning and reductions go by this.
    #[inline(always)]
    pub fn score(&self, params: &Params, node: &Node, m: Move) -> i32 {
        if m.is_noisy() {
            return self.of_noisy(node.board().turn(), m);
        }
        let history = self.of_quiets(node);
        let [reply, follow_up, ..] = history.rows;
        history.by_squares(m.from(), m.to()) * params.squares_weight / 16
            + i32::from(reply[in_row(m)])
            + i32::from(follow_up[in_row(m)])
    }

    #[inline(always)]
    pub fn of_noisy(&self, side: Color, m: Move) -> i32 {
        self.captures[m.victim().map_or(0, usize::from)][side as usize][in_row(m)].into()
    }

    #[inline(always)]
    pub fn of_quiets(&self, node: &Node) -> QuietHistory<'_> {
        let side = node.board().turn() as usize;
        let after = |at: usize| &self.continuations[node.previous[at].index()][side];
        let pawns = &self.pawns[pawn_slot(node.board())][side];
        let rows = [after(0), after(1), after(2), after(3), pawns];
        QuietHistory { attacked: node.threats.all, butterfly: &self.butterfly[side], rows }
    }

    /// Rewards `m` in all tables, or with a negative `bonus` penalises it.
    #[inline(always)]
    pub fn reward(&mut self, node: &Node, m: Move, bonus: i32) {
        let side = node.board().turn();
        if m.is_noisy() {
            return self.reward_noisy(side, m, bonus);
        }
        self.reward_squares(side, node.threats.all, m, bonus);
        self.reward_continuations(side, &node.previous, m, bonus);
        let by_pawns = &mut self.pawns[pawn_slot(node.board())][side as usize];
        apply_bonus(&mut by_pawns[in_row(m)], bonus, LIMIT);
    }

    #[inline(always)]
    pub fn reward_noisy(&mut self, side: Color, m: Move, bonus: i32) {
        let row = &mut self.captures[m.victim().map_or(0, usize::from)][side as usize];
        apply_bonus(&mut row[in_row(m)], bonus, LIMIT);
    }

    /// Rewards the quiet move `m` by its squares only, of which the opponent had `attacked` some.
    #[inline(always)]
    pub fn reward_squares(&mut self, side: Color, attacked: Bitboard, m: Move, bonus: i32) {
        let at = in_butterfly(attacked, m.from(), m.to());
        apply_bonus(&mut self.butterfly[side as usize][at], bonus.min(LIMIT), LIMIT);
    }

    /// Rewards the quiet move `m` only as a continuation of the moves `before`.
    #[inline(always)]
    pub fn reward_continuations(&mut self, side: Color, before: &[PieceTo], m: Move, bonus: i32) {
        for earlier in before.iter().filter(|&&earlier| earlier != PieceTo::NONE) {
            let row = &mut self.continuations[earlier.index()][side as usize];
            apply_bonus(&mut row[in_row(m)], bonus, LIMIT);
        }
    }
}

/// The parts of the history that apply to the quiet moves of one node.
pub struct QuietHistory<'a> {
    attacked: Bitboard,
    butterfly: &'a Butterfly,
    /// By the node's four previous moves, and by its pawns.
    rows: [&'a Row; 5],
}

impl QuietHistory<'_> {
    /// Starts loading all the rows at once, which is quicker than to wait for them move by move.
    #[inline(always)]
    pub fn prefetch(&self) {
        const CELLS_IN_A_CACHE_LINE: usize = 32;
        for at in (0..self.rows[0].len()).step_by(CELLS_IN_A_CACHE_LINE) {
            self.rows.iter().for_each(|row| memory::prefetch(&row[at]));
        }
    }

    #[inline(always)]
    fn by_squares(&self, from: Square, to: Square) -> i32 {
        self.butterfly[in_butterfly(self.attacked, from, to)].into()
    }

    /// What the order goes by, for each target of `group`. Weaker evidence is of use there too,
    /// since an error costs less.
    #[inline(always)]
    pub fn ranks(&self, params: &Params, group: QuietGroup) -> impl Fn(Square) -> i32 {
        let rows = self.rows.map(|row| &row.as_chunks::<64>().0[group.role() as usize - 1]);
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
