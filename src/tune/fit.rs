//! Gradient descent (Adam) on the squared error of the expected result.

use rayon::prelude::*;

use super::Weights;
use super::adam::Adam;
use super::data::{Targets, expectation, mean};
use super::sample::Sample;
use crate::eval::features::{ALLIES, BASE, COUNT, OFFSETS, PHASES, base_of};

const BATCH: usize = 16_384;
/// A batch is always cut up the same way, so that the weights don't depend on the cores.
const SHARE: usize = BATCH / 8;
const ADAM: Adam = Adam::new(0.995, 1e-12);

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub epochs: u32,
    /// The first step size, in centipawns. It falls to nothing over the run.
    pub rate: f32,
    /// These two are as in [`Targets`].
    pub result_weight: f32,
    pub hindsight: f32,
    /// The pull of neighbouring squares towards each other.
    pub smoothing: f32,
    /// The pull of the king-zone offsets towards zero, which keeps rare cases near the base.
    pub ridge: f32,
    /// Leave the offsets alone, and fit the shared tables only.
    pub base_only: bool,
}

pub struct Fit {
    settings: Settings,
    pub weights: Weights,
    /// The centipawns at which the odds of winning grow by a factor of e.
    pub spread: f32,
    momentum: Weights,
    variance: Weights,
    steps: i32,
}

/// `weights` with each base added into its offsets.
pub fn folded(weights: &Weights) -> Weights {
    let with_base = |index: usize| match base_of(index) {
        Some(base) => std::array::from_fn(|phase| weights[index][phase] + weights[base][phase]),
        None => weights[index],
    };
    (0..COUNT).map(with_base).collect()
}

fn zeros() -> Weights {
    vec![[0.0; PHASES]; COUNT]
}

impl Fit {
    /// Starts from `weights`, on the scale at which the scores of `samples` best foretell results.
    pub fn new(settings: Settings, weights: Weights, samples: &[Sample]) -> Fit {
        let some: Vec<Sample> =
            samples.iter().step_by(samples.len() / 100_000 + 1).copied().collect();
        let error = |spread: f32| {
            mean(&some, |s| (expectation(s.score().into(), spread) - s.result()).powi(2))
        };
        let spreads = (12..=80).map(|step| step as f32 * 5.0).map(|spread| (error(spread), spread));
        let (_, spread) =
            spreads.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the range is not empty");
        Fit { settings, weights, spread, momentum: zeros(), variance: zeros(), steps: 0 }
    }

    /// Works out what each of `samples`, still in the order of their games, should predict.
    pub fn set_targets(&self, samples: &mut [Sample]) {
        let Settings { result_weight, hindsight, .. } = self.settings;
        Targets { spread: self.spread, hindsight, most_surprise: 1.0, result_weight }.set(samples);
    }

    pub fn loss(&self, samples: &[Sample]) -> f64 {
        self.error(samples, Sample::target)
    }

    /// The loss with no score in the target, which runs with other settings can be compared by.
    pub fn result_loss(&self, samples: &[Sample]) -> f64 {
        self.error(samples, Sample::result)
    }

    fn error(&self, samples: &[Sample], target: fn(&Sample) -> f32) -> f64 {
        let folded = folded(&self.weights);
        mean(samples, |s| (expectation(s.predict(&folded).value, self.spread) - target(s)).powi(2))
    }

    /// One pass over `samples`, which should be shuffled. `epoch` counts from 0.
    pub fn epoch(&mut self, samples: &[Sample], epoch: u32) {
        let batches = samples.len().div_ceil(BATCH);
        for (index, batch) in samples.chunks(BATCH).enumerate() {
            let done = (epoch as f32 + index as f32 / batches as f32) / self.settings.epochs as f32;
            let gradient = self.gradient(batch);
            self.step(&gradient, self.settings.rate * (1.0 - done));
        }
    }

    fn gradient(&self, batch: &[Sample]) -> Weights {
        let folded = folded(&self.weights);
        let of_share = |share: &[Sample]| {
            let mut gradient = zeros();
            for sample in share {
                let prediction = sample.predict(&folded);
                let expected = expectation(prediction.value, self.spread);
                let error =
                    (expected - sample.target()) * expected * (1.0 - expected) / batch.len() as f32;
                let slopes = prediction.slopes.map(|slope| slope * error);
                sample.each_term(|index, times| {
                    (0..PHASES).for_each(|phase| gradient[index][phase] += slopes[phase] * times)
                });
            }
            gradient
        };
        let mut total = zeros();
        for share in batch.par_chunks(SHARE).map(of_share).collect::<Vec<_>>() {
            total
                .as_flattened_mut()
                .iter_mut()
                .zip(share.as_flattened())
                .for_each(|(sum, part)| *sum += part);
        }
        for index in OFFSETS..COUNT {
            let (base, offset) = (base_of(index).unwrap_or(index), total[index]);
            (0..PHASES).for_each(|phase| total[base][phase] += offset[phase]);
        }
        total
    }

