//! Which evaluator the engine plays with, and how it says so.

use std::path::Path;
use std::sync::Arc;

use super::{Engine, OptionError, Request};
use crate::eval::Pst;
use crate::eval::network::Network;

impl Engine {
    /// The tables under the evaluation: those of the network, if the options ask for one.
    pub(crate) fn pst(&self) -> &Pst {
        self.network().map_or(&self.pst, |network| network.pst())
    }

    pub(super) fn open_tables(&mut self, path: Option<&Path>) -> Result<(), OptionError> {
        let open = |path: &Path| {
            Pst::open(path).map(Arc::new).map_err(|error| {
                OptionError::new(format!("cannot use the tables {}: {error}", path.display()))
            })
        };
        self.set_tables(path.map_or_else(|| Ok(Pst::built_in().clone()), open)?);
        Ok(())
    }

    /// What other tables found is forgotten.
    pub(crate) fn set_tables(&mut self, pst: Arc<Pst>) {
        if pst != self.pst {
            self.pst = pst;
            self.new_game();
        }
    }

    pub(super) fn open_network(&mut self, path: Option<&Path>) -> Result<(), OptionError> {
        let open = |path: &Path| {
            Network::open(path).map(Arc::new).map_err(|error| {
                OptionError::new(format!("cannot use the network {}: {error}", path.display()))
            })
        };
        self.set_evaluator(self.uses_network, path.map(open).transpose()?);
        self.eval_file = path.map(Path::to_owned);
        Ok(())
    }

    /// Without a `network`, the built-in one is meant. What another evaluator found is forgotten.
    pub(super) fn set_evaluator(&mut self, uses_network: bool, network: Option<Arc<Network>>) {
        let before = self.network().cloned();
        self.uses_network = uses_network;
        self.network = network.or_else(|| uses_network.then(Network::built_in));
        if self.network() != before.as_ref() {
            self.new_game();
        }
    }

    /// Names the evaluator that `request` would be searched with, for an operator's log.
    pub(crate) fn describe_evaluator(&self, request: &Request) -> String {
        let is_weakened = self.strength.skill().is_some() && self.is_play(request);
        let description = match &self.eval_file {
            _ if is_weakened => "Tables, as at every limited strength".to_owned(),
            _ if !self.uses_network => {
                "Tables; set Evaluator to Network for far more strength".to_owned()
            }
            Some(path) => format!("Network, from {}", path.display()),
            None => "Network, built in".to_owned(),
        };
        match self.idle_eval_file(is_weakened) {
            Some(note) => format!("evaluator: {description}; {note}"),
            None => format!("evaluator: {description}"),
        }
    }

    /// The note on an `EvalFile` that is set, and that a search would not use.
    pub(super) fn idle_eval_file(&self, is_weakened: bool) -> Option<String> {
        let path = self.eval_file.as_ref().filter(|_| is_weakened || !self.uses_network)?;
        let cause =
            if is_weakened { "at a limited strength" } else { "unless Evaluator is Network" };
        Some(format!("EvalFile {} has no effect {cause}", path.display()))
    }
}
