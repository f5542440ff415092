//! The JSON rows of an earlier run, which answer their records again without a search.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde_json::Value as Json;

use super::format::{Opinion, Record};
use super::report::{Expected, Row};
use super::run::{Listener, Setup, Solver};
use crate::search::Limits;
use crate::text::{self, Lines};

/// What a run adds to the label of an engine whose rows it has only read.
pub const MARK: &str = " (saved)";

/// A record is known by its position, its id and what it expects, wherever it stands in its file.
type Key = (Option<String>, Option<String>, Option<Expected>);

fn key_of(row: &Row) -> Key {
    (row.fen.clone(), row.id.clone(), row.expected.clone())
}

/// The rows of one engine.
#[derive(Default)]
pub struct SavedEngine {
    pub label: String,
    pub setup: Option<Setup>,
    rows: HashMap<Key, Row>,
}

impl SavedEngine {
    /// Whether `row` is here already.
    pub fn has(&self, row: &Row) -> bool {
        self.rows.contains_key(&key_of(row))
    }
}

/// The engines of the run in `path`, and its whole rows as JSON Lines.
pub fn read(path: &Path) -> Result<(Vec<Arc<SavedEngine>>, String)> {
    let (mut engines, mut whole) = (Vec::<SavedEngine>::new(), String::new());
    let cannot_read = || format!("cannot read the saved run {}", path.display());
    for line in Lines::new(text::open(path).with_context(cannot_read)?, 1 << 20) {
        let line = line.with_context(cannot_read)?;
        let text = line.text();
        let json: Json = match serde_json::from_str(&text) {
            // A blank line, or one that a kill has cut short.
            Err(error) if error.is_eof() => continue,
            other => other.unwrap_or_default(),
        };
        let row = match serde_json::from_value::<Row>(json.clone()) {
            Ok(row) if !row.engine.ends_with(MARK) => row,
            _ if json["summary"].is_object() || json["engine"].is_string() => continue,
            _ => bail!("{}: line {} is no row of `epd --json`", cannot_read(), line.number),
        };
        whole.extend([&text, "\n"]);
        let known = engines.iter().position(|engine| engine.label == row.engine);
        let index = known.unwrap_or_else(|| {
            engines.push(SavedEngine { label: row.engine.clone(), ..SavedEngine::default() });
            engines.len() - 1
        });
        engines[index].setup.clone_from(&row.setup);
        engines[index].rows.insert(key_of(&row), row);
    }
    Ok((engines.into_iter().map(Arc::new).collect(), whole))
}

/// Answers from the `saved` rows. A record without a sound one goes to the `engine`, if there is one.
pub struct Replay {
    pub saved: Arc<SavedEngine>,
    pub engine: Option<Box<dyn Solver>>,
}

impl Replay {
    /// As [`Solver::solve`].
    pub fn solve(&mut self, record: &Record, limits: Limits, hear: Listener) -> Result<(), String> {
        let key = (Some(record.board.fen()), record.id.clone(), Expected::of(record));
        match (self.saved.rows.get(&key).and_then(|row| opinions(row, record)), &mut self.engine) {
            (Some(opinions), _) => opinions.into_iter().for_each(|opinion| _ = hear(opinion)),
            (None, Some(engine)) => engine.solve(&record.board, limits, hear)?,
            (None, None) => return Err("the saved run has no result for it".to_owned()),
        }
        Ok(())
    }
}

/// The opinion from which on the answer in `row` was right, if it was, and the last one.
fn opinions(row: &Row, record: &Record) -> Option<Vec<Opinion>> {
    let mut board = record.board.clone();
    let play = |word: &String| board.parse_uci(word).inspect(|&m| board = board.play(m));
    let pv: Vec<_> = row.pv.iter().flatten().map_while(play).collect();
    let opinion = |depth: Option<u32>, nodes: Option<u64>, ms: Option<u64>| {
        let (pv, value, time) = (pv.clone(), row.score, Duration::from_millis(ms?));
        Some(Opinion { pv, value, depth: depth?, ends_iteration: false, nodes: nodes?, time })
    };
    let last = opinion(row.depth, row.nodes, row.ms).filter(|_| !pv.is_empty())?;
    Some(
        opinion(row.found_depth, row.found_nodes, row.found_ms).into_iter().chain([last]).collect(),
    )
}
