//! The learned residual: one hidden layer, updated move by move, in integers.
//!
//! Each side's perspective of the pieces feeds the same hidden layer, whose sums are the *accumulator* of
//! that side. The sums are clipped to 0..1 and squared. The two sets, with that of the side to move
//! first, then feed one output, which is chosen by the number of pieces on the board. The
//! [`terms`] for mobility, threats and king attacks are added to that output. They also feed the
//! first block of the mover's units, where they can depend on each other and on the pieces.

mod accumulators;
mod cache;
mod file;
pub mod inputs;
mod kernels;
mod line;
mod rows;
pub mod terms;

pub use accumulators::Accumulators;
pub use file::tables_of_old_files;
pub use kernels::{vectorized, with_best_instructions};

use std::sync::{Arc, LazyLock};

use crate::board::Board;
use crate::eval::Pst;
use crate::eval::features::WHOLE;
use crate::eval::file::{FileError, check_weights};
use crate::eval::sum::Sum;
use inputs::Zones;
use kernels::Block;
use rows::Rows;
use terms::TERMS;

/// The hidden layer is a whole number of blocks of this many units.
pub const BLOCK_UNITS: usize = 32;
pub const MAX_UNITS: usize = 1024;
/// The number of outputs, each for a range of piece counts.
pub const BANDS: usize = 4;

/// The integer that stands for 1 in the hidden layer.
pub const HIDDEN_ONE: i32 = 255;
/// The integer that stands for 1 among the output weights.
pub const OUTPUT_ONE: i32 = 128;
/// The integer that stands for one centipawn among the weights of the terms.
pub const TERM_ONE: i32 = 8;
/// An output of 1 is this many centipawns.
pub const CENTIPAWNS: i32 = 200;

/// A bias and the weights of 64 pieces, each at most this large, add up to less than 2¹⁵.
pub const MAX_HIDDEN_WEIGHT: i16 = 504;
/// A clipped unit times an output weight of at most this size fits in 16 bits.
pub const MAX_OUTPUT_WEIGHT: i16 = 127;
/// No residual is larger than this, so that the arithmetic after it can't overflow.
const MAX_RESIDUAL: i64 = 10_000;

/// The output that scores a board with this many pieces.
#[inline]
pub fn band(pieces: usize) -> usize {
    (pieces.saturating_sub(1) / 8).min(BANDS - 1)
}

/// The numbers of a network, as they are stored and before they are checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub units: usize,
    pub zones: Zones,
    /// For each zone and each input, a weight for each unit.
    pub hidden_weights: Vec<i16>,
    pub hidden_biases: Vec<i16>,
    /// For each band, a weight for each unit of the side to move and then of the other side.
    pub output_weights: Vec<i16>,
    /// For each band, in centipawns.
    pub output_biases: Vec<i16>,
    /// For each of the [`terms`], its opening and its ending value.
    pub term_weights: Vec<i16>,
    /// For each of the [`terms`], a weight for each unit of the first block.
    pub term_hidden_weights: Vec<i16>,
}

/// A network whose weights can overflow no sum, laid out for vector instructions.
#[derive(Debug, PartialEq, Eq)]
pub struct Network {
    /// The tables that it was trained on, and to which its output is added.
    pst: Arc<Pst>,
    zones: Zones,
    hidden_weights: Vec<Block>,
    hidden_biases: Vec<Block>,
    output_weights: Vec<Block>,
    output_biases: Vec<i16>,
    term_weights: Box<[Sum; TERMS]>,
    term_hidden_weights: Box<[Block; TERMS]>,
}

/// What the terms of one position add to the mover's first block of units, and to the output.
struct TermSums {
    hidden: Block,
    centipawns: i64,
}

impl Network {
    /// The network that is compiled in. It is unpacked when it is first asked for.
    pub fn built_in() -> Arc<Network> {
        static BUILT_IN: LazyLock<Arc<Network>> = LazyLock::new(|| {
            let network = Network::from_bytes(include_bytes!(env!("ZEROIN_NETWORK")));
            Arc::new(network.expect("zeroin was built with a sound network"))
        });
        BUILT_IN.clone()
    }

