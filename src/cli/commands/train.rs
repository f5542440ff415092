//! `zeroin train`.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::{Args, ValueEnum, value_parser};

use crate::cli::args::within;
use crate::cli::files::{check_outputs, check_picture, replace};
use crate::cli::{finished, thread_pool};
use crate::eval::Pst;
use crate::eval::network::inputs::Zones;
use crate::eval::network::{BLOCK_UNITS, MAX_UNITS, Network};
use crate::train::data::{Data, Targets, read_files};
use crate::train::network::{HUBER, Model, Run, SPREAD, Settings, Trainer, grown, plot, tables_of};
use crate::{console, text};

/// The held-out games always get these targets, so that runs with other flags can be compared.
const VALIDATION: Targets =
    Targets { spread: SPREAD, hindsight: 0.7, most_surprise: 0.08, result_weight: 0.0 };

/// A kill loses no more work than this, if there is a checkpoint.
const CHECKPOINT_EVERY: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, ValueEnum)]
enum ZoneCount {
    #[value(name = "1")]
    One,
    #[value(name = "4")]
    Four,
    #[value(name = "8")]
    Eight,
}

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin train games.txt --out new.znn --plot loss.svg")]
pub struct Train {
    /// Games from `zeroin selfplay`, or PGN with scores in its comments; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The network to write, after each epoch
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Draw the training and validation losses by epoch
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Save the run to this file, so that the same command can resume it
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Go on from this network, grown if a larger shape is asked for [default: from random weights]
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// The size of the hidden layer, a multiple of 32 [default: that of --start, or 128]
    #[arg(long, value_name = "N", value_parser = units)]
    units: Option<usize>,
    /// How many sets of input weights the king's square chooses from [default: that of --start, or 1]
    #[arg(long, value_name = "N", value_enum)]
    zones: Option<ZoneCount>,
    /// Passes over the data
    #[arg(long, value_name = "N", default_value_t = 8, value_parser = value_parser!(u32).range(1..))]
    epochs: u32,
    /// The first learning rate
    #[arg(long, value_name = "X", default_value_t = 0.003, value_parser = within(0.0, 0.1))]
    rate: f32,
    /// The weight decay
    #[arg(long, value_name = "X", default_value_t = 0.3, value_parser = within(0.0, 10.0))]
    decay: f32,
    /// How much of the target is the game's result, from 0 to 1; the rest is the score
    #[arg(long, value_name = "X", default_value_t = VALIDATION.result_weight, value_parser = within(0.0, 1.0))]
    result_weight: f32,
    /// How much the later scores of a game count towards a position's target, from 0 to 1
    #[arg(long, value_name = "X", default_value_t = VALIDATION.hindsight, value_parser = within(0.0, 1.0))]
    hindsight: f32,
    /// How far those later scores may move a target, as a share of a win
    #[arg(long, value_name = "X", default_value_t = VALIDATION.most_surprise, value_parser = within(0.0, 1.0))]
    surprise: f32,
    /// The threshold of the Huber loss, as a share of a win
    #[arg(long, value_name = "X", default_value_t = HUBER, value_parser = within(0.001, 1.0))]
    huber: f32,
}

fn units(text: &str) -> Result<usize, String> {
    let fits = |units: &usize| (1..=MAX_UNITS).contains(units) && units.is_multiple_of(BLOCK_UNITS);
    text.parse()
        .ok()
        .filter(fits)
        .ok_or(format!("expected a multiple of {BLOCK_UNITS} up to {MAX_UNITS}"))
}

impl Train {
    pub fn run(self) -> Result<ExitCode> {
        check_outputs(self.plot.iter().chain(&self.checkpoint).chain([&self.out]), &self.files)?;
        // Training may go on in place, so the network to start from may only be the one to write.
        check_outputs(self.plot.iter().chain(&self.checkpoint), self.start.as_slice())?;
        self.plot.as_deref().inspect(|path| check_picture(path));
        thread_pool(None)?.install(|| self.train())
    }

