//! Games in viriformat, the binary format of the engine Viridithas, which the field's trainers read.
//!
//! A game is its start in 32 bytes, then four bytes for each move and its score for White, then four
//! zeros. A file is games and nothing else. The crate of that name has the specification, and the
//! tests hold this module to it. It is not used here because it panics on a damaged game, and checks
//! no move in a release build.

mod reader;
mod start;

pub use reader::{Reader, is_head, length_of_whole_games, read_head};
pub use start::can_start;

use shakmaty::{Role, Square};

use super::played_game::PlayedGame;
use crate::board::{Board, Move, PackedMove};
use crate::score::Score;

/// The bytes of a move and its score, and of the mark that ends a game.
const MOVE_BYTES: usize = 4;
const END: [u8; MOVE_BYTES] = [0; MOVE_BYTES];
/// Stands for a move without a score. Trainers take it for a mate, and leave it out.
const NO_SCORE: i16 = i16::MAX;
/// Stands for a win by the tablebases. Trainers leave out scores from 31,339 on, as they do mates.
const KNOWN_WIN: i16 = 31_400;

// The kinds of move, in its top two bits.
const EN_PASSANT: u16 = 1;
const CASTLING: u16 = 2;
const PROMOTION: u16 = 3;
const PROMOTIONS: [Role; 4] = [Role::Knight, Role::Bishop, Role::Rook, Role::Queen];

/// `game` must have a start that [`can_start`] one.
pub fn write(game: &PlayedGame) -> Vec<u8> {
    let mut bytes = start::write(&game.start, game.ending).to_vec();
    let mut mover = game.start.turn();
    for &(m, score) in &game.moves {
        let for_white = score.map_or(NO_SCORE, |score| code_of_score(mover.fold_wb(score, -score)));
        bytes.extend(code_of(m).to_le_bytes());
        bytes.extend(for_white.to_le_bytes());
        mover = !mover;
    }
    bytes.extend(END);
    bytes
}

fn code_of_score(score: Score) -> i16 {
    let is_from_tablebases = score.is_decisive() && score.mate_ply().is_none();
    if is_from_tablebases { KNOWN_WIN * score.0.signum() as i16 } else { score.0 as i16 }
}

/// From the lowest bit: origin (6), target (6), promotion (2), kind (2). As in our own moves, the
/// target of castling is the rook's square.
fn code_of(m: Move) -> u16 {
    let promotion = PROMOTIONS.iter().position(|&role| Some(role) == m.promotion());
    let kind = match promotion {
        Some(_) => PROMOTION,
        None if m.is_castling() => CASTLING,
        None if m.is_en_passant() => EN_PASSANT,
        None => 0,
    };
    m.from() as u16 | (m.to() as u16) << 6 | (promotion.unwrap_or(0) as u16) << 12 | kind << 14
}

/// The move that `bytes` stand for and its score for the mover, if it is legal on `board`.
fn read_move(board: &Board, bytes: [u8; MOVE_BYTES]) -> Option<(Move, Option<Score>)> {
    let (code, for_white) =
        (u16::from_le_bytes([bytes[0], bytes[1]]), i16::from_le_bytes([bytes[2], bytes[3]]));
    let special = match code >> 14 {
        EN_PASSANT => Some(Role::Pawn),
        CASTLING => Some(Role::King),
        PROMOTION => Some(PROMOTIONS[usize::from(code >> 12 & 3)]),
        _ => None,
    };
    let square = |bits: u16| Square::new(u32::from(bits & 63));
    let m = board.unpack(PackedMove::new(square(code), square(code >> 6), special))?;
    let score = Score(i32::from(for_white) * board.turn().fold_wb(1, -1));
    board.is_legal(m).then_some((m, (for_white != NO_SCORE).then_some(score)))
}

#[cfg(test)]
mod tests;
