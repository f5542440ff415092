//! Training the network: AdamW on the error of the expected result.

mod checkpoint;
mod growth;
mod model;

pub use checkpoint::Run;
pub use growth::grown;
pub use model::Model;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::adam::Adam;
use super::data::{expectation, mean};
use super::sample::Sample;
use crate::chart::{Axis, Chart, Point};
use crate::eval::network::with_best_instructions;

/// The centipawns at which the odds of winning grow by a factor of e.
pub const SPREAD: f32 = 150.0;
const BATCH: usize = 4096;
/// A batch is shared among at most this many threads, each with a whole gradient of its own.
const MOST_SHARES: usize = 16;
const ADAM: Adam = Adam::new(0.999, 1e-6);

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub epochs: u32,
    /// The first step size. It falls to nothing over the run.
    pub rate: f32,
    /// Each step shrinks the weights by this much of the step size.
    pub decay: f32,
}

/// How far a run has come.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Progress {
    steps: i32,
    /// For each whole epoch, the loss on the training games and on those held out.
    losses: Vec<[f64; 2]>,
    /// The batches of the current epoch that are done, and the sum of their losses.
    batches: usize,
    summed_loss: f64,
}

pub struct Trainer {
    settings: Settings,
    model: Model,
    momentum: Vec<f32>,
    variance: Vec<f32>,
    /// One for each share of a batch.
    gradients: Vec<Vec<f32>>,
    progress: Progress,
}

impl Trainer {
    pub fn new(settings: Settings, model: Model) -> Trainer {
        let zeros = vec![0.0; model.weights().len()];
        let gradients = vec![zeros.clone(); rayon::current_num_threads().min(MOST_SHARES)];
        let (momentum, variance) = (zeros.clone(), zeros);
        Trainer { settings, model, momentum, variance, gradients, progress: Progress::default() }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// For each whole epoch so far, the loss on the training games and on those held out.
    pub fn losses(&self) -> &[[f64; 2]] {
        &self.progress.losses
    }

    pub fn loss(&self, samples: &[Sample]) -> f64 {
        mean(samples, |sample| {
            let value = with_best_instructions(
                #[inline(always)]
                || self.model.value(sample),
            );
            (expectation(value, SPREAD) - sample.target()).powi(2)
        })
    }

    /// Goes on with the current pass over the shuffled `training` samples, and returns its two
    /// losses. If `should_pause` first, it returns nothing, and can be called again with the same order.
    pub fn epoch(
        &mut self,
        training: &[Sample],
        validation: &[Sample],
        mut should_pause: impl FnMut() -> bool,
    ) -> Option<[f64; 2]> {
        let (epoch, batches) = (self.losses().len(), training.len().div_ceil(BATCH));
        for (index, batch) in training.chunks(BATCH).enumerate().skip(self.progress.batches) {
            if should_pause() {
                return None;
            }
            let done = (epoch as f32 + index as f32 / batches as f32) / self.settings.epochs as f32;
            self.progress.summed_loss += self.add_gradients(batch);
            with_best_instructions(
                #[inline(always)]
                || self.step(self.settings.rate * (1.0 - done)),
            );
            self.progress.batches += 1;
        }
        let losses = [self.progress.summed_loss / training.len() as f64, self.loss(validation)];
        self.progress.losses.push(losses);
        (self.progress.batches, self.progress.summed_loss) = (0, 0.0);
        Some(losses)
    }

    /// Returns the summed loss of `batch`.
    fn add_gradients(&mut self, batch: &[Sample]) -> f64 {
        let (model, shares) =
            (&self.model, batch.par_chunks(batch.len().div_ceil(self.gradients.len())));
        let of_share = |(share, gradient): (&[Sample], &mut Vec<f32>)| {
            with_best_instructions(
                #[inline(always)]
                || model.add_gradient(share, gradient),
            )
        };
        shares.zip(&mut self.gradients).map(of_share).sum()
    }

    /// Moves the weights against the gradients, and sets those back to zero.
    #[inline(always)]
    fn step(&mut self, rate: f32) {
        let (total, others) = self.gradients.split_first_mut().expect("there is a thread");
        for other in others {
            for (sum, part) in total.iter_mut().zip(other) {
                *sum += std::mem::take(part);
            }
        }
        self.model.share_gradient(total);
        self.progress.steps = self.progress.steps.saturating_add(1);
        let unbiased = ADAM.unbiased(rate, self.progress.steps);
        let shrink = 1.0 - rate * self.settings.decay;
        let means = self.momentum.iter_mut().zip(&mut self.variance);
        for ((weight, slope), (momentum, variance)) in
            self.model.weights_mut().iter_mut().zip(total).zip(means)
        {
            // A trace of slope keeps unused weights out of the subnormal numbers, which are slow.
            let slope = std::mem::take(slope) + 1e-15;
            *weight = *weight * shrink - ADAM.descent(unbiased, slope, momentum, variance);
        }
        self.model.finish_step();
    }
}

/// The loss of each epoch, on the training games and on those held out.
pub fn plot(losses: &[[f64; 2]]) -> anyhow::Result<String> {
    let series = |name: &str, which: usize| {
        let point = |(x, loss): (usize, &[f64; 2])| Point::new(x as f64, 1000.0 * loss[which]);
        (name.to_owned(), losses.iter().enumerate().map(point).collect())
    };
    let chart = Chart {
        title: "The loss of the network".to_owned(),
        x: ("epoch".to_owned(), Axis::counting(losses.len())),
        y_name: "mean squared error, in thousandths".to_owned(),
        series: vec![series("training", 0), series("validation", 1)],
        logarithmic: true,
    };
    chart.draw()
}

#[cfg(test)]
mod tests;
