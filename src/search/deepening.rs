//! Iterative deepening: one MTD(f) for each depth, each starting from what the last one found.

use super::clock::Difficulty;
use super::guess::{GuessRule, Guesses};
use super::report::{Conclusion, Event, Line};
use super::rules::Rules;
use super::{Algorithm, Outcome, Searcher, Task};
use crate::depth::Depth;
use crate::score::Score;

impl<R: Rules> Searcher<'_, R> {
    /// Searches until a limit ends it. Helpers run this too, and their conclusion is dropped.
    pub(super) fn deepen(&mut self, task: &Task) -> Conclusion {
        let wanted = task.lines.clamp(1, self.root.moves.len());
        let mut guesses = vec![Guesses::new(self.memory.last_score); wanted];
        let mut lines: Vec<Line> = Vec::new();
        let mut stable_for = 0;
        for depth in task.limits.depth.unwrap_or(Depth::MAX).iterations() {
            if self.deepen_once(task.algorithm, depth, &mut guesses).is_err() {
                break;
            }
            if self.rank > 0 {
                continue;
            }
            let best = self.root.moves[0];
            let previous =
                lines.first().map_or((best.m, best.score), |line| (line.moves[0], line.score));
            stable_for = if previous.0 == best.m { stable_for + 1 } else { 0 };
            let mate_search_ended = self.look_for_mate();
            lines = (0..wanted).map(|index| self.line(index)).collect();
            lines.sort_by_key(|line| -line.score);
            let effort = best.effort as f64 / self.counts.nodes.max(1) as f64;
            let difficulty = Difficulty { effort, stable_for, fall: previous.1 - best.score };
            if mate_search_ended || Some(depth) == task.limits.depth || self.is_done(difficulty) {
                break;
            }
            let progress = self.progress();
            (self.observer)(Event::Lines(&lines, progress));
        }
        if self.rank > 0 {
            self.share_nodes();
            return Conclusion::default();
        }
        self.conclude(lines)
    }

    /// One depth: the best move, then the best of the rest, for as many lines as are wanted.
    fn deepen_once(
        &mut self,
        algorithm: Algorithm,
        depth: Depth,
        guesses: &mut [Guesses],
    ) -> Outcome<()> {
        (self.iteration, self.longest) = (depth, 0);
        self.look_up()?;
        for (first, guesses) in guesses.iter_mut().enumerate() {
            let guess = guesses.next(GuessRule::Adaptive);
            guesses.record(self.iterate_in_play(algorithm, first, guess)?);
        }
        self.root.moves[..guesses.len()].sort_by_key(|root| -root.score);
        Ok(())
    }

    /// Whether another iteration would be wasted.
    fn is_done(&mut self, difficulty: Difficulty) -> bool {
        let depth = self.iteration.0 as usize;
        let mate_is_sure =
            self.root.moves[0].score.mate_ply().is_some_and(|ply| depth > 2 * ply + 4);
        let no_choice = self.root.moves.len() == 1 && depth >= 4;
        self.watch.limits.soft_nodes.is_some_and(|limit| self.share_nodes() >= limit)
            || self.watch.has_had_enough(difficulty)
            || self.watch.is_on_the_clock() && (mate_is_sure || no_choice)
    }

    /// Reports the lines of the last whole iteration, or a better move proved since.
    fn conclude(&mut self, mut lines: Vec<Line>) -> Conclusion {
        self.team.dismiss();
        let best = self.root.moves[0];
        let is_news = |line: &Line| {
            line.moves[0] != best.m
                || best.score.is_win() && best.depth > line.depth && best.score > line.score
        };
        // Several lines are only ranked fairly at one depth.
        if lines.len() <= 1 && lines.first().is_none_or(is_news) {
            lines = vec![Line { is_lower_bound: true, ..self.line(0) }];
        }
        self.memory.last_score = if best.score.is_decisive() { Score::DRAW } else { best.score };
        let progress = self.progress();
        (self.observer)(Event::Lines(&lines, progress));
        Conclusion { lines, progress }
    }
}
