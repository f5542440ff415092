//! The engines of a run of suites: those that search, and those whose rows were saved.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};

use crate::cli::args::Contender;
use crate::epd::report::Summary;
use crate::epd::run::{Setup, Solver, Solvers};
use crate::epd::saved::{self, Replay, SavedEngine};
use crate::text;

pub struct Engines {
    /// Every engine once for each job.
    pub jobs: Vec<Solvers>,
    /// An empty one for each engine. Those that search come first.
    pub summaries: Vec<Summary>,
}

impl Engines {
    /// Starts `contender`, which goes on from its rows among the `earlier` ones. Returns those.
    pub fn start(
        &mut self,
        contender: &Contender,
        earlier: &[Arc<SavedEngine>],
    ) -> Result<Arc<SavedEngine>> {
        let (mut label, setup) = (contender.label.clone(), contender.setup());
        if self.summaries.iter().any(|other| other.label == label) {
            label += &format!(" #{}", self.summaries.len() + 1);
        }
        let saved = earlier.iter().find(|saved| saved.label == label).cloned().unwrap_or_default();
        let [old, new] = [saved.setup.as_ref().unwrap_or(&setup), &setup].map(text::json);
        ensure!(old == new, "--resume: the rows of {label} have {old}, and this run has {new}");
        self.add(label, setup, &saved, contender.start(self.jobs.len())?);
        Ok(saved)
    }

    /// Adds the engines of the run that was saved in `path`.
    pub fn add_saved(&mut self, path: &Path) -> Result<()> {
        let (all, name) = (saved::read(path)?.0, path.display());
        ensure!(!all.is_empty(), "{name} has no rows; save a run with --json and without --quiet");
        for saved in all {
            let setup = saved.setup.clone().unwrap_or_default();
            self.add(saved.label.clone() + saved::MARK, setup, &saved, Vec::new());
        }
        Ok(())
    }

    fn add(&mut self, label: String, setup: Setup, saved: &Arc<SavedEngine>, mut own: Vec<Own>) {
        let name = own.first().map_or(label.clone(), |solver| solver.name());
        for job in &mut self.jobs {
            job.push((Replay { saved: saved.clone(), engine: own.pop() }, setup.limit));
        }
        self.summaries.push(Summary { label, name, setup, ..Summary::default() });
    }
}

type Own = Box<dyn Solver>;
