//! The two evaluators: material plus piece-square tables, and the same with a learned residual.
//! See `docs/evaluation.md`.

pub mod endgame;
pub mod features;
mod material;
pub mod network;
mod squares;
mod sum;
mod tables;
#[rustfmt::skip]
mod weights;

pub use tables::{PieceSquareSums, QuietGains};
pub use weights::WEIGHTS;

use crate::board::{Board, Move};
use crate::depth::Ply;
use crate::score::Score;

/// What is added to the [`PieceSquareSums`]. The search is generic over this, so the tables pay
/// nothing for the network's existence.
pub trait Evaluator {
    /// Whether this is a network, for which the search has numbers of its own.
    const IS_NETWORK: bool;

    /// Notes that the position at `ply` is reached by `m`, or by a null move.
    fn play(&mut self, ply: Ply, m: Option<Move>);

    /// Starts loading what the residual of the position with this key will need.
    fn prefetch(&self, _key: u64) {}

    /// The centipawns to add for the side to move on `board`, the position at `ply`.
    fn residual(&mut self, board: &Board, ply: Ply) -> i32;
}

/// The default evaluator, which adds nothing to the tables.
pub struct TablesOnly;

impl Evaluator for TablesOnly {
    const IS_NETWORK: bool = false;

    #[inline(always)]
    fn play(&mut self, _: Ply, _: Option<Move>) {}

    #[inline(always)]
    fn residual(&mut self, _: &Board, _: Ply) -> i32 {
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
