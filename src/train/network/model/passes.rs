//! The forward pass, which scores a batch, and the backward pass, which finds the gradient.
//!
//! Each column goes through the whole batch by itself. So no sum depends on the number of threads.

use bytemuck::Zeroable;
use rayon::prelude::*;

use super::Model;
use super::batch::Batch;
use super::weights::{Block, OUTPUT_BIASES, TERM_VALUES, Weights};
use crate::eval::features::PHASES;
use crate::eval::network::inputs::INPUTS;
use crate::eval::network::{CENTIPAWNS, with_best_instructions};
use crate::train::sample::Sample;

impl Model {
    /// The residual of each of the `samples` for the side to move, in centipawns.
    pub fn forward(&self, samples: &[Sample], batch: &mut Batch) -> Vec<f32> {
        batch.set_inputs(samples, &self.zones);
        let mut units = std::mem::take(&mut batch.units);
        units.resize(self.folded.len(), Vec::new());
        let of_column = |(column, units)| {
            with_best_instructions(
                #[inline(always)]
                || self.forward_column(column, batch, units),
            )
        };
        let (of_columns, direct): (Vec<Vec<f32>>, _) = rayon::join(
            || units.par_iter_mut().enumerate().map(of_column).collect(),
            || self.forward_direct(batch),
        );
        batch.units = units;
        let output = |(at, direct)| of_columns.iter().map(|part| part[at]).sum::<f32>() + direct;
        direct.into_iter().enumerate().map(output).map(|sum| sum * CENTIPAWNS as f32).collect()
    }

    /// What the direct weights add to the output of each sample.
    fn forward_direct(&self, batch: &Batch) -> Vec<f32> {
        let direct = &self.weights.direct;
        let values: &[[f32; PHASES]] = direct[TERM_VALUES].as_chunks().0;
        let outputs = batch.pieces.iter().zip(&batch.terms).map(|(pieces, terms)| {
            let [early, late] = terms.blend;
            let value = |term: usize| values[term][0] * early + values[term][1] * late;
            direct[OUTPUT_BIASES][pieces.band]
                + terms.counts().map(|(term, times)| value(term) * times).sum::<f32>()
        });
        outputs.collect()
    }

    /// What one `column` adds to the output of each sample. Its clipped sums are left in `units`.
    #[inline(always)]
    fn forward_column(
        &self,
        column: usize,
        batch: &Batch,
        units: &mut Vec<[Block; 2]>,
    ) -> Vec<f32> {
        let (weights, folded) = (&self.weights.columns[column], &self.folded[column]);
        let mut outputs = Vec::with_capacity(batch.pieces.len());
        units.resize(batch.pieces.len(), Zeroable::zeroed());
        for ((pieces, terms), units) in batch.pieces.iter().zip(&batch.terms).zip(units) {
            let mut lanes = Block::zeroed();
            for (side, inputs) in pieces.sides.iter().enumerate() {
                let mut sums = weights[self.rows.bias];
                for &input in inputs {
                    sums.add(&folded[usize::from(input)]);
                }
                if (column, side) == (0, 0) {
                    for (term, times) in terms.counts() {
                        sums.add(&weights[self.rows.terms.start + term].scaled(times));
                    }
                }
                let clipped = sums.map(|sum| sum.clamp(0.0, 1.0));
                let output = &weights[self.output_row(pieces.band, side)];
                lanes.add(&clipped.times(&clipped).times(output));
                units[side] = clipped;
            }
            outputs.push(lanes.sum());
        }
        outputs
    }

    /// Adds to `gradient` that of a loss which has these `slopes` against the residuals of `batch`.
    pub fn backward(&self, batch: &Batch, slopes: &[f32], gradient: &mut Weights) {
        let slopes: Vec<f32> = slopes.iter().map(|slope| slope * CENTIPAWNS as f32).collect();
        let of_column = |(column, gradient): (usize, &mut Vec<Block>)| {
            with_best_instructions(
                #[inline(always)]
                || {
                    self.backward_column(column, batch, &slopes, gradient);
                    self.share_gradient(gradient);
                },
            )
        };
        rayon::join(
            || gradient.columns.par_iter_mut().enumerate().for_each(of_column),
            || backward_direct(batch, &slopes, &mut gradient.direct),
        );
    }

    #[inline(always)]
    fn backward_column(
        &self,
        column: usize,
        batch: &Batch,
        slopes: &[f32],
        gradient: &mut [Block],
    ) {
        let weights = &self.weights.columns[column];
        for (at, (pieces, &slope)) in batch.pieces.iter().zip(slopes).enumerate() {
            for (side, inputs) in pieces.sides.iter().enumerate() {
                let (units, output) =
                    (&batch.units[column][at][side], self.output_row(pieces.band, side));
                gradient[output].add(&units.times(units).scaled(slope));
                // A sum that was clipped has no slope.
                let unclipped = units.map(|unit| if unit < 1.0 { unit } else { 0.0 });
                let of_sums = unclipped.times(&weights[output]).scaled(2.0 * slope);
                gradient[self.rows.bias].add(&of_sums);
                let of_hidden = &mut gradient[self.rows.hidden.clone()];
                for &input in inputs {
                    of_hidden[usize::from(input)].add(&of_sums);
                }
                if (column, side) == (0, 0) {
                    for (term, times) in batch.terms[at].counts() {
                        gradient[self.rows.terms.start + term].add(&of_sums.scaled(times));
                    }
                }
            }
        }
    }

    /// Gives the shared weights of one column the gradients of all zones.
    #[inline(always)]
    fn share_gradient(&self, gradient: &mut [Block]) {
        let (shared, hidden) =
            gradient[..self.rows.hidden.end].split_at_mut(self.rows.hidden.start);
        for zone in hidden.chunks(INPUTS) {
            for (sum, row) in shared.iter_mut().zip(zone) {
                sum.add(row);
            }
        }
    }

    /// The row of the output weights of one `side`, which is 0 for the side to move.
    #[inline(always)]
    fn output_row(&self, band: usize, side: usize) -> usize {
        self.rows.output.start + 2 * band + side
    }
}

fn backward_direct(batch: &Batch, slopes: &[f32], gradient: &mut [f32]) {
    for ((pieces, terms), slope) in batch.pieces.iter().zip(&batch.terms).zip(slopes) {
        gradient[OUTPUT_BIASES][pieces.band] += slope;
        let of_values: &mut [[f32; PHASES]] = gradient[TERM_VALUES].as_chunks_mut().0;
        for (term, times) in terms.counts() {
            for (of_phase, share) in of_values[term].iter_mut().zip(terms.blend) {
                *of_phase += slope * times * share;
            }
        }
    }
}
