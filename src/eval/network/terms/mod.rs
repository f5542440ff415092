//! The attack terms: what the pieces reach, which a small hidden layer learns only slowly from
//! where they stand. They are counted afresh for each position.
//!
//! This is the one definition that the engine and the trainer share.

use std::convert::identity;

use shakmaty::{Bitboard, Board, ByRole, Color, Role, Square, attacks};

use crate::board::{advance, beside, pawn_attacks};
use crate::eval::features::{PHASES, WHOLE, taper};

// Where each group of terms begins among those of one side.

/// By the number of squares that a knight, bishop, rook or queen can go to.
const MOBILITY: [usize; 4] = [0, 9, 9 + 14, 9 + 14 + 15];
/// The enemy pieces of each kind that are threatened in each way: see [`Side::threats`].
const THREATS: usize = MOBILITY[3] + 28;
const KINDS_OF_THREAT: usize = 11;
/// Two or more pieces are threatened, so that one move may not save them all.
const DOUBLE_THREAT: usize = THREATS + KINDS_OF_THREAT;
/// The enemy pieces that nothing defends.
const LOOSE_PIECES: usize = DOUBLE_THREAT + 1;
/// On a diagonal and on a straight line, a piece aims at the enemy king with at most one piece between.
const PINS: usize = LOOSE_PIECES + 1;
/// A knight, bishop, rook or queen can give check on a square that is not defended.
const SAFE_CHECKS: usize = PINS + 2;
/// Without and with a queen, by the number of attacks on the squares around the enemy king.
const KING_PRESSURE: usize = SAFE_CHECKS + 4;
/// Without and with a queen, by how many attacked squares the enemy king alone defends.
const WEAK_SQUARES: usize = KING_PRESSURE + 2 * 12;
/// Passed pawns by rank, then by whether the square ahead is taken, and whether it is attacked.
const PASSERS: usize = WEAK_SQUARES + 2 * 6;
const SIDE_TERMS: usize = PASSERS + 6 * 4;

/// The terms of the side to move come first, and then those of the other side.
pub const TERMS: usize = 2 * SIDE_TERMS;

/// How much of [`WHOLE`] the opening and the ending value of a term count, as for the tables.
#[inline(always)]
pub fn blend(pieces: &Board) -> [i32; PHASES] {
    let minors = pieces.knights() | pieces.bishops();
    let left = (minors.count() + 2 * pieces.rooks().count() + 4 * pieces.queens().count()) as i32;
    taper(left.min(WHOLE))
}

/// Visits the terms of a position, each with how often it counts, which may be never.
///
/// All of this must be inlined to get its caller's vector instructions. A closure only takes that
/// attribute as an argument, hence the calls of [`identity`] below.
#[inline(always)]
pub fn each_term(pieces: &Board, turn: Color, mut visit: impl FnMut(usize, usize)) {
    let mover = Side::survey(pieces, turn, 0, &mut visit);
    let other = Side::survey(pieces, !turn, SIDE_TERMS, &mut visit);
    for (side, enemy) in [(&mover, &other), (&other, &mover)] {
        side.each_term_against(enemy, &mut visit);
    }
}

/// The pieces of one side, and what they attack.
struct Side<'a> {
    board: &'a Board,
    color: Color,
    first_term: usize,
    pieces: Bitboard,
    pawns: Bitboard,
    king: Square,
    attacks: ByRole<Bitboard>,
    /// The attacks of all pieces but the king.
    guarded: Bitboard,
    /// The squares that at least two pieces attack.
    twice: Bitboard,
    /// The attacks of the pieces on the squares around the enemy king.
    pressure: usize,
}

impl<'a> Side<'a> {
    /// Works out the attacks of `color`, and visits the terms for mobility on the way.
    #[inline(always)]
    fn survey(
        board: &'a Board,
        color: Color,
        first_term: usize,
        visit: &mut impl FnMut(usize, usize),
    ) -> Self {
        let (pieces, occupied) = (board.by_color(color), board.occupied());
        let king_of = |color| board.king_of(color).expect("each side has a king");
        let (king, pawns) = (king_of(color), pieces & board.pawns());
        let open = !pieces & !pawn_attacks(!color, board.pawns() & !pieces);
        let (ring, mut pressure) = (attacks::king_attacks(king_of(!color)), 0);
        let (by_pawns, by_king) = (pawn_attacks(color, pawns), attacks::king_attacks(king));
        let (mut guarded, mut twice) = (by_pawns, Bitboard::EMPTY);
        let mut attacks = ByRole { pawn: by_pawns, king: by_king, ..ByRole::default() };
        let mut reach = identity(
            #[inline(always)]
            |role: Role| {
                for from in pieces & board.by_role(role) {
                    let attacked = attacks::attacks(from, role.of(color), occupied);
                    let mobility = MOBILITY[role as usize - Role::Knight as usize];
                    visit(first_term + mobility + (attacked & open).count(), 1);
                    pressure += (attacked & ring).count();
                    twice |= guarded & attacked;
                    guarded |= attacked;
                    attacks[role] |= attacked;
                }
            },
        );
        // One call for each role spares the loop a branch on it.
        reach(Role::Knight);
        reach(Role::Bishop);
        reach(Role::Rook);
        reach(Role::Queen);
        twice |= guarded & by_king;
        Side { board, color, first_term, pieces, pawns, king, attacks, guarded, twice, pressure }
    }

