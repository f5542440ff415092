//! The network's side of a search: what one thread keeps, and the evaluator that uses it.

use std::sync::Arc;

use pulp::Simd;
use shakmaty::{ByColor, Color};

use super::cache::Cache;
use super::line::Line;
use super::rows::{Rows, with_row_length};
use super::{Network, kernels};
use crate::board::{Board, Move};
use crate::depth::Ply;
use crate::eval::{Evaluator, Pst};

/// One thread's room for the sums of one network.
pub struct Accumulators {
    network: Arc<Network>,
    lines: ByColor<Line>,
    cache: Cache,
}

impl Accumulators {
    pub fn new(network: Arc<Network>) -> Accumulators {
        Accumulators { lines: Line::for_each_side(&network), cache: Cache::default(), network }
    }

    pub fn is_for(&self, network: &Arc<Network>) -> bool {
        Arc::ptr_eq(&self.network, network)
    }

    /// The evaluator for a search from a new root, with the vector instructions of `simd`.
    pub fn evaluator<S: Simd>(&mut self, simd: S) -> NetworkEvaluator<'_, S> {
        self.enter(0, None);
        NetworkEvaluator { simd, accumulators: self }
    }

    #[inline(always)]
    fn enter(&mut self, ply: Ply, m: Option<Move>) {
        self.lines.white.play(ply, m);
        self.lines.black.play(ply, m);
    }

    #[inline(always)]
    fn residual(&mut self, simd: impl Simd, board: &Board, ply: Ply) -> i32 {
        let (network, lines) = (&*self.network, &mut self.lines);
        with_row_length(
            network,
            #[inline(always)]
            |blocks| {
                let rows =
                    ByColor::new_with(|side| Rows::new(network, blocks, side, board.king(side)));
                // Counting the terms fills the wait for the weights of the last move.
                lines.white.prefetch(ply, !board.turn(), rows.white);
                lines.black.prefetch(ply, !board.turn(), rows.black);
                let terms = network.term_sums(board);
                for side in Color::ALL {
                    let rows = Rows::new(network, blocks, side, board.king(side));
                    lines[side].bring_up_to_date(board, ply, rows);
                }
                let sums = |side: Color| lines[side].sums(ply, blocks);
                network.output(simd, board, &terms, sums(board.turn()), sums(!board.turn()))
            },
        )
    }
}

/// The evaluator that adds a network's residual to the tables.
///
/// `S` is a token that proves which vector instructions the processor has. It is obtained once for
/// a whole search, so no node has to ask.
pub struct NetworkEvaluator<'a, S> {
    simd: S,
    accumulators: &'a mut Accumulators,
}

impl<S: Simd> Evaluator for NetworkEvaluator<'_, S> {
    const IS_NETWORK: bool = true;

    type Simd = S;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn pst(&self) -> &Pst {
        self.accumulators.network.pst()
    }

    #[inline(always)]
    fn play(&mut self, ply: Ply, m: Option<Move>) {
        self.accumulators.enter(ply, m);
    }

    #[inline(always)]
    fn prefetch(&self, key: u64) {
        self.accumulators.cache.prefetch(key);
    }

    #[inline]
    fn residual(&mut self, board: &Board, ply: Ply) -> i32 {
        self.accumulators.cache.get(board.key()).unwrap_or_else(|| {
            let residual = kernels::vectorized(
                self.simd,
                #[inline(always)]
                || self.accumulators.residual(self.simd, board, ply),
            );
            self.accumulators.cache.insert(board.key(), residual);
            residual
        })
    }
}
