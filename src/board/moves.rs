//! A move in one machine word.

use shakmaty::{CastlingSide, Color, Piece, Role, Square};

/// shakmaty's move, flattened so that the search reads its parts without branching.
///
/// From the lowest bit: origin (6), target (6), special (3), unused (1), mover (3), victim (3).
/// The special field holds the role promoted to, or "pawn" for en passant, or "king" for
/// castling, whose target is the rook's square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move(u32);

/// The half of a move that does not depend on the position, as the TT stores it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PackedMove(pub u16);

/// One piece entering or leaving a square.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    Add(Piece, Square),
    Remove(Piece, Square),
}

impl PackedMove {
    pub const NONE: PackedMove = PackedMove(0);

    /// [`Move`] says what the `special` role means.
    pub fn new(from: Square, to: Square, special: Option<Role>) -> PackedMove {
        Move::new(Role::Pawn, from, to, None).with_special(special).packed()
    }

    pub(super) fn from(self) -> Square {
        Square::new(u32::from(self.0) & 63)
    }

    pub(super) fn to(self) -> Square {
        Square::new(u32::from(self.0) >> 6 & 63)
    }

    pub(super) fn special(self) -> Option<Role> {
        role_of(u32::from(self.0) >> 12)
    }
}

#[inline(always)]
fn role_of(bits: u32) -> Option<Role> {
    use Role::{Bishop, King, Knight, Pawn, Queen, Rook};
    const ROLES: [Option<Role>; 8] =
        [None, Some(Pawn), Some(Knight), Some(Bishop), Some(Rook), Some(Queen), Some(King), None];
    ROLES[bits as usize & 7]
}

fn bits_of(role: Option<Role>) -> u32 {
    role.map_or(0, u32::from)
}

impl Move {
    pub const BITS: u32 = 22;

    pub fn bits(self) -> u32 {
        self.0
    }

    /// The move whose [`Move::bits`] are the lowest of `bits`.
    pub fn from_bits(bits: u32) -> Move {
        Move(bits & ((1 << Move::BITS) - 1))
    }

    pub(super) fn new(role: Role, from: Square, to: Square, victim: Option<Role>) -> Move {
        Move(u32::from(from) | u32::from(to) << 6 | u32::from(role) << 16 | bits_of(victim) << 19)
    }

    pub(super) fn with_special(self, special: Option<Role>) -> Move {
        Move(self.0 | bits_of(special) << 12)
    }

    pub fn packed(self) -> PackedMove {
        PackedMove(self.0 as u16)
    }

    pub fn from(self) -> Square {
        self.packed().from()
    }

    pub fn to(self) -> Square {
        self.packed().to()
    }

    pub fn role(self) -> Role {
        use Role::{Bishop, King, Knight, Pawn, Queen, Rook};
        const MOVERS: [Role; 8] = [Pawn, Pawn, Knight, Bishop, Rook, Queen, King, King];
        MOVERS[self.0 as usize >> 16 & 7]
    }

    pub fn victim(self) -> Option<Role> {
        role_of(self.0 >> 19)
    }

    /// Where the victim stands, which for en passant is beside the target.
    pub fn victim_square(self) -> Square {
        if self.is_en_passant() {
            Square::from_coords(self.to().file(), self.from().rank())
        } else {
            self.to()
        }
    }

    pub fn promotion(self) -> Option<Role> {
        use Role::{Bishop, Knight, Queen, Rook};
        const PROMOTIONS: [Option<Role>; 8] =
            [None, None, Some(Knight), Some(Bishop), Some(Rook), Some(Queen), None, None];
        PROMOTIONS[self.0 as usize >> 12 & 7]
    }

    fn has_special(self, role: Role) -> bool {
        self.0 >> 12 & 7 == u32::from(role)
    }

    /// Neither castling, nor en passant, nor a promotion.
    pub fn is_plain(self) -> bool {
        self.0 >> 12 & 7 == 0
    }

    pub fn is_en_passant(self) -> bool {
        self.has_special(Role::Pawn)
    }

    pub fn is_castling(self) -> bool {
        self.has_special(Role::King)
    }

    /// Lists what this move by `us` does to the pieces, removals first.
    #[inline(always)]
    pub fn changes(self, us: Color, mut apply: impl FnMut(Change)) {
        apply(Change::Remove(self.role().of(us), self.from()));
        if self.is_plain() {
            if let Some(victim) = self.victim() {
                apply(Change::Remove(victim.of(!us), self.to()));
            }
            return apply(Change::Add(self.role().of(us), self.to()));
        }
        if self.is_castling() {
            let side = CastlingSide::from_queen_side(self.to() < self.from());
            apply(Change::Remove(us.rook(), self.to()));
            apply(Change::Add(us.rook(), side.rook_to(us)));
            apply(Change::Add(us.king(), side.king_to(us)));
            return;
        }
        if let Some(victim) = self.victim() {
            apply(Change::Remove(victim.of(!us), self.victim_square()));
        }
        apply(Change::Add(self.promotion().unwrap_or(self.role()).of(us), self.to()));
    }

    /// A capture or a pawn move, which resets the fifty-move counter.
    pub fn is_zeroing(self) -> bool {
        self.0 >> 19 != 0 || self.0 >> 16 == Role::Pawn as u32
    }

    /// A capture or a promotion to a queen: the moves that quiescence looks at.
    pub fn is_noisy(self) -> bool {
        self.0 >> 19 != 0 || self.has_special(Role::Queen)
    }
}

impl From<shakmaty::Move> for Move {
    fn from(m: shakmaty::Move) -> Move {
        let special = match m {
            shakmaty::Move::EnPassant { .. } => Some(Role::Pawn),
            shakmaty::Move::Castle { .. } => Some(Role::King),
            _ => m.promotion(),
        };
        Move::new(m.role(), m.from().unwrap_or(m.to()), m.to(), m.capture()).with_special(special)
    }
}

impl From<Move> for shakmaty::Move {
    #[inline]
    fn from(m: Move) -> shakmaty::Move {
        let (from, to) = (m.from(), m.to());
        match m.packed().special() {
            Some(Role::Pawn) => Self::EnPassant { from, to },
            Some(Role::King) => Self::Castle { king: from, rook: to },
            promotion => Self::Normal { role: m.role(), from, capture: m.victim(), to, promotion },
        }
    }
}
