//! The two evaluators: material plus piece-square tables (PST), and the same with a network's
//! residual on top. See `docs/evaluation.md`.

pub mod endgame;
pub mod features;
mod file;
pub mod network;
pub mod pst;
mod sum;

pub use network::vectorized;
pub use pst::{PieceSquareSums, Pst, QuietGains};

use pulp::Simd;

use crate::board::{Board, Move};
use crate::depth::Ply;
use crate::score::Score;

/// A set of tables, and what is added to them. The search is generic over this, so the tables pay
/// nothing for the network's existence.
pub trait Evaluator {
    /// Whether this is a network, for which the search has numbers of its own.
    const IS_NETWORK: bool;

    /// The vector instructions that the search is compiled for.
    type Simd: Simd;

    /// The proof that the processor has those instructions.
    fn simd(&self) -> Self::Simd;

    fn pst(&self) -> &Pst;

    /// Notes that the position at `ply` is reached by `m`, or by a null move.
    #[inline(always)]
    fn play(&mut self, _ply: Ply, _m: Option<Move>) {}

    /// Starts loading what the residual of the position with this key will need.
    #[inline(always)]
    fn prefetch(&self, _key: u64) {}

    /// The centipawns to add for the side to move on `board`, the position at `ply`.
    fn residual(&mut self, board: &Board, ply: Ply) -> i32;
}

/// The default evaluator, which adds nothing to the tables.
pub struct PstOnly<'a, S = pulp::Scalar> {
    pub pst: &'a Pst,
    pub simd: S,
}

impl<'a> PstOnly<'a> {
    /// With the instructions that every processor has.
    pub fn new(pst: &'a Pst) -> Self {
        PstOnly { pst, simd: pulp::Scalar::new() }
    }
}

impl<S: Simd> Evaluator for PstOnly<'_, S> {
    const IS_NETWORK: bool = false;

    type Simd = S;

    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn pst(&self) -> &Pst {
        self.pst
    }

    #[inline(always)]
    fn residual(&mut self, _: &Board, _: Ply) -> i32 {
        0
    }
}

/// As [`PstOnly`], but it shows each position that it evaluates to a closure.
pub struct Showing<'a> {
    pub pst: &'a Pst,
    pub show: &'a mut dyn FnMut(&Board),
}

impl Evaluator for Showing<'_> {
    const IS_NETWORK: bool = false;

    type Simd = pulp::Scalar;

    fn simd(&self) -> pulp::Scalar {
        pulp::Scalar::new()
    }

    fn pst(&self) -> &Pst {
        self.pst
    }

    fn residual(&mut self, board: &Board, _: Ply) -> i32 {
        (self.show)(board);
        0
    }
}

/// The share of a lead with a fresh fifty-move counter.
pub const UNFADED: i32 = 256;

/// The share of a lead that is left after `halfmoves` without progress, out of [`UNFADED`].
pub fn fade(halfmoves: u32) -> i32 {
    UNFADED - 3 * halfmoves.min(100) as i32 / 2
}

/// `score`, drawn towards zero as the fifty-move limit comes nearer.
pub fn faded(score: Score, board: &Board) -> Score {
    Score(score.0 * fade(board.halfmoves()) / UNFADED)
}
