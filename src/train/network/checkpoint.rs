//! All that a run of training needs to go on after it was stopped. `docs/formats.md` describes
//! the file.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::{HUBER, Progress, Settings, Trainer};
use crate::eval::Pst;
use crate::eval::network::tables_of_old_files;
use crate::text::quote;
use crate::train::sample::Sample;

const MAGIC: &str = "zeroin checkpoint ";
/// Version 1 is the same without the tables, and knows none of its networks.
const VERSION: &str = "2";

/// What must be the same for a run to be the one that was saved.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    units: usize,
    zones: usize,
    epochs: u32,
    rate: f32,
    decay: f32,
    /// A checkpoint without it is of a run with the default.
    #[serde(default = "default_huber")]
    huber: f32,
    positions: usize,
    /// The checksum of their targets, which changes with the games and with the flags for targets.
    targets: u32,
}

fn default_huber() -> f32 {
    HUBER
}

impl Run {
    fn difference_from(&self, other: &Run) -> Option<String> {
        let numbers = |run: &Run| {
            [
                format!("--units {}", run.units),
                format!("--zones {}", run.zones),
                format!("--epochs {}", run.epochs),
                format!("--rate {}", run.rate),
                format!("--decay {}", run.decay),
                format!("--huber {}", run.huber),
                format!("{} positions for training", run.positions),
            ]
        };
        match numbers(self).into_iter().zip(numbers(other)).find(|(one, other)| one != other) {
            Some((one, other)) => Some(format!("{one}, and this one has {other}")),
            None => (self.targets != other.targets).then(|| {
                "other games, or another --hindsight, --surprise or --result-weight".to_owned()
            }),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Header {
    run: Run,
    progress: Progress,
    /// The length of the tables that come before the weights.
    #[serde(default)]
    table_bytes: usize,
}

impl Trainer {
    /// The run of this trainer on `training`, which must not have been shuffled yet.
    pub fn run_on(&self, training: &[Sample]) -> Run {
        let mut targets = crc32fast::Hasher::new();
        training.iter().for_each(|sample| targets.update(&sample.target().to_le_bytes()));
        let (Settings { epochs, rate, decay, huber }, (units, zones)) =
            (self.settings, self.model.shape());
        let (positions, targets) = (training.len(), targets.finalize());
        Run { units, zones, epochs, rate, decay, huber, positions, targets }
    }

    pub fn checkpoint(&self, run: Run) -> Vec<u8> {
        let (progress, tables) = (self.progress.clone(), self.pst.to_bytes());
        let header = crate::text::json(&Header { run, progress, table_bytes: tables.len() });
        let mut bytes = format!("{MAGIC}{VERSION}\n{header}\n").into_bytes();
        bytes.extend(tables);
        for weights in [self.model.weights(), &self.momentum, &self.variance] {
            bytes.extend(weights.to_list().iter().flat_map(|number| number.to_le_bytes()));
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// Takes up the state of a `checkpoint`, which must be of this `run` and from this start.
    pub fn resume(&mut self, checkpoint: &[u8], run: Run) -> Result<()> {
        let (header, pst, numbers) = split(checkpoint)?;
        if let Some(difference) = header.run.difference_from(&run) {
            bail!("it is of a run with {difference}");
        }
        // A run may write over the network that it started from, so its own count as its start.
        let (start, known) = (self.progress.networks[0], &header.progress.networks);
        ensure!(
            (known.is_empty() || known.contains(&start)) && pst == self.pst,
            "it is of a run that started from another network"
        );
        let count = self.momentum.to_list().len();
        let all = [self.model.weights_mut(), &mut self.momentum, &mut self.variance];
        let length = size_of::<f32>() * all.len() * count;
        ensure!(numbers.len() == length, "it has {} bytes of weights, not {length}", numbers.len());
        let numbers: Vec<f32> =
            numbers.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        for (weights, list) in all.into_iter().zip(numbers.chunks(count)) {
            weights.set_list(list);
        }
        self.model.finish_step();
        self.progress = header.progress;
        if self.progress.networks.is_empty() {
            self.progress.networks.push(start);
        }
        Ok(())
    }
}

/// The tables that the run of `checkpoint` learns on.
pub fn tables_of(checkpoint: &[u8]) -> Result<Arc<Pst>> {
    Ok(split(checkpoint)?.1)
}

/// The header of a sound `checkpoint`, its tables, and the bytes of its numbers.
fn split(checkpoint: &[u8]) -> Result<(Header, Arc<Pst>, &[u8])> {
    let rest =
        checkpoint.strip_prefix(MAGIC.as_bytes()).context("it is not a zeroin checkpoint")?;
    let mut parts = rest.splitn(3, |&byte| byte == b'\n');
    let version = String::from_utf8_lossy(parts.next().unwrap_or_default());
    ensure!(
        version == "1" || version == VERSION,
        "its format has version {}, and this zeroin reads versions 1 and {VERSION}",
        quote(&version)
    );
    let is_whole = checkpoint
        .split_last_chunk()
        .is_some_and(|(contents, checksum)| *checksum == crc32fast::hash(contents).to_le_bytes());
    ensure!(is_whole, "it is damaged or cut short: its checksum is wrong");
    let header: Header = serde_json::from_slice(parts.next().unwrap_or_default())?;
    let rest = parts.next().and_then(|rest| rest.split_last_chunk::<4>());
    let (tables, numbers) = rest
        .and_then(|(rest, _)| rest.split_at_checked(header.table_bytes))
        .context("it has no weights")?;
    let pst = match &*version {
        "1" => tables_of_old_files(),
        _ => Arc::new(Pst::from_bytes(tables).context("its tables can't be used")?),
    };
    Ok((header, pst, numbers))
}
