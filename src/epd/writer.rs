//! Records as standard EPD, which strict readers take too.

use super::Record;
use super::operations::Operation;
use super::solver::Opinion;
use crate::board::{Board, Move, spelling};
use crate::score::Value;
use crate::text::printable;

/// These are written from what was understood of them, and not as they were typed.
const REWRITTEN: [&str; 7] = ["am", "bm", "dm", "fmvn", "hmvc", "id", "moves"];

/// `record` as one line, with its operations in the ASCII order of their opcodes. An `analysis`
/// takes the place of any that the record had.
pub fn line(record: &Record, analysis: Option<&Opinion>) -> String {
    let (board, fen) = (&record.board, record.board.fen());
    let fields: Vec<&str> = fen.split(' ').collect();
    let mut operations = record.answer.operations(board);
    operations.extend(record.id.iter().map(|id| format!("id {}", quoted(id))));
    if fields[4..] != ["0", "1"] {
        operations.extend([format!("hmvc {}", fields[4]), format!("fmvn {}", fields[5])]);
    }
    let mut replaced = REWRITTEN.to_vec();
    if let Some(opinion) = analysis {
        replaced.extend(["acd", "acn", "acs", "ce", "pv"]);
        operations.extend([
            format!("acd {}", opinion.depth),
            format!("acn {}", opinion.nodes),
            format!("acs {:.0}", opinion.time.as_secs_f64()),
            format!("pv {}", variation(board, &opinion.pv)),
        ]);
        operations.extend(opinion.value.map(|value| format!("ce {}", centipawns(value))));
    }
    let kept =
        record.operations.iter().filter(|kept| !replaced.iter().any(|opcode| kept.is(opcode)));
    let (standard, strays): (Vec<_>, Vec<_>) =
        kept.partition(|operation| is_opcode(&operation.opcode));
    operations.extend(standard.into_iter().map(|operation| standard_form(board, operation)));
    operations.extend(as_comment(record, &strays));
    operations.sort_by(|a, b| a.split(' ').next().cmp(&b.split(' ').next()));
    operations.iter().fold(fields[..4].join(" "), |line, operation| format!("{line} {operation};"))
}

fn is_opcode(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Text that stood among the operations without being one, such as `00:00;`, goes into a comment.
fn as_comment(record: &Record, strays: &[&Operation]) -> Option<String> {
    let words = strays.iter().flat_map(|stray| [&stray.opcode].into_iter().chain(&stray.operands));
    let text = words.cloned().collect::<Vec<_>>().join(" ");
    let is_free = |opcode: &String| !record.operations.iter().any(|operation| operation.is(opcode));
    let opcode =
        (0..10).map(|number| format!("c{number}")).find(is_free).unwrap_or("noop".to_owned());
    (!text.trim().is_empty()).then(|| format!("{opcode} {}", quoted(text.trim())))
}

/// The operands become a number, moves in SAN, or else one string.
fn standard_form(board: &Board, operation: &Operation) -> String {
    let (opcode, text) = (&operation.opcode, operation.operands.join(" "));
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite) && !operation.is_quoted;
    let moves = || {
        let moves = spelling::read_line(board, &text).ok().filter(|moves| !moves.is_empty())?;
        (opcode == "pv" || moves.len() == 1).then(|| variation(board, &moves))
    };
    let operands = match opcode.as_str() {
        _ if operation.operands.is_empty() => return opcode.clone(),
        _ if operation.is_comment() => None,
        "pv" | "pm" | "sm" => moves(),
        "ce" if !is_number => {
            operation.announced_mate().map(|moves| centipawns(Value::Mate(moves)).to_string())
        }
        _ => is_number.then(|| text.clone()),
    };
    format!("{opcode} {}", operands.unwrap_or_else(|| quoted(&text)))
}

/// The standard gives a mate as 32767 less the half-moves to it.
fn centipawns(value: Value) -> i32 {
    match value {
        Value::Centipawns(centipawns) => centipawns.clamp(-32_000, 32_000),
        Value::Mate(moves @ 1..) => 32_768 - 2 * moves.min(300),
        Value::Mate(moves) => -32_767 - 2 * moves.max(-300),
    }
}

fn variation(board: &Board, moves: &[Move]) -> String {
    let numbered = board.san_line(moves);
    numbered.split(' ').filter(|word| !word.ends_with('.')).collect::<Vec<_>>().join(" ")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""))
}
