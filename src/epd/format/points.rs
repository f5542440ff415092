//! Points for moves, as the Strategic Test Suite gives them in its comments.

use super::operations::Operation;
use crate::board::{Board, Move, spelling};
use crate::text::quote;

pub type Points = Vec<(Move, i32)>;
/// Moves as they are written, with their points, or why the list makes no sense.
type List = Result<Vec<(String, i32)>, String>;

/// The first list of points among `operations` that can be used, and why any before it can't.
pub fn read(board: &Board, operations: &[Operation]) -> (Points, Vec<String>) {
    let comments = operations.iter().filter(|operation| operation.is_comment());
    let pairs = comments.filter_map(|comment| in_pairs(&comment.operands.join(" ")));
    let mut faults = Vec::new();
    for list in in_columns(operations).into_iter().chain(pairs) {
        match list.and_then(|list| with_legal_moves(board, &list)) {
            Ok(points) => return (points, faults),
            Err(cause) => faults.push(format!("points: {cause}")),
        }
    }
    (Vec::new(), faults)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty())
}

/// The points in `c8` for the moves in `c9` or `c7`, unless those are ordinary comments.
fn in_columns(operations: &[Operation]) -> Option<List> {
    let column = |opcode| {
        let text = operations.iter().find(|operation| operation.is(opcode))?.operands.join(" ");
        Some(words(&text).map(str::to_owned).collect::<Vec<_>>()).filter(|words| !words.is_empty())
    };
    let numbers = column("c8")?;
    let count_numbers = numbers.iter().filter(|word| word.parse::<i32>().is_ok()).count();
    // Two columns of one length are a list even with a slip in one of them.
    let is_list = |moves: &Vec<String>| {
        let count_moves = moves.iter().filter(|word| spelling::is_move(word)).count();
        let (all_moves, all_numbers) = (count_moves == moves.len(), count_numbers == numbers.len());
        all_moves && all_numbers
            || moves.len() == numbers.len()
                && (all_moves && count_numbers > 0 || all_numbers && count_moves > 0)
    };
    let moves = ["c9", "c7"].into_iter().filter_map(column).find(is_list)?;
    if moves.len() != numbers.len() {
        return Some(Err(format!("c8 gives {} points for {} moves", numbers.len(), moves.len())));
    }
    Some(
        moves.into_iter().zip(&numbers).map(|(m, points)| Ok((m, whole_number(points)?))).collect(),
    )
}

/// The pairs such as `Nf3=10` in `comment`, whatever words stand around them.
fn in_pairs(comment: &str) -> Option<List> {
    let joined = comment.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let pair = |word: &str| {
        let (name, points) = word.trim_matches(['(', ')', '.']).rsplit_once('=')?;
        let name = name.rsplit(':').next()?;
        // A promotion has no number after its sign, and "depth=20" has no square before it.
        let may_be_move = spelling::is_move(name) || name.contains(char::is_numeric);
        let is_promotion = !points.is_empty() && spelling::is_move(word);
        (may_be_move && !is_promotion).then(|| (name.to_owned(), points.to_owned()))
    };
    let pairs: Vec<(String, String)> = words(&joined).filter_map(pair).collect();
    let is_list =
        pairs.iter().any(|(name, points)| spelling::is_move(name) && points.parse::<f64>().is_ok());
    is_list.then(|| {
        pairs.into_iter().map(|(name, points)| Ok((name, whole_number(&points)?))).collect()
    })
}

fn whole_number(word: &str) -> Result<i32, String> {
    word.parse().map_err(|_| format!("{} is not a whole number", quote(word)))
}

fn with_legal_moves(board: &Board, list: &[(String, i32)]) -> Result<Points, String> {
    let mut points = Points::new();
    for (word, worth) in list {
        let m = spelling::read(board, word)?;
        match points.iter().find(|&&(listed, _)| listed == m) {
            None => points.push((m, *worth)),
            Some((_, before)) if before == worth => {}
            Some((_, before)) => {
                return Err(format!("{} is given {before} and {worth}", quote(word)));
            }
        }
    }
    Ok(points)
}
