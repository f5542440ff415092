//! Where the nodes of the playing search go, and how far its move can be trusted.

use std::sync::Arc;

use super::{Observations, Shape, Watched, with_driver};
use crate::board::{Board, Game, Move};
use crate::depth::{Depth, Ply};
use crate::eval::network::{Accumulators, Network};
use crate::eval::{Evaluator, PstOnly};
use crate::score::{BoundType, Score};
use crate::search::mtdf::{Guesses, PivotRule, Pivots};
use crate::search::root::{Driver, Line};
use crate::search::rules::{RootSearch, Switches};
use crate::search::tree::Abortable;
use crate::search::{Algorithm, Limits, Task};
use crate::tt::TranspositionTable;

impl RootSearch {
    /// Whether `later`, a search to the same depth, found a value that this one had ruled out.
    fn is_contradicted_by(&self, later: &RootSearch) -> bool {
        let is_below = |at_most: &RootSearch, at_least: &RootSearch| {
            at_most.bound_type != BoundType::Lower
                && at_least.bound_type != BoundType::Upper
                && at_most.score < at_least.score
        };
        self.depth == later.depth && (is_below(self, later) || is_below(later, self))
    }
}

/// What became of the nodes of one search.
#[derive(Clone, Copy, Debug)]
pub struct Audit {
    pub played: Move,
    /// The depth of the last whole iteration.
    pub depth: Depth,
    pub nodes: u64,
    /// The nodes of the root searches that failed low.
    pub failed_low: u64,
    /// The nodes of the root searches whose result a later one of that iteration denied.
    pub contradicted: u64,
    pub under_best_move: u64,
    /// How many plies of the last whole iteration's line were searched before quiescence.
    pub main_line: Ply,
    /// Whether another move takes the lead if that iteration is done again with no tolerance.
    pub changes_when_exact: bool,
    pub shape: Shape,
}

/// [`with_driver`] under the switches of play, with the evaluator that the task asks for. A macro,
/// since a closure can't be generic over the evaluator.
macro_rules! with_playing_driver {
    ($task:expr, $tt:expr, $search:expr) => {
        match $task.network.clone().map(Accumulators::new) {
            None => with_driver($task, Switches::PLAYING, PstOnly::new(&$task.pst), $tt, $search),
            Some(mut accumulators) => {
                let evaluator = accumulators.evaluator(pulp::Scalar::new());
                with_driver($task, Switches::PLAYING, evaluator, $tt, $search)
            }
        }
    };
}

/// One way in which the engine plays, on one thread.
#[derive(Clone, Debug)]
pub struct Player {
    pub algorithm: Algorithm,
    pub network: Option<Arc<Network>>,
}

impl Player {
    /// Searches `board`, which must have a legal move, from a clean state.
    pub fn audit(&self, board: &Board, nodes: u64, tt: &mut TranspositionTable) -> Audit {
        let mut audit = self.count(board, nodes, tt);
        // The iteration that the limit cut short has written over the last whole one, so the search
        // is repeated up to there.
        let task = self.task(board, u64::MAX, tt);
        (audit.main_line, audit.changes_when_exact) = with_playing_driver!(&task, tt, |driver| {
            driver.look_again(audit.depth).expect("the search has no limit")
        });
        audit
    }

    /// The move that such a search plays.
    pub fn move_played(&self, board: &Board, nodes: u64, tt: &mut TranspositionTable) -> Move {
        self.count(board, nodes, tt).played
    }

    fn count(&self, board: &Board, nodes: u64, tt: &mut TranspositionTable) -> Audit {
        let task = self.task(board, nodes, tt);
        with_playing_driver!(&task, tt, |driver| driver.count())
    }

    /// A search of `nodes`, for which `tt` is cleared.
    fn task(&self, board: &Board, nodes: u64, tt: &mut TranspositionTable) -> Task {
        tt.clear();
        tt.begin_search();
        let task = Task::new(Game::new(board.clone()), Limits::default().nodes(nodes));
        Task { algorithm: self.algorithm, network: self.network.clone(), ..task }
    }
}

fn contradicted_nodes(log: &[RootSearch]) -> u64 {
    let is_contradicted = |&(index, search): &(usize, &RootSearch)| {
        log[index + 1..].iter().any(|later| search.is_contradicted_by(later))
    };
    log.iter().enumerate().filter(is_contradicted).map(|(_, search)| search.nodes).sum()
}

impl<E: Evaluator> Driver<'_, Watched<E>> {
    /// Searches to the limit, and counts all that needs no second look.
    fn count(&mut self) -> Audit {
        let played = self.deepen(Score::DRAW).0[0].moves[0];
        let Observations { root_searches: log, shape, .. } = self.tree.rules.seen.take();
        let failed_low = log.iter().filter(|search| search.bound_type == BoundType::Upper);
        Audit {
            played,
            depth: (self.depth - 1).max(Depth::ONE),
            nodes: self.tree.nodes(),
            failed_low: failed_low.map(|search| search.nodes).sum(),
            contradicted: contradicted_nodes(&log),
            under_best_move: self.moves.best().nodes,
            main_line: 0,
            changes_when_exact: false,
            shape,
        }
    }

    /// Deepens up to `last`. Returns how much of the best line was searched, and whether an exact
    /// repeat changes its move.
    fn look_again(&mut self, last: Depth) -> Abortable<(Ply, bool)> {
        let mut guesses = [Guesses::new(Score::DRAW)];
        for depth in last.iterations() {
            self.deepen_once(depth, &mut guesses)?;
        }
        let line = self.line(0);
        let searched = self.plies_before_quiescence(&line);
        self.repeat_exactly(line.score)?;
        Ok((searched, self.moves.best().m != line.moves[0]))
    }

    fn plies_before_quiescence(&mut self, line: &Line) -> Ply {
        let mut position = self.root.clone();
        for &m in &line.moves {
            position = self.tree.play(&position, m);
            if self.tree.probe(&position).depth() <= Depth::HORIZON {
                break;
            }
        }
        position.ply
    }

    /// Does the last iteration again with no tolerance. The baseline has none in any case, so it
    /// shows how often a second look alone changes the move.
    fn repeat_exactly(&mut self, value: Score) -> Abortable<Score> {
        match self.task.algorithm {
            Algorithm::Mtdf => self.converge(0, Pivots::new(PivotRule::Step(1), value + 1, 0)),
            Algorithm::NegaScout => self.iterate(0, value),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_later_result_of_the_same_depth_contradicts() {
        let log = [
            (5, BoundType::Lower, 30, 1),
            (5, BoundType::Upper, 50, 10),
            (5, BoundType::Upper, 20, 100),
            (6, BoundType::Upper, 10, 1000),
            (6, BoundType::Exact, 15, 10_000),
            (7, BoundType::Upper, 0, 100_000),
        ]
        .map(|(depth, bound_type, score, nodes)| RootSearch {
            depth: Depth(depth),
            question: crate::search::Question::Window(Score(0), Score(1)),
            bound_type,
            score: Score(score),
            best: None,
            nodes,
        });
        assert_eq!(contradicted_nodes(&log), 1001);
    }
}
