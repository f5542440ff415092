//! What the weights should predict for each position, and how their error is summed.

use rayon::prelude::*;

use crate::train::sample::Sample;

/// The result to be expected at a lead of `centipawns`. The odds of winning grow by a factor of e
/// with each `spread` of them.
#[inline]
pub fn expectation(centipawns: f32, spread: f32) -> f32 {
    1.0 / (1.0 + (-centipawns / spread).exp())
}

/// The mean `of` the samples. It is summed in fixed parts, so it does not depend on the cores.
pub fn mean(samples: &[Sample], of: impl Fn(&Sample) -> f32 + Sync) -> f64 {
    let sum = |part: &[Sample]| part.iter().map(|sample| f64::from(of(sample))).sum();
    let sums: Vec<f64> = samples.par_chunks(2048).map(sum).collect();
    sums.iter().sum::<f64>() / samples.len() as f64
}

/// What each position should predict.
#[derive(Clone, Copy, Debug)]
pub struct Targets {
    /// See [`expectation`].
    pub spread: f32,
    /// The share of a position's score that comes from the next position's, and so on to the
    /// result: TD(lambda). Later scores know more, and are far less noisy than the result.
    pub hindsight: f32,
    /// The most by which hindsight may differ from a position's own expectation. More than that
    /// comes from a later blunder, which says nothing of the position.
    pub most_surprise: f32,
    /// How much of the target is the game's result. The rest is the score.
    pub result_weight: f32,
}

impl Targets {
    /// `samples` must still be in the order of their games.
    pub fn set(self, samples: &mut [Sample]) {
        let Targets { spread, hindsight, most_surprise, result_weight } = self;
        for game in samples.chunk_by_mut(|_, next| !next.begins_game()) {
            let mut later = game[0].result();
            for sample in game.iter_mut().rev() {
                let own = expectation(sample.score().into(), spread);
                later = own + hindsight * (later - own).clamp(-most_surprise, most_surprise);
                sample.set_target(result_weight * sample.result() + (1.0 - result_weight) * later);
            }
        }
    }
}
