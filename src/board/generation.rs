//! Move generation in stages, on shakmaty's attack tables.
//!
//! A capture that cuts off should spare the search the quiet moves, and shakmaty only generates
//! all moves at once. Castling and en passant still come from shakmaty, and property tests hold
//! the rest to its `legal_moves`. Generated moves may leave the king attacked: ask
//! [`Board::is_legal`] before playing one.

use shakmaty::{Bitboard, CastlingSide, Color, Position, Rank, Role, Square, attacks};

use super::{Board, Move, PackedMove, QuietGroup};

/// No position has more moves than this, legal or not, however much material it has. A piece has at most
/// 27 moves and a square is reached by at most 16, which allows 640. Promotions and castling add at most 68.
pub const MOST_MOVES: usize = 708;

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
    #[inline(always)]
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
            visit(pawn_push(us, to).with_special(Some(Role::Queen)));
        }
        if self.en_passant.is_some() {
            self.position.en_passant_moves().iter().for_each(|&m| visit(m.into()));
        }
        self.each_piece(
            |_| self.position.them(),
            #[inline(always)]
            |role, from, targets| {
                for to in targets {
                    visit(Move::new(role, from, to, self.role_at(to)));
                }
            },
        );
    }

    /// Every move that is not noisy.
    #[inline(always)]
    pub fn each_quiet_move(&self, mut visit: impl FnMut(Move)) {
        self.each_quiet_group(
            #[inline(always)]
            |group| group.each_move(&mut visit),
        );
    }

    /// The same moves in groups, for a caller with work that it need do only once for each piece.
    #[inline(always)]
    pub fn each_quiet_group(&self, mut visit: impl FnMut(QuietGroup)) {
        self.each_plain_quiet_group(&[Bitboard::FULL; 6], &mut visit);
        let mut visit_special = |m| visit(QuietGroup::of(m));
        let steps = self.pawn_steps(self.position.our(Role::Pawn));
        for to in steps & self.answers_to_check() & Bitboard::BACKRANKS {
            let step = pawn_push(self.turn(), to);
            UNDERPROMOTIONS.iter().for_each(|&role| visit_special(step.with_special(Some(role))));
        }
        CastlingSide::ALL.iter().filter_map(|&side| self.castling(side)).for_each(visit_special);
    }

    /// The quiet moves, other than castling and promotions, to the `targets` of each role.
    #[inline(always)]
    pub(super) fn each_plain_quiet_move(
        &self,
        targets: &[Bitboard; 6],
        visit: &mut impl FnMut(Move),
    ) {
        self.each_plain_quiet_group(targets, &mut |group| group.each_move(visit));
    }

    #[inline(always)]
    fn each_plain_quiet_group(&self, targets: &[Bitboard; 6], visit: &mut impl FnMut(QuietGroup)) {
        let (us, useful) = (self.turn(), self.answers_to_check() & targets[0]);
        let push = |to, ranks| QuietGroup::plain(Role::Pawn, behind(us, to, ranks), to.into());
        let steps = self.pawn_steps(self.position.our(Role::Pawn));
        for to in steps & useful & !Bitboard::BACKRANKS {
            visit(push(to, 1));
        }
        for to in self.pawn_steps(steps & us.relative_rank(Rank::Third)) & useful {
            visit(push(to, 2));
        }
        self.each_piece(
            |role| targets[role as usize - 1] & !self.pieces().occupied(),
            #[inline(always)]
            |role, from, targets| visit(QuietGroup::plain(role, from, targets)),
        );
    }

    /// Each of our pieces but the pawns, with those of its role's `targets` that it may go to.
    #[inline(always)]
    fn each_piece(
        &self,
        targets: impl Fn(Role) -> Bitboard,
        mut visit: impl FnMut(Role, Square, Bitboard),
    ) {
        let (occupied, useful, visit) =
            (self.pieces().occupied(), self.answers_to_check(), &mut visit);
        let [knight, bishop, rook, queen] = [Role::Knight, Role::Bishop, Role::Rook, Role::Queen]
            .map(|role| targets(role) & useful);
        self.each_piece_of(Role::Knight, |s| attacks::knight_attacks(s) & knight, visit);
        self.each_piece_of(Role::Bishop, |s| attacks::bishop_attacks(s, occupied) & bishop, visit);
        self.each_piece_of(Role::Rook, |s| attacks::rook_attacks(s, occupied) & rook, visit);
        self.each_piece_of(Role::Queen, |s| attacks::queen_attacks(s, occupied) & queen, visit);
        self.each_piece_of(Role::King, |s| attacks::king_attacks(s) & targets(Role::King), visit);
    }

    #[inline(always)]
    fn each_piece_of(
        &self,
        role: Role,
        reach: impl Fn(Square) -> Bitboard,
        visit: &mut impl FnMut(Role, Square, Bitboard),
    ) {
        for from in self.position.our(role) {
            visit(role, from, reach(from));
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
    #[inline(always)]
    pub fn is_legal(&self, m: Move) -> bool {
        let king = self.king(self.turn());
        let snipers = attacks::ray(king, m.from()) & self.position.them() & self.pieces().sliders();
        m.from() != king && snipers.is_empty() || self.is_king_safe_after(m, king)
    }

    fn is_king_safe_after(&self, m: Move, king: Square) -> bool {
        let occupied = self.pieces().occupied().without(m.from()).with(m.to());
        let king = if m.from() == king { m.to() } else { king };
        m.is_castling()
            || m.is_en_passant()
            || self.pieces().attacks_to(king, !self.turn(), occupied).without(m.to()).is_empty()
    }

    /// The move that `packed` stands for, if the generator would make it here. Any sixteen bits
    /// may be passed: this is what keeps a colliding TT entry from playing an illegal move.
    #[inline(always)]
    pub fn unpack(&self, packed: PackedMove) -> Option<Move> {
        if packed == PackedMove::NONE { None } else { self.unpack_some(packed) }
    }

    fn unpack_some(&self, packed: PackedMove) -> Option<Move> {
        let (us, from, to) = (self.turn(), packed.from(), packed.to());
        if !self.position.us().contains(from) {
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
}

pub fn advance(color: Color, pawns: Bitboard) -> Bitboard {
    Bitboard(color.fold_wb(pawns.0 << 8, pawns.0 >> 8))
}

pub fn pawn_attacks(color: Color, pawns: Bitboard) -> Bitboard {
    beside(advance(color, pawns))
}

/// The squares to the left and to the right of `squares`.
#[inline(always)]
pub fn beside(squares: Bitboard) -> Bitboard {
    const A_FILE: u64 = 0x0101_0101_0101_0101;
    Bitboard((squares.0 & !A_FILE) >> 1 | (squares.0 << 1) & !A_FILE)
}

fn pawn_push(color: Color, to: Square) -> Move {
    Move::new(Role::Pawn, behind(color, to, 1), to, None)
}

/// The square that lies so many `ranks` behind `square`, as `color` sees it.
fn behind(color: Color, square: Square, ranks: i32) -> Square {
    Square::new((i32::from(square) - color.fold_wb(8, -8) * ranks) as u32 & 63)
}
