//! A whole run of the fitter, from either source of labels, with its progress on standard output.

use std::io::Write;
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;

use super::{Fit, Group, Settings, Weights, best_spread};
use crate::console::{self, Out};
use crate::eval::Pst;
use crate::train::data::{Data, Targets, describe};
use crate::train::sample::Sample;
use crate::train::searched::Collector;

/// Each round collects positions with the tables of the round before, and fits to all so far.
pub fn from_network(
    settings: Settings,
    mut weights: Weights,
    collector: &Collector,
    rounds: u32,
) -> Result<Pst> {
    let mut data = Data::new(collector.network.pst().clone());
    let targets =
        Targets { spread: settings.spread, hindsight: 0.0, most_surprise: 1.0, result_weight: 0.0 };
    for round in 1..=rounds {
        collector.collect(&Arc::new(weights.to_pst(1.0)), &mut data)?;
        write!(Out::Optional, "round {round}, ")?;
        describe(&data)?;
        targets.set(&mut data.training);
        targets.set(&mut data.validation);
        let [training, validation] =
            [&data.training, &data.validation].map(|samples| Sample::runs(samples).collect());
        weights = descend(settings, weights, training, validation)?.weights;
    }
    scaled(&Fit::new(settings, weights), &data.training)
}

/// `hindsight` and `result_weight` are as in [`Targets`].
pub fn from_games(
    settings: Settings,
    weights: Weights,
    data: Data,
    hindsight: f32,
    result_weight: f32,
) -> Result<Pst> {
    let Data { mut training, mut validation, .. } = data;
    let spread = best_spread(&training);
    let targets = Targets { spread, hindsight, most_surprise: 1.0, result_weight };
    targets.set(&mut training);
    targets.set(&mut validation);
    let [seen, unseen] = [&training, &validation].map(|samples| samples.chunks(1).collect());
    let fit = descend(Settings { spread, ..settings }, weights, seen, unseen)?;
    let loss = fit.result_loss(&validation);
    writeln!(Out::Optional, "against results alone: validation {loss:.6}")?;
    scaled(&fit, &training)
}

/// Runs the epochs, and prints the losses after each.
fn descend(
    settings: Settings,
    weights: Weights,
    mut training: Vec<Group>,
    validation: Vec<Group>,
) -> Result<Fit> {
    let (mut fit, mut rng) = (Fit::new(settings, weights), fastrand::Rng::with_seed(0));
    // A part of the training data is enough to tell its loss.
    let some: Vec<Group> = training.iter().step_by(10).copied().collect();
    let losses = |fit: &Fit| {
        format!("training {:.6}  validation {:.6}", fit.loss(&some), fit.loss(&validation))
    };
    writeln!(Out::Optional, "start      {}  spread {}", losses(&fit), settings.spread)?;
    for epoch in 0..settings.epochs {
        let (began, bar) = (Instant::now(), console::progress_bar(Some(training.len() as u64)));
        rng.shuffle(&mut training);
        fit.epoch(&training, epoch, |groups| bar.inc(groups as u64));
        bar.finish_and_clear();
        let (losses, seconds) = (losses(&fit), began.elapsed().as_secs_f64());
        writeln!(Out::Optional, "epoch {:3}  {losses}  {seconds:.2} s", epoch + 1)?;
    }
    Ok(fit)
}

/// The tables of `fit`, scaled so that losing a pawn costs 100 on average over the `samples`.
fn scaled(fit: &Fit, samples: &[Sample]) -> Result<Pst> {
    let Some(pawn) = fit.pawn_value(samples) else { return Ok(fit.weights.to_pst(1.0)) };
    writeln!(Out::Optional, "a pawn was worth {pawn:.0}; scaled to 100")?;
    Ok(fit.weights.to_pst(100.0 / pawn))
}
