//! The baselines that MTD(f) is measured against, and the only wide windows in the program.
//!
//! Every zero-window node under them is [`Searcher::test`], and their own nodes use the same
//! table, ordering, pruning and reductions, with the usual care of PV nodes: no
//! cutoff from the table, no pruning of the whole node, and smaller reductions.

use super::fate::Fate;
use super::learning::Failures;
use super::node::{Kind, Node, Spot, Verdict, final_score};
use super::ordering::Quiets;
use super::rules::Rules;
use super::{Outcome, Searcher};
use crate::board::Move;
use crate::depth::Depth;
use crate::score::Score;
use crate::table::Entry;

/// Only values strictly between `alpha` and `beta` are found exactly.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    alpha: Score,
    beta: Score,
    /// NegaScout tests later moves with a zero window first; plain alpha-beta does not.
    scouts: bool,
}

impl Window {
    fn reversed(self) -> Window {
        Window { alpha: -self.beta, beta: -self.alpha, ..self }
    }
}

impl<R: Rules> Searcher<'_, R> {
    /// The value of the root moves from `first` on, by a search within `width` of `guess`. The
    /// window widens on the side where it fails.
    pub(super) fn aspirate(
        &mut self,
        first: usize,
        guess: Score,
        mut width: i32,
        scouts: bool,
    ) -> Outcome<Score> {
        let within = |score: Score| score.clamp(-Score::INFINITY, Score::INFINITY);
        let mut window =
            Window { alpha: within(guess - width), beta: within(guess + width), scouts };
        loop {
            let score = self.wide_root(first, window)?;
            width += width / 2 + 1;
            if score <= window.alpha {
                window.alpha = within(score - width);
            } else if score >= window.beta {
                window.beta = within(score + width);
            } else {
                return Ok(score);
            }
        }
    }

    fn wide_root(&mut self, first: usize, mut window: Window) -> Outcome<Score> {
        let spot = self.root.spot.clone();
        let node = Node { kind: Kind::Principal, ..self.begin_pass(&spot) };
        let mut best = -Score::INFINITY;
        for (index, number) in (first..self.root.moves.len()).zip(1..) {
            let score = self.on_root_move(index, |this, m| {
                this.wide_move(&node, m, number, window, node.depth - 1)
            })?;
            best = best.max(score);
            if score > window.alpha {
                self.root.promote(index, first, score, node.depth);
                window.alpha = score;
            }
            if score >= window.beta {
                break;
            }
        }
        self.root.sort_after(first);
        Ok(best)
    }

    fn wide_move(
        &mut self,
        node: &Node,
        m: Move,
        number: i32,
        window: Window,
        depth: Depth,
    ) -> Outcome<Score> {
        let mut child = node.spot.clone();
        self.play_onto(node.spot, m, &mut child);
        if number > 1 && window.scouts {
            let score = self.scout(node, &child, m, number, window.alpha + 1, depth)?;
            // In play, even a move that clears beta is searched again with the care of a PV node.
            if score <= window.alpha || score >= window.beta && self.rules.switches().is_exact() {
                return Ok(score);
            }
        }
        Ok(-self.wide(&child, window.reversed(), depth)?)
    }

    fn wide(&mut self, spot: &Spot, opened: Window, depth: Depth) -> Outcome<Score> {
        if depth <= Depth::HORIZON {
            return self.wide_quiescence(spot, opened, true);
        }
        self.poll()?;
        let entry = self.probe(spot);
        if let Some(score) = self.wide_answer(spot, &entry, opened, depth) {
            return Ok(score);
        }
        if let Some(score) = self.tablebase_value(spot) {
            return Ok(score);
        }
        let mut node = self.node(spot, entry, self.static_eval(spot), depth, Kind::Principal);
        node.threats = spot.board.threats();
        node.depth = node.depth - self.iterative_reduction(&node);
        let (mut picker, mut failures) = (self.picker(node.table_move), Failures::new());
        let mut verdict = Verdict { score: -Score::INFINITY, best: None };
        let (mut window, mut number) = (opened, 0);
        while verdict.score < window.beta
            && let Some(m) = self.pick(&mut picker, &node)
        {
            number += 1;
            let score =
                match self.fate(&node, &mut picker, m, number, window.alpha + 1, verdict.score)? {
                    Fate::Search(depth) => self.wide_move(&node, m, number, window, depth)?,
                    Fate::Skip(score) | Fate::Cutoff(score) => {
                        verdict.score = verdict.score.max(score);
                        continue;
                    }
                };
            verdict.score = verdict.score.max(score);
            if score > window.alpha {
                (window.alpha, verdict.best) = (score, Some(m));
            } else {
                failures.try_push(m).ok();
            }
        }
        match verdict.best {
            Some(best) => self.learn_cutoff(&node, best, &failures),
            None if number == 0 => verdict.score = final_score(spot),
            None => self.learn_fail_low(&node),
        }
        let is_exact = verdict.score > opened.alpha && verdict.score < opened.beta;
        let bound =
            if is_exact && Some(verdict.score) > node.eval { verdict.score } else { opened.beta };
        self.learn_error(&node, verdict, bound);
        self.remember_wide(spot, node.entry, verdict, opened, depth);
        Ok(verdict.score)
    }

    fn wide_quiescence(&mut self, spot: &Spot, opened: Window, is_leaf: bool) -> Outcome<Score> {
        self.poll()?;
        let entry = self.probe(spot);
        if let Some(score) = self.wide_answer(spot, &entry, opened, Depth::HORIZON) {
            return Ok(score);
        }
        self.count_leaf(is_leaf);
        let searches = self.rules.switches().quiescence;
        let evades = searches && spot.board.in_check();
        let node = self.node(spot, entry, None, Depth::HORIZON, Kind::All);
        let standing = if evades {
            Score::mated_at(spot.ply)
        } else {
            self.standing_score(self.evaluate(spot), &entry)
        };
        let mut picker = if evades {
            self.picker(node.table_move)
        } else {
            self.forcing_picker(spot, &entry, is_leaf)
        };
        let mut verdict = Verdict { score: standing, best: None };
        while searches && verdict.score < opened.beta {
            let next = if evades {
                self.pick(&mut picker, &node)
            } else {
                self.pick_forcing(&mut picker, &spot.board)
            };
            let Some(m) = next else { break };
            let window = Window { alpha: opened.alpha.max(verdict.score), ..opened };
            let score =
                match self.idle_move(spot, m, standing, window.alpha + 1).filter(|_| !evades) {
                    Some(at_most) => at_most,
                    None => {
                        let child = self.play(spot, m);
                        self.count_past_horizon();
                        -self.wide_quiescence(&child, window.reversed(), false)?
                    }
                };
            verdict.score = verdict.score.max(score);
            verdict.best = if score > window.alpha { Some(m) } else { verdict.best };
            if evades && self.has_escaped(verdict.score) {
                picker.keep(Quiets::None);
            }
        }
        if self.stores_past_horizon(is_leaf) {
            self.remember_wide(spot, entry, verdict, opened, Depth::HORIZON);
        }
        Ok(verdict.score)
    }

    /// A result that needs no search. In play, a PV node takes none from the table.
    fn wide_answer(
        &self,
        spot: &Spot,
        entry: &Entry,
        window: Window,
        depth: Depth,
    ) -> Option<Score> {
        let known = |bound| {
            let trusted = !self.rules.switches().selective;
            self.settled(spot, bound)
                .or_else(|| self.recall(spot, entry, bound, depth).filter(|_| trusted))
        };
        let Entry { lower, upper, .. } = *entry;
        self.ended(spot)
            .or_else(|| known(window.beta).filter(|&score| score >= window.beta))
            .or_else(|| known(window.alpha + 1).filter(|&score| score <= window.alpha))
            .or_else(|| {
                (lower == upper && lower.depth == depth && !self.rules.switches().selective)
                    .then_some(lower.score)
            })
    }

    /// A value inside the window is both bounds at once.
    fn remember_wide(
        &self,
        spot: &Spot,
        mut entry: Entry,
        verdict: Verdict,
        window: Window,
        depth: Depth,
    ) {
        if verdict.score > window.alpha && verdict.score < window.beta {
            entry.set_upper(crate::table::Proof { score: verdict.score, depth });
        }
        self.remember(spot, entry, verdict, window.alpha + 1, depth);
    }
}
