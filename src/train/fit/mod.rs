//! Fitting the tables: gradient descent (Adam) on the squared error of the expected result.
//!
//! The samples come in groups. If a group is the positions of one search, an error that they all
//! share changes no move, so the tables should spend little on it.

pub mod formula;
mod inputs;
pub mod run;
mod weights;

pub use weights::Weights;

use rayon::prelude::*;

use super::adam::Adam;
use super::data::{expectation, mean};
use super::sample::Sample;
use crate::eval::features::{ALLIES, SET};
use crate::eval::network::with_best_instructions;
use crate::eval::pst::cell::LANES;
use inputs::Inputs;
use weights::{BASE, Folded, ROWS, Row, ZONE_CELLS, add};

/// About so many samples make one step.
const BATCH: usize = 16_384;
/// A batch is always cut into so many parts, so that the weights don't depend on the cores.
const PARTS: usize = 4;
const ADAM: Adam = Adam::new(0.995, 1e-12);

/// Samples whose errors are compared with each other.
pub type Group<'a> = &'a [Sample];

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub epochs: u32,
    /// The first step size, in centipawns. It falls to nothing over the run.
    pub rate: f32,
    /// The centipawns at which the odds of winning grow by a factor of e.
    pub spread: f32,
    /// The share of a group's mean error that is taken off the error of each of its samples.
    pub relative: f32,
    /// A larger error than this pulls on the weights no harder: the Huber loss.
    pub huber: f32,
    /// The pull of neighbouring squares towards each other.
    pub smoothing: f32,
    /// The pull of the king-zone offsets towards zero, which keeps rare cases near the base.
    pub ridge: f32,
    pub fits_material: bool,
    pub fits_zones: bool,
}

impl Settings {
    /// The defaults for learning from the network.
    pub const FROM_NETWORK: Settings = Settings {
        epochs: 4,
        rate: 1.2,
        spread: 250.0,
        relative: 0.85,
        huber: 0.1,
        smoothing: 1.0,
        ridge: 0.2,
        // In a won ending only these count, and there the network's own are already right.
        fits_material: false,
        fits_zones: true,
    };

    /// The defaults for games, which are fewer and whose labels are noisy. They set their own spread.
    pub const FROM_GAMES: Settings = Settings {
        epochs: 20,
        rate: 2.0,
        relative: 0.0,
        huber: 1.0,
        smoothing: 300.0,
        ridge: 15.0,
        fits_material: true,
        ..Settings::FROM_NETWORK
    };
}

pub struct Fit {
    settings: Settings,
    pub weights: Weights,
    momentum: Weights,
    variance: Weights,
    steps: i32,
}

/// The spread at which the scores of `samples` best foretell the results of their games.
fn best_spread(samples: &[Sample]) -> f32 {
    let some: Vec<Sample> = samples.iter().step_by(samples.len() / 100_000 + 1).copied().collect();
    let error =
        |spread: f32| mean(&some, |s| (expectation(s.score().into(), spread) - s.result()).powi(2));
    let spreads = (12..=80).map(|step| step as f32 * 5.0).map(|spread| (error(spread), spread));
    spreads.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the range is not empty").1
}

/// A sample under the current weights.
struct Judged<'a> {
    inputs: Inputs<'a>,
    error: f32,
    /// The slope of the error against the sum of the weights, times the spread.
    slope: f32,
}

impl Fit {
    pub fn new(settings: Settings, weights: Weights) -> Fit {
        let (momentum, variance) = (Weights::zeros(), Weights::zeros());
        Fit { settings, weights, momentum, variance, steps: 0 }
    }

    /// The mean squared error of the expected results.
    pub fn loss(&self, groups: &[Group]) -> f64 {
        let folded = self.weights.folded();
        let of_some = |groups: &[Group]| {
            let (mut sum, mut judged) = (0.0, Vec::new());
            for group in groups {
                let shared = self.judge(group, &folded, &mut judged);
                sum += judged
                    .iter()
                    .map(|one| f64::from(one.error * (one.error - shared)))
                    .sum::<f64>();
            }
            sum
        };
        let sums: Vec<f64> = groups.par_chunks(1024).map(of_some).collect();
        sums.iter().sum::<f64>() / samples_in(groups) as f64
    }

    /// The loss with no score in the target, by which runs with other settings can be compared.
    pub fn result_loss(&self, samples: &[Sample]) -> f64 {
        let (folded, spread) = (self.weights.folded(), self.settings.spread);
        mean(samples, |s| {
            (expectation(Inputs::of(s).value(&folded).0, spread) - s.result()).powi(2)
        })
    }

