//! The result of one record, as JSON and as a line for people.

use console::{Alignment, pad_str, style};
use serde::Serialize;

use super::record::Fault;
use super::run::{Attempt, Status};
use crate::board::Move;
use crate::score::{Score, Value};
use crate::text::printable;

#[derive(Serialize)]
struct Expected {
    bm: Vec<String>,
    am: Vec<String>,
    dm: Option<i32>,
}

fn serialize_value<S: serde::Serializer>(value: &Option<Value>, to: S) -> Result<S::Ok, S::Error> {
    value.map(Value::json).serialize(to)
}

/// The fields are a promise to scripts: see `docs/epd.md`.
#[derive(Serialize)]
pub struct Row<'a> {
    file: &'a str,
    line: u64,
    id: Option<&'a str>,
    fen: Option<String>,
    status: Status,
    r#move: Option<String>,
    san: Option<String>,
    expected: Option<Expected>,
    #[serde(serialize_with = "serialize_value")]
    score: Option<Value>,
    depth: Option<u32>,
    nodes: Option<u64>,
    ms: Option<u128>,
    found_depth: Option<u32>,
    found_ms: Option<u128>,
    points: u32,
    max_points: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip)]
    wanted: String,
}

impl<'a> Row<'a> {
    pub fn new(file: &'a str, line: u64, outcome: Result<&'a Attempt, &'a Fault>) -> Row<'a> {
        let (attempt, fault) = (outcome.ok(), outcome.err());
        let (record, opinion) =
            (attempt.map(|attempt| &attempt.record), attempt.and_then(|attempt| attempt.opinion));
        let played = record.map(|record| &record.board).zip(opinion.map(|opinion| opinion.m));
        let scored = record.filter(|record| !record.answer.is_empty());
        let found = scored.and(attempt).and_then(|attempt| attempt.right_since);
        Row {
            file,
            line,
            id: outcome.map_or_else(|fault| &fault.id, |attempt| &attempt.record.id).as_deref(),
            fen: outcome
                .map_or_else(|fault| fault.fen.clone(), |attempt| Some(attempt.record.board.fen())),
            status: attempt.map_or(Status::Error, Attempt::status),
            r#move: played.map(|(board, m)| m.uci(board.is_chess960()).to_string()),
            san: played.map(|(board, m)| board.san(m)),
            expected: scored.map(|record| {
                let names = |moves: &[Move]| moves.iter().map(|&m| record.board.san(m)).collect();
                Expected {
                    bm: names(&record.answer.best),
                    am: names(&record.answer.avoid),
                    dm: record.answer.mate,
                }
            }),
            score: opinion.and_then(|opinion| opinion.value),
            depth: opinion.map(|opinion| opinion.depth),
            nodes: opinion.map(|opinion| opinion.nodes),
            ms: opinion.map(|opinion| opinion.time.as_millis()),
            found_depth: found.map(|opinion| opinion.depth),
            found_ms: found.map(|opinion| opinion.time.as_millis()),
            points: attempt.map_or(0, Attempt::points),
            max_points: record.map_or(0, |record| record.answer.max_points()),
            error: fault.map(|fault| format!("{file}:{line}: {}", fault.cause)),
            wanted: scored
                .map_or(String::new(), |record| record.answer.operations(&record.board).join("; ")),
        }
    }

    pub const HEADING: &'static str = " line  id                              status    move       score  depth     found at  expected";

    pub fn for_people(&self) -> String {
        let id = printable(self.id.unwrap_or(""));
        // The end of a long id is what tells it from its neighbours.
        let excess = id.chars().count().saturating_sub(30);
        let id = if excess > 0 {
            format!("...{}", id.chars().skip(excess + 3).collect::<String>())
        } else {
            id
        };
        let status = match self.status {
            Status::Solved => style("solved  ").green(),
            Status::Failed => style("failed  ").red(),
            Status::Unscored => style("unscored"),
            Status::Error => style("error   ").yellow(),
        };
        let head =
            format!("{:>5}  {}  {status}", self.line, pad_str(&id, 30, Alignment::Left, None));
        if let Some(error) = &self.error {
            return format!("{head}  {}", printable(error));
        }
        let score = match self.score {
            Some(Value::Centipawns(centipawns)) => {
                Score(centipawns.clamp(-30_000, 30_000)).to_string()
            }
            Some(Value::Mate(moves)) => format!("#{moves}"),
            None => String::new(),
        };
        let found = self
            .found_ms
            .zip(self.found_depth)
            .map_or(String::new(), |(ms, depth)| format!("{:.2}s d{depth:<2}", ms as f64 / 1000.0));
        let points = if self.max_points > 0 {
            format!(" ({} of {} points)", self.points, self.max_points)
        } else {
            String::new()
        };
        let (san, depth) = (self.san.as_deref().unwrap_or("-"), self.depth.unwrap_or(0));
        format!("{head}  {san:<8} {score:>7}  {depth:>5}  {found:>11}  {}{points}", self.wanted)
            .trim_end()
            .to_owned()
    }
}
