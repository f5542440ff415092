//! The command `position`: a start, and the moves played from it.

use shakmaty::CastlingMode;

use super::words;
use crate::board::{Board, Game};
use crate::text::quote;

/// More than the longest game that the seventy-five-move rule allows.
const MAX_GAME_PLIES: usize = 100_000;

/// The words of `position`, less those that mean nothing there. Only a word of plain letters is
/// passed over: any other may be a mistyped move, and without it the game would be a different one.
fn without_unknown_words<'a>(rest: &'a str, remarks: &mut Vec<String>) -> Vec<&'a str> {
    let mut fen_fields = 0_u32;
    let is_known = |word: &&str| {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        // The side to move and the castling rights are plain letters too.
        let is_in_fen = fen_fields > 0;
        fen_fields = if is("fen") {
            3
        } else if is("moves") {
            0
        } else {
            fen_fields.saturating_sub(1)
        };
        let is_keyword = is("startpos") || is("fen") || is("moves");
        let is_known = is_keyword || is_in_fen || !word.chars().all(char::is_alphabetic);
        if !is_known {
            remarks.push(format!("position: ignored {}", quote(word)));
        }
        is_known
    };
    words(rest).filter(is_known).collect()
}

pub fn parse(rest: &str, mode: CastlingMode, remarks: &mut Vec<String>) -> Result<Game, String> {
    let words = without_unknown_words(rest, remarks);
    let mut words = words.into_iter();
    let setup: Vec<&str> =
        words.by_ref().take_while(|word| !word.eq_ignore_ascii_case("moves")).collect();
    let fen = match setup[..] {
        [start] if start.eq_ignore_ascii_case("startpos") => start.to_owned(),
        [keyword, ref fen @ ..] if keyword.eq_ignore_ascii_case("fen") => fen.join(" "),
        _ => {
            return Err(format!(
                "expected 'startpos' or 'fen ...', and then 'moves ...', not {}",
                quote(rest.trim())
            ));
        }
    };
    let moves: Vec<&str> = words.collect();
    play(&fen, &moves, mode, remarks).or_else(|cause| {
        // A game in which somebody has castled as in Chess960 is one, whatever the option says.
        play(&fen, &moves, CastlingMode::Chess960, remarks).map_err(|_| cause)
    })
}

/// The repairs of the FEN are only remarked on if the game can be played.
fn play(
    fen: &str,
    moves: &[&str],
    mode: CastlingMode,
    remarks: &mut Vec<String>,
) -> Result<Game, String> {
    if moves.len() > MAX_GAME_PLIES {
        return Err(format!("the game is longer than {MAX_GAME_PLIES} plies"));
    }
    let read = Board::from_fen_in(fen, Some(mode)).map_err(|error| error.to_string())?;
    let mut game = Game::new(read.board);
    moves.iter().try_for_each(|word| game.play_uci(word))?;
    remarks.extend(read.repairs.iter().map(|repair| format!("FEN repaired: {repair}")));
    Ok(game)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unknown_words_in_a_position_are_passed_over_and_doubtful_moves_are_not() {
        let fen = |line: &str| {
            parse(line, CastlingMode::Standard, &mut Vec::new()).map(|game| game.board().fen())
        };
        let start = Board::default().fen();
        for line in [
            "startpos please moves e2e4",
            "now startpos moves e2e4 thanks",
            &format!("fen {start} please moves then e2e4"),
        ] {
            assert_eq!(fen(line), fen("startpos moves e2e4"), "{line}");
        }
        assert!(
            ["startpos e2e4", "startpos moves Nf3", "please"].iter().all(|line| fen(line).is_err())
        );
    }

    #[test]
    fn a_game_is_chess960_if_the_option_or_its_moves_say_so() {
        let start = "fen rk5r/8/8/8/8/8/8/RK5R w KQkq - 0 1";
        for (mode, moves, is_chess960) in [
            (CastlingMode::Standard, "a1a2", false),
            (CastlingMode::Standard, "b1h1", true),
            (CastlingMode::Chess960, "a1a2", true),
        ] {
            let mut remarks = Vec::new();
            let game = parse(&format!("{start} moves {moves}"), mode, &mut remarks).unwrap();
            assert_eq!(game.board().is_chess960(), is_chess960, "{mode:?} {moves}");
            assert_eq!(remarks.is_empty(), is_chess960, "{remarks:?}");
        }
    }

    #[test]
    fn an_overlong_game_is_refused() {
        let line =
            format!("startpos moves {}", "g1f3 g8f6 f3g1 f6g8 ".repeat(MAX_GAME_PLIES / 4 + 1));
        assert!(
            parse(&line, CastlingMode::Standard, &mut Vec::new())
                .unwrap_err()
                .contains("longer than")
        );
    }
}
