//! Static exchange evaluation: what a move nets once both sides have captured on its square.

use shakmaty::{Role, attacks};

use super::{Board, Move};

/// The textbook values. They rank captures and are no part of the evaluation.
pub fn exchange_value(role: Option<Role>) -> i32 {
    [0, 100, 320, 320, 500, 950, 0][role.map_or(0, usize::from)]
}

impl Board {
    /// Whether `m` nets at least `threshold`, if each side recaptures with its cheapest piece
    /// for as long as that pays. Pins are ignored.
    #[inline(always)]
    pub fn exchange_nets(&self, m: Move, threshold: i32) -> bool {
        if m.is_castling() {
            return threshold <= 0;
        }
        let promoted = m.promotion().map_or(0, |role| exchange_value(Some(role)) - 100);
        let mut surplus = exchange_value(m.victim()) + promoted - threshold;
        if surplus < 0 {
            return false;
        }
        surplus -= exchange_value(m.promotion().or(Some(m.role())));
        surplus >= 0 || self.survives_recaptures(m, surplus)
    }

    /// The rest of the exchange, when losing the piece that moved would leave `surplus`, below zero.
    fn survives_recaptures(&self, m: Move, mut surplus: i32) -> bool {
        let (pieces, square) = (self.pieces(), m.to());
        let mut occupied = pieces.occupied().without(m.from()).without(m.victim_square());
        let mut attackers = pieces.attacks_to(square, self.turn(), occupied)
            | pieces.attacks_to(square, !self.turn(), occupied);
        // `side` is to capture, and has lost the argument if it can't.
        let mut side = !self.turn();
        loop {
            attackers &= occupied;
            let own = attackers & pieces.by_color(side);
            if own.is_empty() {
                break;
            }
            let cheapest = |&role: &Role| Some((role, (own & pieces.by_role(role)).first()?));
            let Some((role, from)) = Role::ALL.iter().find_map(cheapest) else { break };
            if role == Role::King && (attackers & pieces.by_color(!side)).any() {
                break;
            }
            side = !side;
            surplus = -surplus - 1 - exchange_value(Some(role));
            if surplus >= 0 {
                break;
            }
            occupied.discard(from);
            attackers |= attacks::bishop_attacks(square, occupied) & pieces.bishops_and_queens()
                | attacks::rook_attacks(square, occupied) & pieces.rooks_and_queens();
        }
        side != self.turn()
    }
}
