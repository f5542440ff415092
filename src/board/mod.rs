//! shakmaty's position, with what a search needs on top: keys, staged move generation, a null
//! move, exchange evaluation and the history of the game.

mod castling;
mod fen;
mod game;
mod generation;
mod keys;
mod mates;
mod moves;
mod notation;
mod quiet_group;
mod repetition;
mod see;
pub mod spelling;
mod threats;

pub use game::{Ending, Game, IllegalMove};
pub use generation::{MOST_MOVES, advance, beside, pawn_attacks};
pub use keys::PARTS;
pub use moves::{Change, Move, PackedMove};
pub use quiet_group::QuietGroup;
pub use repetition::Repetitions;
pub use see::see_value;
pub use threats::Threats;

use keys::Keys;
use shakmaty::{Bitboard, Chess, Color, Piece, Position, Role, Square};

/// A position. Playing a move makes a new one; nothing is ever taken back.
#[derive(Clone, Debug)]
pub struct Board {
    position: Chess,
    roles: [Option<Role>; 64],
    keys: Keys,
    checkers: Bitboard,
    /// Set only when the capture is legal, as the repetition rule has it.
    en_passant: Option<Square>,
    /// Plies since the last capture, pawn move or null move.
    reversible: u16,
    /// False with excess material or an impossible check, where shakmaty's own move list could
    /// overflow or be wrong.
    regular: bool,
}

impl Default for Board {
    fn default() -> Board {
        Board::new(Chess::new(), true)
    }
}

impl Board {
    /// `position` is `regular` if shakmaty accepts it without being told to ignore anything.
    pub fn new(position: Chess, regular: bool) -> Board {
        Board {
            roles: Square::ALL.map(|square| position.board().role_at(square)),
            keys: Keys::of(&position),
            checkers: position.checkers(),
            en_passant: position.legal_ep_square(),
            reversible: 0,
            regular,
            position,
        }
    }

    pub fn position(&self) -> &Chess {
        &self.position
    }

    pub fn pieces(&self) -> &shakmaty::Board {
        self.position.board()
    }

    pub fn turn(&self) -> Color {
        self.position.turn()
    }

    pub fn key(&self) -> u64 {
        self.keys.whole
    }

    pub fn keys(&self) -> &Keys {
        &self.keys
    }

    pub fn in_check(&self) -> bool {
        self.checkers.any()
    }

    /// Whether a pawn can be taken en passant.
    pub fn has_en_passant(&self) -> bool {
        self.en_passant.is_some()
    }

    /// The counter of the fifty-move rule.
    pub fn halfmoves(&self) -> u32 {
        self.position.halfmoves()
    }

    pub fn king(&self, color: Color) -> Square {
        self.pieces().king_of(color).expect("a board is only made with both kings")
    }

    /// Each piece with its square. It is one loop, where shakmaty's iterator asks for each role.
    #[inline(always)]
    pub fn placements(&self) -> impl Iterator<Item = (Square, Piece)> {
        let white = self.pieces().white();
        self.pieces().occupied().into_iter().map(move |square| {
            let role = self.role_at(square).unwrap_or(Role::King);
            (square, role.of(Color::from_white(white.contains(square))))
        })
    }

    fn role_at(&self, square: Square) -> Option<Role> {
        self.roles[square as usize]
    }

    /// Whether the side to move has more than king and pawns.
    pub fn has_pieces(&self) -> bool {
        (self.position.us() & !self.pieces().pawns() & !self.pieces().kings()).any()
    }

    pub fn has_bare_king(&self, color: Color) -> bool {
        !self.pieces().by_color(color).more_than_one()
    }

    pub fn is_checkmate(&self) -> bool {
        self.in_check() && !self.has_legal_move()
    }

    /// Drawn by the fifty-move rule, which a mate on the last ply outranks.
    pub fn is_fifty_move_draw(&self) -> bool {
        self.halfmoves() >= 100 && !self.is_checkmate()
    }

    pub fn is_insufficient_material(&self) -> bool {
        (self.pieces().pawns() | self.pieces().rooks_and_queens()).is_empty()
            && self.position.is_insufficient_material()
    }

    /// The key after `m` if it is an ordinary move: good enough to prefetch by.
    #[inline]
    pub fn likely_key_after(&self, m: Move) -> u64 {
        let piece = m.role().of(self.turn());
        let victim = m.victim().map_or(0, |role| keys::of_piece(role.of(!self.turn()), m.to()));
        let mover = keys::of_piece(piece, m.from()) ^ keys::of_piece(piece, m.to());
        self.key() ^ keys::of_turn() ^ mover ^ victim
    }

    pub fn likely_key_after_pass(&self) -> u64 {
        self.key() ^ keys::of_turn()
    }

    /// The position after the legal move `m`.
    pub fn play(&self, m: Move) -> Board {
        let mut next = self.clone();
        self.play_onto(m, &mut next);
        next
    }

    /// [`Board::play`] onto `next`, a copy of this board that is already where it is needed.
    #[inline(always)]
    pub fn play_onto(&self, m: Move, next: &mut Board) {
        next.position.play_unchecked(m.into());
        m.changes(
            self.turn(),
            #[inline(always)]
            |change| {
                let (piece, square, role) = match change {
                    Change::Add(piece, square) => (piece, square, Some(piece.role)),
                    Change::Remove(piece, square) => (piece, square, None),
                };
                next.roles[square as usize] = role;
                next.keys.toggle(piece, square);
            },
        );
        if next.position.castles().castling_rights() != self.position.castles().castling_rights() {
            next.keys.whole ^=
                keys::of_castling(&self.position) ^ keys::of_castling(&next.position);
        }
        next.reversible = if next.halfmoves() == 0 { 0 } else { self.reversible.saturating_add(1) };
        next.checkers = next.position.checkers();
        next.begin_turn();
    }

    /// The position after a null move. The side to move must not be in check.
    pub fn pass(&self) -> Board {
        // shakmaty's `swap_turn` validates the whole position again. A "knight" that stays on the
        // king's square and turns into the king changes nothing, and costs no castling right.
        let king = self.king(self.turn());
        let mut next = self.clone();
        next.position.play_unchecked(shakmaty::Move::Normal {
            role: Role::Knight,
            from: king,
            capture: None,
            to: king,
            promotion: Some(Role::King),
        });
        next.reversible = 0;
        next.begin_turn();
        next
    }

    #[inline(always)]
    fn begin_turn(&mut self) {
        self.keys.whole ^= keys::of_turn() ^ keys::of_en_passant(self.en_passant);
        self.en_passant =
            self.position.maybe_ep_square().and_then(|_| self.position.legal_ep_square());
        self.keys.whole ^= keys::of_en_passant(self.en_passant);
    }

    /// Counts the lines of `depth` plies, by the move generator that the search uses.
    pub fn perft(&self, depth: u32) -> u64 {
        if depth == 0 {
            return 1;
        }
        let mut lines = 0;
        self.each_legal_move(|m| {
            lines += if depth == 1 { 1 } else { self.play(m).perft(depth - 1) }
        });
        lines
    }
}

#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
