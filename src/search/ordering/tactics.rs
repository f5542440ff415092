//! What can be said for a quiet move without any history: the threats that it makes and escapes.

use shakmaty::{Bitboard, Role};

use super::Context;
use crate::board::{Move, Threats, exchange_value};
use crate::search::params::Params;

pub struct Tactics<'a> {
    threats: &'a Threats,
    /// For each role, the safe squares from which it attacks a bigger piece.
    attacks_from: [Bitboard; 6],
}

impl<'a> Tactics<'a> {
    #[inline(always)]
    pub fn new(params: &Params, context: &Context<'a>) -> Self {
        let mut attacks_from = [Bitboard::EMPTY; 6];
        if params.order_attack > 0 {
            attacks_from =
                context.board.attacks_bigger_from().map(|squares| squares & !context.threats.all);
        }
        Tactics { threats: context.threats, attacks_from }
    }

    /// What is added to the history of `m` in the order of moves.
    #[inline(always)]
    pub fn rank(&self, params: &Params, m: Move) -> i32 {
        let danger = self.threats.by_less_than(m.role());
        let above_knight = exchange_value(Some(m.role())) - exchange_value(Some(Role::Knight));
        i32::from(danger.contains(m.from()))
            * (params.order_escape + above_knight * params.order_escape_value)
            - i32::from(danger.contains(m.to())) * params.order_escape
            + i32::from(self.threats.is_check(m)) * params.order_check
            + i32::from(self.attacks_from[m.role() as usize - 1].contains(m.to()))
                * params.order_attack
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;
    use crate::search::ordering::PieceTo;

    #[test]
    fn escapes_checks_and_attacks_come_early_and_a_step_into_danger_late() {
        let board = board("4k3/3r4/8/1p6/2R5/5N2/8/K7 w - -");
        let (previous, params) = ([PieceTo::NONE; 2], &Params::NETWORK);
        let context =
            Context { board: &board, threats: &board.threats(), ply: 0, previous, older: previous };
        let rank = |m| Tactics::new(params, &context).rank(params, board.parse_uci(m).unwrap());
        let ranks = ["c4e4", "c4c3", "c4a4", "a1b1"].map(rank);
        assert!(ranks.is_sorted_by(|a, b| a > b), "{ranks:?}");
        assert_eq!([rank("f3e5"), rank("f3g5")], [params.order_attack, 0]);
    }
}
