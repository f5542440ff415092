//! What attacks what: the squares in danger, and those from which a check can be given.

use shakmaty::{Bitboard, Position, Role, attacks};

use super::generation::pawn_attacks;
use super::{Board, Move, see_value};

/// The squares that the opponent attacks, and those from which its king can be checked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Threats {
    pub all: Bitboard,
    by_lesser: [Bitboard; 6],
    checks_from: [Bitboard; 6],
    /// The value of our best piece that a cheaper one attacks.
    pub endangered: i32,
}

impl Threats {
    /// Where a piece of this role would be attacked by a cheaper one.
    #[inline]
    pub fn by_less_than(&self, role: Role) -> Bitboard {
        self.by_lesser[role as usize - 1]
    }

    /// Where a piece of this role would attack the enemy king.
    #[inline]
    pub fn checks_by(&self, role: Role) -> Bitboard {
        self.checks_from[role as usize - 1]
    }

    /// Whether the piece that `m` moves will attack the enemy king. Discovered checks are missed.
    #[inline]
    pub fn is_check(&self, m: Move) -> bool {
        self.checks_by(m.role()).contains(m.to())
    }
}

impl Board {
    #[inline(always)]
    pub fn threats(&self) -> Threats {
        let (pieces, them) = (self.pieces(), self.position.them());
        let occupied = pieces.occupied();
        let by_pawns = pawn_attacks(!self.turn(), them & pieces.pawns());
        let mut by_minors = by_pawns;
        (them & pieces.knights()).for_each(|from| by_minors |= attacks::knight_attacks(from));
        (them & pieces.bishops()).for_each(|s| by_minors |= attacks::bishop_attacks(s, occupied));
        let mut by_rooks = by_minors;
        (them & pieces.rooks()).for_each(|from| by_rooks |= attacks::rook_attacks(from, occupied));
        let mut all = by_rooks | attacks::king_attacks(self.king(!self.turn()));
        (them & pieces.queens()).for_each(|from| all |= attacks::queen_attacks(from, occupied));
        let none = Bitboard::EMPTY;
        let by_lesser = [none, by_pawns, by_pawns, by_minors, by_rooks, none];
        let at_stake = |role: Role| {
            let is_attacked = (by_lesser[role as usize - 1] & self.position.our(role)).any();
            i32::from(is_attacked) * see_value(Some(role))
        };
        let endangered = [Role::Knight, Role::Bishop, Role::Rook, Role::Queen]
            .map(at_stake)
            .into_iter()
            .fold(0, i32::max);
        Threats { all, by_lesser, checks_from: self.checks_from(), endangered }
    }

    /// For each role, the squares on which it would attack the enemy king.
    #[inline]
    pub(super) fn checks_from(&self) -> [Bitboard; 6] {
        let (king, occupied) = (self.king(!self.turn()), self.pieces().occupied());
        let diagonal = attacks::bishop_attacks(king, occupied);
        let straight = attacks::rook_attacks(king, occupied);
        let pawn = attacks::pawn_attacks(!self.turn(), king);
        let knight = attacks::knight_attacks(king);
        [pawn, knight, diagonal, straight, diagonal | straight, Bitboard::EMPTY]
    }

    /// The quiet moves for which [`Threats::is_check`] holds, other than promotions.
    #[inline]
    pub fn each_quiet_check(&self, mut visit: impl FnMut(Move)) {
        self.each_plain_quiet_move(&self.checks_from(), &mut visit);
    }

    /// As [`Threats::is_check`], for a position whose threats are not needed.
    #[inline]
    pub fn checks_directly(&self, m: Move) -> bool {
        let piece = m.promotion().unwrap_or(m.role()).of(self.turn());
        let occupied = self.pieces().occupied().without(m.from());
        (attacks::attacks(m.to(), piece, occupied) & self.position.their(Role::King)).any()
    }
}