    /// The lists of `parameters` must be as long as its shape says.
    pub fn new(parameters: &Parameters, pst: Arc<Pst>) -> Result<Network, FileError> {
        let blocks = |weights: &[i16], most: i16| {
            let blocks = weights.as_chunks().0.iter().map(|&block| Block(block));
            check_weights(weights, most).map(|()| blocks.collect())
        };
        let term_hidden_weights: Vec<Block> =
            blocks(&parameters.term_hidden_weights, MAX_HIDDEN_WEIGHT)?;
        Ok(Network {
            pst,
            zones: parameters.zones,
            hidden_weights: blocks(&parameters.hidden_weights, MAX_HIDDEN_WEIGHT)?,
            hidden_biases: blocks(&parameters.hidden_biases, MAX_HIDDEN_WEIGHT)?,
            output_weights: blocks(&parameters.output_weights, MAX_OUTPUT_WEIGHT)?,
            output_biases: parameters.output_biases.clone(),
            term_weights: Box::new(std::array::from_fn(|term| {
                Sum::of(parameters.term_weights.as_chunks().0[term])
            })),
            term_hidden_weights: Box::new(std::array::from_fn(|term| term_hidden_weights[term])),
        })
    }

    #[inline(always)]
    pub fn pst(&self) -> &Arc<Pst> {
        &self.pst
    }

    pub fn parameters(&self) -> Parameters {
        let flat = |blocks: &[Block]| bytemuck::cast_slice(blocks).to_vec();
        Parameters {
            units: self.blocks() * BLOCK_UNITS,
            zones: self.zones,
            hidden_weights: flat(&self.hidden_weights),
            hidden_biases: flat(&self.hidden_biases),
            output_weights: flat(&self.output_weights),
            output_biases: self.output_biases.clone(),
            term_weights: self
                .term_weights
                .iter()
                .flat_map(|sum| sum.phases().map(|weight| weight as i16))
                .collect(),
            term_hidden_weights: flat(&self.term_hidden_weights[..]),
        }
    }

    /// The residual of `board` for the side to move, summed from nothing.
    pub fn residual(&self, board: &Board) -> i32 {
        let [ours, theirs] = [board.turn(), !board.turn()].map(|side| {
            let rows = Rows::new(self, self.blocks(), side, board.king(side));
            let mut sums = self.hidden_biases.clone();
            for (square, piece) in board.pieces().iter() {
                kernels::add(&mut sums, rows.of(piece, square));
            }
            sums
        });
        self.output(pulp::Scalar::new(), board, &self.term_sums(board), &ours, &theirs)
    }

    /// The length of one side's accumulator.
    #[inline(always)]
    fn blocks(&self) -> usize {
        self.hidden_biases.len()
    }

    /// The residual, from the accumulators of the side to move and of the other side.
    #[inline(always)]
    fn output(
        &self,
        simd: impl pulp::Simd,
        board: &Board,
        terms: &TermSums,
        ours: &[Block],
        theirs: &[Block],
    ) -> i32 {
        const ONE: i64 = (HIDDEN_ONE * HIDDEN_ONE * OUTPUT_ONE) as i64;
        let (band, blocks) = (band(board.pieces().occupied().count()), ours.len());
        let (for_ours, for_theirs) =
            self.output_weights[2 * band * blocks..][..2 * blocks].split_at(blocks);
        let first = ours[0].plus_multiple(&terms.hidden, 1);
        let sum = kernels::activated_sum(
            simd,
            [(&[first], &for_ours[..1]), (&ours[1..], &for_ours[1..]), (theirs, for_theirs)],
        );
        let centipawns = sum * i64::from(CENTIPAWNS) / ONE + i64::from(self.output_biases[band]);
        (centipawns + terms.centipawns).clamp(-MAX_RESIDUAL, MAX_RESIDUAL) as i32
    }

    /// Even a full board counts only hundreds of terms, so no weights of 16 bits can overflow their
    /// sum.
    #[inline(always)]
    fn term_sums(&self, board: &Board) -> TermSums {
        let (mut sum, mut hidden) = (Sum::ZERO, Block([0; BLOCK_UNITS]));
        terms::each_term(
            board.pieces(),
            board.turn(),
            #[inline(always)]
            |term, times| {
                sum.add(self.term_weights[term], times as i32);
                hidden = hidden.plus_multiple(&self.term_hidden_weights[term], times as i16);
            },
        );
        let [opening, ending] = sum.phases();
        let [early, late] = terms::blend(board.pieces()).map(i64::from);
        let blended = i64::from(opening) * early + i64::from(ending) * late;
        TermSums { hidden, centipawns: blended / i64::from(WHOLE * TERM_ONE) }
    }
}

#[cfg(test)]
mod tests;
