//! Records as standard EPD, which strict readers take too.

use std::collections::BTreeMap;

use super::operations::{self, Operation};
use super::record::split_position;
use super::{Fault, Opinion, Record, words};
use crate::board::{Board, Move, spelling};
use crate::score::Value;
use crate::text::printable;

/// These are written from what was understood of them, and not as they were typed.
const REWRITTEN: [&str; 7] = ["am", "bm", "dm", "fmvn", "hmvc", "id", "moves"];

/// An analysis replaces these.
const ANALYSIS: [&str; 6] = ["acd", "acn", "acs", "ce", "pm", "pv"];

/// `record` as one line, with its operations in the ASCII order of their opcodes. The line always
/// expects what the record does.
pub fn line(record: &Record) -> String {
    line_without(&[], record, None)
}

/// The same without any analysis that the record had, and with the new one if there is one.
pub fn analysed_line(record: &Record, analysis: Option<&Opinion>) -> String {
    line_without(&ANALYSIS, record, analysis)
}

/// A record that could not be used, as it was typed but without any old analysis. A game of PGN
/// that has no position becomes a comment.
pub fn faulty_line(fault: &Fault) -> String {
    let Ok(tokens) = words::split(&fault.typed) else { return printable(&fault.typed) };
    let (fields, rest) = split_position(&tokens);
    let mut operations = operations::split(rest);
    if operations.is_empty() {
        let id = fault.id.as_ref().map_or(String::new(), |id| format!(" id {};", quoted(id)));
        let position = if tokens.is_empty() { "#" } else { &printable(&fault.typed) };
        return format!("{position} c0 {};{id}", quoted(&fault.cause));
    }
    // `pm` stays, since it may be the answer that is at fault.
    operations.retain(|old| old.is("pm") || !ANALYSIS.iter().any(|opcode| old.is(opcode)));
    // In quotation marks, a move that is not legal stops no strict reader, and is still an error here.
    let typed = |operation: &Operation| {
        let text = operation.operands.join(" ");
        let is_number = !operation.is_quoted && text.parse::<i64>().is_ok();
        format!(" {} {};", operation.opcode, if is_number { text } else { quoted(&text) })
    };
    // EPD has four fields, and gives the counters of a FEN as operations.
    let (position, counters) = fields.split_at(fields.len().min(4));
    let counters = [("hmvc", "0"), ("fmvn", "1")].into_iter().zip(counters);
    let counters = counters.filter_map(|((opcode, usual), count)| {
        let is_needed = count != usual && count != "-" && !operations.iter().any(|o| o.is(opcode));
        is_needed.then(|| format!(" {opcode} {count};"))
    });
    let texts = operations.iter().map(typed).chain(counters);
    printable(&texts.fold(position.join(" "), |line, text| line + &text))
}

fn line_without(dropped: &[&str], record: &Record, analysis: Option<&Opinion>) -> String {
    let replaced = REWRITTEN.iter().chain(dropped);
    let is_kept = |operation: &&Operation| !replaced.clone().any(|opcode| operation.is(opcode));
    let kept: Vec<&Operation> = record.operations.iter().filter(is_kept).collect();

    // Tidying can give loose text a meaning: a remark that is moved into a comment may read as a
    // list of points, and one that is sorted before `bm` as a move without its opcode.
    let tidy = tidied(record, &kept).map(|operations| joined(record, analysis, operations));
    tidy.filter(|tidy| Record::parse(tidy).is_ok_and(|again| record.expects_the_same_as(&again)))
        .unwrap_or_else(|| joined(record, analysis, set_aside(record, &kept)))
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

/// Each of the `kept` operations in its standard form. No opcode may stand twice, so a repeat goes
/// into a comment, as does text that is no operation, such as `00:00;`. There is nothing if no
/// comment is free for that.
fn tidied(record: &Record, kept: &[&Operation]) -> Option<Vec<String>> {
    let (mut firsts, mut strays) = (BTreeMap::new(), Vec::new());
    for &operation in kept {
        let opcode = operation.opcode.to_ascii_lowercase();
        if !is_opcode(&opcode)
            || firsts.entry(opcode).or_insert(operation).operands != operation.operands
        {
            strays.push(operation.text());
        }
    }
    let mut tidy: Vec<String> =
        firsts.values().map(|operation| standard_form(&record.board, operation)).collect();
    let remark = strays.join(" ");
    if !remark.trim().is_empty() {
        let free = (0..10)
            .map(|number| format!("c{number}"))
            .find(|opcode| !firsts.contains_key(opcode))?;
        tidy.push(format!("{free} {}", quoted(remark.trim())));
    }
    Some(tidy)
}

/// The points and counts as they were understood, and the text of all `kept` operations in a
/// `noop`, where it means nothing.
fn set_aside(record: &Record, kept: &[&Operation]) -> Vec<String> {
    let texts: Vec<_> = kept.iter().map(|operation| operation.text()).collect();
    let mut operations = vec![format!("noop {}", quoted(&texts.join("; ")))];
    let counts: BTreeMap<u32, u64> = record.counts.iter().rev().copied().collect();
    operations.extend(counts.iter().map(|(depth, count)| format!("D{depth} {count}")));
    let pair = |&(m, points)| format!("{}={points}", record.board.san(m));
    let pairs: Vec<_> = record.answer.points.iter().map(pair).collect();
    operations.extend((!pairs.is_empty()).then(|| format!("c0 {}", quoted(&pairs.join(", ")))));
    operations
}

fn is_opcode(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The operands become numbers, moves in SAN, or strings. Loose words become one string.
fn standard_form(board: &Board, operation: &Operation) -> String {
    let (opcode, text) = (&operation.opcode, operation.operands.join(" "));
    let is_finite = |operand: &String| operand.parse::<f64>().is_ok_and(f64::is_finite);
    let is_number = !operation.is_quoted && operation.operands.iter().all(is_finite);
    let moves = || {
        let moves = spelling::read_line(board, &text).ok().filter(|moves| !moves.is_empty())?;
        (matches!(opcode.as_str(), "pv" | "sv") || moves.len() == 1)
            .then(|| variation(board, &moves))
    };
    let operands = match opcode.as_str() {
        _ if operation.operands.is_empty() => return opcode.clone(),
        _ if operation.is_comment() => None,
        "pv" | "sv" | "pm" | "sm" => moves(),
        "ce" if !is_number => {
            operation.announced_mate().map(|moves| centipawns(Value::Mate(moves)).to_string())
        }
        _ if operation.is_quoted || matches!(opcode.as_str(), "tcri" | "tcsi") => Some(
            operation.operands.iter().map(|operand| quoted(operand)).collect::<Vec<_>>().join(" "),
        ),
        _ => is_number.then(|| text.clone()),
    };
    format!("{opcode} {}", operands.unwrap_or_else(|| quoted(&text)))
}

/// The standard gives a mate as 32767 less the plies to it.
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
