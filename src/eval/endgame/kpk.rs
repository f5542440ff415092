//! King and pawn against king, exactly, from a bitbase that is computed when it is first needed.
//!
//! The pawn is White's. For each square of the pawn and of its king, one bitboard holds the squares
//! on which the black king loses. So the retrograde analysis handles 64 positions at a time, and
//! takes about a millisecond.

use std::sync::LazyLock;

use shakmaty::{Bitboard, Color, Rank, Role, Square, attacks};

use crate::board::{advance, beside};

/// For each square of White's king, the squares of Black's king on which White wins.
type Wins = [Bitboard; 64];

#[derive(Clone)]
struct PawnTable {
    white_to_move: Wins,
    black_to_move: Wins,
}

/// By the square of the pawn. It is solved from the seventh rank down, as each step needs the next.
static BITBASE: LazyLock<Vec<PawnTable>> = LazyLock::new(|| {
    let none = [Bitboard::EMPTY; 64];
    let mut tables = vec![PawnTable { white_to_move: none, black_to_move: none }; 64];
    for pawn in (!Bitboard::BACKRANKS).into_iter().rev() {
        tables[pawn as usize] = solve(pawn, &tables);
    }
    tables
});

/// Whether White wins with `pawn` and `king` against the `defender`'s king.
pub fn wins(pawn: Square, king: Square, defender: Square, is_white_to_move: bool) -> bool {
    let table = &BITBASE[pawn as usize];
    let wins = if is_white_to_move { &table.white_to_move } else { &table.black_to_move };
    wins[king as usize].contains(defender)
}

/// Adds wins, one move further from the pawn's next step each time, until there are no more.
fn solve(pawn: Square, solved: &[PawnTable]) -> PawnTable {
    let guarded = attacks::pawn_attacks(Color::White, pawn);
    let mut white_to_move = Square::ALL.map(|king| wins_by_pawn_move(pawn, king, solved));
    loop {
        let black_to_move =
            Square::ALL.map(|king| black_loses(pawn, guarded, king, white_to_move[king as usize]));
        let before = white_to_move;
        for king in Square::ALL {
            for to in attacks::king_attacks(king).without(pawn) {
                white_to_move[king as usize] |= black_to_move[to as usize];
            }
        }
        if white_to_move == before {
            return PawnTable { white_to_move, black_to_move };
        }
    }
}

fn wins_by_pawn_move(pawn: Square, king: Square, solved: &[PawnTable]) -> Bitboard {
    let ahead = |square: Square| square.offset(8).filter(|&to| to != king);
    let Some(step) = ahead(pawn) else { return Bitboard::EMPTY };
    if step.rank() == Rank::Eighth {
        // A queen or a rook wins, unless it is taken at once or gives stalemate.
        let wins_as = |role: Role| {
            let guarded = attacks::attacks(step, role.of(Color::White), king.into());
            black_loses(step, guarded, king, Bitboard::FULL)
        };
        return wins_as(Role::Queen) | wins_as(Role::Rook);
    }
    let wins_on = |to: Square| solved[to as usize].black_to_move[king as usize];
    let double_step = ahead(step).filter(|_| pawn.rank() == Rank::Second);
    wins_on(step) | double_step.map_or(Bitboard::EMPTY, |to| wins_on(to).without(step))
}

/// Where the black king loses if it is to move, given where it is `lost` with White to move. White
/// has a `king`, and a `piece` that attacks the squares `guarded`.
fn black_loses(piece: Square, guarded: Bitboard, king: Square, lost: Bitboard) -> Bitboard {
    let open = !attacks::king_attacks(king).with(king);
    let moves = open & !guarded;
    let escapes = moves & (!lost).with(piece);
    // A king without a move is stalemated, unless it is in check.
    (open & (neighbours(moves) | guarded) & !neighbours(escapes)).without(piece)
}

/// The squares from which a king can step onto one of `squares`.
pub fn neighbours(squares: Bitboard) -> Bitboard {
    let sideways = beside(squares);
    let row = squares | sideways;
    sideways | advance(Color::White, row) | advance(Color::Black, row)
}
