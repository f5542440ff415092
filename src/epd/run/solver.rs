//! Who answers the records: zeroin itself, or another engine.

use std::ops::ControlFlow;

use crate::board::{Board, Game};
use crate::console;
use crate::engine::{self, Engine, Request};
use crate::epd::format::Opinion;
use crate::search::{Limits, Report};

/// Hears each opinion of a search, the final one last, and may ask for the search to be stopped.
pub type Listener<'a> = &'a mut dyn FnMut(Opinion) -> ControlFlow<()>;

pub trait Solver: Send {
    /// What the engine calls itself.
    fn name(&self) -> String;

    /// Searches `board`, which has a legal move, from a clean state.
    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String>;
}

impl Solver for Engine {
    fn name(&self) -> String {
        engine::NAME.to_owned()
    }

    fn solve(&mut self, board: &Board, limits: Limits, hear: Listener) -> Result<(), String> {
        self.new_game();
        let request = Request::new(Game::new(board.clone()), limits);
        let token = request.stop_token();
        let mut tell = |opinion| {
            if hear(opinion).is_break() {
                token.stop();
            }
        };
        let result = self.search(request, |report| match report {
            Report::Lines([line, ..], progress) => tell(Opinion {
                pv: line.moves.clone(),
                value: Some(line.value()),
                depth: line.depth(),
                ends_iteration: !line.is_lower_bound() && !line.is_upper_bound(),
                nodes: progress.nodes,
                time: progress.time,
            }),
            Report::Warning(text) => console::tell(&format!("warning: {text}")),
            _ => {}
        });
        // A move from the book comes with no line.
        if result.lines().is_empty() {
            tell(Opinion { pv: result.expected_moves().to_vec(), ..Opinion::default() });
        }
        Ok(())
    }
}
