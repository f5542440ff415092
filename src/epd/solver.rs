//! Who answers the records: zeroin itself, or another engine.

use std::time::Duration;

use crate::board::{Board, Move};
use crate::search::{Event, Limits, Solo, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Value {
    Cp(i32),
    Mate(i32),
}

/// What an engine thinks at one moment of its search.
#[derive(Clone, Copy, Debug)]
pub struct Opinion {
    pub m: Move,
    pub value: Option<Value>,
    pub depth: u32,
    pub nodes: u64,
    pub time: Duration,
}

impl Opinion {
    pub fn mate(&self) -> Option<i32> {
        if let Some(Value::Mate(moves)) = self.value { Some(moves) } else { None }
    }
}

pub trait Solver: Send {
    /// Searches `board`, which has a legal move, from a clean state. `hear` gets each opinion,
    /// the final one last.
    fn solve(
        &mut self,
        board: &Board,
        limits: Limits,
        hear: &mut dyn FnMut(Opinion),
    ) -> Result<(), String>;
}

impl Solver for Solo {
    fn solve(
        &mut self,
        board: &Board,
        limits: Limits,
        hear: &mut dyn FnMut(Opinion),
    ) -> Result<(), String> {
        self.clear();
        self.search(&Task::new(board.clone().into(), limits), |event| {
            if let Event::Lines([line, ..], progress) = event {
                let value =
                    Some(line.score.mate_moves().map_or(Value::Cp(line.score.0), Value::Mate));
                hear(Opinion {
                    m: line.moves[0],
                    value,
                    depth: line.depth.0 as u32,
                    nodes: progress.nodes,
                    time: progress.time,
                });
            }
        });
        Ok(())
    }
}
