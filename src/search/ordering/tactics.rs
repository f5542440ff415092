//! What can be said for a quiet move without any history: the threats that it makes and meets, and
//! what it gains by the piece-square tables.

use shakmaty::{Bitboard, Role, Square};

use super::Context;
use crate::board::{QuietGroup, Threats};
use crate::eval::{Pst, QuietGains};
use crate::search::params::Params;

/// What the quiet moves of one node could win, save or give away.
pub struct Tactics<'a> {
    /// A copy, so that the compiler knows that listing a move does not change it.
    threats: Threats,
    /// The squares on which attackers and defenders are counted.
    contested: Bitboard,
    gains: QuietGains<'a>,
    /// Our pieces that are attacked by a cheaper one, or are attacked and have no defender.
    en_prise: Bitboard,
    /// The pieces that are the only defender of one that is attacked.
    guards: Bitboard,
    /// For each role, the squares from which it defends an attacked piece that has no defender.
    defends_from: [Bitboard; 6],
    /// For each role, the squares from which it threatens to win a piece.
    threatens_from: [Bitboard; 6],
}

impl<'a> Tactics<'a> {
    #[inline(always)]
    pub fn new(params: &Params, context: &Context, pst: &'a Pst) -> Self {
        let &Context { board, threats, sums, .. } = context;
        let (pieces, us) = (board.pieces(), board.turn());
        let ours = pieces.by_color(us) & !pieces.kings();
        let outranked = Role::ALL.iter().fold(Bitboard::EMPTY, |outranked, &role| {
            outranked | threats.by_less_than(role) & pieces.by_role(role) & ours
        });
        let (mut undefended, mut guards) = (Bitboard::EMPTY, Bitboard::EMPTY);
        let contested = if params.counts_defenders == 1 { threats.all } else { Bitboard::EMPTY };
        for square in ours & contested & !outranked {
            let defenders = pieces.attacks_to(square, us, pieces.occupied());
            match defenders.count() {
                0 => undefended.add(square),
                1 => guards |= defenders,
                _ => {}
            }
        }
        Tactics {
            threats: *threats,
            contested,
            gains: sums.quiet_gains(pst, us, params.order_gain),
            en_prise: outranked | undefended,
            guards,
            defends_from: board.reaches_from(undefended),
            threatens_from: match params.order_attack {
                0 => [Bitboard::EMPTY; 6],
                _ => board.threatens_from(threats),
            },
        }
    }

    /// What is added to the history of each target of `group` in the order of moves, if the piece
    /// does not hang there after all.
    #[inline(always)]
    pub fn ranks(&self, params: &Params, group: QuietGroup) -> impl Fn(Square) -> i32 {
        let (role, from) = (group.role(), group.from());
        let (escapes, fatal) = (self.en_prise.contains(from), self.fatal_for(role));
        let for_leaving = i32::from(escapes) * for_role(params.order_escape, role)
            - i32::from(self.guards.contains(from)) * params.order_desertion;
        let threatens = self.threatens_from[role as usize - 1] & !fatal;
        let defends = if escapes { Bitboard::EMPTY } else { self.defends_from[role as usize - 1] };
        let (defends, checks) = (defends & !fatal, self.threats.checks_by(role));
        let gain = self.gains.of(group);
        move |to| {
            for_leaving
                + gain(to)
                + i32::from(threatens.contains(to)) * params.order_attack
                + i32::from(defends.contains(to)) * params.order_defence
                + i32::from(checks.contains(to)) * params.order_check
                - i32::from(fatal.contains(to)) * hanging_penalty(params, role)
        }
    }

    /// Where it takes a count of the exchange to tell if a piece of `role` hangs. That is dear, and
    /// most moves never get their turn, so the picker leaves it until then.
    #[inline(always)]
    pub fn doubtful_for(&self, role: Role) -> Bitboard {
        self.contested & !self.fatal_for(role)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::testing::board;
    use crate::eval::PieceSquareSums;
    use crate::search::ordering::PieceTo;

    /// The piece-square tables would blur the other terms.
    const PARAMS: Params = Params { order_gain: 0, ..Params::NETWORK };

    /// The ranks of `moves` once the picker has counted the exchanges that are in doubt.
    fn ranks<const N: usize>(params: &Params, fen: &str, moves: [&str; N]) -> [i32; N] {
        let (board, previous) = (&board(fen), [PieceTo::NONE; 2]);
        let (threats, sums) = (&board.threats(), &PieceSquareSums::new(Pst::built_in(), board));
        let context = Context { board, threats, sums, ply: 0, previous, older: previous };
        let tactics = Tactics::new(params, &context, Pst::built_in());
        moves.map(|m| board.parse_uci(m).unwrap()).map(|m| {
            let hangs = tactics.doubtful_for(m.role()).contains(m.to()) && !board.see_ge(m, 0);
            tactics.ranks(params, QuietGroup::of(m))(m.to())
                - i32::from(hangs) * hanging_penalty(params, m.role())
        })
    }

    #[test]
    fn an_escape_comes_early_and_a_step_into_danger_late() {
        let Params { order_escape, order_hanging, order_check, .. } = PARAMS;
        assert_eq!(
            ranks(&PARAMS, "4k3/3r4/2p5/1p6/2R5/8/8/K7 w - -", ["c4e4", "c4g4", "c4a4", "c4d4"]),
            // On d4 the rook also attacks Black's, which has a defender, so that earns nothing.
            [order_check, 0, -order_hanging, -order_hanging].map(|rank| rank + order_escape)
        );
    }

    #[test]
    fn a_bigger_or_an_undefended_piece_is_worth_attacking() {
        let fen = "4k3/3r2pp/8/8/8/5N2/8/K7 w - -";
        let attack = PARAMS.order_attack;
        assert_eq!(ranks(&PARAMS, fen, ["f3e5", "f3g5", "f3h4"]), [attack, attack, 0]);
    }

    #[test]
    fn an_attacked_piece_wants_a_defender_and_wants_to_keep_it() {
        let undefended = ranks(&PARAMS, "3rk3/8/8/8/3P4/8/8/K5N1 w - -", ["g1f3", "g1h3", "d4d5"]);
        let pushes_on = (PARAMS.order_escape - PARAMS.order_hanging) / 2;
        assert_eq!(undefended, [PARAMS.order_defence, 0, pushes_on]);
        let defended = ranks(&PARAMS, "3rk3/8/8/8/3P4/5N2/8/K7 w - -", ["f3h4", "a1b1"]);
        assert_eq!(defended, [-PARAMS.order_desertion, 0]);
    }

    #[test]
    fn without_a_count_of_defenders_only_a_cheaper_attacker_is_a_danger() {
        let params = Params { counts_defenders: 0, ..PARAMS };
        let fen = "3r2k1/8/2p5/8/3R4/8/8/K7 w - -";
        assert_eq!(ranks(&params, fen, ["d4e4", "d4d3", "d4d5"]), [0, 0, -params.order_hanging]);
    }

    #[test]
    fn either_side_prefers_the_better_square() {
        let start = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR";
        let white = ranks(&Params::NETWORK, &format!("{start} w - -"), ["g1f3", "g1h3"]);
        let black = ranks(&Params::NETWORK, &format!("{start} b - -"), ["g8f6", "g8h6"]);
        assert!(white[0] > white[1].max(0), "{white:?}");
        assert_eq!(white, black);
    }
}
