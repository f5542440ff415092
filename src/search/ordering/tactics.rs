//! What can be said for a quiet move without any history: whether it checks, saves a piece or hangs
//! one, and what it gains by the piece-square tables.

use shakmaty::{Bitboard, Role, Square};

use crate::board::{QuietGroup, Threats};
use crate::eval::{Pst, QuietGains};
use crate::search::params::Params;
use crate::search::tree::Node;

/// What the quiet moves of one node could win, save or give away.
pub struct Tactics<'a> {
    /// A copy, so that the compiler knows that listing a move does not change it.
    threats: Threats,
    gains: QuietGains<'a>,
    /// Our pieces that are attacked by a cheaper one, or are attacked and have no defender.
    en_prise: Bitboard,
}

impl<'a> Tactics<'a> {
    #[inline(always)]
    pub fn new(params: &Params, node: &Node, pst: &'a Pst) -> Self {
        let (board, threats, sums) = (node.board(), node.threats, &node.position.sums);
        let (pieces, us) = (board.pieces(), board.turn());
        let ours = pieces.by_color(us) & !pieces.kings();
        let mut en_prise = Role::ALL.iter().fold(Bitboard::EMPTY, |outranked, &role| {
            outranked | threats.by_less_than(role) & pieces.by_role(role) & ours
        });
        for square in ours & threats.all & !en_prise {
            en_prise.set(square, pieces.attacks_to(square, us, pieces.occupied()).is_empty());
        }
        Tactics { threats, gains: sums.quiet_gains(pst, us, params.order_gain), en_prise }
    }

    /// What is added to the history of each target of `group` in the order of moves, if the piece
    /// does not hang there after all.
    #[inline(always)]
    pub fn ranks(&self, params: &Params, group: QuietGroup) -> impl Fn(Square) -> i32 {
        let (role, escapes) = (group.role(), self.en_prise.contains(group.from()));
        let for_leaving = i32::from(escapes) * for_role(params.order_escape, role);
        let (checks, fatal) = (self.threats.checks_by(role), self.fatal_for(role));
        let gain = self.gains.of(group);
        move |to| {
            for_leaving + gain(to) + i32::from(checks.contains(to)) * params.order_check
                - i32::from(fatal.contains(to)) * hanging_penalty(params, role)
        }
    }

    /// Where it takes SEE to tell if a piece of `role` hangs. That is dear, and most moves never get
    /// their turn, so the picker leaves it until then.
    #[inline(always)]
    pub fn doubtful_for(&self, role: Role) -> Bitboard {
        self.threats.all & !self.fatal_for(role)
    }

    /// Where a piece of `role` surely hangs.
    #[inline(always)]
    fn fatal_for(&self, role: Role) -> Bitboard {
        match role {
            Role::King => self.threats.all,
            role => self.threats.by_less_than(role),
        }
    }
}

/// What a move loses in rank if its piece, of `role`, can be won on the new square.
#[inline(always)]
pub fn hanging_penalty(params: &Params, role: Role) -> i32 {
    for_role(params.order_hanging, role)
}

/// A pawn counts half of a piece's `weight`.
#[inline(always)]
fn for_role(weight: i32, role: Role) -> i32 {
    if role == Role::Pawn { weight / 2 } else { weight }
}
