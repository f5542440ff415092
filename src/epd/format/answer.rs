//! What a record expects of the engine.

use super::operations::{Operation, is_conjunction};
use super::points::{self, Points};
use crate::board::spelling::{self, Mark};
use crate::board::{Board, Move};
use crate::text::quote;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    pub best: Vec<Move>,
    pub avoid: Vec<Move>,
    /// Moves to mate; negative if the side to move is mated.
    pub mate: Option<i32>,
    /// As in the Strategic Test Suite.
    pub points: Points,
}

impl Answer {
    /// What the user should know of `operations`, short of an error, is added to `notes`.
    pub fn read(
        board: &Board,
        operations: &[Operation],
        notes: &mut Vec<String>,
    ) -> Result<Answer, String> {
        let (points, mut faults) = points::read(board, operations);
        let mut answer = Answer { points, ..Answer::default() };
        for operation in operations {
            let opcode = operation.opcode.to_ascii_lowercase();
            let in_opcode = |cause| format!("{opcode}: {cause}");
            match opcode.as_str() {
                // The standard allows any operation to have no operands.
                "bm" | "am" | "dm" if operation.operands.is_empty() => {}
                "bm" | "am" => answer.read_moves(board, operation, notes).map_err(in_opcode)?,
                "dm" => answer.read_mate(&operation.operands.join(" ")).map_err(in_opcode)?,
                // Behind a move list or a mate that is already whole, a lone word is a remark.
                _ if operation.operands.is_empty() && !answer.is_empty() => {}
                _ => check_unknown(board, operation)?,
            }
        }
        if answer.is_empty() && !faults.is_empty() {
            return Err(faults.swap_remove(0));
        }
        notes.extend(faults.iter().map(|fault| format!("left out a list of {fault}")));
        if answer.is_empty() {
            answer.read_prediction(board, operations, notes)?;
        }
        match answer.best.iter().find(|m| answer.avoid.contains(m)) {
            Some(&m) => Err(format!("{} is given as both bm and am", board.san(m))),
            None => Ok(answer),
        }
    }

    /// Some tools write their solution as a predicted move and a mate score.
    fn read_prediction(
        &mut self,
        board: &Board,
        operations: &[Operation],
        notes: &mut Vec<String>,
    ) -> Result<(), String> {
        self.mate = operations.iter().find_map(Operation::announced_mate);
        let mut predictions = operations
            .iter()
            .filter(|operation| operation.is("pm") && !operation.operands.is_empty());
        predictions
            .try_for_each(|operation| self.read_moves(board, operation, notes))
            .map_err(|cause| format!("pm: {cause}"))
    }

    /// Among moves to play, one that is marked as bad is only a warning. If all are so marked, the
    /// marks are the question that the record asks.
    fn read_moves(
        &mut self,
        board: &Board,
        operation: &Operation,
        notes: &mut Vec<String>,
    ) -> Result<(), String> {
        let (mut marked, mut has_mate) = (Vec::<(Move, Option<Mark>)>::new(), false);
        for word in &spelling::words(&operation.operands.join(" ")) {
            if word.len() > 1 && word.starts_with('#') && operation.is("bm") {
                self.read_mate(word)?;
                has_mate = true;
            } else if spelling::is_mark(spelling::without_number(word)) {
                marked.last_mut().into_iter().for_each(|(_, mark)| *mark = mark.or(Mark::of(word)));
            } else if !is_conjunction(word) {
                marked.push((spelling::read(board, word)?, Mark::of(word)));
            }
        }
        let heeds_marks =
            !operation.is("am") && marked.iter().any(|&(_, mark)| mark != Some(Mark::Bad));
        for &(m, mark) in &marked {
            let moves = if operation.is("am") { &mut self.avoid } else { &mut self.best };
            if heeds_marks && mark == Some(Mark::Bad) {
                notes
                    .push(format!("{} is marked as bad, so it is no answer", quote(&board.san(m))));
            } else if !moves.contains(&m) {
                moves.push(m);
            }
        }
        if has_mate || !marked.is_empty() { Ok(()) } else { Err("no move is given".to_owned()) }
    }

    /// A mate in 0 is how some tools say that they know of none.
    fn read_mate(&mut self, text: &str) -> Result<(), String> {
        let moves = text.trim_start_matches('#').parse::<i16>();
        let moves =
            moves.map_err(|_| format!("{} is not a number of moves to mate", quote(text)))?.into();
        match self.mate {
            _ if moves == 0 => {}
            Some(other) if other != moves => {
                return Err(format!("mate is given in {other} and in {moves}"));
            }
            _ => self.mate = Some(moves),
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        *self == Answer::default()
    }

    /// The moves of which one must be played: those of `bm`, or else those with the most points.
    pub fn wanted(&self) -> Vec<Move> {
        let most = self.max_points();
        let top = self.points.iter().filter(|&&(_, points)| points == most).map(|&(m, _)| m);
        if self.best.is_empty() { top.collect() } else { self.best.clone() }
    }

    /// Whether playing `m`, with this `mate` announced, meets everything that is expected.
    pub fn accepts(&self, m: Move, mate: Option<i32>) -> bool {
        let wanted = self.wanted();
        let is_best = wanted.is_empty() || wanted.contains(&m);
        let is_in_time = |wanted: i32| {
            mate.is_some_and(|found| {
                found.signum() == wanted.signum() && found.unsigned_abs() <= wanted.unsigned_abs()
            })
        };
        is_best && !self.avoid.contains(&m) && self.mate.is_none_or(is_in_time)
    }

    pub fn points_for(&self, m: Move) -> i32 {
        self.points.iter().find(|&&(listed, _)| listed == m).map_or(0, |&(_, points)| points)
    }

    pub fn max_points(&self) -> i32 {
        self.points.iter().map(|&(_, points)| points).max().unwrap_or(0)
    }

    /// As standard operations without their semicolons: `bm Qg6`, `dm 3`.
    pub fn operations(&self, board: &Board) -> Vec<String> {
        let list = |opcode: &str, moves: &[Move]| {
            let mut names: Vec<String> = moves.iter().map(|&m| board.san(m)).collect();
            names.sort();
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
    let glued = word.get(..2).zip(word.get(2..)).is_some_and(|(opcode, rest)| {
        let rest = rest.trim_start_matches([':', '=']);
        matches!(opcode, "bm" | "am") && (spelling::is_move(rest) || rest.starts_with('#'))
            || opcode == "dm" && rest.parse::<i32>().is_ok()
    });
    if glued {
        Err(format!("{} needs a space after its opcode", quote(word)))
    } else if !operation.is_comment()
        && operation.perft_depth().is_none()
        && spelling::read(board, word).is_ok()
    {
        Err(format!("the move {} has no opcode: is it bm or am?", quote(word)))
    } else {
        Ok(())
    }
}
