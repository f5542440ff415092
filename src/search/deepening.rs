//! Iterative deepening: one MTD(f) for each depth, each starting from what the last one found.

use shakmaty::Color;

use super::clock::Difficulty;
use super::guess::{GuessRule, Guesses};
use super::mtdf::mtdf;
use super::pivot::{PivotRule, Pivots};
use super::report::{Conclusion, Event, Line, Pass};
use super::rules::Rules;
use super::{Algorithm, Halt, Outcome, Searcher, Task, params};
use crate::board::Board;
use crate::depth::Depth;
use crate::score::{Bounds, Score};

/// How one iteration finds its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Driver {
    Mtd {
        rule: PivotRule,
        tolerance: i32,
    },
    /// The same on one root move at a time.
    MtdByMove {
        rule: PivotRule,
        tolerance: i32,
    },
    /// A baseline, with a window of `width` either side of the guess, or else a full one.
    Wide {
        scouts: bool,
        width: Option<i32>,
    },
}

impl Driver {
    /// The driver for play. The further a score is from level, the less its last points matter,
    /// except against a bare king, where they are all that shows the way to the mate.
    fn for_play(algorithm: Algorithm, guess: Score, board: &Board) -> Driver {
        let is_hunt = Color::ALL.iter().any(|&side| !board.pieces().by_color(side).more_than_one());
        let slack =
            if is_hunt { 0 } else { guess.0.abs().min(2000) / params::tolerance_score_divisor() };
        match algorithm {
            Algorithm::Mtdf => Driver::Mtd {
                rule: PivotRule::Step(params::step_bonus()),
                tolerance: params::tolerance() + slack,
            },
            Algorithm::NegaScout => {
                Driver::Wide { scouts: true, width: Some(params::aspiration_window() + slack) }
            }
        }
    }
}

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
            let driver = Driver::for_play(algorithm, guess, &self.root.spot.board);
            guesses.record(self.iterate(first, guess, driver)?);
        }
        self.root.moves[..guesses.len()].sort_by_key(|root| -root.score);
        Ok(())
    }

    /// The value of the root moves from `first` on, at the depth of the current iteration.
    pub(super) fn iterate(&mut self, first: usize, guess: Score, driver: Driver) -> Outcome<Score> {
        match driver {
            Driver::Mtd { rule, tolerance } => {
                let mut known = Bounds::OPEN;
                let bounds = mtdf(guess, Pivots::new(rule), tolerance, |pivot| {
                    self.traced_pass(first, pivot, &mut known)
                })?;
                // The lower bound is the one that a move stands behind.
                Ok(bounds.lower)
            }
            Driver::MtdByMove { rule, tolerance } => {
                self.move_by_move(first, guess, rule, tolerance)
            }
            Driver::Wide { scouts, width } => {
                self.aspirate(first, guess, width.unwrap_or(2 * Score::INFINITY.0), scouts)
            }
        }
    }

    fn traced_pass(&mut self, first: usize, pivot: Score, bounds: &mut Bounds) -> Outcome<Score> {
        let (depth, before) = (self.iteration, self.counts.nodes);
        let result =
            if first == 0 { self.team_pass(pivot)? } else { self.pass_over_root(first, pivot)? };
        bounds.narrow(pivot, result);
        let (Bounds { lower, upper }, nodes) = (*bounds, self.counts.nodes - before);
        log::debug!(
            "thread {} depth {depth} pivot {pivot} result {result} bounds {lower} {upper} nodes {nodes}",
            self.rank
        );
        (self.observer)(Event::Pass(Pass { depth, pivot, result, bounds: *bounds, nodes }));
        Ok(result)
    }

    /// A pass that is abandoned as soon as another thread has answered its question.
    fn team_pass(&mut self, pivot: Score) -> Outcome<Score> {
        let depth = self.iteration;
        loop {
            if let Some((result, best)) = self.team.answer(depth, pivot) {
                if let Some(index) =
                    self.root.moves.iter().position(|root| Some(root.m.packed()) == best)
                {
                    self.root.promote(index, 0, result, depth);
                }
                return Ok(result);
            }
            self.watch.question = Some(pivot);
            let outcome = self.pass_over_root(0, pivot);
            self.watch.question = None;
            if outcome != Err(Halt::Answered) {
                return outcome.inspect(|&result| {
                    self.team.publish(depth, pivot, result, self.root.moves[0].m.packed())
                });
            }
        }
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
