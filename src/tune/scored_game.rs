//! Games as match runners and OpenBench write them: `e4 {+0.31/12 0.05s}`, with each score in
//! pawns from the mover's side.

use super::record::{Record, parse_result};
use crate::pgn::Game;
use crate::score::Score;

/// Whether the clock, and not the position, decided `game`.
pub fn is_lost_on_time(game: &Game) -> bool {
    let last_comment = game.moves.last().map(|(_, comment)| comment.as_str());
    let mut remarks =
        game.tag("Termination").into_iter().chain(last_comment).map(str::to_lowercase);
    remarks.any(|remark| remark.contains("time forfeit") || remark.contains("on time"))
}

/// The quiet positions of `game` that have a score. An unfinished game has none.
pub fn records(game: &Game) -> Vec<Record> {
    let Some(result) = game.result.and_then(parse_result) else { return Vec::new() };
    let (mut board, mut records) = (game.start.clone(), Vec::new());
    for (m, comment) in &game.moves {
        let record = score(comment).and_then(|score| Record::if_quiet(&board, *m, score));
        records.extend(record.map(|record| Record { result, ..record }));
        board = board.play(*m);
    }
    records
}

fn score(comment: &str) -> Option<Score> {
    let pawns: f32 = comment.split_whitespace().next()?.split(['/', ',']).next()?.parse().ok()?;
    (pawns.abs() < 100.0).then(|| Score((pawns * 100.0).round() as i32))
}
