//! The accumulators of the line being searched.
//!
//! Playing a move only notes it. The sums are brought up to date when a position is evaluated,
//! since many positions never are.

use std::sync::Arc;

use bytemuck::Zeroable;
use pulp::Simd;
use shakmaty::{ByColor, Color, Piece, Role};

use super::Network;
use super::cache::Cache;
use super::inputs::View;
use super::kernels::{self, Block};
use crate::board::{Board, Change, Move};
use crate::depth::{MAX_PLY, Ply};
use crate::eval::Evaluator;

const PLIES: usize = MAX_PLY + 2;

/// How the position at one ply was reached, and whether its sums have been worked out.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// There is no move at the root or after a null move.
    m: Option<Move>,
    is_summed: ByColor<bool>,
    /// The position's correction, or a guess at it until it has been evaluated.
    correction: i32,
}

/// One thread's room for the sums of one network.
pub struct Accumulators {
    network: Arc<Network>,
    line: [Entry; PLIES],
    /// For each side and ply, one accumulator.
    sums: ByColor<Vec<Block>>,
    /// For each view, the pieces that it last saw and their accumulator. When a king changes its
    /// view, only the difference from those has to be summed.
    by_view: Vec<(shakmaty::Board, Vec<Block>)>,
    cache: Cache,
}

impl Accumulators {
    pub fn new(network: Arc<Network>) -> Accumulators {
        let empty_board = (shakmaty::Board::empty(), network.hidden_biases.clone());
        Accumulators {
            line: [Entry::default(); PLIES],
            sums: ByColor::new_with(|_| vec![Block::zeroed(); PLIES * network.blocks()]),
            by_view: vec![empty_board; 4 * network.zones.count()],
            cache: Cache::default(),
            network,
        }
    }

    pub fn is_for(&self, network: &Arc<Network>) -> bool {
        Arc::ptr_eq(&self.network, network)
    }

    /// The evaluator for a search from a new root, with the vector instructions of `simd`.
    pub fn evaluator<S: Simd>(&mut self, simd: S) -> NetworkEvaluator<'_, S> {
        self.line[0] = Entry::default();
        NetworkEvaluator { simd, accumulators: self }
    }

    #[inline(always)]
    fn correction(&mut self, simd: impl Simd, board: &Board, ply: Ply) -> i32 {
        for side in Color::ALL {
            self.bring_up_to_date(board, ply, side);
        }
        let blocks = self.network.blocks();
        let of = |side: Color| &self.sums[side][ply * blocks..][..blocks];
        self.network.output(simd, board, of(board.turn()), of(!board.turn()))
    }

    /// Works out the sums of `side` on `board`, from the nearest ancestor that has them.
    #[inline(always)]
    fn bring_up_to_date(&mut self, board: &Board, ply: Ply, side: Color) {
        let view = View::new(&self.network.zones, side, board.king(side));
        let mover = |at: Ply| board.turn() ^ (ply - at).is_multiple_of(2);
        let mut known = ply;
        while !self.line[known].is_summed[side] {
            let changes_view = |m: Move| {
                m.role() == Role::King
                    && mover(known) == side
                    && View::new(&self.network.zones, side, m.from()) != view
            };
            if known == 0 || self.line[known].m.is_some_and(changes_view) {
                return self.refresh(board, ply, side, view);
            }
            known -= 1;
        }
        for at in known + 1..ply + 1 {
            self.apply_move(at, mover(at), side, view);
        }
    }

    /// Works out the sums of `side` at `ply` from those at the ply before.
    #[inline(always)]
    fn apply_move(&mut self, ply: Ply, mover: Color, side: Color, view: View) {
        let (network, blocks) = (&*self.network, self.network.blocks());
        let (before, after) =
            self.sums[side][(ply - 1) * blocks..][..2 * blocks].split_at_mut(blocks);
        let row = |piece: Piece, square| network.row(view.input(piece, square));
        self.line[ply].is_summed[side] = true;
        match self.line[ply].m {
            Some(m) if m.is_plain() => {
                let (to, from) =
                    (row(m.role().of(mover), m.to()), row(m.role().of(mover), m.from()));
                match m.victim() {
                    None => kernels::update(after, before, [to], [from]),
                    Some(role) => {
                        kernels::update(after, before, [to], [from, row(role.of(!mover), m.to())])
                    }
                }
            }
            Some(m) => {
                after.copy_from_slice(before);
                m.changes(
                    mover,
                    #[inline(always)]
                    |change| match change {
                        Change::Add(piece, square) => kernels::add(after, row(piece, square)),
                        Change::Remove(piece, square) => {
                            kernels::subtract(after, row(piece, square))
                        }
                    },
                );
            }
            None => after.copy_from_slice(before),
        }
    }

    /// Works out the sums of `side` on `board` from the position that `view` saw last.
    #[inline(always)]
    fn refresh(&mut self, board: &Board, ply: Ply, side: Color, view: View) {
        let (network, (seen, sums)) = (&*self.network, &mut self.by_view[view.index()]);
        for color in Color::ALL {
            for piece in Role::ALL.map(|role| role.of(color)) {
                let (then, now) = (seen.by_piece(piece), board.pieces().by_piece(piece));
                for square in then & !now {
                    kernels::subtract(sums, network.row(view.input(piece, square)));
                }
                for square in now & !then {
                    kernels::add(sums, network.row(view.input(piece, square)));
                }
            }
        }
        seen.clone_from(board.pieces());
        self.sums[side][ply * sums.len()..][..sums.len()].copy_from_slice(sums);
        self.line[ply].is_summed[side] = true;
    }
}

/// The evaluator that adds a network's correction to the tables.
///
/// `S` is a token that proves which vector instructions the processor has. It is obtained once for
/// a whole search, so no node has to ask.
pub struct NetworkEvaluator<'a, S> {
    simd: S,
    accumulators: &'a mut Accumulators,
}

impl<S: Simd> Evaluator for NetworkEvaluator<'_, S> {
    const IS_NETWORK: bool = true;

    #[inline(always)]
    fn play(&mut self, ply: Ply, m: Option<Move>) {
        // Most of what the tables miss in a position is still there after one move.
        let correction = -self.accumulators.line[ply - 1].correction * 3 / 4;
        self.accumulators.line[ply] = Entry { m, is_summed: ByColor::default(), correction };
    }

    #[inline(always)]
    fn prefetch(&self, key: u64) {
        self.accumulators.cache.prefetch(key);
    }

    #[inline]
    fn correction(&mut self, board: &Board, ply: Ply) -> i32 {
        let correction = self.accumulators.cache.get(board.key()).unwrap_or_else(|| {
            let correction = kernels::vectorized(
                self.simd,
                #[inline(always)]
                || self.accumulators.correction(self.simd, board, ply),
            );
            self.accumulators.cache.insert(board.key(), correction);
            correction
        });
        self.accumulators.line[ply].correction = correction;
        correction
    }

    #[inline(always)]
    fn likely_correction(&self, ply: Ply) -> i32 {
        self.accumulators.line[ply].correction
    }
}
