//! The move picker. It generates moves in stages, so that an early cutoff spares the rest.

use std::ops::Range;

use super::scored_move::ScoredMove;
use super::tactics::{Tactics, hanging_penalty};
use super::{Context, MoveOrder};
use crate::board::{Board, Move, see_value};
use crate::eval::{Evaluator, Pst, vectorized};
use crate::search::params::Params;
use crate::search::rules::Rules;

/// Only a quarter of a quiet move's rank fits in a [`ScoredMove`].
const QUIET_RANK_SHIFT: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    TtMove,
    GenerateNoisy,
    GoodNoisy,
    GenerateQuiet,
    Quiet,
    BadNoisy,
}

/// Which quiet moves are still wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quiets {
    All,
    Checks,
    None,
}

/// Yields each legal move of one position once, the most promising first.
pub struct Picker {
    stage: Stage,
    tt_move: Option<Move>,
    /// The moves of the current stage that are still to come.
    waiting: Range<usize>,
    /// Captures that lose material, set aside at the bottom of this picker's part of the list.
    losing: Range<usize>,
    quiets: Quiets,
}

impl Picker {
    #[inline]
    pub fn new(rules: &impl Rules, order: &MoveOrder, tt_move: Option<Move>) -> Self {
        let top = order.moves.len();
        Picker {
            stage: Stage::TtMove,
            tt_move: tt_move.filter(|_| rules.switches().tt_move),
            waiting: top..top,
            losing: top..top,
            quiets: Quiets::All,
        }
    }

    /// From now on, yields no other quiet moves than these.
    pub fn keep(&mut self, quiets: Quiets) {
        self.quiets = quiets;
    }

    pub fn is_at_losing_captures(&self) -> bool {
        self.stage == Stage::BadNoisy
    }

    /// The next move of a full-width node.
    #[inline(always)]
    pub fn next(
        &mut self,
        rules: &impl Rules,
        order: &mut MoveOrder,
        context: &Context,
        evaluator: &impl Evaluator,
    ) -> Option<Move> {
        let board = context.board;
        loop {
            let candidate = match self.stage {
                Stage::TtMove | Stage::GenerateNoisy | Stage::GoodNoisy => {
                    if let Some(m) = self.next_good_noisy(rules, order, board) {
                        return Some(m);
                    }
                    self.stage = Stage::GenerateQuiet;
                    None
                }
                Stage::GenerateQuiet | Stage::Quiet if self.quiets == Quiets::None => {
                    self.stage = Stage::BadNoisy;
                    None
                }
                Stage::GenerateQuiet if self.quiets == Quiets::Checks => {
                    self.generate_checks(order, board);
                    None
                }
                Stage::GenerateQuiet => {
                    vectorized(
                        evaluator.simd(),
                        #[inline(always)]
                        || self.generate_quiet(rules, order, context, evaluator.pst()),
                    );
                    None
                }
                Stage::Quiet => {
                    let best = match self.quiets {
                        Quiets::All => self.take_best_quiet(rules.params(), order, board),
                        _ => self.take_check(order, context),
                    };
                    if best.is_none() {
                        self.stage = Stage::BadNoisy;
                    }
                    best
                }
                Stage::BadNoisy => Some(order.moves[self.losing.next()?].m()),
            };
            if let Some(m) = candidate.filter(|&m| Some(m) != self.tt_move && board.is_legal(m)) {
                return Some(m);
            }
        }
    }

    /// The next move of quiescence, which may lose material or be illegal: the noisy moves, and
    /// then the quiet checks if they are wanted.
    #[inline(always)]
    pub fn next_forcing(
        &mut self,
        rules: &impl Rules,
        order: &mut MoveOrder,
        board: &Board,
    ) -> Option<Move> {
        let next = self.next_noisy(rules, order, board);
        if next.is_some() || self.quiets == Quiets::None || self.stage == Stage::Quiet {
            return next;
        }
        self.generate_checks(order, board);
        self.take_best(order)
    }

    /// The TT move, then the legal noisy moves that lose no material.
    #[inline(always)]
    fn next_good_noisy(
        &mut self,
        rules: &impl Rules,
        order: &mut MoveOrder,
        board: &Board,
    ) -> Option<Move> {
        while let Some(m) = self.next_noisy(rules, order, board) {
            if Some(m) != self.tt_move && !board.see_ge(m, -self.allowance(rules, order, board, m))
            {
                order.moves[self.losing.end] = ScoredMove::new(0, 0, m);
                self.losing.end += 1;
            } else if board.is_legal(m) {
                return Some(m);
            }
        }
        None
    }

    /// What the noisy move `m` may lose by the count of material, and still be thought sound.
    #[inline(always)]
    fn allowance(&self, rules: &impl Rules, order: &MoveOrder, board: &Board, m: Move) -> i32 {
        if !rules.switches().selective {
            return 0;
        }
        let (params, history) = (rules.params(), order.history.of_noisy(board.turn(), m));
        params.capture_allowance + history / params.capture_history_divisor
    }

