//! The quiet moves of one piece, as a set of targets.

use shakmaty::{Bitboard, Role, Square};

use super::Move;

/// Quiet moves of one piece that differ only in their targets.
#[derive(Clone, Copy, Debug)]
pub struct QuietGroup {
    role: Role,
    from: Square,
    special: Option<Role>,
    targets: Bitboard,
}

impl QuietGroup {
    /// The group of just the quiet move `m`.
    #[inline(always)]
    pub fn of(m: Move) -> QuietGroup {
        let (special, targets) = (m.packed().special(), m.to().into());
        QuietGroup { role: m.role(), from: m.from(), special, targets }
    }

    #[inline(always)]
    pub(super) fn plain(role: Role, from: Square, targets: Bitboard) -> QuietGroup {
        QuietGroup { role, from, special: None, targets }
    }

    pub fn role(self) -> Role {
        self.role
    }

    pub fn from(self) -> Square {
        self.from
    }

    pub fn targets(self) -> Bitboard {
        self.targets
    }

    /// Neither castling nor a promotion.
    pub fn is_plain(self) -> bool {
        self.special.is_none()
    }

    #[inline(always)]
    pub fn move_to(self, to: Square) -> Move {
        Move::new(self.role, self.from, to, None).with_special(self.special)
    }

    #[inline(always)]
    pub(super) fn each_move(self, visit: &mut impl FnMut(Move)) {
        for to in self.targets {
            visit(self.move_to(to));
        }
    }
}
