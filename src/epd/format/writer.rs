//! Records as standard EPD, which strict readers take too.

use super::Opinion;
use super::Record;
use super::operations::Operation;
use crate::board::{Board, Move, spelling};
use crate::score::Value;
use crate::text::printable;

/// These are written from what was understood of them, and not as they were typed.
const REWRITTEN: [&str; 7] = ["am", "bm", "dm", "fmvn", "hmvc", "id", "moves"];

/// An analysis replaces these.
const ANALYSIS: [&str; 5] = ["acd", "acn", "acs", "ce", "pv"];

/// `record` as one line, with its operations in the ASCII order of their opcodes. An `analysis`
/// takes the place of any that the record had. The line always expects what the record does.
pub fn line(record: &Record, analysis: Option<&Opinion>) -> String {
    let replaced = REWRITTEN.iter().chain(analysis.iter().flat_map(|_| &ANALYSIS));
    let is_kept = |operation: &&Operation| !replaced.clone().any(|opcode| operation.is(opcode));
    let kept: Vec<&Operation> = record.operations.iter().filter(is_kept).collect();

    // Tidying can give loose text a meaning: a remark that is moved into a comment may read as a
    // list of points, and one that is sorted before `bm` as a move without its opcode.
    let tidy = joined(record, analysis, tidied(record, &kept));
    if Record::parse(&tidy).is_ok_and(|again| record.expects_the_same_as(&again)) {
        tidy
    } else {
        joined(record, analysis, set_aside(record, &kept))
    }
}

/// The position, with the answer, the id, the counters and the `analysis` among the `operations`.
fn joined(record: &Record, analysis: Option<&Opinion>, mut operations: Vec<String>) -> String {
    let (board, fen) = (&record.board, record.board.fen());
    let fields: Vec<&str> = fen.split(' ').collect();
    operations.extend(record.answer.operations(board));
    operations.extend(record.id.iter().map(|id| format!("id {}", quoted(id))));
    if fields[4..] != ["0", "1"] {
        operations.extend([format!("hmvc {}", fields[4]), format!("fmvn {}", fields[5])]);
    }
    if let Some(opinion) = analysis {
        operations.extend([
            format!("acd {}", opinion.depth),
            format!("acn {}", opinion.nodes),
            format!("acs {:.0}", opinion.time.as_secs_f64()),
            format!("pv {}", variation(board, &opinion.pv)),
        ]);
        operations.extend(opinion.value.map(|value| format!("ce {}", centipawns(value))));
    }
    operations.sort_by(|a, b| a.split(' ').next().cmp(&b.split(' ').next()));
    operations.iter().fold(fields[..4].join(" "), |line, operation| format!("{line} {operation};"))
}

/// Each of the `kept` operations in its standard form.
fn tidied(record: &Record, kept: &[&Operation]) -> Vec<String> {
    let (standard, strays): (Vec<_>, Vec<_>) =
        kept.iter().copied().partition(|operation| is_opcode(&operation.opcode));
    let standard = standard.into_iter().map(|operation| standard_form(&record.board, operation));
    standard.chain(as_comment(record, &strays)).collect()
}

/// The points and counts as they were understood, and the text of all `kept` operations in a
/// `noop`, where it means nothing.
fn set_aside(record: &Record, kept: &[&Operation]) -> Vec<String> {
    let texts: Vec<_> = kept.iter().map(|operation| operation.text()).collect();
    let mut operations = vec![format!("noop {}", quoted(&texts.join("; ")))];
    operations.extend(record.counts.iter().map(|(depth, count)| format!("D{depth} {count}")));
    let pair = |&(m, points)| format!("{}={points}", record.board.san(m));
    let pairs: Vec<_> = record.answer.points.iter().map(pair).collect();
    operations.extend((!pairs.is_empty()).then(|| format!("c0 {}", quoted(&pairs.join(", ")))));
    operations
}

fn is_opcode(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Text that stood among the operations without being one, such as `00:00;`, goes into a comment.
fn as_comment(record: &Record, strays: &[&Operation]) -> Option<String> {
    let text = strays.iter().map(|stray| stray.text()).collect::<Vec<_>>().join(" ");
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
