//! The forward pass, which scores a position, and the backward pass, which finds the gradient.

use arrayvec::ArrayVec;
use shakmaty::{Board, Color};

use super::{Model, add};
use crate::eval::features::{PHASES, WHOLE};
use crate::eval::network::inputs::Perspective;
use crate::eval::network::{BLOCK_UNITS, CENTIPAWNS, MAX_UNITS, band, terms};
use crate::tune::data::expectation;
use crate::tune::network::SPREAD;
use crate::tune::sample::{Sample, king};

/// A larger error than this pulls on the weights no harder: the Huber loss. Most such errors are
/// tactics, which an evaluation can only learn by heart.
const LARGEST_PULL: f32 = 0.04;

/// What the forward pass leaves for the backward pass, for the side to move and then the other.
struct Activations {
    /// Where the weights of each input that is on begin.
    rows: [ArrayVec<usize, 32>; 2],
    /// The clipped sums.
    units: [[f32; MAX_UNITS]; 2],
    /// Each term that counts, and how often it does.
    terms: Vec<(usize, f32)>,
    /// The share of each phase in the value of a term.
    blend: [f32; PHASES],
}

impl Activations {
    fn new() -> Activations {
        Activations {
            rows: Default::default(),
            units: [[0.0; MAX_UNITS]; 2],
            terms: Vec::with_capacity(128),
            blend: [0.0; PHASES],
        }
    }
}

impl Model {
    /// The evaluation of `sample` for White, as the engine would give it.
    #[inline(always)]
    pub fn value(&self, sample: &Sample) -> f32 {
        sample.with_residual(self.forward(sample, &mut Activations::new())).0
    }

    /// Where the output weights for `sample` begin, and where its output bias is.
    #[inline(always)]
    fn output_places(&self, sample: &Sample) -> (usize, usize) {
        let band = band(sample.piece_count());
        (self.layout.output.start + band * 2 * self.units, self.layout.output_biases.start + band)
    }

    /// Where the weights from `term` to the output begin.
    #[inline(always)]
    fn term_place(&self, term: usize) -> usize {
        self.layout.terms.start + term * PHASES
    }

    /// Where the weights from `term` to the first block of the side to move begin.
    #[inline(always)]
    fn hidden_term_place(&self, term: usize) -> usize {
        self.layout.hidden_terms.start + term * BLOCK_UNITS
    }

    /// The residual of `sample` for the side to move, in centipawns.
    #[inline(always)]
    fn forward(&self, sample: &Sample, activations: &mut Activations) -> f32 {
        let (output, bias) = self.output_places(sample);
        let board = sample.board();
        let terms = self.term_sum(&board, sample.turn(), activations);
        let mut lanes = [0.0; BLOCK_UNITS];
        for (index, side) in [sample.turn(), !sample.turn()].into_iter().enumerate() {
            let (perspective, rows) = (
                Perspective::new(&self.zones, side, king(&board, side)),
                &mut activations.rows[index],
            );
            rows.clear();
            for (square, piece) in sample.pieces() {
                rows.push(perspective.input(piece, square) * self.units);
            }
            for first in (0..self.units).step_by(BLOCK_UNITS) {
                let mut sums = *block(&self.weights, self.layout.hidden_biases.start + first);
                for row in rows.iter() {
                    sums = plus(sums, block(&self.folded, row + first));
                }
                if (index, first) == (0, 0) {
                    for &(term, times) in &activations.terms {
                        let row = block(&self.weights, self.hidden_term_place(term));
                        sums = plus(sums, &scaled(row, times));
                    }
                }
                let weights = block(&self.weights, output + index * self.units + first);
                for unit in 0..BLOCK_UNITS {
                    sums[unit] = sums[unit].clamp(0.0, 1.0);
                    lanes[unit] += sums[unit] * sums[unit] * weights[unit];
                }
                *block_mut(&mut activations.units[index], first) = sums;
            }
        }
        (lanes.iter().sum::<f32>() + self.weights[bias] + terms) * CENTIPAWNS as f32
    }

    #[inline(always)]
    fn term_sum(&self, board: &Board, turn: Color, activations: &mut Activations) -> f32 {
        let Activations { terms, blend, .. } = activations;
        *blend = terms::blend(board).map(|share| share as f32 / WHOLE as f32);
        terms.clear();
        terms::each_term(board, turn, |term, times| {
            if times > 0 {
                terms.push((term, times as f32));
            }
        });
        let value = |at: usize| self.weights[at] * blend[0] + self.weights[at + 1] * blend[1];
        terms.iter().map(|&(term, times)| value(self.term_place(term)) * times).sum()
    }

    /// Adds the gradient of the loss of `samples` to `gradient`, and returns their squared error.
    #[inline(always)]
    pub fn add_gradient(&self, samples: &[Sample], gradient: &mut [f32]) -> f64 {
        let (mut activations, mut loss) = (Activations::new(), 0.0);
        for sample in samples {
            let (value, slope) = sample.with_residual(self.forward(sample, &mut activations));
            let expected = expectation(value, SPREAD);
            let error = expected - sample.target();
            loss += f64::from(error * error);
            let pull = error.clamp(-LARGEST_PULL, LARGEST_PULL);
            let slope =
                2.0 * pull * expected * (1.0 - expected) / SPREAD * slope * CENTIPAWNS as f32;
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
        for &(term, times) in &activations.terms {
            for (of_phase, share) in
                gradient[self.term_place(term)..].iter_mut().zip(activations.blend)
            {
                *of_phase += slope * times * share;
            }
        }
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
                if (index, first) == (0, 0) {
                    for &(term, times) in &activations.terms {
                        let of_row = block_mut(gradient, self.hidden_term_place(term));
                        *of_row = plus(*of_row, &scaled(&of_sums, times));
                    }
                }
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
fn scaled(block: &[f32; BLOCK_UNITS], factor: f32) -> [f32; BLOCK_UNITS] {
    std::array::from_fn(|unit| block[unit] * factor)
}
