//! Games with scores in their comments. Match runners and OpenBench write `e4 {+0.31/12 0.05s}`,
//! in pawns for the mover before its move. Analysis writes `e4 {[%eval 0.31]}`, in pawns for White
//! after the move.

use crate::pgn::Game;
use crate::score::Score;
use crate::text::quote;
use crate::train::record::{Record, parse_result};

/// Whether the clock, and not the position, decided `game`.
pub fn is_lost_on_time(game: &Game) -> bool {
    let last_comment = game.moves.last().map(|(_, comment)| comment.as_str());
    let mut remarks =
        game.tag("Termination").into_iter().chain(last_comment).map(str::to_lowercase);
    remarks.any(|remark| remark.contains("time forfeit") || remark.contains("on time"))
}

/// What a game gives to learn from.
#[derive(Default)]
pub struct Scored {
    /// The quiet positions that have a score.
    pub records: Vec<Record>,
    /// What is wrong with the first comment that looks like a score and is none.
    pub fault: Option<String>,
}

/// An unfinished game gives nothing.
pub fn read(game: &Game) -> Scored {
    let mut scored = Scored::default();
    let Some(result) = game.result.and_then(parse_result) else { return scored };
    let (mut board, mut last_comment) = (game.start.clone(), "");
    for (m, comment) in &game.moves {
        let for_mover = |score: Score| Score(score.0 * board.turn().fold_wb(1, -1));
        let readings =
            [engine_score(comment), white_score(last_comment).map(|score| score.map(for_mover))];
        if let Some(score) = readings.iter().flatten().flatten().next() {
            scored.records.extend(
                Record::if_quiet(&board, *m, *score).map(|record| Record { result, ..record }),
            );
        } else if let Some(text) = readings.into_iter().find_map(Result::err) {
            scored.fault.get_or_insert_with(|| {
                format!("{} is not a score such as +0.31/12 or [%eval 0.31]", quote(text.trim()))
            });
        }
        (board, last_comment) = (board.play(*m), comment);
    }
    scored
}

/// A score, or none where there is only a remark or a mate. The error is text that begins with a
/// number and is no score.
type Reading<'a> = Result<Option<Score>, &'a str>;

/// The score that `comment` begins with. It must have a fraction, and not be a time.
fn engine_score(comment: &str) -> Reading<'_> {
    let mut words = comment.split_whitespace();
    let word = words.next().unwrap_or("").trim_end_matches([',', ';']);
    if !word.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(None);
    }
    let (number, depth) =
        word.split_once('/').map_or((word, None), |(number, depth)| (number, Some(depth)));
    let unit =
        words.next().map(str::to_lowercase).filter(|next| next.starts_with(char::is_alphabetic));
    let is_time = |unit: &String| {
        matches!(unit.as_str(), "s" | "ms") || unit.starts_with("sec") || unit.starts_with("min")
    };
    let is_marked = depth.is_some()
        || unit.as_ref().is_none_or(|unit| number.starts_with(['+', '-']) && !is_time(unit));
    if !is_marked || !number.contains(['.', ',']) {
        return Err(comment);
    }
    pawns(&number.replace(',', ".")).ok_or(comment)
}

/// The score of an `[%eval ...]` in `comment`. A comma after its fraction comes before a depth. A
/// comma without a point could be either that or the fraction's own, so it is refused.
fn white_score(comment: &str) -> Reading<'_> {
    let Some((_, rest)) = comment.split_once("[%eval") else { return Ok(None) };
    let text = rest.split(']').next().unwrap_or("").trim();
    let number = text
        .split_once(',')
        .filter(|(number, _)| number.contains('.'))
        .map_or(text, |(number, _)| number);
    if text.starts_with('#') { Ok(None) } else { pawns(number).ok_or(comment) }
}

/// The score that `number` gives in pawns, if it is a number. Engines give a mate as a huge one,
/// and that is no score to learn from.
fn pawns(number: &str) -> Option<Option<Score>> {
    let is_plain = number.chars().all(|c| c.is_ascii_digit() || "+-.".contains(c));
    let pawns: f32 = number.parse().ok().filter(|_| is_plain)?;
    Some((pawns.abs() < 100.0).then(|| Score((pawns * 100.0).round() as i32)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_score_is_told_from_a_remark_and_from_any_other_number() {
        for (comment, centipawns) in [
            ("+0.31/12 0.05s", 31),
            ("+0,13/12", 13),
            ("-1.5", -150),
            ("0.00 12/20 100 5000", 0),
            ("+0.30/9, White wins", 30),
            ("+0.4 with play", 40),
        ] {
            assert_eq!(engine_score(comment), Ok(Some(Score(centipawns))), "{comment}");
        }
        for remark in ["", "book", "+M3/9", "-319.95/20", "[%clk 0:01:00]"] {
            assert_eq!(engine_score(remark), Ok(None), "{remark}");
        }
        for other in [
            "12 seconds",
            "12",
            "0.5 seconds",
            "+0.5 sec",
            "1.5s",
            "1/2-1/2",
            "+35/12",
            "1.e4 is best",
            "1.5e1",
        ] {
            assert_eq!(engine_score(other), Err(other));
        }
    }

    #[test]
    fn an_eval_may_have_a_depth_but_no_doubtful_comma() {
        assert_eq!(white_score("Good. [%clk 0:01] [%eval -0.13,20]"), Ok(Some(Score(-13))));
        assert_eq!(white_score("[%eval #-3]"), Ok(None));
        assert!(white_score("[%eval 13,20]").is_err() && white_score("[%eval nan]").is_err());
    }
}
