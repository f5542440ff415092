//! Where the nodes of the playing search go, and how far its move can be trusted.

use super::{Watched, with_driver};
use crate::board::{Board, Game, Move};
use crate::depth::{Depth, Ply};
use crate::eval::TablesOnly;
use crate::score::{BoundType, Score};
use crate::search::driver::{Algorithm, Driver, Guesses, Line, PivotRule, Task};
use crate::search::rules::{RootSearch, Rules, Switches};
use crate::search::time::Limits;
use crate::search::tree::Abortable;
use crate::table::TranspositionTable;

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
    /// How many half-moves of the last whole iteration's line were searched before quiescence.
    pub main_line: Ply,
    /// Whether another move takes the lead if that iteration is done again with no tolerance.
    pub changes_when_exact: bool,
}

/// Searches `board`, which must have a legal move, as the engine would with the tables alone.
pub fn audit(
    board: &Board,
    algorithm: Algorithm,
    nodes: u64,
    table: &mut TranspositionTable,
) -> Audit {
    let mut audit = with_new_driver(board, algorithm, nodes, table, |driver| {
        let played = driver.deepen(Score::DRAW).0[0].moves[0];
        let log = driver.tree.rules().seen.take().root_searches;
        let failed_low = log.iter().filter(|search| search.bound_type == BoundType::Upper);
        Audit {
            played,
            depth: (driver.depth - 1).max(Depth::ONE),
            nodes: driver.tree.counts().nodes,
            failed_low: failed_low.map(|search| search.nodes).sum(),
            contradicted: contradicted_nodes(&log),
            under_best_move: driver.moves.best().nodes,
            main_line: 0,
            changes_when_exact: false,
        }
    });
    // The iteration that the limit cut short has written over the last whole one, so the search is
    // repeated up to there.
    with_new_driver(board, algorithm, u64::MAX, table, |driver| {
        let line = driver.line_at(audit.depth).expect("the search has no limit");
        audit.main_line = driver.plies_before_quiescence(&line);
        driver.repeat_exactly(line.score).expect("the search has no limit");
        audit.changes_when_exact = driver.moves.best().m != line.moves[0];
    });
    audit
}

/// The move that such a search plays.
pub fn move_played(
    board: &Board,
    algorithm: Algorithm,
    nodes: u64,
    table: &mut TranspositionTable,
) -> Move {
    with_new_driver(board, algorithm, nodes, table, |driver| {
        driver.deepen(Score::DRAW).0[0].moves[0]
    })
}

/// Gives `search` a driver in a clean state, with a limit of `nodes`.
fn with_new_driver<T>(
    board: &Board,
    algorithm: Algorithm,
    nodes: u64,
    table: &mut TranspositionTable,
    search: impl FnOnce(&mut Driver<Watched<TablesOnly>>) -> T,
) -> T {
    table.clear();
    table.begin_search();
    let limits = Limits::default().nodes(nodes);
    let task = Task { algorithm, ..Task::new(Game::new(board.clone()), limits) };
    with_driver(&task, Switches::PLAYING, TablesOnly, table, search)
}

fn contradicted_nodes(log: &[RootSearch]) -> u64 {
    let is_contradicted = |&(index, search): &(usize, &RootSearch)| {
        log[index + 1..].iter().any(|later| search.is_contradicted_by(later))
    };
    log.iter().enumerate().filter(is_contradicted).map(|(_, search)| search.nodes).sum()
}

impl<R: Rules> Driver<'_, '_, R> {
    /// Deepens up to `last`, and returns the best line.
    fn line_at(&mut self, last: Depth) -> Abortable<Line> {
        let mut guesses = [Guesses::new(Score::DRAW)];
        for depth in last.iterations() {
            self.deepen_once(depth, &mut guesses)?;
        }
        Ok(self.line(0))
    }

    fn plies_before_quiescence(&mut self, line: &Line) -> Ply {
        let mut position = self.root.clone();
        for &m in &line.moves {
            position = self.tree.play(&position, m);
            if self.tree.probe(&position).depth() <= Depth::HORIZON {
                break;
            }
        }
        position.ply()
    }

    /// Does the last iteration again with no tolerance. The baseline has none in any case, so it
    /// shows how often a second look alone changes the move.
    fn repeat_exactly(&mut self, value: Score) -> Abortable<Score> {
        match self.task.algorithm {
            Algorithm::Mtdf => self.converge(0, value + 1, PivotRule::Step(1), 0),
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
            bound_type,
            score: Score(score),
            nodes,
        });
        assert_eq!(contradicted_nodes(&log), 1001);
    }
}
