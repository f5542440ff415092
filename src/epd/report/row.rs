//! The result of one engine on one record, as JSON and as lines for people.

use console::{Alignment, pad_str, style};
use serde::Serialize;

use crate::board::Move;
use crate::epd::format::{Fault, Record};
use crate::epd::run::{Attempt, Status};
use crate::score::{Score, Value};
use crate::text::{self, printable};

/// The columns for the id, and for the engine's number if there are several engines.
const ID_WIDTH: usize = 18;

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
    engine: &'a str,
    status: Status,
    r#move: Option<String>,
    san: Option<String>,
    expected: Option<Expected>,
    #[serde(serialize_with = "serialize_value")]
    score: Option<Value>,
    pv: Option<Vec<String>>,
    depth: Option<u32>,
    nodes: Option<u64>,
    ms: Option<u128>,
    found_depth: Option<u32>,
    found_nodes: Option<u64>,
    found_ms: Option<u128>,
    points: i32,
    max_points: i32,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip)]
    cause: Option<&'a str>,
}

impl<'a> Row<'a> {
    pub fn new(
        (file, line): (&'a str, u64),
        read: &'a Result<Record, Fault>,
        engine: &'a str,
        attempt: &'a Attempt,
    ) -> Row<'a> {
        let (record, opinion, found) =
            (read.as_ref().ok(), attempt.opinion.as_ref(), attempt.found.as_ref());
        let played = record.map(|record| &record.board).zip(opinion);
        let pv = played.map(|(board, opinion)| board.uci_line(&opinion.pv));
        let scored = record.filter(|record| !record.answer.is_empty() && attempt.error.is_none());
        Row {
            file,
            line,
            id: read.as_ref().map_or_else(|fault| &fault.id, |record| &record.id).as_deref(),
            fen: read
                .as_ref()
                .map_or_else(|fault| fault.fen.clone(), |record| Some(record.board.fen())),
            engine,
            status: attempt.status,
            r#move: pv.as_ref().map(|pv| pv[0].clone()),
            san: played.map(|(board, opinion)| board.san(opinion.best_move())),
            expected: scored.map(|Record { board, answer, .. }| {
                let names = |moves: &[Move]| moves.iter().map(|&m| board.san(m)).collect();
                Expected { bm: names(&answer.wanted()), am: names(&answer.avoid), dm: answer.mate }
            }),
            score: opinion.and_then(|opinion| opinion.value),
            pv,
            depth: opinion.map(|opinion| opinion.depth),
            nodes: opinion.map(|opinion| opinion.nodes),
            ms: opinion.map(|opinion| opinion.time.as_millis()),
            found_depth: found.map(|opinion| opinion.depth),
            found_nodes: found.map(|opinion| opinion.nodes),
            found_ms: found.map(|opinion| opinion.time.as_millis()),
            points: attempt.points,
            max_points: attempt.max_points,
            error: attempt.error.as_ref().map(|cause| format!("{file}:{line}: {cause}")),
            cause: attempt.error.as_deref(),
        }
    }

    pub fn heading(has_several_engines: bool) -> String {
        let id = if has_several_engines { "id          engine" } else { "id" };
        format!(" line {id:ID_WIDTH$} status   move      score depth   found expected")
    }

    /// `number` is that of the engine, if there are several.
    pub fn for_people(&self, number: Option<usize>) -> String {
        let number = number.map_or(String::new(), |number| format!(" #{number}"));
        let width = ID_WIDTH - number.len();
        let id = text::last_columns(&printable(self.id.unwrap_or("")), width);
        let status = match self.status {
            Status::Solved => style("solved  ").green(),
            Status::Failed => style("failed  ").red(),
            Status::Unscored => style("unscored"),
            Status::Error => style("error   ").yellow(),
        };
        let head = format!(
            "{:>5} {}{number} {status} ",
            self.line,
            pad_str(&id, width, Alignment::Left, None)
        );
        if let Some(cause) = self.cause {
            return text::hanging(&head, &printable(cause));
        }
        let score = match self.score {
            Some(Value::Centipawns(centipawns)) => {
                Score(centipawns.clamp(-30_000, 30_000)).to_string()
            }
            Some(Value::Mate(moves)) => format!("#{moves}"),
            None => String::new(),
        };
        let found = self.found_ms.map_or(String::new(), |ms| format!("{:.2}s", ms as f64 / 1000.0));
        let (san, depth) = (self.san.as_deref().unwrap_or("-"), self.depth.unwrap_or(0));
        text::hanging(&format!("{head}{san:<7} {score:>7} {depth:>5} {found:>7} "), &self.wanted())
    }

    /// What was expected, and the points earned: `bm f5; 46/100`.
    fn wanted(&self) -> String {
        let Some(Expected { bm, am, dm }) = &self.expected else { return String::new() };
        let list = |opcode, moves: &[String]| {
            (!moves.is_empty()).then(|| format!("{opcode} {}", moves.join(" ")))
        };
        let points = (self.max_points > 0).then(|| format!("{}/{}", self.points, self.max_points));
        let parts = [list("bm", bm), list("am", am), dm.map(|moves| format!("dm {moves}")), points];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}
