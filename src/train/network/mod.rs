//! Training the network: AdamW on the error of the expected result.

mod checkpoint;
mod growth;
mod model;

pub use checkpoint::{Run, tables_of};
pub use growth::grown;
pub use model::Model;

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::adam::Adam;
use super::data::expectation;
use super::sample::Sample;
use crate::chart::{Axis, Chart, Point};
use crate::eval::Pst;
use crate::eval::network::with_best_instructions;
use model::{Batch, Weights};

/// The centipawns at which the odds of winning grow by a factor of e.
pub const SPREAD: f32 = 150.0;
const BATCH: usize = 4096;
/// The default of [`Settings::huber`].
pub const HUBER: f32 = 0.04;
const ADAM: Adam = Adam::new(0.999, 1e-6);
/// A zone sees only some of the games, and could learn those by heart. So its offsets on the shared
/// weights move at this share of the step size, and have this much more decay.
const OFFSET_RATE: f32 = 0.3;
const OFFSET_DECAY: f32 = 0.3;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub epochs: u32,
    /// The first step size. It falls to nothing over the run.
    pub rate: f32,
    /// Each step shrinks the weights by this much of the step size.
    pub decay: f32,
    /// A larger error than this pulls on the weights no harder: the Huber loss. Many such errors
    /// are tactics, which a network with few games can only learn by heart.
    pub huber: f32,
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
    /// The checksums of the network at the start, and after each whole epoch.
    #[serde(default)]
    networks: Vec<u32>,
}

pub struct Trainer {
    settings: Settings,
    model: Model,
    /// The tables to which the network adds.
    pst: Arc<Pst>,
    gradient: Weights,
    momentum: Weights,
    variance: Weights,
    progress: Progress,
}

impl Trainer {
    pub fn new(settings: Settings, model: Model, pst: Arc<Pst>) -> Trainer {
        let [gradient, momentum, variance] = std::array::from_fn(|_| model.zeros());
        let progress = Progress::default();
        let mut trainer = Trainer { settings, model, pst, gradient, momentum, variance, progress };
        trainer.note_network();
        trainer
    }

    /// The file of the network as it is now.
    pub fn network_file(&self) -> Vec<u8> {
        self.model.parameters().to_bytes(&self.pst)
    }

    fn note_network(&mut self) {
        // The CRC of a whole file would be the same for all, since each part ends in its own.
        let parameters = self.model.parameters();
        let mut checksum = crc32fast::Hasher::new();
        for weight in parameters.lists().into_iter().flatten() {
            checksum.update(&weight.to_le_bytes());
        }
        self.progress.networks.push(checksum.finalize());
    }

    /// For each whole epoch so far, the loss on the training games and on those held out.
    pub fn losses(&self) -> &[[f64; 2]] {
        &self.progress.losses
    }

    /// The mean squared error of the expected results of `samples`.
    pub fn loss(&self, samples: &[Sample]) -> f64 {
        let mut batch = Batch::default();
        let summed_loss = |samples| self.errors(samples, &mut batch).0;
        samples.chunks(BATCH).map(summed_loss).sum::<f64>() / samples.len() as f64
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
        let mut batch = Batch::default();
        for (index, samples) in training.chunks(BATCH).enumerate().skip(self.progress.batches) {
            if should_pause() {
                return None;
            }
            let done = (epoch as f32 + index as f32 / batches as f32) / self.settings.epochs as f32;
            let (loss, slopes) = self.errors(samples, &mut batch);
            self.model.backward(&batch, &slopes, &mut self.gradient);
            self.step(self.settings.rate * (1.0 - done));
            self.progress.summed_loss += loss;
            self.progress.batches += 1;
        }
        let losses = [self.progress.summed_loss / training.len() as f64, self.loss(validation)];
        self.progress.losses.push(losses);
        (self.progress.batches, self.progress.summed_loss) = (0, 0.0);
        self.note_network();
        Some(losses)
    }

    /// The summed loss of `samples`, and its slope against the residual of each of them.
    fn errors(&self, samples: &[Sample], batch: &mut Batch) -> (f64, Vec<f32>) {
        let (mut loss, huber) = (0.0, self.settings.huber);
        let residuals = self.model.forward(samples, batch);
        let slopes = samples.iter().zip(residuals).map(|(sample, residual)| {
            let (value, slope) = sample.with_residual(residual);
            let expected = expectation(value, SPREAD);
            let error = expected - sample.target();
            loss += f64::from(error * error);
            2.0 * error.clamp(-huber, huber) * expected * (1.0 - expected) / SPREAD * slope
        });
        let slopes = slopes.collect();
        (loss, slopes)
    }

    /// Moves the weights against the gradient, and sets that back to zero.
    fn step(&mut self, rate: f32) {
        self.progress.steps = self.progress.steps.saturating_add(1);
        let unbiased = ADAM.unbiased(rate, self.progress.steps);
        let shrink = 1.0 - rate * self.settings.decay;
        let offsets = self.model.offset_rows();
        let mut all =
            [self.model.weights_mut(), &mut self.gradient, &mut self.momentum, &mut self.variance];
        descend_in_parallel(
            all.each_mut().map(|numbers| numbers.all_but_rows_mut(offsets.clone())),
            unbiased,
            shrink,
        );
        descend_in_parallel(
            all.map(|numbers| numbers.rows_mut(offsets.clone())),
            unbiased * OFFSET_RATE,
            shrink - rate * OFFSET_DECAY,
        );
        self.model.finish_step();
    }
}

/// Does [`descend`] for each of the parts of the weights.
fn descend_in_parallel(
    [weights, gradient, momentum, variance]: [Vec<&mut [f32]>; 4],
    rate: f32,
    shrink: f32,
) {
    (weights, gradient, momentum, variance).into_par_iter().for_each(
        |(weights, gradient, momentum, variance)| {
            with_best_instructions(
                #[inline(always)]
                || descend(weights, gradient, [momentum, variance], rate, shrink),
            )
        },
    );
}

/// One step of AdamW for some of the `weights`, which uses up their `gradient`.
#[inline(always)]
fn descend(
    weights: &mut [f32],
    gradient: &mut [f32],
    [momentum, variance]: [&mut [f32]; 2],
    rate: f32,
    shrink: f32,
) {
    let means = momentum.iter_mut().zip(variance);
    for ((weight, slope), (momentum, variance)) in weights.iter_mut().zip(gradient).zip(means) {
        // A trace of slope keeps unused weights out of the subnormal numbers, which are slow.
        let slope = std::mem::take(slope) + 1e-15;
        *weight = *weight * shrink - ADAM.descent(rate, slope, momentum, variance);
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
