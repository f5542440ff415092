//! Mating a bare king. Every such game is won, so results can't teach the tables which squares
//! make progress; here geometry takes their place.

use shakmaty::{Bitboard, ByColor, Color, Square, attacks};

use super::features::Counts;

/// More than the tables give for good squares, so that the last capture is always welcome.
const HEAD_START: i32 = 600;

/// The side that has nothing but its king, if there is one.
pub fn side(pieces: &shakmaty::Board) -> Option<Color> {
    [Color::Black, Color::White].into_iter().find(|&color| !pieces.by_color(color).more_than_one())
}

/// In White's favour, if one side has a bare king and the other has no pawn: the nearer the bare
/// king is to a corner and to the other king, and the less room it has, the more.
#[inline(always)]
pub fn drive(counts: &Counts, pieces: &shakmaty::Board) -> Option<i32> {
    if pieces.pawns().any() { None } else { drive_without_pawns(counts, pieces) }
}

fn drive_without_pawns(counts: &Counts, pieces: &shakmaty::Board) -> Option<i32> {
    let hunter = !side(pieces)?;
    let kings = ByColor::new_with(|color| pieces.king_of(color).unwrap_or(Square::A1));
    let steps =
        |a: Square, b: Square| (a.file().distance(b.file()) + a.rank().distance(b.rank())) as i32;
    // Bishop and knight mate only in a corner of the bishop's colour.
    let corners = match counts[hunter] {
        [0, 1, 1, 0, 0] if (pieces.bishops() & Bitboard::DARK_SQUARES).any() => {
            Bitboard::DARK_SQUARES
        }
        [0, 1, 1, 0, 0] => Bitboard::LIGHT_SQUARES,
        _ => Bitboard::FULL,
    };
    let to_corner = (corners & Bitboard::CORNERS)
        .into_iter()
        .map(|corner| steps(kings[!hunter], corner))
        .min()?;
    let drive = HEAD_START + 40 * (7 - to_corner)
        - 15 * steps(kings.white, kings.black)
        - 6 * room(pieces, kings[!hunter]);
    Some(hunter.fold_wb(drive, -drive))
}

/// How many squares the bare `king` could walk to if nothing else moved.
fn room(pieces: &shakmaty::Board, king: Square) -> i32 {
    let hunters = pieces.occupied().without(king);
    let mut open = !hunters;
    for (square, piece) in pieces.iter().filter(|&(square, _)| square != king) {
        open &= !attacks::attacks(square, piece, hunters);
    }
    let (mut room, mut frontier) = (Bitboard::from(king), Bitboard::from(king));
    while let Some(square) = frontier.pop_front() {
        let new = attacks::king_attacks(square) & open & !room;
        room |= new;
        frontier |= new;
    }
    room.count() as i32
}
