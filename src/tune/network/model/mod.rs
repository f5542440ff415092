//! The network in floating point, as it is while it learns.

mod passes;

use std::ops::Range;

use crate::eval::features::PHASES;
use crate::eval::network::inputs::{INPUTS, Zones};
use crate::eval::network::terms::TERMS;
use crate::eval::network::{
    BANDS, BLOCK_UNITS, CENTIPAWNS, HIDDEN_ONE, MAX_HIDDEN_WEIGHT, MAX_OUTPUT_WEIGHT, OUTPUT_ONE,
    Parameters, TERM_ONE,
};

/// Where each group of weights lies in the one list that holds them all.
struct Layout {
    /// With several zones, their weights are offsets on these, which all of them learn together.
    shared: Range<usize>,
    hidden: Range<usize>,
    hidden_biases: Range<usize>,
    output: Range<usize>,
    output_biases: Range<usize>,
    terms: Range<usize>,
    hidden_terms: Range<usize>,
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
            terms: next(TERMS * PHASES),
            hidden_terms: next(TERMS * BLOCK_UNITS),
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
        let Layout { shared, hidden, hidden_biases, output, output_biases, terms, hidden_terms } =
            &model.layout;
        for (range, list, one) in [
            (hidden, &parameters.hidden_weights, HIDDEN_ONE),
            (hidden_biases, &parameters.hidden_biases, HIDDEN_ONE),
            (output, &parameters.output_weights, OUTPUT_ONE),
            (output_biases, &parameters.output_biases, CENTIPAWNS),
            (terms, &parameters.term_weights, CENTIPAWNS * TERM_ONE),
            (hidden_terms, &parameters.term_hidden_weights, HIDDEN_ONE),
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
            (vec![0.0; layout.hidden_terms.end], vec![0.0; layout.hidden.len()]);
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
            term_weights: rounded(of(&self.layout.terms), CENTIPAWNS * TERM_ONE),
            term_hidden_weights: rounded(of(&self.layout.hidden_terms), HIDDEN_ONE),
        }
    }

    /// The number of units, and of zones.
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.units, self.zones.count())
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
        let Layout { shared, hidden, hidden_biases, output, hidden_terms, .. } = &self.layout;
        self.folded.copy_from_slice(&self.weights[hidden.clone()]);
        for zone in self.folded.chunks_mut(INPUTS * self.units) {
            add(zone, &self.weights[shared.clone()]);
        }
        clamp(&mut self.folded, hidden_limit);
        clamp(&mut self.weights[hidden_biases.clone()], hidden_limit);
        clamp(&mut self.weights[hidden_terms.clone()], hidden_limit);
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
