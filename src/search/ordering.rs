//! The order in which moves are tried, generated in stages so that an early cutoff spares the rest.

use std::ops::Range;

use super::history::Context;
use super::node::Node;
use super::ranked::Ranked;
use super::rules::Rules;
use super::{Searcher, params};
use crate::board::{Board, Move, exchange_value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    TableMove,
    GenerateNoisy,
    GoodNoisy,
    Killer,
    GenerateQuiet,
    Quiet,
    BadNoisy,
}

/// Yields each legal move of one position once, the most promising first.
pub struct Picker {
    stage: Stage,
    table_move: Option<Move>,
    killer: Option<Move>,
    /// The moves of the current stage that are still to come.
    waiting: Range<usize>,
    /// Captures that lose material, set aside at the bottom of this picker's part of the list.
    losing: Range<usize>,
    quiets: Quiets,
}

/// Which quiet moves are still wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quiets {
    All,
    Checks,
    None,
}

impl Picker {
    /// From now on, yields no other quiet moves.
    pub fn keep(&mut self, quiets: Quiets) {
        self.quiets = quiets;
    }

    pub fn is_at_losing_captures(&self) -> bool {
        self.stage == Stage::BadNoisy
    }
}

impl<R: Rules> Searcher<'_, R> {
    #[inline]
    pub(super) fn picker(&self, table_move: Option<Move>) -> Picker {
        let top = self.memory.moves.len();
        let table_move = table_move.filter(|_| self.rules.switches().table_move);
        let (waiting, losing) = (top..top, top..top);
        Picker {
            stage: Stage::TableMove,
            table_move,
            killer: None,
            waiting,
            losing,
            quiets: Quiets::All,
        }
    }

    /// The next move of a full-width node.
    #[inline(always)]
    pub(super) fn pick(&mut self, picker: &mut Picker, node: &Node) -> Option<Move> {
        let board = node.board();
        loop {
            let candidate = match picker.stage {
                Stage::TableMove | Stage::GenerateNoisy | Stage::GoodNoisy => {
                    if let Some(m) = self.next_sound_noisy(picker, node) {
                        return Some(m);
                    }
                    picker.stage = Stage::Killer;
                    None
                }
                Stage::Killer | Stage::GenerateQuiet | Stage::Quiet
                    if picker.quiets == Quiets::None =>
                {
                    picker.stage = Stage::BadNoisy;
                    None
                }
                Stage::Killer => {
                    picker.stage = Stage::GenerateQuiet;
                    picker.killer =
                        board.unpack(self.frame(node.ply()).killer).filter(|m| !m.is_noisy());
                    picker.killer
                }
                Stage::GenerateQuiet if picker.quiets == Quiets::Checks => {
                    self.generate_checks(picker, board);
                    None
                }
                Stage::GenerateQuiet => {
                    self.generate_quiet(picker, node);
                    None
                }
                Stage::Quiet => {
                    let best = match picker.quiets {
                        Quiets::All => self.take_best(picker),
                        _ => self.take_check(picker, node),
                    };
                    if best.is_none() {
                        picker.stage = Stage::BadNoisy;
                    }
                    best.filter(|&m| Some(m) != picker.killer)
                }
                Stage::BadNoisy => Some(self.memory.moves[picker.losing.next()?].m()),
            };
            if let Some(m) =
                candidate.filter(|&m| Some(m) != picker.table_move && board.is_legal(m))
            {
                return Some(m);
            }
        }
    }

    /// The next move past the horizon, which may be unsound or illegal: the noisy moves, and then
    /// the quiet checks if they are wanted.
    #[inline(always)]
    pub(super) fn pick_forcing(&mut self, picker: &mut Picker, board: &Board) -> Option<Move> {
        let next = self.next_noisy(picker, board);
        if next.is_some() || picker.quiets == Quiets::None || picker.stage == Stage::Quiet {
            return next;
        }
        self.generate_checks(picker, board);
        self.take_best(picker)
    }

    /// The table move, then the legal noisy moves that lose no material.
    #[inline(always)]
    fn next_sound_noisy(&mut self, picker: &mut Picker, node: &Node) -> Option<Move> {
        let board = node.board();
        while let Some(m) = self.next_noisy(picker, board) {
            if Some(m) != picker.table_move && !board.exchange_nets(m, 0) {
                self.memory.moves[picker.losing.end] = Ranked::new(0, 0, m);
                picker.losing.end += 1;
            } else if board.is_legal(m) {
                return Some(m);
            }
        }
        None
    }

    /// The table move, then all noisy moves, whether or not they are sound or even legal.
    #[inline(always)]
    fn next_noisy(&mut self, picker: &mut Picker, board: &Board) -> Option<Move> {
        if picker.stage == Stage::TableMove {
            picker.stage = Stage::GenerateNoisy;
            if picker.table_move.is_some() {
                return picker.table_move;
            }
        }
        if picker.stage == Stage::GenerateNoisy {
            self.generate_noisy(picker, board);
        }
        let m = self.take_best(picker)?;
        self.table.prefetch(board.likely_key_after(m));
        Some(m)
    }

    fn generate_noisy(&mut self, picker: &mut Picker, board: &Board) {
        let ordered = self.rules.switches().capture_order;
        let (moves, history) = (&mut self.memory.moves, &self.memory.history);
        moves.truncate(picker.losing.end);
        board.each_noisy_move(
            #[inline(always)]
            |m| {
                let gain = exchange_value(m.victim()) + exchange_value(m.promotion());
                let rank = 16 * gain - m.role() as i32 + history.of_noisy(board.turn(), m) / 2;
                if Some(m) != picker.table_move {
                    moves.push(Ranked::new(if ordered { rank } else { 0 }, moves.len(), m));
                }
            },
        );
        (picker.stage, picker.waiting) = (Stage::GoodNoisy, picker.losing.end..moves.len());
    }

    #[inline(never)]
    fn generate_quiet(&mut self, picker: &mut Picker, node: &Node) {
        let (ordered, context) = (self.rules.switches().history, self.context(node));
        let (moves, history) = (&mut self.memory.moves, self.memory.history.of_quiets(&context));
        moves.truncate(picker.losing.end);
        node.board().each_quiet_move(
            #[inline(always)]
            |m| {
                let danger = node.threats.by_less_than(m.role());
                let escape =
                    i32::from(danger.contains(m.from())) - i32::from(danger.contains(m.to()));
                let rank = history.of(m) + escape * params::threat_bonus();
                moves.push(Ranked::new(if ordered { rank } else { 0 }, moves.len(), m));
            },
        );
        (picker.stage, picker.waiting) = (Stage::Quiet, picker.losing.end..moves.len());
    }

    fn generate_checks(&mut self, picker: &mut Picker, board: &Board) {
        let moves = &mut self.memory.moves;
        moves.truncate(picker.losing.end);
        board.each_quiet_check(|m| moves.push(Ranked::new(0, moves.len(), m)));
        (picker.stage, picker.waiting) = (Stage::Quiet, picker.losing.end..moves.len());
    }

    /// One step of a selection sort: most nodes never need the rest.
    #[inline(always)]
    fn take_best(&mut self, picker: &mut Picker) -> Option<Move> {
        self.memory.moves.truncate(picker.waiting.end);
        let waiting = &mut self.memory.moves[picker.waiting.clone()];
        let (first, best) = (*waiting.first()?, Ranked::best(waiting));
        waiting[best.place() - picker.waiting.start] = first.moved_to(best);
        picker.waiting.start += 1;
        Some(best.m())
    }

    #[inline]
    fn take_check(&self, picker: &mut Picker, node: &Node) -> Option<Move> {
        let mut waiting = picker.waiting.by_ref().map(|at| self.memory.moves[at].m());
        waiting.find(|&m| node.threats.is_check(m))
    }

    #[inline]
    pub(super) fn context<'n>(&self, node: &'n Node) -> Context<'n> {
        Context {
            turn: node.board().turn(),
            threats: &node.threats,
            earlier: self.earlier(node.ply()),
        }
    }
}
