//! The analysis of a record.

use std::time::Duration;

use crate::board::Move;
use crate::score::Value;

/// What an engine thinks at one moment of its search.
#[derive(Clone, Debug, Default)]
pub struct Opinion {
    /// The move to play and the line after it. It is legal, and never empty.
    pub pv: Vec<Move>,
    pub value: Option<Value>,
    pub depth: u32,
    /// Whether this is the result of a whole iteration.
    pub ends_iteration: bool,
    pub nodes: u64,
    pub time: Duration,
}

impl Opinion {
    pub fn best_move(&self) -> Move {
        self.pv[0]
    }

    pub fn mate(&self) -> Option<i32> {
        if let Some(Value::Mate(moves)) = self.value { Some(moves) } else { None }
    }
}
