//! Iterative deepening: one MTD(f) for each depth, each starting from what the last one found.

use super::Driver;
use super::mate_search::MateSearch;
use super::report::{Line, Progress};
use crate::depth::Depth;
use crate::score::Score;
use crate::search::mtdf::{GuessRule, Guesses};
use crate::search::rules::Rules;
use crate::search::time::{Difficulty, Limits};
use crate::search::tree::Abortable;

impl<R: Rules> Driver<'_, R> {
    /// Searches until a limit ends it. `prior` is the first guess of the first iteration.
    pub fn deepen(&mut self, prior: Score) -> (Vec<Line>, Progress) {
        let (limits, is_helper) = (self.task.limits, self.supervisor.thread > 0);
        let wanted = self.task.lines.clamp(1, self.moves.all().len());
        let mut guesses = vec![Guesses::new(prior); wanted];
        let mut mate_search = MateSearch::new(&limits);
        // The best move and score of the last iteration, and for how many before it that move led.
        let (mut last, mut stable_for) = (None, 0);
        for depth in limits.depth.unwrap_or(Depth::MAX).iterations() {
            if self.deepen_once(depth, &mut guesses).is_err() {
                break;
            }
            if is_helper {
                continue;
            }
            let best = self.moves.best();
            let (last_move, last_score) = last.unwrap_or((best.m, best.score));
            stable_for = if last_move == best.m { stable_for + 1 } else { 0 };
            self.look_for_mate(&mut mate_search);
            let is_mate_settled =
                limits.mate.is_some() && mate_search.is_settled(self.moves.best().score);
            (self.shown.lines, self.shown.upper) = (self.lines(wanted), None);
            last = Some((self.shown.lines[0].moves[0], self.shown.lines[0].score));
            let effort = best.nodes as f64 / self.tree.nodes().max(1) as f64;
            let difficulty = Difficulty { effort, stable_for, fall: last_score - best.score };
            if is_mate_settled || Some(depth) == limits.depth || self.is_done(difficulty) {
                break;
            }
            if self.task.wants_pv && self.supervisor.are_lines_due() {
                self.report_lines();
            }
        }
        if is_helper {
            self.supervisor.share_counts(self.tree.meter.counts);
            return (Vec::new(), Progress::default());
        }
        self.conclude()
    }

    /// One depth. What an earlier search left in the TT may answer it almost whole, and that is
    /// no search of this depth. Then it is done again, with the expected line searched to its end.
    pub fn deepen_once(&mut self, depth: Depth, guesses: &mut [Guesses]) -> Abortable<()> {
        self.begin_iteration(depth);
        self.tree.meter.check_limits()?;
        let before = guesses.to_vec();
        self.find_best_moves(guesses)?;
        // Within a budget of time or nodes, such an iteration is only a step to a deeper one.
        let Limits { clock, nodes, move_time, soft_nodes, depth: last, .. } = self.task.limits;
        let has_budget = clock.is_some() || move_time.is_some() || nodes.or(soft_nodes).is_some();
        if (!has_budget || Some(depth) == last) && 2 * self.tree.stack.seldepth <= depth.0 as usize
        {
            guesses.copy_from_slice(&before);
            self.shown.upper = None;
            self.tree.walks_expected_line = true;
            let outcome = self.find_best_moves(guesses);
            self.tree.walks_expected_line = false;
            outcome?;
        }
        Ok(())
    }

    /// The best move, then the best of the rest, for as many lines as there are `guesses`.
    fn find_best_moves(&mut self, guesses: &mut [Guesses]) -> Abortable<()> {
        for (first, guesses) in guesses.iter_mut().enumerate() {
            let guess = self.moves.all()[first].within_proof(guesses.next(GuessRule::Adaptive));
            let value = self.iterate(first, guess)?;
            self.moves.note_value(first, value);
            guesses.record(self.next_guess(guess, value));
        }
        self.moves.sort_best(guesses.len());
        self.keep_chances()
    }

    /// Whether another iteration would be wasted.
    fn is_done(&self, difficulty: Difficulty) -> bool {
        let (depth, timer) = (self.depth.0 as usize, &self.supervisor.timer);
        let mate_is_sure =
            self.moves.best().score.mate_ply().is_some_and(|ply| depth > 2 * ply + 4);
        let has_no_choice = self.moves.candidates(0).len() == 1 && depth >= 4;
        let nodes = self.supervisor.share_counts(self.tree.meter.counts);
        self.task.limits.soft_nodes.is_some_and(|limit| nodes >= limit)
            || timer.has_had_its_share(difficulty, mate_is_sure || has_no_choice)
    }

    /// Reports the lines of the last whole iteration, unless a pass since has outdated them.
    fn conclude(&mut self) -> (Vec<Line>, Progress) {
        self.supervisor.shared.stop_helpers();
        // A score is the lower end of an interval, so a little more is no news.
        self.revise_lines(self.tree.params().tolerance, 0);
        let progress = self.report_lines();
        (std::mem::take(&mut self.shown.lines), progress)
    }
}