    fn step(&mut self, gradient: &Weights, rate: f32) {
        self.steps += 1;
        let rate = ADAM.unbiased(rate, self.steps);
        let fitted = if self.settings.base_only { OFFSETS } else { COUNT };
        for (cell, &slope) in gradient[..fitted].as_flattened().iter().enumerate() {
            let (index, phase) = (cell / PHASES, cell % PHASES);
            let slope = slope + 1e-9 * self.pull(index, phase);
            let (momentum, variance) =
                (&mut self.momentum[index][phase], &mut self.variance[index][phase]);
            self.weights[index][phase] -= ADAM.descent(rate, slope, momentum, variance);
        }
    }

    /// The slope of the penalties that stand in for data where there is little.
    fn pull(&self, index: usize, phase: usize) -> f32 {
        let Settings { ridge, smoothing, .. } = self.settings;
        let weight = self.weights[index][phase];
        let Some(place) = index.checked_sub(BASE) else {
            return if index >= ALLIES { ridge * weight } else { 0.0 };
        };
        let (is_pawn, row, column) = ((place / 64).is_multiple_of(6), place / 8 % 8, place % 8);
        // A pawn's worth changes too fast from rank to rank to be smoothed that way.
        let neighbours = [
            (column > 0, -1),
            (column < 7, 1),
            (row > 0 && !is_pawn, -8),
            (row < 7 && !is_pawn, 8),
        ];
        let neighbours = neighbours
            .iter()
            .filter(|(exists, _)| *exists)
            .map(|&(_, step)| index.wrapping_add_signed(step));
        let roughness: f32 = neighbours.map(|other| weight - self.weights[other][phase]).sum();
        // A light pull on the base tables leaves a piece's worth in the material weights.
        if index < OFFSETS {
            (ridge / 16.0) * weight + (smoothing / 4.0) * roughness
        } else {
            ridge * weight + smoothing * roughness
        }
    }

    /// Scales the weights so that losing a pawn costs 100 on average, and returns what it cost.
    pub fn normalise(&mut self, samples: &[Sample]) -> Option<f32> {
        let folded = folded(&self.weights);
        let cost = |(nth, sample): (usize, &Sample)| {
            Some(
                sample.predict(&folded).value
                    - sample.without_white_pawn(nth)?.predict(&folded).value,
            )
        };
        let costs: Vec<f32> = samples.iter().take(200_000).enumerate().filter_map(cost).collect();
        let pawn = (costs.iter().copied().map(f64::from).sum::<f64>() / costs.len() as f64) as f32;
        // Data without pawns, or too little of it, gives no measure.
        (25.0..400.0).contains(&pawn).then(|| {
            self.weights.as_flattened_mut().iter_mut().for_each(|weight| *weight *= 100.0 / pawn);
            pawn
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    use super::*;
    use crate::board::testing::any_board;
    use crate::tune::formula;
    use crate::tune::record::Record;

    #[test]
    fn the_fit_finds_the_weights_behind_the_scores() {
        let (truth, mut runner) = (folded(&formula::weights()), TestRunner::deterministic());
        let mut scored = |_| {
            let board = any_board().new_tree(&mut runner).unwrap().current();
            let record = Record { board, score: 0, result: 0.5 };
            let score = Sample::new(&record).unwrap().predict(&truth).value as i16;
            Sample::new(&Record { score, ..record }).unwrap()
        };
        let mut samples: Vec<Sample> = (0..3000).map(&mut scored).collect();
        let settings = Settings {
            epochs: 200,
            rate: 4.0,
            result_weight: 0.0,
            hindsight: 0.0,
            smoothing: 10.0,
            ridge: 10.0,
            base_only: true,
        };
        let mut fit = Fit::new(settings, zeros(), &samples);
        fit.set_targets(&mut samples);
        let (training, unseen) = samples.split_at(2500);
        let before = fit.loss(unseen);
        (0..settings.epochs).for_each(|epoch| fit.epoch(training, epoch));
        assert!(fit.loss(unseen) < before / 20.0, "{before} to {}", fit.loss(unseen));
    }
}
