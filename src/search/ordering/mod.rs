//! Move ordering. The picker generates moves in stages, so that an early cutoff spares the rest.

mod learning;
mod scored_move;
mod tactics;
#[cfg(test)]
mod tests;

pub use learning::{TriedMoves, history_bonus};
pub use scored_move::MoveList;

use std::ops::Range;

use super::rules::Rules;
use super::tree::{Node, Position, Tree};
use crate::board::{Move, see_value};
use crate::eval::Evaluator;
use scored_move::ScoredMove;
use tactics::{Tactics, hanging_penalty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    TtMove,
    GenerateNoisy,
    GoodNoisy,
    Quiet,
    BadNoisy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quiets {
    All,
    Checks,
    None,
}

/// Yields each legal move of one position once, the most promising first.
///
/// It works in the tree's move list for its ply. So once it is past the TT move, no other picker
/// may be used at that ply.
pub struct Picker<'p> {
    position: &'p Position,
    /// Which quiet moves are still wanted. That may be narrowed at any time.
    pub quiets: Quiets,
    stage: Stage,
    tt_move: Option<Move>,
    /// The places in the list of the moves of the current stage that are still to come.
    waiting: Range<usize>,
    /// Those of the captures that lose material, which are set aside at its start.
    losing: Range<usize>,
}

impl<'p> Picker<'p> {
    #[inline(always)]
    pub fn new<R: Rules>(tree: &Tree<R>, position: &'p Position, tt_move: Option<Move>) -> Self {
        let (stage, tt_move) = (Stage::TtMove, tt_move.filter(|_| tree.switches().tt_move));
        Picker { position, quiets: Quiets::All, stage, tt_move, waiting: 0..0, losing: 0..0 }
    }

    pub fn is_before_quiets(&self) -> bool {
        self.stage <= Stage::GoodNoisy
    }

    pub fn is_at_losing_captures(&self) -> bool {
        self.stage == Stage::BadNoisy
    }

    /// The next move of a full-width node.
    #[inline(always)]
    pub fn next<R: Rules>(&mut self, tree: &mut Tree<R>, node: &Node) -> Option<Move> {
        if self.is_before_quiets() {
            if let Some(m) = self.next_good_noisy(tree) {
                return Some(m);
            }
            match self.quiets {
                Quiets::All => tree.vectorized(
                    #[inline(always)]
                    |tree| self.generate_quiets(tree, node),
                ),
                Quiets::Checks => self.generate_checks(tree),
                Quiets::None => {}
            }
        }
        loop {
            let m = if let Some(m) = self.take_quiet(tree, node) {
                tree.prefetch(self.position, Some(m));
                m
            } else {
                self.stage = Stage::BadNoisy;
                tree.move_lists[node.ply()][self.losing.next()?].m()
            };
            if Some(m) != self.tt_move && node.board().is_legal(m) {
                return Some(m);
            }
        }
    }

    /// The next move of quiescence, which may lose material or be illegal: the noisy moves, and
    /// then the quiet checks if they are wanted.
    #[inline(always)]
    pub fn next_forcing<R: Rules>(&mut self, tree: &mut Tree<R>) -> Option<Move> {
        let next = self.next_noisy(tree);
        if next.is_some() || self.quiets == Quiets::None || self.stage == Stage::Quiet {
            return next;
        }
        self.generate_checks(tree);
        self.take_best(tree)
    }

    /// The TT move, then the legal noisy moves that lose no more than their history excuses.
    #[inline(always)]
    fn next_good_noisy<R: Rules>(&mut self, tree: &mut Tree<R>) -> Option<Move> {
        let Position { board, ply, .. } = self.position;
        while let Some(m) = self.next_noisy(tree) {
            let (params, history) = (tree.params(), tree.history.of_noisy(board.turn(), m));
            let allowance = params.capture_allowance + history / params.capture_history_divisor;
            let needed = if tree.switches().selective { -allowance } else { 0 };
            if Some(m) != self.tt_move && !board.see_ge(m, needed) {
                tree.move_lists[*ply][self.losing.end] = ScoredMove::new(0, 0, m);
                self.losing.end += 1;
            } else if board.is_legal(m) {
                return Some(m);
            }
        }
        None
    }

