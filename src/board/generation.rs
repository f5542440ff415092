//! Move generation in stages, on shakmaty's attack tables.
//!
//! A capture that cuts off should spare the search the quiet moves, and shakmaty only generates
//! all moves at once. Castling and en passant still come from shakmaty, and property tests hold
//! the rest to its `legal_moves`. Generated moves may leave the king attacked: ask
//! [`Board::is_legal`] before playing one.

use shakmaty::{Bitboard, CastlingSide, Color, Position, Rank, Role, Square, attacks};

use super::{Board, Move, PackedMove};

const UNDERPROMOTIONS: [Role; 3] = [Role::Knight, Role::Rook, Role::Bishop];

impl Board {
    pub fn legal_moves(&self) -> Vec<Move> {
        if self.regular {
            return self.position.legal_moves().into_iter().map(Into::into).collect();
        }
        let mut moves = Vec::new();
        self.each_legal_move(|m| moves.push(m));
        moves
    }

    pub fn has_legal_move(&self) -> bool {
        let mut found = false;
        self.each_quiet_move(|m| found = found || self.is_legal(m));
        if !found {
            self.each_noisy_move(|m| found = found || self.is_legal(m));
        }
        found
    }

    pub fn each_legal_move(&self, mut visit: impl FnMut(Move)) {
        let mut visit_legal = |m| {
            if self.is_legal(m) {
                visit(m);
            }
        };
        self.each_noisy_move(&mut visit_legal);
        self.each_quiet_move(&mut visit_legal);
    }

    /// Captures, and promotions to a queen.
    #[inline]
    pub fn each_noisy_move(&self, mut visit: impl FnMut(Move)) {
        let (us, victims) = (self.turn(), self.position.them() & self.answers_to_check());
        let pawns = self.position.our(Role::Pawn);
        for to in victims & pawn_attacks(us, pawns) {
            for from in attacks::pawn_attacks(!us, to) & pawns {
                let capture = Move::new(Role::Pawn, from, to, self.role_at(to));
                if Bitboard::BACKRANKS.contains(to) {
                    visit(capture.with_special(Some(Role::Queen)));
                    UNDERPROMOTIONS.iter().for_each(|&r| visit(capture.with_special(Some(r))));
                } else {
                    visit(capture);
                }
            }
        }
        for to in self.pawn_steps(pawns) & Bitboard::BACKRANKS & self.answers_to_check() {
            visit(pawn_push(us, to, 1).with_special(Some(Role::Queen)));
        }
        if self.en_passant.is_some() {
            self.position.en_passant_moves().iter().for_each(|&m| visit(m.into()));
        }
        self.each_piece_move(
            self.position.them(),
            #[inline(always)]
            |role, from, to| {
                visit(Move::new(role, from, to, self.role_at(to)));
            },
        );
    }

    /// Every move that is not noisy.
    #[inline]
    pub fn each_quiet_move(&self, mut visit: impl FnMut(Move)) {
        let (us, useful) = (self.turn(), self.answers_to_check());
        let steps = self.pawn_steps(self.position.our(Role::Pawn));
        for to in steps & useful & !Bitboard::BACKRANKS {
            visit(pawn_push(us, to, 1));
        }
        for to in self.pawn_steps(steps & us.relative_rank(Rank::Third)) & useful {
            visit(pawn_push(us, to, 2));
        }
        for to in steps & useful & Bitboard::BACKRANKS {
            UNDERPROMOTIONS.iter().for_each(|&r| visit(pawn_push(us, to, 1).with_special(Some(r))));
        }
        self.each_piece_move(
            !self.pieces().occupied(),
            #[inline(always)]
            |role, from, to| {
                visit(Move::new(role, from, to, None));
            },
        );
        CastlingSide::ALL.iter().filter_map(|&side| self.castling(side)).for_each(visit);
    }

    #[inline(always)]
    fn each_piece_move(&self, targets: Bitboard, mut visit: impl FnMut(Role, Square, Square)) {
        let occupied = self.pieces().occupied();
        let useful = targets & self.answers_to_check();
        self.each_move_of(Role::Knight, |from| attacks::knight_attacks(from) & useful, &mut visit);
        self.each_move_of(
            Role::Bishop,
            |from| attacks::bishop_attacks(from, occupied) & useful,
            &mut visit,
        );
        self.each_move_of(
            Role::Rook,
            |from| attacks::rook_attacks(from, occupied) & useful,
            &mut visit,
        );
        self.each_move_of(
            Role::Queen,
            |from| attacks::queen_attacks(from, occupied) & useful,
            &mut visit,
        );
        self.each_move_of(Role::King, |from| attacks::king_attacks(from) & targets, &mut visit);
    }

    #[inline(always)]
    fn each_move_of(
        &self,
        role: Role,
        reach: impl Fn(Square) -> Bitboard,
        visit: &mut impl FnMut(Role, Square, Square),
    ) {
        for from in self.position.our(role) {
            for to in reach(from) {
                visit(role, from, to);
            }
        }
    }

    /// Where a piece other than the king may go: anywhere, unless there is a check to stop.
    #[inline]
    fn answers_to_check(&self) -> Bitboard {
        match self.checkers.first() {
            None => Bitboard::FULL,
            Some(_) if self.checkers.more_than_one() => Bitboard::EMPTY,
            Some(checker) => attacks::between(self.king(self.turn()), checker).with(checker),
        }
    }

