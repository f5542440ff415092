//! The network in floating point, as it is while it learns.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::SPREAD;
use crate::eval::network::inputs::{INPUTS, View, Zones};
use crate::eval::network::{
    BANDS, BLOCK_UNITS, CENTIPAWNS, HIDDEN_ONE, MAX_HIDDEN_WEIGHT, MAX_OUTPUT_WEIGHT, MAX_UNITS,
    OUTPUT_ONE, Parameters, band,
};
use crate::tune::data::expectation;
use crate::tune::sample::Sample;

/// Where each group of weights lies in the one list that holds them all.
struct Layout {
    /// With several zones, their weights are offsets on these, which all of them learn together.
    shared: Range<usize>,
    hidden: Range<usize>,
    hidden_biases: Range<usize>,
    output: Range<usize>,
    output_biases: Range<usize>,
}

impl Layout {
    fn new(units: usize, zones: usize) -> Layout {
        let mut end = 0;
        let mut next = |length: usize| {
            end += length;
            end - length..end
        };
        Layout {
            shared: next(if zones > 1 { INPUTS * units } else { 0 }),
            hidden: next(zones * INPUTS * units),
            hidden_biases: next(units),
            output: next(BANDS * 2 * units),
            output_biases: next(BANDS),
        }
    }
}

pub struct Model {
    units: usize,
    zones: Zones,
    layout: Layout,
    weights: Vec<f32>,
    /// The hidden weights with the shared ones added in.
    folded: Vec<f32>,
}

/// What the forward pass leaves for the backward pass, for the side to move and then the other.
struct Activations {
    /// Where the weights of each input that is on begin.
    rows: [ArrayVec<usize, 32>; 2],
    /// The clipped sums.
    units: [[f32; MAX_UNITS]; 2],
}

impl Activations {
    fn new() -> Activations {
        Activations { rows: Default::default(), units: [[0.0; MAX_UNITS]; 2] }
    }
}

impl Model {
    /// A network that adds nothing yet, with small random weights in its hidden layer.
    pub fn random(units: usize, zones: Zones, rng: &mut fastrand::Rng) -> Model {
        let mut model = Model::zeroed(units, zones);
        let Layout { shared, hidden, hidden_biases, .. } = &model.layout;
        let random = if shared.is_empty() { hidden } else { shared };
        model.weights[random.clone()].fill_with(|| 0.02 * (rng.f32() - 0.5));
        model.weights[hidden_biases.clone()].fill(0.2);
        model.finish_step();
        model
    }

    pub fn from_parameters(parameters: &Parameters) -> Model {
        let mut model = Model::zeroed(parameters.units, parameters.zones);
        let Layout { shared, hidden, hidden_biases, output, output_biases } = &model.layout;
        for (range, list, one) in [
            (hidden, &parameters.hidden_weights, HIDDEN_ONE),
            (hidden_biases, &parameters.hidden_biases, HIDDEN_ONE),
            (output, &parameters.output_weights, OUTPUT_ONE),
            (output_biases, &parameters.output_biases, CENTIPAWNS),
        ] {
            let weights = model.weights[range.clone()].iter_mut();
            weights
                .zip(list)
                .for_each(|(weight, &stored)| *weight = f32::from(stored) / one as f32);
        }
        // What the zones have in common goes back into the shared weights.
        for place in shared.clone() {
            let places = (hidden.start + place..hidden.end).step_by(shared.len());
            let mean =
                places.clone().map(|at| model.weights[at]).sum::<f32>() / places.len() as f32;
            places.for_each(|at| model.weights[at] -= mean);
            model.weights[place] = mean;
        }
        model.finish_step();
        model
    }

    fn zeroed(units: usize, zones: Zones) -> Model {
        let layout = Layout::new(units, zones.count());
        let (weights, folded) =
            (vec![0.0; layout.output_biases.end], vec![0.0; layout.hidden.len()]);
        Model { units, zones, layout, weights, folded }
    }

    /// The network in the integers that the engine uses.
    pub fn parameters(&self) -> Parameters {
        let rounded = |list: &[f32], one: i32| {
            list.iter().map(|weight| (weight * one as f32).round() as i16).collect()
        };
        let of = |range: &Range<usize>| &self.weights[range.clone()];
        Parameters {
            units: self.units,
            zones: self.zones,
            hidden_weights: rounded(&self.folded, HIDDEN_ONE),
            hidden_biases: rounded(of(&self.layout.hidden_biases), HIDDEN_ONE),
            output_weights: rounded(of(&self.layout.output), OUTPUT_ONE),
            output_biases: rounded(of(&self.layout.output_biases), CENTIPAWNS),
        }
    }

    pub(super) fn weights(&self) -> &[f32] {
        &self.weights
    }

    /// [`Model::finish_step`] must follow any change.
    pub(super) fn weights_mut(&mut self) -> &mut [f32] {
        &mut self.weights
    }

    /// Keeps the weights within what the engine's integers hold, and folds in the shared ones.
    #[inline(always)]
    pub(super) fn finish_step(&mut self) {
        let hidden_limit = f32::from(MAX_HIDDEN_WEIGHT) / HIDDEN_ONE as f32;
        let output_limit = f32::from(MAX_OUTPUT_WEIGHT) / OUTPUT_ONE as f32;
        let Layout { shared, hidden, hidden_biases, output, .. } = &self.layout;
        self.folded.copy_from_slice(&self.weights[hidden.clone()]);
        for zone in self.folded.chunks_mut(INPUTS * self.units) {
            add(zone, &self.weights[shared.clone()]);
        }
        clamp(&mut self.folded, hidden_limit);
        clamp(&mut self.weights[hidden_biases.clone()], hidden_limit);
        clamp(&mut self.weights[output.clone()], output_limit);
    }

