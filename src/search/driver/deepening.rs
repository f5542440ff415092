//! Iterative deepening: one MTD(f) for each depth, each starting from what the last one found.

use super::Driver;
use super::guess::{GuessRule, Guesses};
use super::report::{Line, Progress, Report};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::mate::MateSearch;
use crate::search::rules::Rules;
use crate::search::time::Difficulty;
use crate::search::tree::Abortable;

impl<R: Rules> Driver<'_, '_, R> {
    /// Searches until a limit ends it. `prior` is the first guess of the first iteration.
    pub(super) fn deepen(&mut self, prior: Score) -> (Vec<Line>, Progress) {
        let limits = self.task.limits;
        let wanted = self.task.lines.clamp(1, self.moves.all().len());
        let mut guesses = vec![Guesses::new(prior); wanted];
        let mut mate_search = limits.mate.map(MateSearch::new);
        let mut lines: Vec<Line> = Vec::new();
        let mut stable_for = 0;
        for depth in limits.depth.unwrap_or(Depth::MAX).iterations() {
            if self.deepen_once(depth, &mut guesses).is_err() {
                break;
            }
            if self.supervisor.is_helper() {
                continue;
            }
            let best = self.moves.best();
            let (last_move, last_score) =
                lines.first().map_or((best.m, best.score), |line| (line.moves[0], line.score));
            stable_for = if last_move == best.m { stable_for + 1 } else { 0 };
            let is_mate_settled = mate_search.as_mut().is_some_and(|mate| self.look_for_mate(mate));
            lines = (0..wanted).map(|index| self.line(index)).collect();
            lines.sort_by_key(|line| -line.score);
            let effort = best.nodes as f64 / self.tree.counts().nodes.max(1) as f64;
            let difficulty = Difficulty { effort, stable_for, fall: last_score - best.score };
            if is_mate_settled || Some(depth) == limits.depth || self.is_done(difficulty) {
                break;
            }
            self.report_lines(&lines);
        }
        if self.supervisor.is_helper() {
            self.supervisor.share_counts(self.tree.counts());
            return (Vec::new(), Progress::default());
        }
        self.conclude(lines)
    }

    /// One depth: the best move, then the best of the rest, for as many lines as are wanted.
    fn deepen_once(&mut self, depth: Depth, guesses: &mut [Guesses]) -> Abortable<()> {
        self.begin_iteration(depth);
        self.tree.check_limits()?;
        for (first, guesses) in guesses.iter_mut().enumerate() {
            let guess = guesses.next(GuessRule::Adaptive);
            guesses.record(self.iterate_in_play(first, guess)?);
        }
        self.moves.sort_best(guesses.len());
        Ok(())
    }

    /// Gives the mate prover a turn. Returns true once the mate is found or ruled out.
    fn look_for_mate(&mut self, search: &mut MateSearch) -> bool {
        let moves: Vec<_> = self.moves.all().iter().map(|root| root.m).collect();
        let (known, is_last) = (self.moves.best().score, self.depth == Depth::MAX);
        if let Some((m, score)) =
            search.take_turn(&mut self.tree, &self.root, &moves, known, is_last)
            && let Some(index) = self.moves.index_of(m.packed())
        {
            self.moves.promote(index, 0, score, self.depth);
        }
        search.is_settled(self.moves.best().score)
    }

    /// Whether another iteration would be wasted.
    fn is_done(&self, difficulty: Difficulty) -> bool {
        let (depth, timer) = (self.depth.0 as usize, self.supervisor.timer());
        let mate_is_sure =
            self.moves.best().score.mate_ply().is_some_and(|ply| depth > 2 * ply + 4);
        let has_no_choice = self.moves.all().len() == 1 && depth >= 4;
        let nodes = self.supervisor.share_counts(self.tree.counts());
        self.task.limits.soft_nodes.is_some_and(|limit| nodes >= limit)
            || timer.is_past_soft_limit(difficulty)
            || timer.is_on_the_clock() && (mate_is_sure || has_no_choice)
    }

    /// Reports the lines of the last whole iteration, or a better move proved since.
    fn conclude(&mut self, mut lines: Vec<Line>) -> (Vec<Line>, Progress) {
        self.supervisor.shared().stop_helpers();
        let best = self.moves.best();
        let is_outdated = |line: &Line| {
            line.moves[0] != best.m
                || best.score.is_win() && best.depth > line.depth && best.score > line.score
        };
        // Several lines are only ranked fairly at one depth.
        if lines.len() <= 1 && lines.first().is_none_or(is_outdated) {
            lines = vec![Line { is_lower_bound: true, ..self.line(0) }];
        }
        let progress = self.report_lines(&lines);
        (lines, progress)
    }

    fn report_lines(&self, lines: &[Line]) -> Progress {
        let progress = self.supervisor.progress(self.tree.counts());
        self.supervisor.report(Report::Lines(lines, progress));
        progress
    }
}
