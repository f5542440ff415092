//! Who answers the records: zeroin itself, or another engine.

use std::time::Duration;

use crate::board::{Board, Game, Move};
use crate::engine::{Engine, Request};
use crate::score::Value;
use crate::search::{Limits, Report};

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

/// Hears each opinion of a search, the final one last.
pub type Listener<'a> = &'a mut dyn FnMut(Opinion);

pub trait Solver: Send {
    /// Searches `board`, which has a legal move, from a clean state.
    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String>;
}

impl Solver for Engine {
    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String> {
        self.new_game();
        let result = self.search(Request::new(Game::new(board.clone()), limits), |report| {
            if let Report::Lines([line, ..], progress) = report {
                let (value, depth) = (Some(line.value()), line.depth());
                hear(Opinion {
                    m: line.moves[0],
                    value,
                    depth,
                    nodes: progress.nodes,
                    time: progress.time,
                });
            }
        });
        // A move from the book comes with no line.
        if let ([], &[m]) = (result.lines(), result.expected_moves()) {
            hear(Opinion { m, value: None, depth: 0, nodes: 0, time: Duration::ZERO });
        }
        Ok(())
    }
}