    /// Fills `judged` with the samples of `group`, and returns the error that they are let off.
    #[inline(always)]
    fn judge<'a>(&self, group: Group<'a>, folded: &Folded, judged: &mut Vec<Judged<'a>>) -> f32 {
        judged.clear();
        for sample in group {
            let inputs = Inputs::of(sample);
            let (value, kept) = inputs.value(folded);
            let expected = expectation(value, self.settings.spread);
            let (error, slope) = (expected - sample.target(), expected * (1.0 - expected) * kept);
            judged.push(Judged { inputs, error, slope });
        }
        self.settings.relative * judged.iter().map(|one| one.error).sum::<f32>()
            / group.len() as f32
    }

    /// One pass over `groups`, which should be shuffled. `epoch` counts from 0. `on_step` hears how
    /// many groups each step has used.
    pub fn epoch(&mut self, groups: &[Group], epoch: u32, mut on_step: impl FnMut(usize)) {
        let size = (BATCH * groups.len()).div_ceil(samples_in(groups).max(1)).max(1);
        let batches = groups.len().div_ceil(size);
        for (index, batch) in groups.chunks(size).enumerate() {
            let done = (epoch as f32 + index as f32 / batches as f32) / self.settings.epochs as f32;
            let gradient = self.gradient(batch);
            self.step(&gradient, self.settings.rate * (1.0 - done));
            on_step(batch.len());
        }
    }

    fn gradient(&self, batch: &[Group]) -> Weights {
        let (folded, factor) = (self.weights.folded(), 1.0 / samples_in(batch) as f32);
        let of_part = |part: &[Group]| {
            with_best_instructions(
                #[inline(always)]
                || self.summed_slopes(part, &folded),
            )
        };
        let parts: Vec<_> = batch.par_chunks(batch.len().div_ceil(PARTS)).map(of_part).collect();
        let mut total = Weights::zeros();
        for part in parts {
            total.0.iter_mut().zip(&part).for_each(|(sum, row)| add(sum, row, factor));
        }
        let (zones, base) = total.0[ZONE_CELLS..].split_at_mut(BASE - ZONE_CELLS);
        for set in zones.chunks(SET) {
            base.iter_mut().zip(set).for_each(|(sum, row)| add(sum, row, 1.0));
        }
        total
    }

    /// The slope of the summed loss of `groups` against each of the `folded` weights.
    #[inline(always)]
    fn summed_slopes(&self, groups: &[Group], folded: &Folded) -> Vec<Row> {
        let (mut gradient, mut judged) = (vec![[0.0; LANES]; BASE], Vec::new());
        let Settings { huber, fits_material, .. } = self.settings;
        for group in groups {
            let shared = self.judge(group, folded, &mut judged);
            for Judged { inputs, error, slope } in &judged {
                let factor = (error - shared).clamp(-huber, huber) * slope;
                inputs.add_cell_slopes(&mut gradient, factor);
                if fits_material {
                    inputs.add_material_slopes(&mut gradient, factor);
                }
            }
        }
        gradient
    }

    fn step(&mut self, gradient: &Weights, rate: f32) {
        self.steps += 1;
        let rate = ADAM.unbiased(rate, self.steps);
        let Settings { fits_material, fits_zones, .. } = self.settings;
        let is_fitted = |&index: &usize| match index {
            ..ZONE_CELLS => fits_material,
            ZONE_CELLS..BASE => fits_zones,
            BASE.. => true,
        };
        for index in (0..ROWS).filter(is_fitted) {
            let mut slopes = gradient.0[index];
            add(&mut slopes, &self.pull(index), 1e-9);
            let (momentum, variance) = (&mut self.momentum.0[index], &mut self.variance.0[index]);
            for (lane, weight) in self.weights.0[index].iter_mut().enumerate() {
                // A trace of slope keeps unused weights out of the subnormal numbers, which are slow.
                let slope = slopes[lane] + 1e-17;
                *weight -= ADAM.descent(rate, slope, &mut momentum[lane], &mut variance[lane]);
            }
        }
    }

    /// The slope of the penalties that stand in for data where there is little.
    fn pull(&self, index: usize) -> Row {
        let (Settings { mut ridge, mut smoothing, .. }, rows) = (self.settings, &self.weights.0);
        let Some(place) = index.checked_sub(ZONE_CELLS).map(|cell| cell % SET) else {
            return rows[index].map(|weight| if index >= ALLIES { ridge * weight } else { 0.0 });
        };
        if index >= BASE {
            // A light pull on the base tables leaves a piece's worth in the material terms.
            (ridge, smoothing) = (ridge / 16.0, smoothing / 4.0);
        }
        let mut pull = rows[index].map(|weight| ridge * weight);
        // A pawn's worth changes too fast from rank to rank to be smoothed that way.
        let (is_pawn, row, column) = (place < 2 * 64, place / 8 % 8, place % 8);
        let neighbours = [
            (column > 0, -1),
            (column < 7, 1),
            (row > 0 && !is_pawn, -8),
            (row < 7 && !is_pawn, 8),
        ];
        for (_, step) in neighbours.into_iter().filter(|&(exists, _)| exists) {
            add(&mut pull, &rows[index], smoothing);
            add(&mut pull, &rows[index.wrapping_add_signed(step)], -smoothing);
        }
        pull
    }

    /// What it costs on average to lose a pawn. Data without pawns, or too little of it, gives no
    /// measure.
    pub fn pawn_value(&self, samples: &[Sample]) -> Option<f32> {
        let folded = self.weights.folded();
        let value = |sample: &Sample| Inputs::of(sample).value(&folded).0;
        let cost = |(nth, sample): (usize, &Sample)| {
            Some(f64::from(value(sample) - value(&sample.without_white_pawn(nth)?)))
        };
        let some = samples.iter().step_by(samples.len() / 200_000 + 1);
        let costs: Vec<f64> = some.enumerate().filter_map(cost).collect();
        let pawn = (costs.iter().sum::<f64>() / costs.len() as f64) as f32;
        (25.0..400.0).contains(&pawn).then_some(pawn)
    }
}

fn samples_in(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.len()).sum()
}

#[cfg(test)]
mod tests;
