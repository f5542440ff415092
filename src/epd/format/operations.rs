//! The operations after a position, with or without the semicolons that should end them.

use super::words::Token;
use crate::board::spelling::{is_mark, is_move, without_number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operation {
    pub opcode: String,
    pub operands: Vec<String>,
    /// Whether an operand stood in quotation marks.
    pub is_quoted: bool,
}

impl Operation {
    pub fn is(&self, opcode: &str) -> bool {
        self.opcode.eq_ignore_ascii_case(opcode)
    }

    /// The opcode and the operands, without any quotation marks.
    pub fn text(&self) -> String {
        format!("{} {}", self.opcode, self.operands.join(" ")).trim().to_owned()
    }

    /// Whether this is one of the comments, `c0` to `c9`.
    pub fn is_comment(&self) -> bool {
        matches!(self.opcode.as_bytes(), [b'c' | b'C', b'0'..=b'9'])
    }

    /// The moves to mate, if this is an evaluation such as `ce +M2` or `ce #-2`.
    pub fn announced_mate(&self) -> Option<i32> {
        mate_score(&self.operands.concat()).filter(|_| self.is("ce"))
    }

    /// The depth of a perft count: `D3`.
    pub fn perft_depth(&self) -> Option<u32> {
        self.opcode.strip_prefix('D')?.parse().ok()
    }
}

fn mate_score(text: &str) -> Option<i32> {
    let number = text.replacen(['M', 'm', '#'], "", 1);
    number.parse::<i16>().ok().filter(|&moves| moves != 0 && number != text).map(i32::from)
}

pub fn split(tokens: &[Token]) -> Vec<Operation> {
    let mut operations = Vec::new();
    for mut statement in tokens.split(|token| *token == Token::Semicolon) {
        while let [first, rest @ ..] = statement {
            let opcode = first.word().unwrap_or("").trim_end_matches(':');
            let length = (0..rest.len())
                .find(|&at| starts_another(opcode, &rest[..at], &rest[at..]))
                .unwrap_or(rest.len());
            let operands = rest[..length].iter().map(|token| token.text().to_owned()).collect();
            let is_quoted = rest[..length].iter().any(|token| token.word().is_none());
            // A string that stands where an opcode should is kept as an operand of none.
            let operands = match first {
                Token::Quoted(text) => [vec![text.clone()], operands].concat(),
                _ => operands,
            };
            operations.push(Operation { opcode: opcode.to_owned(), operands, is_quoted });
            statement = &rest[length..];
        }
    }
    operations
}

/// Whether `rest` is a new operation, though `opcode` with its `operands` has had no semicolon.
fn starts_another(opcode: &str, operands: &[Token], rest: &[Token]) -> bool {
    // Whatever follows `noop` is its operands.
    let Some(word) = rest[0].word().filter(|_| !opcode.eq_ignore_ascii_case("noop")) else {
        return false;
    };
    let is_moves = opcode.eq_ignore_ascii_case("bm") || opcode.eq_ignore_ascii_case("am");
    if is_known_operation(word, rest.get(1)) || word == "noop" {
        return !(operands.is_empty() && opcode.eq_ignore_ascii_case("id"));
    }
    match operands.last() {
        None => false,
        Some(_) if is_moves => is_unknown_opcode(word, rest.get(1)),
        Some(Token::Quoted(_)) => true,
        Some(_) if is_counted(opcode) => word.starts_with(char::is_alphabetic),
        Some(_) => !is_move(word) && matches!(rest.get(1), Some(Token::Quoted(_))),
    }
}

/// Whether the opcode takes one number.
fn is_counted(opcode: &str) -> bool {
    let is_perft = opcode.strip_prefix('D').is_some_and(|depth| depth.parse::<u8>().is_ok());
    is_perft
        || ["dm", "hmvc", "fmvn", "acd", "acn", "acs", "ce"]
            .contains(&opcode.to_ascii_lowercase().as_str())
}

/// An opcode of the standard with the kind of operand that it takes, which tells `c5 "text"`
/// from the move c5, and `am Nf3` from the words of an unquoted id.
pub fn is_known_operation(word: &str, operand: Option<&Token>) -> bool {
    let Some(operand) = operand.filter(|token| **token != Token::Semicolon) else { return false };
    let first = operand.text().split([' ', ',']).next().unwrap_or("");
    match word.to_ascii_lowercase().as_bytes() {
        b"ce" if mate_score(first).is_some() => true,
        _ if is_counted(word) => first.parse::<i64>().is_ok(),
        b"bm" | b"am" | b"pm" | b"sm" | b"pv" => {
            first.starts_with('#')
                || is_move(first)
                || without_number(first).is_empty()
                || first.contains(char::is_numeric)
        }
        b"id" | b"c0" | b"c9" => true,
        [b'c', b'1'..=b'8'] => operand.word().is_none(),
        _ => false,
    }
}

/// In a list of moves, a word that can't be a move or a slip of the pen for one.
fn is_unknown_opcode(word: &str, operand: Option<&Token>) -> bool {
    let is_name = word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    let could_be_cut_move = word.len() <= 4
        && word
            .trim_start_matches(['K', 'Q', 'R', 'B', 'N'])
            .chars()
            .all(|c| "abcdefghx".contains(c));
    let has_text = matches!(operand, Some(Token::Quoted(_)));
    !is_move(word)
        && !is_mark(word)
        && !is_conjunction(word)
        && (has_text || is_name && !could_be_cut_move)
}

pub fn is_conjunction(word: &str) -> bool {
    matches!(word, "or" | "and" | "/" | "|")
}
