//! A batch of samples as the network sees it: the inputs that are on, and what they lead to.

use arrayvec::ArrayVec;
use rayon::prelude::*;
use shakmaty::{Board, Color};

use super::weights::Block;
use crate::eval::features::{PHASES, WHOLE};
use crate::eval::network::inputs::{Perspective, Zones};
use crate::eval::network::{band, terms, with_best_instructions};
use crate::train::sample::{Sample, king};

/// A sample has at most 32 pieces, and those can't make more terms count.
const MOST_TERMS: usize = 128;

/// What every column needs of one sample.
#[derive(Clone, Default)]
pub(super) struct PieceInputs {
    /// The inputs that are on, for the side to move and then the other.
    pub sides: [ArrayVec<u16, 32>; 2],
    pub band: usize,
}

/// What only the first column and the direct weights need.
#[derive(Clone, Default)]
pub(super) struct TermInputs {
    counts: ArrayVec<[u16; 2], MOST_TERMS>,
    /// The share of each phase in the value of a term.
    pub blend: [f32; PHASES],
}

/// What the forward pass leaves for the backward pass. Its memory serves batch after batch.
#[derive(Default)]
pub struct Batch {
    pub(super) pieces: Vec<PieceInputs>,
    pub(super) terms: Vec<TermInputs>,
    /// For each column and each sample, the clipped sums of the side to move and of the other.
    pub(super) units: Vec<Vec<[Block; 2]>>,
}

impl Batch {
    pub(super) fn set_inputs(&mut self, samples: &[Sample], zones: &Zones) {
        self.pieces.resize(samples.len(), PieceInputs::default());
        self.terms.resize(samples.len(), TermInputs::default());
        (samples, &mut self.pieces, &mut self.terms).into_par_iter().for_each(
            |(sample, pieces, terms)| {
                with_best_instructions(
                    #[inline(always)]
                    || {
                        let board = sample.board();
                        pieces.set(sample, &board, zones);
                        terms.set(&board, sample.turn());
                    },
                )
            },
        );
    }
}

impl PieceInputs {
    #[inline(always)]
    fn set(&mut self, sample: &Sample, board: &Board, zones: &Zones) {
        self.band = band(sample.piece_count());
        for (inputs, side) in self.sides.iter_mut().zip([sample.turn(), !sample.turn()]) {
            let perspective = Perspective::new(zones, side, king(board, side));
            inputs.clear();
            for (square, piece) in sample.pieces() {
                inputs.push(perspective.input(piece, square) as u16);
            }
        }
    }
}

impl TermInputs {
    #[inline(always)]
    fn set(&mut self, board: &Board, turn: Color) {
        self.blend = terms::blend(board).map(|share| share as f32 / WHOLE as f32);
        self.counts.clear();
        terms::each_term(board, turn, |term, times| {
            if times > 0 {
                self.counts.push([term as u16, times as u16]);
            }
        });
    }

    /// Each term that counts, and how often it does.
    #[inline(always)]
    pub fn counts(&self) -> impl Iterator<Item = (usize, f32)> {
        self.counts.iter().map(|&[term, times]| (term.into(), times.into()))
    }
}
