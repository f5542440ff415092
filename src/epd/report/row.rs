//! The result of one engine on one record, as JSON and as lines for people.

use console::{Alignment, pad_str, style};
use serde::{Deserialize, Serialize};

use super::Summary;
use crate::board::Move;
use crate::epd::format::Record;
use crate::epd::run::{Attempt, Outcome, Setup, Status};
use crate::score::{Score, Value};
use crate::text::{self, printable};

/// The columns for the id, and for the engine's number if there are several engines.
const ID_WIDTH: usize = 18;

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Expected {
    bm: Vec<String>,
    am: Vec<String>,
    dm: Option<i32>,
}

impl Expected {
    pub fn of(Record { board, answer, .. }: &Record) -> Option<Expected> {
        let names = |moves: &[Move]| moves.iter().map(|&m| board.san(m)).collect();
        let (bm, am) = (names(&answer.wanted()), names(&answer.avoid));
        (!answer.is_empty()).then_some(Expected { bm, am, dm: answer.mate })
    }
}

/// The fields are a promise to scripts: see `docs/epd.md`.
#[derive(Serialize, Deserialize)]
pub struct Row {
    file: String,
    line: u64,
    pub id: Option<String>,
    pub fen: Option<String>,
    pub engine: String,
    pub status: Status,
    r#move: Option<String>,
    san: Option<String>,
    pub expected: Option<Expected>,
    pub score: Option<Value>,
    pub pv: Option<Vec<String>>,
    pub depth: Option<u32>,
    pub nodes: Option<u64>,
    pub ms: Option<u64>,
    pub found_depth: Option<u32>,
    pub found_nodes: Option<u64>,
    pub found_ms: Option<u64>,
    points: i32,
    max_points: i32,
    pub setup: Option<Setup>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    #[serde(skip)]
    cause: Option<String>,
}

impl Row {
    pub fn new(file: &str, outcome: &Outcome, engine: &Summary, attempt: &Attempt) -> Row {
        let Outcome { line, read, .. } = outcome;
        let (record, opinion, found) =
            (read.as_ref().ok(), attempt.opinion.as_ref(), attempt.found.as_ref());
        let played = record.map(|record| &record.board).zip(opinion);
        let pv = played.map(|(board, opinion)| board.uci_line(&opinion.pv));
        Row {
            file: file.to_owned(),
            line: *line,
            id: read.as_ref().map_or_else(|fault| &fault.id, |record| &record.id).clone(),
            fen: read
                .as_ref()
                .map_or_else(|fault| fault.fen.clone(), |record| Some(record.board.fen())),
            engine: engine.label.clone(),
            status: attempt.status,
            r#move: pv.as_ref().map(|pv| pv[0].clone()),
            san: played.map(|(board, opinion)| board.san(opinion.best_move())),
            expected: record.filter(|_| attempt.error.is_none()).and_then(Expected::of),
            score: opinion.and_then(|opinion| opinion.value),
            pv,
            depth: opinion.map(|opinion| opinion.depth),
            nodes: opinion.map(|opinion| opinion.nodes),
            ms: opinion.map(|opinion| opinion.time.as_millis() as u64),
            found_depth: found.map(|opinion| opinion.depth),
            found_nodes: found.map(|opinion| opinion.nodes),
            found_ms: found.map(|opinion| opinion.time.as_millis() as u64),
            points: attempt.points,
            max_points: attempt.max_points,
            setup: Some(engine.setup.clone()),
            error: attempt.error.as_ref().map(|cause| format!("{file}:{line}: {cause}")),
            cause: attempt.error.clone(),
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
        let id = text::last_columns(&printable(self.id.as_deref().unwrap_or("")), width);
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
        if let Some(cause) = &self.cause {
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