    #[inline(always)]
    fn attacked(&self) -> Bitboard {
        self.guarded | self.attacks.king
    }

    #[inline(always)]
    fn each_term_against(&self, enemy: &Side, visit: &mut impl FnMut(usize, usize)) {
        let mut visit = identity(
            #[inline(always)]
            |term: usize, times: usize| visit(self.first_term + term, times),
        );
        self.threats(enemy, &mut visit);
        self.king_attack(enemy, &mut visit);
        self.pins(enemy, &mut visit);
        self.passed_pawns(enemy, &mut visit);
    }

    #[inline(always)]
    fn threats(&self, enemy: &Side, visit: &mut impl FnMut(usize, usize)) {
        let minors = enemy.pieces & (self.board.knights() | self.board.bishops());
        let (rooks, queens) =
            (enemy.pieces & self.board.rooks(), enemy.pieces & self.board.queens());
        let (by_pawn, by_minor) = (self.attacks.pawn, self.attacks.knight | self.attacks.bishop);
        let hanging = self.attacked() & !enemy.attacked();
        let outnumbered = self.twice & !enemy.twice & !enemy.attacks.pawn;
        let attacked_queens = queens & (by_pawn | by_minor | self.attacks.rook);
        let threatened: [Bitboard; KINDS_OF_THREAT] = [
            enemy.pawns & hanging,
            enemy.pawns & outnumbered,
            minors & by_pawn,
            minors & by_minor,
            minors & hanging,
            minors & outnumbered,
            rooks & by_pawn,
            rooks & by_minor,
            rooks & hanging,
            rooks & outnumbered,
            attacked_queens,
        ];
        // Few kinds occur at once, so they are found without a branch, and only those are visited.
        let mut kinds = 0_u32;
        for victims in threatened.into_iter().rev() {
            kinds = 2 * kinds + u32::from(victims.any());
        }
        while kinds != 0 {
            let kind = kinds.trailing_zeros() as usize;
            visit(THREATS + kind, threatened[kind].count());
            kinds &= kinds - 1;
        }
        let pieces = minors | rooks | queens;
        let in_danger = pieces & (by_pawn | hanging) | rooks & by_minor | attacked_queens;
        visit(DOUBLE_THREAT, usize::from(in_danger.more_than_one()));
        visit(LOOSE_PIECES, (pieces & !enemy.attacked()).count());
    }

    #[inline(always)]
    fn king_attack(&self, enemy: &Side, visit: &mut impl FnMut(usize, usize)) {
        let occupied = self.board.occupied();
        let diagonal = attacks::bishop_attacks(enemy.king, occupied);
        let straight = attacks::rook_attacks(enemy.king, occupied);
        let checks = [
            self.attacks.knight & attacks::knight_attacks(enemy.king),
            self.attacks.bishop & diagonal,
            self.attacks.rook & straight,
            self.attacks.queen & (diagonal | straight),
        ];
        let safe = !self.pieces & !enemy.attacked();
        for (role, squares) in checks.into_iter().enumerate() {
            visit(SAFE_CHECKS + role, usize::from((squares & safe).any()));
        }
        let has_queen = usize::from(self.attacks.queen.any());
        let weak = enemy.attacks.king & self.attacked() & !enemy.guarded;
        visit(KING_PRESSURE + 12 * has_queen + self.pressure.min(11), 1);
        visit(WEAK_SQUARES + 6 * has_queen + weak.count().min(5), 1);
    }

    #[inline(always)]
    fn pins(&self, enemy: &Side, visit: &mut impl FnMut(usize, usize)) {
        let diagonal = attacks::bishop_attacks(enemy.king, Bitboard::EMPTY);
        let straight = attacks::rook_attacks(enemy.king, Bitboard::EMPTY);
        let snipers =
            diagonal & self.board.bishops_and_queens() | straight & self.board.rooks_and_queens();
        for sniper in snipers & self.pieces {
            let between = attacks::between(enemy.king, sniper) & self.board.occupied();
            // An own pawn in the way will seldom step aside.
            let is_pin = !between.more_than_one() & between.is_disjoint(self.pawns);
            visit(PINS + usize::from(straight.contains(sniper)), usize::from(is_pin));
        }
    }

    #[inline(always)]
    fn passed_pawns(&self, enemy: &Side, visit: &mut impl FnMut(usize, usize)) {
        let barred = ahead(enemy.color, enemy.pawns);
        let passed = self.pawns & !barred & !beside(barred) & !Bitboard::BACKRANKS;
        for stop in advance(self.color, passed) {
            let rank = self.color.relative_rank(stop.rank()) as usize - 2;
            let is_taken = usize::from(self.board.occupied().contains(stop));
            let is_attacked = usize::from(enemy.attacked().contains(stop));
            visit(PASSERS + 4 * rank + 2 * is_taken + is_attacked, 1);
        }
    }
}

/// All squares in front of `set`, as `color` sees it.
#[inline(always)]
fn ahead(color: Color, set: Bitboard) -> Bitboard {
    let (mut up, mut down) = (set.0 << 8, set.0 >> 8);
    for squares in [8, 16, 32] {
        (up, down) = (up | up << squares, down | down >> squares);
    }
    Bitboard(color.fold_wb(up, down))
}

#[cfg(test)]
mod tests;
