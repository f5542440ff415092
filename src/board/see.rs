//! Static exchange evaluation (SEE): what a move nets once both sides have captured on its square.

use std::hint::select_unpredictable;

use shakmaty::{Color, Position, Role, attacks};

use super::{Board, Move};

/// The textbook values. They rank captures and are no part of the evaluation.
pub fn see_value(role: Option<Role>) -> i32 {
    const VALUES: [i32; 7] = [0, 100, 320, 320, 500, 950, 0];
    VALUES[role.map_or(0, usize::from)]
}

impl Board {
    /// Whether `m` nets at least `threshold`, if each side recaptures with its cheapest piece
    /// for as long as that pays. Pins are ignored.
    #[inline(always)]
    pub fn see_ge(&self, m: Move, threshold: i32) -> bool {
        if m.is_castling() {
            return threshold <= 0;
        }
        let promoted = m.promotion().map_or(0, |role| see_value(Some(role)) - 100);
        let mut surplus = see_value(m.victim()) + promoted - threshold;
        if surplus < 0 {
            return false;
        }
        surplus -= see_value(m.promotion().or(Some(m.role())));
        surplus >= 0 || self.survives_recaptures(m, surplus)
    }

    /// The rest of the exchange, when losing the piece that moved would leave `surplus`, below zero.
    fn survives_recaptures(&self, m: Move, mut surplus: i32) -> bool {
        let (pieces, square) = (self.pieces(), m.to());
        // Most exchanges that fail are refuted by a pawn, which takes no look at the sliders to see.
        let their_pawns =
            attacks::pawn_attacks(self.turn(), square) & self.position.their(Role::Pawn);
        if their_pawns.any() & (surplus < -see_value(Some(Role::Pawn))) {
            return false;
        }
        let mut occupied = pieces.occupied().without(m.from()).without(m.victim_square());
        let sliders = |occupied| {
            attacks::bishop_attacks(square, occupied) & pieces.bishops_and_queens()
                | attacks::rook_attacks(square, occupied) & pieces.rooks_and_queens()
        };
        let pawns = attacks::pawn_attacks(Color::White, square) & pieces.black()
            | attacks::pawn_attacks(Color::Black, square) & pieces.white();
        let mut attackers = sliders(occupied)
            | pawns & pieces.pawns()
            | attacks::knight_attacks(square) & pieces.knights()
            | attacks::king_attacks(square) & pieces.kings();
        // `side` is to capture, and has lost the argument if it can't.
        let mut side = !self.turn();
        loop {
            attackers &= occupied;
            let own = attackers & pieces.by_color(side);
            let cheapest = Role::ALL.iter().rev().fold(own, |cheapest, &role| {
                let of_role = own & pieces.by_role(role);
                select_unpredictable(of_role.any(), of_role, cheapest)
            });
            let Some(from) = cheapest.first() else { break };
            let role = self.role_at(from);
            if role == Some(Role::King) && (attackers & pieces.by_color(!side)).any() {
                break;
            }
            side = !side;
            surplus = -surplus - 1 - see_value(role);
            if surplus >= 0 {
                break;
            }
            occupied.discard(from);
            attackers |= sliders(occupied);
        }
        side != self.turn()
    }
}
