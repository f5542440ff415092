//! The order in which moves are tried, generated in stages so that an early cutoff spares the rest.

use std::ops::Range;

use super::history::Context;
use super::node::Node;
use super::rules::Rules;
use super::{Searcher, params};
use crate::board::{Board, Move, exchange_value};

/// A move with its rank. The pickers of a line keep theirs in one shared list, each above its
/// parent's, so no node allocates and no position has too many moves.
pub type Ranked = (i32, Move);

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
    quiets: bool,
}

impl Picker {
    /// From now on, noisy moves only.
    pub fn skip_quiets(&mut self) {
        self.quiets = false;
    }
}

impl<R: Rules> Searcher<'_, R> {
    #[inline]
    pub(super) fn picker(&self, table_move: Option<Move>) -> Picker {
        let top = self.memory.moves.len();
        let table_move = table_move.filter(|_| self.rules.switches().table_move);
        let (waiting, losing) = (top..top, top..top);
        Picker { stage: Stage::TableMove, table_move, killer: None, waiting, losing, quiets: true }
    }

    /// The next move of a full-width node.
    #[inline]
    pub(super) fn pick(&mut self, picker: &mut Picker, node: &Node) -> Option<Move> {
        let board = node.board();
        loop {
            let candidate = match picker.stage {
                Stage::TableMove | Stage::GenerateNoisy | Stage::GoodNoisy => {
                    if let Some(m) = self.pick_noisy(picker, board, 0) {
                        return Some(m);
                    }
                    picker.stage = Stage::Killer;
                    None
                }
                Stage::Killer | Stage::GenerateQuiet | Stage::Quiet if !picker.quiets => {
                    picker.stage = Stage::BadNoisy;
                    None
                }
                Stage::Killer => {
                    picker.stage = Stage::GenerateQuiet;
                    picker.killer =
                        board.unpack(self.frame(node.ply()).killer).filter(|m| !m.is_noisy());
                    picker.killer
                }
                Stage::GenerateQuiet => {
                    self.generate_quiet(picker, node);
                    None
                }
                Stage::Quiet => {
                    let best = self.take_best(picker);
                    if best.is_none() {
                        picker.stage = Stage::BadNoisy;
                    }
                    best.filter(|&m| Some(m) != picker.killer)
                }
                Stage::BadNoisy => Some(self.memory.moves[picker.losing.next()?].1),
            };
            if let Some(m) =
                candidate.filter(|&m| Some(m) != picker.table_move && board.is_legal(m))
            {
                return Some(m);
            }
        }
    }

    /// The table move, then the noisy moves whose exchange nets at least `threshold`.
    #[inline]
    pub(super) fn pick_noisy(
        &mut self,
        picker: &mut Picker,
        board: &Board,
        threshold: i32,
    ) -> Option<Move> {
        if picker.stage == Stage::TableMove {
            picker.stage = Stage::GenerateNoisy;
            if picker.table_move.is_some_and(|m| board.is_legal(m)) {
                return picker.table_move;
            }
        }
        if picker.stage == Stage::GenerateNoisy {
            self.generate_noisy(picker, board);
        }
        while let Some(m) = self.take_best(picker) {
            if Some(m) == picker.table_move {
                continue;
            }
            if !board.exchange_nets(m, threshold) {
                self.memory.moves[picker.losing.end].1 = m;
                picker.losing.end += 1;
            } else if board.is_legal(m) {
                return Some(m);
            }
        }
        None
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
                moves.push((if ordered { rank } else { 0 }, m));
            },
        );
        (picker.stage, picker.waiting) = (Stage::GoodNoisy, picker.losing.end..moves.len());
    }

    fn generate_quiet(&mut self, picker: &mut Picker, node: &Node) {
        let (ordered, context) = (self.rules.switches().history, self.context(node));
        let (moves, history) = (&mut self.memory.moves, &self.memory.history);
        moves.truncate(picker.losing.end);
        node.board().each_quiet_move(
            #[inline(always)]
            |m| {
                let danger = node.threats.by_less_than(m.role());
                let escape =
                    i32::from(danger.contains(m.from())) - i32::from(danger.contains(m.to()));
                let rank = history.of_quiet(&context, m) + escape * params::threat_bonus();
                moves.push((if ordered { rank } else { 0 }, m));
            },
        );
        (picker.stage, picker.waiting) = (Stage::Quiet, picker.losing.end..moves.len());
    }

    /// One step of a selection sort: most nodes never need the rest.
    #[inline]
    fn take_best(&mut self, picker: &mut Picker) -> Option<Move> {
        self.memory.moves.truncate(picker.waiting.end);
        let waiting = &mut self.memory.moves[picker.waiting.clone()];
        // Rank and place in one number, so that the scan has no branch to mispredict.
        let keys =
            waiting.iter().enumerate().map(|(at, &(rank, _))| rank << 10 | (1023 - at as i32));
        let best = 1023 - (keys.max()? & 1023) as usize;
        waiting.swap(0, best);
        picker.waiting.start += 1;
        Some(waiting[0].1)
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
