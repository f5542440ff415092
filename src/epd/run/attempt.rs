//! One engine's try at one record.

use std::ops::ControlFlow;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::depth::Depth;
use crate::epd::format::{Opinion, Record};
use crate::epd::saved::Replay;
use crate::score::Value;
use crate::search::Limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Solved,
    Failed,
    #[default]
    Unscored,
    Error,
}

/// What an engine's results depend on.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Setup {
    pub limit: Conditions,
    /// Each as `NAME=VALUE`.
    pub options: Vec<String>,
}

/// How long each record is searched.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Conditions {
    /// In milliseconds.
    pub movetime: Option<u64>,
    pub depth: Option<i32>,
    pub nodes: Option<u64>,
    /// The search ends once the right answer has stood for this many iterations, and for a fair part
    /// of a limit.
    pub hold: Option<u32>,
}

#[derive(Debug, Default)]
pub struct Attempt {
    pub status: Status,
    /// The engine's last word. There is none if the game is over in the position.
    pub opinion: Option<Opinion>,
    /// If the record is solved, the first opinion from which on the answer was right.
    pub found: Option<Opinion>,
    pub points: i32,
    pub max_points: i32,
    /// The engine stopped far short of its limit, for no reason that can be seen.
    pub gave_up_early: bool,
    /// Why the status is an error.
    pub error: Option<String>,
}

impl Attempt {
    pub fn error(cause: String) -> Attempt {
        Attempt { status: Status::Error, error: Some(cause), ..Attempt::default() }
    }

    pub fn new(solver: &mut Replay, record: &Record, conditions: Conditions) -> Attempt {
        let (answer, legal_moves) = (&record.answer, record.board.legal_moves().len());
        match (legal_moves, answer.is_empty()) {
            (0, true) => return Attempt::default(),
            (0, false) => return Attempt::error("the game is over in this position".to_owned()),
            _ => {}
        }
        let Conditions { movetime, depth, nodes, hold } = conditions;
        let (move_time, depth) = (movetime.map(Duration::from_millis), depth.map(Depth));
        let mate = answer.mate.map(i32::unsigned_abs);
        let limits = Limits { move_time, depth, nodes, mate, ..Limits::default() };
        let mut course =
            Course { record, limits, hold, last: None, found: None, held_for: 0, held_at: 0 };
        if let Err(cause) = solver.solve(record, limits, &mut |opinion| course.hear(opinion)) {
            return Attempt::error(cause);
        }
        let may_be_brief = course.is_held() || legal_moves == 1 || limits.mate.is_some();
        let Course { last, found, .. } = course;
        Attempt {
            status: match found {
                _ if answer.is_empty() => Status::Unscored,
                Some(_) => Status::Solved,
                None => Status::Failed,
            },
            points: last.as_ref().map_or(0, |last| answer.points_for(last.best_move())),
            max_points: answer.max_points(),
            gave_up_early: !may_be_brief
                && last.as_ref().is_some_and(|last| falls_short(last, limits)),
            opinion: last,
            found,
            error: None,
        }
    }
}

/// The course of one search.
struct Course<'a> {
    record: &'a Record,
    limits: Limits,
    hold: Option<u32>,
    last: Option<Opinion>,
    found: Option<Opinion>,
    /// How many iterations have ended on the right answer since it was found, and the last of them.
    held_for: u32,
    held_at: u32,
}

impl Course<'_> {
    fn is_held(&self) -> bool {
        let span = self.found.as_ref().zip(self.last.as_ref());
        self.hold.is_some_and(|iterations| self.held_for >= iterations)
            && span.is_some_and(|(found, last)| is_fair_part(found, last, self.limits))
    }

    /// What an engine says after it has been told to stop does not count, as that is a matter of luck.
    fn hear(&mut self, opinion: Opinion) -> ControlFlow<()> {
        if !self.is_held() {
            let answer = &self.record.answer;
            if answer.is_empty() || !answer.accepts(opinion.best_move(), opinion.mate()) {
                (self.found, self.held_for, self.held_at) = (None, 0, 0);
            } else {
                self.found.get_or_insert_with(|| opinion.clone());
                if opinion.ends_iteration && opinion.depth > self.held_at {
                    (self.held_for, self.held_at) = (self.held_for + 1, opinion.depth);
                }
            }
            self.last = Some(opinion);
        }
        if self.is_held() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Whether the search from `found` to `last` is a fair part of one of its `limits`. The first
/// iterations cost nothing, and an answer that stands through them alone is often luck.
fn is_fair_part(found: &Opinion, last: &Opinion, limits: Limits) -> bool {
    // Each iteration costs about as much as all before it, so only the last may be spared.
    let is_deep = |depth: Depth| {
        let limit = depth.0 as u32;
        last.depth >= limit - 1 && last.depth.saturating_sub(found.depth) >= limit * 2 / 3
    };
    limits.move_time.is_some_and(|time| last.time.saturating_sub(found.time) >= time / 2)
        || limits.nodes.is_some_and(|nodes| last.nodes.saturating_sub(found.nodes) >= nodes / 2)
        || limits.depth.is_some_and(is_deep)
}

/// Whether the search that ended on `last` came nowhere near any of its `limits`. One that has
/// seen the end of the game, or has run out of depths, has a good reason.
fn falls_short(last: &Opinion, limits: Limits) -> bool {
    const VERY_DEEP: u32 = 60;
    let is_decided = last.mate().is_some()
        || matches!(last.value, Some(Value::Centipawns(..=-10_000 | 10_000..)));
    !is_decided
        && last.depth < VERY_DEEP
        && limits.move_time.is_none_or(|time| last.time < time / 10)
        && limits.nodes.is_none_or(|nodes| last.nodes < nodes / 10)
        && limits.depth.is_none_or(|depth| 2 * last.depth < depth.0 as u32)
}