    fn pawn_steps(&self, pawns: Bitboard) -> Bitboard {
        advance(self.turn(), pawns) & !self.pieces().occupied()
    }

    fn castling(&self, side: CastlingSide) -> Option<Move> {
        let castles = self.position.castles();
        let clear = castles.has(self.turn(), side)
            && (castles.path(self.turn(), side) & self.pieces().occupied()).is_empty();
        if clear { self.position.castling_moves(side).first().map(|&m| m.into()) } else { None }
    }

    /// Whether a generated or unpacked move leaves the king safe.
    #[inline]
    pub fn is_legal(&self, m: Move) -> bool {
        if m.is_castling() || m.is_en_passant() {
            return true;
        }
        let (king, them) = (self.king(self.turn()), !self.turn());
        let occupied = self.pieces().occupied().without(m.from()).with(m.to());
        if m.from() == king {
            return self.pieces().attacks_to(m.to(), them, occupied).is_empty();
        }
        let snipers = attacks::ray(king, m.from()) & self.position.them() & self.pieces().sliders();
        snipers.is_empty()
            || self.pieces().attacks_to(king, them, occupied).without(m.to()).is_empty()
    }

    /// The move that `packed` stands for, if the generator would make it here. Any sixteen bits
    /// may be passed: this is what keeps a colliding table entry from playing an illegal move.
    #[inline]
    pub fn unpack(&self, packed: PackedMove) -> Option<Move> {
        let (us, from, to) = (self.turn(), packed.from(), packed.to());
        if packed == PackedMove::NONE || !self.position.us().contains(from) {
            return None;
        }
        let (role, victim) = (self.role_at(from)?, self.role_at(to));
        let m = match packed.special() {
            Some(Role::King) => self.castling(CastlingSide::from_queen_side(to < from))?,
            Some(Role::Pawn) => {
                let captures = self.position.en_passant_moves();
                captures.iter().map(|&m| m.into()).find(|m: &Move| m.from() == from)?
            }
            promotion => {
                let reach = if role == Role::Pawn && victim.is_none() {
                    let step = self.pawn_steps(from.into());
                    step | self.pawn_steps(step & us.relative_rank(Rank::Third))
                } else {
                    attacks::attacks(from, role.of(us), self.pieces().occupied())
                };
                let promotes = role == Role::Pawn && Bitboard::BACKRANKS.contains(to);
                let possible = (reach & !self.position.us()).contains(to)
                    && promotes == promotion.is_some()
                    && (role == Role::King || self.answers_to_check().contains(to));
                possible.then(|| Move::new(role, from, to, victim).with_special(promotion))?
            }
        };
        (m.packed() == packed).then_some(m)
    }

    /// Whether the piece that `m` moves will attack the enemy king. Discovered checks are missed.
    #[inline]
    pub fn checks_directly(&self, m: Move) -> bool {
        let piece = m.promotion().unwrap_or(m.role()).of(self.turn());
        let occupied = self.pieces().occupied().without(m.from());
        (attacks::attacks(m.to(), piece, occupied) & self.position.their(Role::King)).any()
    }

    /// A quick test that passes every move that gives check, and few others.
    pub fn check_filter(&self) -> impl Fn(Move) -> bool + use<> {
        let (pieces, king) = (self.pieces(), self.king(!self.turn()));
        let checks_from =
            Role::ALL.map(|role| attacks::attacks(king, role.of(!self.turn()), pieces.occupied()));
        let snipers = attacks::rook_attacks(king, Bitboard::EMPTY) & pieces.rooks_and_queens()
            | attacks::bishop_attacks(king, Bitboard::EMPTY) & pieces.bishops_and_queens();
        let mut screens = Bitboard::EMPTY;
        for sniper in snipers & self.position.us() {
            let between = attacks::between(king, sniper) & pieces.occupied();
            screens |= if between.more_than_one() { Bitboard::EMPTY } else { between };
        }
        move |m| {
            m.packed().special().is_some()
                || screens.contains(m.from())
                || checks_from[m.role() as usize - 1].contains(m.to())
        }
    }

    /// The squares that the opponent attacks.
    #[inline]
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
        Threats { all, by_lesser: [none, by_pawns, by_pawns, by_minors, by_rooks, none] }
    }
}

/// Attacked squares.
#[derive(Clone, Copy, Debug, Default)]
pub struct Threats {
    pub all: Bitboard,
    by_lesser: [Bitboard; 6],
}

impl Threats {
    /// Where a piece of this role would be attacked by a cheaper one.
    pub fn by_less_than(&self, role: Role) -> Bitboard {
        self.by_lesser[role as usize - 1]
    }
}

fn advance(color: Color, pawns: Bitboard) -> Bitboard {
    Bitboard(color.fold_wb(pawns.0 << 8, pawns.0 >> 8))
}

fn pawn_attacks(color: Color, pawns: Bitboard) -> Bitboard {
    const A_FILE: u64 = 0x0101_0101_0101_0101;
    let ahead = advance(color, pawns).0;
    Bitboard((ahead & !A_FILE) >> 1 | (ahead << 1) & !A_FILE)
}

fn pawn_push(color: Color, to: Square, ranks: i32) -> Move {
    let from = (i32::from(to) - color.fold_wb(8, -8) * ranks) as u32 & 63;
    Move::new(Role::Pawn, Square::new(from), to, None)
}