    /// The TT move, then all noisy moves, whether or not they are sound or even legal.
    #[inline(always)]
    fn next_noisy(
        &mut self,
        rules: &impl Rules,
        order: &mut MoveOrder,
        board: &Board,
    ) -> Option<Move> {
        if self.stage == Stage::TtMove {
            self.stage = Stage::GenerateNoisy;
            if self.tt_move.is_some() {
                return self.tt_move;
            }
        }
        if self.stage == Stage::GenerateNoisy {
            self.generate_noisy(rules, order, board);
        }
        self.take_best(order)
    }

    /// The most valuable victim comes first, adjusted by the capture history.
    #[inline(always)]
    fn generate_noisy(&mut self, rules: &impl Rules, order: &mut MoveOrder, board: &Board) {
        let is_ordered = rules.switches().capture_order;
        let (moves, history) = (&mut order.moves, &order.history);
        moves.truncate(self.losing.end);
        board.each_noisy_move(
            #[inline(always)]
            |m| {
                let gain = see_value(m.victim()) + see_value(m.promotion());
                let rank = 16 * gain - m.role() as i32
                    + history.of_noisy(board.turn(), m) * rules.params().order_capture_history / 16;
                if Some(m) != self.tt_move {
                    moves.push(ScoredMove::new(if is_ordered { rank } else { 0 }, moves.len(), m));
                }
            },
        );
        (self.stage, self.waiting) = (Stage::GoodNoisy, self.losing.end..moves.len());
    }

    /// Quiet moves go by their history, by what they save, risk and gain, and by the killer.
    #[inline(always)]
    fn generate_quiet(
        &mut self,
        rules: &impl Rules,
        order: &mut MoveOrder,
        context: &Context,
        pst: &Pst,
    ) {
        let (params, is_ordered) = (rules.params(), rules.switches().history);
        let killer = order.killer(context.ply);
        let (moves, history) = (&mut order.moves, order.history.of_quiets(context));
        history.prefetch();
        let tactics = Tactics::new(params, context, pst);
        moves.truncate(self.losing.end);
        context.board.each_quiet_group(
            #[inline(always)]
            |group| {
                let (by_history, by_tactics) =
                    (history.ranks(params, group), tactics.ranks(params, group));
                let doubtful = tactics.doubtful_for(group.role());
                for to in group.targets() {
                    let m = group.move_to(to);
                    let rank = i32::from(is_ordered) * (by_history(to) + by_tactics(to))
                        + i32::from(m.packed() == killer) * params.order_killer;
                    let scored = ScoredMove::new(rank >> QUIET_RANK_SHIFT, moves.len(), m);
                    moves.push(scored.doubted_if(is_ordered & doubtful.contains(to)));
                }
            },
        );
        (self.stage, self.waiting) = (Stage::Quiet, self.losing.end..moves.len());
    }

    fn generate_checks(&mut self, order: &mut MoveOrder, board: &Board) {
        let moves = &mut order.moves;
        moves.truncate(self.losing.end);
        board.each_quiet_check(|m| moves.push(ScoredMove::new(0, moves.len(), m)));
        (self.stage, self.waiting) = (Stage::Quiet, self.losing.end..moves.len());
    }

    /// One step of a selection sort, since most nodes never need the rest.
    #[inline(always)]
    fn take_best(&mut self, order: &mut MoveOrder) -> Option<Move> {
        let best = self.best(order)?;
        Some(self.take(order, best))
    }

    /// The same, but a move that turns out to hang goes back among the others.
    #[inline(always)]
    fn take_best_quiet(
        &mut self,
        params: &Params,
        order: &mut MoveOrder,
        board: &Board,
    ) -> Option<Move> {
        loop {
            let best = self.best(order)?;
            if !best.is_in_doubt() || board.see_ge(best.m(), 0) {
                return Some(self.take(order, best));
            }
            order.moves[best.place()] =
                best.demoted(hanging_penalty(params, best.m().role()) >> QUIET_RANK_SHIFT);
        }
    }

    #[inline(always)]
    fn best(&self, order: &mut MoveOrder) -> Option<ScoredMove> {
        order.moves.truncate(self.waiting.end);
        let waiting = &order.moves[self.waiting.clone()];
        (!waiting.is_empty()).then(|| ScoredMove::best(waiting))
    }

    #[inline(always)]
    fn take(&mut self, order: &mut MoveOrder, taken: ScoredMove) -> Move {
        order.moves[taken.place()] = order.moves[self.waiting.start].moved_to(taken);
        self.waiting.start += 1;
        taken.m()
    }

    #[inline]
    fn take_check(&mut self, order: &MoveOrder, context: &Context) -> Option<Move> {
        let mut waiting = self.waiting.by_ref().map(|at| order.moves[at].m());
        waiting.find(|&m| context.threats.is_check(m))
    }
}