    fn train(&self) -> Result<ExitCode> {
        let (mut out, mut rng) = (console::Out::Optional, fastrand::Rng::with_seed(0));
        let Train { epochs, rate, decay, huber, result_weight, hindsight, surprise, .. } = *self;
        let saved = self.read_checkpoint()?;
        let (model, pst) = self.first_model(saved.as_deref(), &mut rng)?;
        let mut trainer = Trainer::new(Settings { epochs, rate, decay, huber }, model, pst.clone());
        let Data { mut training, mut validation, .. } = read_files(&self.files, pst)?;
        Targets { hindsight, most_surprise: surprise, result_weight, ..VALIDATION }
            .set(&mut training);
        VALIDATION.set(&mut validation);
        let run = trainer.run_on(&training);
        if let Some(saved) = &saved {
            trainer.resume(saved, run).with_context(|| self.cannot_go_on())?;
        }
        let label = if saved.is_some() { "resumed" } else { "start" };
        writeln!(out, "{label:30}validation {:.6}", trainer.loss(&validation))?;

        console::catch_interrupt();
        if trainer.losses().len() >= epochs as usize {
            writeln!(out, "the checkpoint is of a finished run")?;
            self.write_network(&trainer)?;
        }
        for epoch in 0..epochs as usize {
            let began = Instant::now();
            // The epochs that a checkpoint has done are shuffled too, to come to the same order.
            rng.shuffle(&mut training);
            if epoch < trainer.losses().len() {
                continue;
            }
            let [seen, unseen] = loop {
                let due = Instant::now() + CHECKPOINT_EVERY;
                let should_pause = || console::is_interrupted() || Instant::now() > due;
                if let Some(losses) = trainer.epoch(&training, &validation, should_pause) {
                    break losses;
                }
                self.save(&trainer, run)?;
                if console::is_interrupted() {
                    console::tell(&format!("interrupted; {epoch} whole epochs have been written"));
                    return Ok(finished());
                }
            };
            // In this order, a checkpoint knows each network that its run has written.
            self.save(&trainer, run)?;
            self.write_network(&trainer)?;
            let (number, seconds) = (epoch + 1, began.elapsed().as_secs_f64());
            writeln!(
                out,
                "epoch {number:3}  training {seen:.6}  validation {unseen:.6}  {seconds:.2} s"
            )?;
        }
        Ok(finished())
    }

    fn write_network(&self, trainer: &Trainer) -> Result<()> {
        replace(&self.out, trainer.network_file())?;
        self.plot.iter().try_for_each(|path| replace(path, plot(trainer.losses())?))
    }

    fn save(&self, trainer: &Trainer, run: Run) -> Result<()> {
        self.checkpoint.iter().try_for_each(|path| replace(path, trainer.checkpoint(run)))
    }

    /// The checkpoint to go on from, if there is one.
    fn read_checkpoint(&self) -> Result<Option<Vec<u8>>> {
        let Some(path) = self.checkpoint.as_ref().filter(|path| path.exists()) else {
            return Ok(None);
        };
        let mut bytes = Vec::new();
        text::open_plain_file(path)
            .and_then(|mut file| file.read_to_end(&mut bytes))
            .with_context(|| self.cannot_go_on())?;
        Ok(Some(bytes))
    }

    fn cannot_go_on(&self) -> String {
        format!("cannot go on from {}", self.checkpoint.clone().unwrap_or_default().display())
    }

    /// The model to start from, and the tables to which it adds: those of `--start`, those of the
    /// `saved` run, or else the built-in ones.
    fn first_model(
        &self,
        saved: Option<&[u8]>,
        rng: &mut fastrand::Rng,
    ) -> Result<(Model, Arc<Pst>)> {
        let zones = self.zones.map(|count| match count {
            ZoneCount::One => Zones::ONE,
            ZoneCount::Four => Zones::FOUR,
            ZoneCount::Eight => Zones::EIGHT,
        });
        let Some(path) = &self.start else {
            let pst = saved.map(tables_of).transpose().with_context(|| self.cannot_go_on())?;
            let model = Model::random(self.units.unwrap_or(128), zones.unwrap_or(Zones::ONE), rng);
            return Ok((model, pst.unwrap_or_else(|| Pst::built_in().clone())));
        };
        let cannot_start = || format!("cannot start from {}", path.display());
        let network = Network::open(path).with_context(cannot_start)?;
        let old = network.parameters();
        let new = grown(&old, self.units.unwrap_or(old.units), zones.unwrap_or(old.zones), rng);
        Ok((Model::from_parameters(&new.with_context(cannot_start)?), network.pst().clone()))
    }
}
