//! The hidden weights as one side sees them: a row for each piece on each square.

use shakmaty::{Color, Piece, Square};

use super::Network;
use super::inputs::Perspective;
use super::kernels::Block;

/// The length of a row in the built-in network.
pub const USUAL_BLOCKS: usize = 5;

/// Runs `work` on the length of the rows of `network`. The usual length gets a copy of `work` in
/// which it is a constant, which makes a row cheaper to find and to prefetch. `work` must be inlined.
#[inline(always)]
pub fn with_row_length<T>(network: &Network, work: impl FnOnce(usize) -> T) -> T {
    match network.blocks() {
        USUAL_BLOCKS => work(USUAL_BLOCKS),
        blocks => work(blocks),
    }
}

#[derive(Clone, Copy)]
pub struct Rows<'a> {
    network: &'a Network,
    weights: &'a [Block],
    blocks: usize,
    side: Color,
    perspective: Perspective,
}

impl<'a> Rows<'a> {
    /// The rows of `side` with its king on `king`. They must be so many `blocks` long.
    #[inline(always)]
    pub fn new(network: &'a Network, blocks: usize, side: Color, king: Square) -> Rows<'a> {
        let perspective = Perspective::new(&network.zones, side, king);
        Rows { network, weights: &network.hidden_weights, blocks, side, perspective }
    }

    #[inline(always)]
    pub fn blocks(self) -> usize {
        self.blocks
    }

    #[inline(always)]
    pub fn perspective(self) -> Perspective {
        self.perspective
    }

    /// Whether these are also the rows with the king on `king`.
    #[inline(always)]
    pub fn hold_from(self, king: Square) -> bool {
        Perspective::new(&self.network.zones, self.side, king) == self.perspective
    }

    /// The weights from `piece` on `square` to all units.
    #[inline(always)]
    pub fn of(self, piece: Piece, square: Square) -> &'a [Block] {
        let start = self.perspective.input(piece, square) * self.blocks;
        &self.weights[start..start + self.blocks]
    }
}
