//! What a record expects of the engine.

use super::operations::{Operation, is_conjunction};
use super::spelling;
use crate::board::{Board, Move};
use crate::text::quote;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    pub best: Vec<Move>,
    pub avoid: Vec<Move>,
    /// Moves to mate; negative if the side to move is mated.
    pub mate: Option<i32>,
    /// As in the Strategic Test Suite.
    pub points: Vec<(Move, u32)>,
}

impl Answer {
    pub fn read(board: &Board, operations: &[Operation]) -> Result<Answer, String> {
        let mut answer = Answer { points: read_points(board, operations)?, ..Answer::default() };
        for operation in operations {
            let opcode = operation.opcode.to_ascii_lowercase();
            let read = match opcode.as_str() {
                "bm" | "am" => answer.read_moves(board, operation),
                "dm" => answer.read_mate(&operation.operands.join(" ")),
                // Behind a move list or a mate that is already whole, a lone word is a remark.
                _ if operation.operands.is_empty() && !answer.is_empty() => Ok(()),
                _ => check_unknown(board, operation),
            };
            read.map_err(|cause| {
                if opcode.len() == 2 && opcode.ends_with('m') {
                    format!("{opcode}: {cause}")
                } else {
                    cause
                }
            })?;
        }
        match answer.best.iter().find(|m| answer.avoid.contains(m)) {
            Some(&m) => Err(format!("{} is given as both bm and am", board.san(m))),
            None => Ok(answer),
        }
    }

    fn read_moves(&mut self, board: &Board, operation: &Operation) -> Result<(), String> {
        let text = operation.operands.join(" ");
        let mut found = false;
        for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
            if word.len() > 1 && word.starts_with('#') && operation.is("bm") {
                self.read_mate(word)?;
            } else if spelling::is_mark(spelling::without_number(word)) || is_conjunction(word) {
                continue;
            } else {
                let m = spelling::read(board, word)?;
                let moves = if operation.is("bm") { &mut self.best } else { &mut self.avoid };
                moves.extend(Some(m).filter(|m| !moves.contains(m)));
            }
            found = true;
        }
        if found { Ok(()) } else { Err("no move is given".to_owned()) }
    }

    fn read_mate(&mut self, text: &str) -> Result<(), String> {
        let moves = text.trim_start_matches('#').parse::<i16>().ok().filter(|&moves| moves != 0);
        let moves = moves
            .ok_or_else(|| format!("{} is not a number of moves to mate", quote(text)))?
            .into();
        match self.mate.replace(moves) {
            Some(other) if other != moves => {
                Err(format!("mate is given in {other} and in {moves}"))
            }
            _ => Ok(()),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Answer::default()
    }

    /// Whether playing `m`, with this `mate` announced, meets everything that is expected.
    pub fn accepts(&self, m: Move, mate: Option<i32>) -> bool {
        let is_best = if self.best.is_empty() {
            self.points_for(m) == self.max_points()
        } else {
            self.best.contains(&m)
        };
        let is_in_time = |wanted: i32| {
            mate.is_some_and(|found| {
                found.signum() == wanted.signum() && found.unsigned_abs() <= wanted.unsigned_abs()
            })
        };
        is_best && !self.avoid.contains(&m) && self.mate.is_none_or(is_in_time)
    }

    pub fn points_for(&self, m: Move) -> u32 {
        self.points.iter().find(|&&(listed, _)| listed == m).map_or(0, |&(_, points)| points)
    }

    pub fn max_points(&self) -> u32 {
        self.points.iter().map(|&(_, points)| points).max().unwrap_or(0)
    }

    /// As standard operations without their semicolons: `bm Qg6`, `dm 3`.
    pub fn operations(&self, board: &Board) -> Vec<String> {
        let list = |opcode: &str, moves: &[Move]| {
            let names: Vec<String> = moves.iter().map(|&m| board.san(m)).collect();
            (!moves.is_empty()).then(|| format!("{opcode} {}", names.join(" ")))
        };
        [
            list("bm", &self.best),
            list("am", &self.avoid),
            self.mate.map(|moves| format!("dm {moves}")),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// An unknown opcode is passed over, unless it is an answer that has lost its shape.
fn check_unknown(board: &Board, operation: &Operation) -> Result<(), String> {
    let word = operation.opcode.as_str();
    let is_comment =
        word.len() == 2 && word.starts_with(['c', 'C']) && !operation.operands.is_empty();
    let glued = word.get(..2).zip(word.get(2..)).is_some_and(|(opcode, rest)| {
        let rest = rest.trim_start_matches([':', '=']);
        matches!(opcode, "bm" | "am") && (spelling::is_move(rest) || rest.starts_with('#'))
            || opcode == "dm" && rest.parse::<i32>().is_ok()
    });
    if glued {
        Err(format!("{} needs a space after its opcode", quote(word)))
    } else if !is_comment
        && operation.perft_depth().is_none()
        && spelling::read(board, word).is_ok()
    {
        Err(format!("the move {} has no opcode: is it bm or am?", quote(word)))
    } else {
        Ok(())
    }
}

/// From `c8` (points) with `c9` or `c7` (moves), or else from `c0 "Nf3=10, e4=3"`. Comments of
/// any other shape are just comments.
fn read_points(board: &Board, operations: &[Operation]) -> Result<Vec<(Move, u32)>, String> {
    let words = |opcode: &str| {
        let text = operations.iter().find(|operation| operation.is(opcode))?.operands.join(" ");
        let words: Vec<String> =
            text.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_owned).collect();
        Some(words).filter(|words| !words.is_empty())
    };
    let moves =
        |opcode| words(opcode).filter(|words| words.iter().any(|word| spelling::is_move(word)));
    let numbers = words("c8")
        .and_then(|words| words.iter().map(|word| word.parse().ok()).collect::<Option<Vec<u32>>>());
    let pairs: Vec<(String, u32)> = if let (Some(moves), Some(numbers)) =
        (moves("c9").or_else(|| moves("c7")), numbers)
    {
        if moves.len() != numbers.len() {
            return Err(format!("c8 gives {} points for {} moves", numbers.len(), moves.len()));
        }
        moves.into_iter().zip(numbers).collect()
    } else {
        let pair = |word: &String| {
            word.rsplit_once('=').and_then(|(m, points)| Some((m.to_owned(), points.parse().ok()?)))
        };
        let pairs =
            words("c0").and_then(|words| words.iter().map(pair).collect::<Option<Vec<_>>>());
        pairs.filter(|pairs| pairs.iter().any(|(m, _)| spelling::is_move(m))).unwrap_or_default()
    };
    pairs
        .iter()
        .map(|(word, points)| {
            Ok((spelling::read(board, word).map_err(|cause| format!("points: {cause}"))?, *points))
        })
        .collect()
}
