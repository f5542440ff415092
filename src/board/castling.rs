//! The castling field of a FEN, whose letters mean one thing in chess and another in Chess960.
//!
//! In Chess960, `Q` is the right of the outermost rook on the queen's side, wherever that stands.
//! But board editors also write `KQkq` for a king that has long since moved. Taken for Chess960,
//! that would let a king on g1 castle with a rook on d1.

use shakmaty::fen::Fen;
use shakmaty::{Bitboard, Castles, CastlingMode, Setup};

/// The rooks that `letters` allow to castle in `setup`, by the rules of `mode`. A file's letter
/// always means Chess960. If the mode is not known, the letters are those of Chess960 as long as
/// every one of them is possible there.
pub(super) fn read_letters(
    setup: &Setup,
    letters: &str,
    mode: Option<CastlingMode>,
    repairs: &mut Vec<String>,
) -> Bitboard {
    let (mut by_side, mut by_file) = (Bitboard::EMPTY, Bitboard::EMPTY);
    for letter in letters.chars().filter(|&letter| letter != '-').take(16) {
        match format!("{} w {letter} -", setup.board).parse::<Fen>() {
            Ok(fen) if "KQkq".contains(letter) => by_side |= fen.as_setup().castling_rights,
            Ok(fen) => by_file |= fen.as_setup().castling_rights,
            Err(_) => repairs.push(format!("dropped castling letter {letter:?}")),
        }
    }
    let possible = |mode| {
        let claimed = Setup { castling_rights: by_side, ..setup.clone() };
        Castles::from_setup(&claimed, mode).unwrap_or_else(|rest| rest).castling_rights()
    };
    let in_chess960 = possible(CastlingMode::Chess960);
    let is_chess960 = mode.map_or(in_chess960 == by_side, CastlingMode::is_chess960);
    let only_in_chess960 = in_chess960 & !possible(CastlingMode::Standard);
    if !is_chess960 && only_in_chess960.any() {
        repairs.push("dropped castling rights that only Chess960 allows".to_owned());
        by_side &= !only_in_chess960;
    }
    by_side | by_file
}

#[cfg(test)]
mod tests {
    use shakmaty::CastlingMode::{Chess960, Standard};

    use crate::board::Board;

    #[test]
    fn a_side_s_letter_means_chess960_only_where_that_is_meant() {
        let (castled, rooks_moved) = ("5rk1/8/8/8/8/8/8/3R2K1", "1r2k2r/8/8/8/8/8/8/1R2K2R");
        for (pieces, sent, mode, meant) in [
            (castled, "KQkq", Some(Standard), "-"),
            (castled, "KQkq", None, "-"),
            (castled, "KQkq", Some(Chess960), "Qq"),
            (castled, "Df", Some(Standard), "Qq"),
            (rooks_moved, "KQkq", Some(Standard), "Kk"),
            (rooks_moved, "KQkq", None, "KQkq"),
            ("r3k2r/8/8/8/8/8/8/R4RK1", "KQkq", None, "kq"),
        ] {
            let read = Board::from_fen_in(&format!("{pieces} w {sent} - 0 1"), mode).unwrap();
            assert_eq!(read.board.fen(), format!("{pieces} w {meant} - 0 1"), "{sent} {mode:?}");
            assert_eq!(read.repairs.is_empty(), sent.len() == meant.len(), "{sent} {mode:?}");
        }
    }
}