    /// The TT move, then all noisy moves, whether or not they are sound or even legal.
    #[inline(always)]
    fn next_noisy<R: Rules>(&mut self, tree: &mut Tree<R>) -> Option<Move> {
        if self.stage == Stage::TtMove {
            self.stage = Stage::GenerateNoisy;
            if self.tt_move.is_some() {
                return self.tt_move;
            }
        }
        if self.stage == Stage::GenerateNoisy {
            self.generate_noisy(tree);
        }
        self.take_best(tree)
    }

    /// The most valuable victim comes first, adjusted by the capture history.
    #[inline(always)]
    fn generate_noisy<R: Rules>(&mut self, tree: &mut Tree<R>) {
        let (Position { board, ply, .. }, mut end) = (self.position, 0);
        board.each_noisy_move(
            #[inline(always)]
            |m| {
                // These moves are few, so the TT starts loading for each as soon as it is listed.
                tree.prefetch(self.position, Some(m));
                let gain = see_value(m.victim()) + see_value(m.promotion());
                let history = tree.history.of_noisy(board.turn(), m);
                let rank = 16 * gain - m.role() as i32
                    + history * tree.params().order_capture_history / 16;
                let rank = i32::from(tree.switches().capture_order) * rank;
                tree.move_lists[*ply][end] = ScoredMove::new(rank, end, m);
                end += usize::from(Some(m) != self.tt_move);
            },
        );
        (self.stage, self.waiting) = (Stage::GoodNoisy, 0..end);
    }

    /// Quiet moves go by their history, by what they save, risk and gain, and by the killer.
    #[inline(always)]
    fn generate_quiets<R: Rules>(&mut self, tree: &mut Tree<R>, node: &Node) {
        let (params, is_ordered) = (tree.rules.params(), tree.switches().history);
        let history = tree.history.of_quiets(node);
        history.prefetch();
        let tactics = Tactics::new(params, node, tree.evaluator.pst());
        let killer = tree.stack.frames[node.ply()].killer;
        let (list, mut end) = (&mut tree.move_lists[node.ply()], self.losing.end);
        node.board().each_quiet_group(
            #[inline(always)]
            |group| {
                let by_history = history.ranks(params, group);
                let by_tactics = tactics.ranks(params, group);
                let doubtful = tactics.doubtful_for(group.role());
                for to in group.targets() {
                    let m = group.move_to(to);
                    let rank = i32::from(is_ordered) * (by_history(to) + by_tactics(to))
                        + i32::from(m.packed() == killer) * params.order_killer;
                    let scored = ScoredMove::new(rank, end, m);
                    list[end] = scored.doubted_if(is_ordered & doubtful.contains(to));
                    end += 1;
                }
            },
        );
        (self.stage, self.waiting) = (Stage::Quiet, self.losing.end..end);
    }

    fn generate_checks<R: Rules>(&mut self, tree: &mut Tree<R>) {
        let (list, mut end) = (&mut tree.move_lists[self.position.ply], self.losing.end);
        self.position.board.each_quiet_check(|m| {
            list[end] = ScoredMove::new(0, end, m);
            end += 1;
        });
        (self.stage, self.waiting) = (Stage::Quiet, self.losing.end..end);
    }

    /// The best quiet move that is still wanted. One that turns out to hang goes back among the others.
    #[inline(always)]
    fn take_quiet<R: Rules>(&mut self, tree: &mut Tree<R>, node: &Node) -> Option<Move> {
        let list = &mut tree.move_lists[node.ply()];
        match self.quiets {
            Quiets::All => loop {
                let best = ScoredMove::best(&list[self.waiting.clone()])?;
                if !best.is_in_doubt() || node.board().see_ge(best.m(), 0) {
                    return Some(self.take(list, best));
                }
                let penalty = hanging_penalty(tree.rules.params(), best.m().role());
                list[best.place()] = best.demoted(penalty);
            },
            Quiets::Checks => {
                self.waiting.by_ref().map(|at| list[at].m()).find(|&m| node.threats.is_check(m))
            }
            Quiets::None => None,
        }
    }

    /// One step of a selection sort, since most nodes never need the rest.
    #[inline(always)]
    fn take_best<R: Rules>(&mut self, tree: &mut Tree<R>) -> Option<Move> {
        let list = &mut tree.move_lists[self.position.ply];
        let best = ScoredMove::best(&list[self.waiting.clone()])?;
        Some(self.take(list, best))
    }

    #[inline(always)]
    fn take(&mut self, list: &mut MoveList, taken: ScoredMove) -> Move {
        list[taken.place()] = list[self.waiting.start].moved_to(taken);
        self.waiting.start += 1;
        taken.m()
    }
}
