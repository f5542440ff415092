//! What is shown between the ends of two iterations.
//!
//! When the score swings, one iteration can take far longer than all before it. So a pass that finds
//! a new best move, or moves the score far, is reported at once with the bound that it has proved.

use super::Driver;
use super::report::{Line, Progress, Report};
use crate::score::{BoundType, Score};
use crate::search::rules::Rules;

/// Before this many nodes, the end of the iteration is never far off.
const QUIET_NODES: u64 = 100_000;
/// A score that has moved is shown at most once in this many nodes: some ten times a second. Nodes
/// and not time decide, since making a line touches the TT, and a search must be repeatable.
const SCORE_INTERVAL: u64 = 200_000;
/// The centipawns by which a score has to move to be news.
const FAR: i32 = 30;

/// The lines as the caller knows them, and what has been proved since.
#[derive(Default)]
pub struct Shown {
    pub lines: Vec<Line>,
    /// The most that the root is worth in this iteration, if a pass has failed low.
    pub upper: Option<Score>,
    /// The count of nodes at the last report.
    nodes: u64,
}

impl<R: Rules> Driver<'_, R> {
    /// Takes in the `score` of a search of all root moves, and reports it if it is news.
    pub(super) fn announce(&mut self, bound_type: BoundType, score: Score) {
        self.shown.upper = match bound_type {
            BoundType::Upper => Some(score),
            _ => self.shown.upper.filter(|&upper| upper >= score),
        };
        let nodes = self.tree.nodes();
        let Some(line) = self.shown.lines.first() else { return };
        let is_new_move = line.moves[0] != self.moves.best().m;
        let is_due =
            nodes >= QUIET_NODES && (is_new_move || nodes >= self.shown.nodes + SCORE_INTERVAL);
        // An exact score ends the iteration, which has a report of its own.
        if is_due
            && bound_type != BoundType::Exact
            && self.task.wants_pv
            && self.revise_lines(FAR, FAR)
            && self.supervisor.are_lines_due()
        {
            self.report_lines();
        }
    }

    /// Brings the lines up to date, if another move leads or the score is proved to have risen or
    /// fallen by more than these margins. Returns whether it has.
    pub(super) fn revise_lines(&mut self, rise: i32, fall: i32) -> bool {
        let (best, old) = (self.moves.best(), self.shown.lines.first());
        let is_new_move = old.is_none_or(|old| old.moves[0] != best.m);
        let old_score = old.map_or(best.score, |old| old.score);
        // To be mated no sooner than some ply is no score to show: there may be no mate at all.
        let has_lower = best.depth == self.depth && !best.score.is_loss();
        let has_fallen =
            |upper| best.shown(upper) < old_score - if old_score.is_decisive() { 0 } else { fall };
        let rise = if best.score.is_win() { 0 } else { rise };
        let (bound_type, score) = match self.shown.upper.filter(|upper| !upper.is_win()) {
            Some(upper) if has_fallen(upper) || is_new_move && !has_lower => {
                (BoundType::Upper, upper)
            }
            _ if is_new_move || has_lower && best.shown(best.score) > old_score + rise => {
                (BoundType::Lower, best.score)
            }
            _ => return false,
        };
        if bound_type == BoundType::Upper {
            self.moves.note_value(0, score);
        }
        let line = Line { bound_type, depth: self.depth, ..self.line_with(0, score) };
        self.put_first(line);
        true
    }

    /// The other lines stay, as far as they are worth no more than the new best `line`.
    fn put_first(&mut self, line: Line) {
        let lines = &mut self.shown.lines;
        let count = lines.len().max(1);
        lines.retain(|other| other.moves[0] != line.moves[0]);
        for other in lines.iter_mut().filter(|other| other.score > line.score) {
            (other.score, other.bound_type, other.is_certain_draw) =
                (line.score, BoundType::Upper, false);
            other.moves.truncate(1);
        }
        lines.insert(0, line);
        lines.truncate(count);
    }

    pub(super) fn report_lines(&mut self) -> Progress {
        self.shown.nodes = self.tree.nodes();
        let progress = self.supervisor.progress(self.tree.meter.counts);
        (self.supervisor.listener)(Report::Lines(&self.shown.lines, progress));
        progress
    }
}
