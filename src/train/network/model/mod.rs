//! The network in floating point, as it is while it learns.

mod batch;
mod passes;
mod weights;

pub use batch::Batch;
pub use weights::Weights;

use std::ops::Range;

use bytemuck::Zeroable;
use rayon::prelude::*;

use crate::eval::network::inputs::{INPUTS, Zones};
use crate::eval::network::{
    BLOCK_UNITS, CENTIPAWNS, HIDDEN_ONE, MAX_HIDDEN_WEIGHT, MAX_OUTPUT_WEIGHT, OUTPUT_ONE,
    Parameters, TERM_ONE, with_best_instructions,
};
use weights::{Block, OUTPUT_BIASES, Rows, TERM_VALUES, read, write};

const HIDDEN_LIMIT: f32 = MAX_HIDDEN_WEIGHT as f32 / HIDDEN_ONE as f32;
const OUTPUT_LIMIT: f32 = MAX_OUTPUT_WEIGHT as f32 / OUTPUT_ONE as f32;

pub struct Model {
    zones: Zones,
    rows: Rows,
    weights: Weights,
    /// For each column, the hidden weights with the shared ones added in.
    folded: Vec<Vec<Block>>,
}

impl Model {
    /// A network that adds nothing yet, with small random weights in its hidden layer.
    pub fn random(units: usize, zones: Zones, rng: &mut fastrand::Rng) -> Model {
        let mut model = Model::zeroed(units, zones);
        let (columns, bias) = (&mut model.weights.columns, model.rows.bias);
        // The first rows are the shared weights, or those of the only zone.
        write(columns, 0..INPUTS, std::iter::repeat_with(|| 0.02 * (rng.f32() - 0.5)));
        write(columns, bias..bias + 1, std::iter::repeat(0.2));
        model.finish_step();
        model
    }

    pub fn from_parameters(parameters: &Parameters) -> Model {
        fn real(list: &[i16], one: i32) -> impl Iterator<Item = f32> {
            list.iter().map(move |&stored| f32::from(stored) / one as f32)
        }
        let mut model = Model::zeroed(parameters.units, parameters.zones);
        let Rows { hidden, bias, output, terms, .. } = model.rows.clone();
        let Weights { columns, direct } = &mut model.weights;
        write(columns, hidden, real(&parameters.hidden_weights, HIDDEN_ONE));
        write(columns, bias..bias + 1, real(&parameters.hidden_biases, HIDDEN_ONE));
        write(columns, output, real(&parameters.output_weights, OUTPUT_ONE));
        write(columns, terms, real(&parameters.term_hidden_weights, HIDDEN_ONE));
        *direct = real(&parameters.output_biases, CENTIPAWNS)
            .chain(real(&parameters.term_weights, CENTIPAWNS * TERM_ONE))
            .collect();
        columns.iter_mut().for_each(|column| unfold(column, &model.rows));
        model.finish_step();
        model
    }

    fn zeroed(units: usize, zones: Zones) -> Model {
        let rows = Rows::new(zones.count());
        let folded = vec![vec![Block::zeroed(); rows.hidden.len()]; units / BLOCK_UNITS];
        Model { zones, weights: Weights::zeroed(units, &rows), rows, folded }
    }

    /// The network in the integers that the engine uses.
    pub fn parameters(&self) -> Parameters {
        let rounded = |list: &[f32], one: i32| {
            list.iter().map(|weight| (weight * one as f32).round() as i16).collect()
        };
        let Rows { hidden, bias, output, terms, .. } = self.rows.clone();
        let of = |rows: Range<usize>| read(&self.weights.columns, rows);
        Parameters {
            units: self.shape().0,
            zones: self.zones,
            hidden_weights: rounded(&read(&self.folded, 0..hidden.len()), HIDDEN_ONE),
            hidden_biases: rounded(&of(bias..bias + 1), HIDDEN_ONE),
            output_weights: rounded(&of(output), OUTPUT_ONE),
            output_biases: rounded(&self.weights.direct[OUTPUT_BIASES], CENTIPAWNS),
            term_weights: rounded(&self.weights.direct[TERM_VALUES], CENTIPAWNS * TERM_ONE),
            term_hidden_weights: rounded(&of(terms), HIDDEN_ONE),
        }
    }

    /// The number of units, and of zones.
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.folded.len() * BLOCK_UNITS, self.zones.count())
    }

    /// The rows in which the zones differ from the shared weights. With one zone there are none.
    pub(super) fn offset_rows(&self) -> Range<usize> {
        if self.rows.shared.is_empty() { 0..0 } else { self.rows.hidden.clone() }
    }

    /// A zero for each weight.
    pub(super) fn zeros(&self) -> Weights {
        Weights::zeroed(self.shape().0, &self.rows)
    }

    pub(super) fn weights(&self) -> &Weights {
        &self.weights
    }

    /// [`Model::finish_step`] must follow any change.
    pub(super) fn weights_mut(&mut self) -> &mut Weights {
        &mut self.weights
    }

    /// Keeps the weights within what the engine's integers hold, and folds in the shared ones.
    pub(super) fn finish_step(&mut self) {
        let rows = &self.rows;
        self.weights.columns.par_iter_mut().zip(&mut self.folded).for_each(|(column, folded)| {
            with_best_instructions(
                #[inline(always)]
                || {
                    fold(column, rows, folded);
                    clamp(&mut column[rows.bias..=rows.bias], HIDDEN_LIMIT);
                    clamp(&mut column[rows.output.clone()], OUTPUT_LIMIT);
                    clamp(&mut column[rows.terms.start..], HIDDEN_LIMIT);
                },
            )
        });
    }
}

/// Adds the shared weights of a `column` to those of each zone.
#[inline(always)]
fn fold(column: &[Block], rows: &Rows, folded: &mut [Block]) {
    folded.copy_from_slice(&column[rows.hidden.clone()]);
    for zone in folded.chunks_mut(INPUTS) {
        for (row, shared) in zone.iter_mut().zip(&column[rows.shared.clone()]) {
            row.add(shared);
        }
    }
    clamp(folded, HIDDEN_LIMIT);
}

/// Moves what the zones of a `column` have in common into its shared weights.
fn unfold(column: &mut [Block], rows: &Rows) {
    for input in rows.shared.clone() {
        let in_zones = (rows.hidden.start + input..rows.hidden.end).step_by(INPUTS);
        let sum = in_zones.clone().fold(Block::zeroed(), |sum, row| sum.plus(&column[row]));
        let mean = sum.scaled(1.0 / in_zones.len() as f32);
        in_zones.for_each(|row| column[row].add(&mean.scaled(-1.0)));
        column[input] = mean;
    }
}

#[inline(always)]
fn clamp(rows: &mut [Block], limit: f32) {
    for row in rows {
        *row = row.map(|weight| weight.clamp(-limit, limit));
    }
}
