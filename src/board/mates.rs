//! The few moves that could be mate, found without playing them.

use shakmaty::{Bitboard, Position, Rank, Role, attacks};

use super::{Board, Move};

impl Board {
    /// Every legal move that mates, and few others.
    pub fn each_possible_mate(&self, mut visit: impl FnMut(Move)) {
        let (checks_from, screens) = (self.checks_from(), self.screens());
        let mut sift = |m: Move| {
            let may_check =
                screens.contains(m.from()) || checks_from[m.role() as usize - 1].contains(m.to());
            if (!m.is_plain() || may_check && !self.leaves_a_flight(m)) && self.is_legal(m) {
                visit(m);
            }
        };
        self.each_noisy_move(&mut sift);
        let promoting = self.position.our(Role::Pawn) & self.turn().relative_rank(Rank::Seventh);
        if (screens | promoting).any() || self.position.castles().has_color(self.turn()) {
            self.each_quiet_move(sift);
        } else {
            self.each_plain_quiet_move(&checks_from, &mut sift);
        }
    }

    /// Our pieces that stand alone between one of our sliders and the enemy king.
    fn screens(&self) -> Bitboard {
        let (pieces, king) = (self.pieces(), self.king(!self.turn()));
        let snipers = attacks::rook_attacks(king, Bitboard::EMPTY) & pieces.rooks_and_queens()
            | attacks::bishop_attacks(king, Bitboard::EMPTY) & pieces.bishops_and_queens();
        let mut screens = Bitboard::EMPTY;
        for sniper in snipers & self.position.us() {
            let between = attacks::between(king, sniper) & pieces.occupied();
            screens |= if between.more_than_one() { Bitboard::EMPTY } else { between };
        }
        screens & self.position.us()
    }

    /// Whether the enemy king has a safe square after the plain move `m`.
    pub fn leaves_a_flight(&self, m: Move) -> bool {
        let (pieces, king) = (self.pieces(), self.king(!self.turn()));
        let occupied = pieces.occupied().without(king).without(m.from()).with(m.to());
        let closed = self.position.them().without(m.to())
            | attacks::attacks(m.to(), m.role().of(self.turn()), occupied);
        (attacks::king_attacks(king) & !closed).into_iter().any(|flight| {
            pieces.attacks_to(flight, self.turn(), occupied).without(m.from()).is_empty()
        })
    }
}
