//! Where the nodes of the playing search go, and how far its move can be trusted.

use super::supervisor::Supervisor;
use super::{Algorithm, Driver, Guesses, Line, Method, PivotRule, Report, Shared, Task};
use crate::board::{Board, Game, Move};
use crate::depth::{Depth, Ply};
use crate::eval::TablesOnly;
use crate::score::{BoundType, Score};
use crate::search::rules::{Playing, Rules};
use crate::search::time::Limits;
use crate::search::tree::{Abortable, Heuristics};
use crate::table::TranspositionTable;

/// One finished search of the root: a pass of MTD(f), or one window of the baseline.
#[derive(Clone, Copy, Debug)]
pub struct RootSearch {
    pub depth: Depth,
    pub bound_type: BoundType,
    pub score: Score,
    pub nodes: u64,
}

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
        driver.log = Some(Vec::new());
        let played = driver.deepen(Score::DRAW).0[0].moves[0];
        let log = driver.log.take().unwrap_or_default();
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
    search: impl FnOnce(&mut Driver<Playing<TablesOnly>>) -> T,
) -> T {
    table.clear();
    table.begin_search();
    let limits = Limits::default().nodes(nodes);
    let task = Task { algorithm, ..Task::new(Game::new(board.clone()), limits) };
    let (mut heuristics, shared) = (Heuristics::default(), Shared::default());
    let mut listener = |_: Report| {};
    let supervisor = Supervisor::new(&task, table, &shared, 0, &mut listener);
    search(&mut Driver::new(Playing::RULES, TablesOnly, &task, table, &mut heuristics, &supervisor))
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
        let exact = Method::Mtd { rule: PivotRule::Step(1), tolerance: 0 };
        match self.task.algorithm {
            Algorithm::Mtdf => self.iterate(0, value + 1, exact),
            Algorithm::NegaScout => self.iterate_in_play(0, value),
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