    /// Gives the shared weights the gradients of all zones.
    #[inline(always)]
    pub(super) fn share_gradient(&self, gradient: &mut [f32]) {
        let (shared, hidden) =
            gradient[..self.layout.hidden.end].split_at_mut(self.layout.hidden.start);
        for zone in hidden.chunks(INPUTS * self.units) {
            add(shared, zone);
        }
    }

    /// The evaluation of `sample` for White, as the engine would give it.
    pub fn value(&self, sample: &Sample) -> f32 {
        sample.with_correction(self.forward(sample, &mut Activations::new())).0
    }

    /// Where the output weights for `sample` begin, and where its output bias is.
    #[inline(always)]
    fn output_places(&self, sample: &Sample) -> (usize, usize) {
        let band = band(sample.piece_count());
        (self.layout.output.start + band * 2 * self.units, self.layout.output_biases.start + band)
    }

    /// The correction of `sample` for the side to move, in centipawns.
    #[inline(always)]
    fn forward(&self, sample: &Sample, activations: &mut Activations) -> f32 {
        let (output, bias) = self.output_places(sample);
        let mut lanes = [0.0; BLOCK_UNITS];
        for (index, side) in [sample.turn(), !sample.turn()].into_iter().enumerate() {
            let (view, rows) =
                (View::new(&self.zones, side, sample.king(side)), &mut activations.rows[index]);
            rows.clear();
            for (square, piece) in sample.pieces() {
                rows.push(view.input(piece, square) * self.units);
            }
            for first in (0..self.units).step_by(BLOCK_UNITS) {
                let mut sums = *block(&self.weights, self.layout.hidden_biases.start + first);
                for row in rows.iter() {
                    sums = plus(sums, block(&self.folded, row + first));
                }
                let weights = block(&self.weights, output + index * self.units + first);
                for unit in 0..BLOCK_UNITS {
                    sums[unit] = sums[unit].clamp(0.0, 1.0);
                    lanes[unit] += sums[unit] * sums[unit] * weights[unit];
                }
                *block_mut(&mut activations.units[index], first) = sums;
            }
        }
        (lanes.iter().sum::<f32>() + self.weights[bias]) * CENTIPAWNS as f32
    }

    /// Adds the gradient of the loss of `samples` to `gradient`, and returns that loss.
    #[inline(always)]
    pub(super) fn add_gradient(&self, samples: &[Sample], gradient: &mut [f32]) -> f64 {
        let (mut activations, mut loss) = (Activations::new(), 0.0);
        for sample in samples {
            let (value, slope) = sample.with_correction(self.forward(sample, &mut activations));
            let expected = expectation(value, SPREAD);
            let error = expected - sample.target;
            loss += f64::from(error * error);
            let slope =
                2.0 * error * expected * (1.0 - expected) / SPREAD * slope * CENTIPAWNS as f32;
            self.backward(sample, &activations, slope, gradient);
        }
        loss
    }

    /// `slope` is that of the loss against the output.
    #[inline(always)]
    fn backward(
        &self,
        sample: &Sample,
        activations: &Activations,
        slope: f32,
        gradient: &mut [f32],
    ) {
        let (output, bias) = self.output_places(sample);
        gradient[bias] += slope;
        for (index, rows) in activations.rows.iter().enumerate() {
            for first in (0..self.units).step_by(BLOCK_UNITS) {
                let place = output + index * self.units + first;
                let (units, weights) =
                    (block(&activations.units[index], first), block(&self.weights, place));
                let (of_output, mut of_sums) = (block_mut(gradient, place), [0.0; BLOCK_UNITS]);
                for unit in 0..BLOCK_UNITS {
                    of_output[unit] += slope * units[unit] * units[unit];
                    let unclipped = if units[unit] < 1.0 { units[unit] } else { 0.0 };
                    of_sums[unit] = 2.0 * slope * unclipped * weights[unit];
                }
                add(block_mut(gradient, self.layout.hidden_biases.start + first), &of_sums);
                for row in rows {
                    let of_row = block_mut(gradient, self.layout.hidden.start + row + first);
                    *of_row = plus(*of_row, &of_sums);
                }
            }
        }
    }
}

/// The block of `list` that begins at `first`. Its fixed length lets it live in vector registers.
#[inline(always)]
fn block(list: &[f32], first: usize) -> &[f32; BLOCK_UNITS] {
    list[first..].first_chunk().expect("the units are whole blocks")
}

#[inline(always)]
fn block_mut(list: &mut [f32], first: usize) -> &mut [f32; BLOCK_UNITS] {
    list[first..].first_chunk_mut().expect("the units are whole blocks")
}

#[inline(always)]
fn plus(sums: [f32; BLOCK_UNITS], terms: &[f32; BLOCK_UNITS]) -> [f32; BLOCK_UNITS] {
    std::array::from_fn(|unit| sums[unit] + terms[unit])
}

#[inline(always)]
fn add(sums: &mut [f32], terms: &[f32]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += term;
    }
}

#[inline(always)]
fn clamp(weights: &mut [f32], limit: f32) {
    for weight in weights {
        *weight = weight.clamp(-limit, limit);
    }
}
