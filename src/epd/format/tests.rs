use fastrand::Rng;
use proptest::prelude::*;

use super::answer::Answer;
use super::reader::{Item, Reader};
use super::{Record, writer};
use crate::board::testing::{any_board, board, seeded};
use crate::board::{Board, Move, spelling};
use crate::text;

const START: &str = "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq -";

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn spell(board: &Board, m: Move, rng: &mut Rng) -> String {
    let san = board.san(m);
    let letter = m.role().upper_char().to_string().replace('P', "");
    let promotion = m.promotion().map_or(String::new(), |role| format!("={}", role.upper_char()));
    let word = match rng.u8(..5) {
        0 => m.uci(board.is_chess960()).to_string(),
        1 if !m.is_castling() => format!(
            "{letter}{}{}{}{promotion}",
            m.from(),
            if m.victim().is_some() { 'x' } else { '-' },
            m.to()
        ),
        2 => san.replace('O', "0").replace('=', ""),
        3 => san.replace(['x', '+', '#'], ""),
        _ => san,
    };
    word + pick(rng, &["", "", "!", " +", " + !", "?!"])
}

fn write(board: &Board, answer: &Answer, id: &str, rng: &mut Rng) -> String {
    let fen = board.fen();
    let fields: Vec<&str> = fen.split(' ').collect();
    let mut operations = vec![if id.contains(';') || rng.bool() {
        format!("id \"{id}\"")
    } else {
        format!("id {id}")
    }];
    for (opcode, moves) in [("bm", &answer.best), ("am", &answer.avoid)]
        .into_iter()
        .filter(|(_, moves)| !moves.is_empty())
    {
        let words: Vec<String> = moves.iter().map(|&m| spell(board, m, rng)).collect();
        operations.push(format!("{opcode} {}", words.join(pick(rng, &[" ", ", ", "  "]))));
    }
    operations.extend(answer.mate.map(|moves| format!("{}{moves}", pick(rng, &["dm ", "bm #"]))));
    operations.push(
        pick(rng, &["c0 \"bm a1; or not\"", "acd 12", "xyz \"what\"", "c5 \"café\""]).to_owned(),
    );
    let position = if rng.bool() {
        operations.extend([format!("hmvc {}", fields[4]), format!("fmvn {}", fields[5])]);
        fields[..4].join(" ")
    } else {
        fen.clone()
    };
    rng.shuffle(&mut operations);
    let separator = pick(rng, &["; ", " ; ", ";", " ", "\t"]);
    format!(
        "{position}{}{}{}",
        pick(rng, &[" ", " ; ", ";"]),
        operations.join(separator),
        pick(rng, &["", ";", " \0"])
    )
}

fn encode(text: &str, rng: &mut Rng) -> Vec<u8> {
    let marked = format!("{}{text}", pick(rng, &["", "\u{feff}"]));
    match rng.u8(..4) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        _ => marked.into_bytes(),
    }
}

fn read(bytes: &[u8]) -> std::io::Result<Vec<(u64, Item)>> {
    Reader::new(text::decoded(bytes)).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn records_in_mixed_spellings_read_back(board in any_board(), seed: u64) {
        let (mut rng, mut moves) = (Rng::with_seed(seed), board.legal_moves());
        rng.shuffle(&mut moves);
        let avoid = moves.split_off(moves.len().min(rng.usize(..4))).into_iter().take(rng.usize(..3)).collect();
        let answer = Answer { best: moves, avoid, mate: rng.choice([None, Some(3), Some(-2)]).unwrap(), points: Vec::new() };
        let id = pick(&mut rng, &["BK.01", "Position 1", "a; b", "Réti 1921"]);
        let line = write(&board, &answer, id, &mut rng);
        let text = ["My suite", "", "# a comment", &line, ""].join(pick(&mut rng, &["\n", "\r\n", "\r"]));

        let items = read(&encode(&text, &mut rng)).unwrap();
        let [(1, Item::Title(_)), (4, Item::Record(record))] = &items[..] else { panic!("{line}: {items:?}") };
        for record in [record.as_ref(), &Record::parse(&writer::line(record)).unwrap()] {
            prop_assert_eq!((record.board.fen(), record.answer.operations(&board), record.id.as_deref()), (board.fen(), answer.operations(&board), Some(id)), "{}", line);
            prop_assert!(record.notes.is_empty());
        }
    }
}

#[test]
fn a_doubtful_answer_is_an_error_with_its_cause() {
    for (operations, cause) in [
        ("bm e5", "bm: 'e5' is not a legal move"),
        ("bm e4 Nf9", "'Nf9' is not a move"),
        ("bm e4 Nxf", "'Nxf' is not a move"),
        ("bm ??;", "no move is given"),
        ("bm e4; am e4", "both bm and am"),
        ("dm soon", "not a number of moves"),
        ("Nf3 dm 21", "has no opcode"),
        ("bmNf3", "needs a space"),
        ("id \"open; bm e4;", "never closed"),
        ("c8 \"10 5\"; c9 \"e2e4\"", "2 points for 1 moves"),
        ("c0 \"e4=10, e5=3\"", "points: 'e5'"),
        ("D1 many", "not a count"),
    ] {
        let fault = Record::parse(&format!("{START} {operations}")).unwrap_err();
        assert!(fault.cause.contains(cause), "{operations}: {}", fault.cause);
    }
}

#[test]
fn look_alike_moves_are_told_apart() {
    let board = board("4k3/P7/8/8/2p5/1P1B4/8/1N2KN2 w - -");
    let san = |word| spelling::read(&board, word).map(|m| board.san(m));
    assert_eq!(
        [san("bxc4"), san("Bxc4"), san("a8N"), san("♘bd2")].map(Result::unwrap),
        ["bxc4", "Bxc4", "a8=N", "Nbd2"]
    );
    assert!(
        san("Nd2").unwrap_err().contains("ambiguous")
            && san("a8").unwrap_err().contains("ambiguous")
    );
}

#[test]
fn points_come_from_either_form_and_other_comments_stay_comments() {
    let points =
        |operations| Record::parse(&format!("startpos {operations}")).unwrap().answer.points;
    let expected = points("c0 \"Nf3=10, e4=3\"");
    assert_eq!(expected.iter().map(|&(_, points)| points).collect::<Vec<_>>(), [10, 3]);
    assert_eq!(points("c7 \"Nf3 e4\"; c8 \"10 3\""), expected);
    assert_eq!(points("c8 \"10 3\" c9 \"g1f3 e2e4\""), expected);
    assert!(points("c0 \"eval=12\"; c8 \"1999\"; c9 \"1-0\"").is_empty());
}

#[test]
fn everything_expected_must_hold() {
    let Record { board, answer, .. } = Record::parse("startpos bm e4 d4; dm 3").unwrap();
    let accepts = |m, mate| answer.accepts(board.parse_uci(m).unwrap(), mate);
    assert!(accepts("d2d4", Some(3)) && accepts("e2e4", Some(2)));
    assert!(
        !accepts("c2c4", Some(3))
            && !accepts("e2e4", Some(4))
            && !accepts("e2e4", Some(-3))
            && !accepts("e2e4", None)
    );
}

#[test]
fn other_kinds_of_file_are_named() {
    let error = |bytes: &[u8]| read(bytes).unwrap_err().to_string();
    for games in ["[Event \"?\"]\n\n1. e4 e5 *", "1.e4 e5 2.Nf3"] {
        let items = read(games.as_bytes()).unwrap();
        assert!(
            matches!(&items[..], [(1, Item::Fault(fault))] if fault.cause.contains("no FEN tag"))
        );
    }
    assert!(error(b"PK\x03\x04\x14\0\0\0\x08").contains("not a text file"));
}

#[test]
fn nothing_after_the_first_record_is_dropped() {
    let text = format!("{START}\nstray words\n{}\n{START} bm e4", "x".repeat(70_000));
    let items = read(text.as_bytes()).unwrap();
    assert!(matches!(
        items[..],
        [(1, Item::Record(_)), (2, Item::Fault(_)), (3, Item::Fault(_)), (4, Item::Record(_))]
    ));
}

#[test]
fn a_suite_may_be_pgn_in_any_encoding() {
    let text = "My suite\r\n[White \"Réti\"]\r\n[Black \"?\"]\r\n[FEN \"4k3/8/8/3q4/4P3/8/8/4K3 w - - 0 1\"]\r\n\r\n\
                {Take it.} 1. exd5! (1. e5) Ke9 *\r\n[FEN \"4k3/8/8/8/8/8/8/4K3 w - - 0 1\"]\r\n1. Qa1 *";
    for seed in 0..20 {
        let items = read(&encode(text, &mut Rng::with_seed(seed))).unwrap();
        let [(1, Item::Title(_)), (2, Item::Record(record)), (7, Item::Fault(_))] = &items[..]
        else {
            panic!("{items:?}")
        };
        assert_eq!(writer::line(record), "4k3/8/8/3q4/4P3/8/8/4K3 w - - bm exd5; id \"Réti\";");
        assert!(record.notes[0].contains("'Ke9'"));
    }
}

#[test]
fn other_tools_spellings_are_read() {
    for (typed, meant) in [
        ("bm a8 = Q +", "bm a8=Q+"),
        ("bm a8 =N Kd2 =", "bm Kd2 a8=N"),
        ("pm a8Q; ce +M2;", "bm a8=Q+; dm 2"),
        ("ce -M3", "dm -3"),
        ("bm Kd2 ce +M2 pm a8Q", "bm Kd2"),
        ("ce 32764", ""),
        ("moves Kd2 Ke7 bm a8Q", "bm a8=Q"),
    ] {
        let Record { board, answer, .. } =
            Record::parse(&format!("4k3/P7/8/8/8/8/8/4K3 w - - {typed}")).unwrap();
        assert_eq!(answer.operations(&board).join("; "), meant);
    }
}

#[test]
fn no_list_of_points_is_dropped_in_silence() {
    for list in [
        "c0 \"e4=10, e9=3\"",
        "c0 \"e4=1.5\"",
        "c0 \"e4=10, d4=\"",
        "c1 \"e4=10, e4=3\"",
        "c8 \"10 x\"; c9 \"e4 d4\"",
        "c8 \"10 3\"; c9 \"e4 d9\"",
    ] {
        let record = Record::parse(&format!("startpos bm e4; {list}")).unwrap();
        assert!(record.answer.points.is_empty() && record.notes.len() == 1, "{list}");
    }
}

#[test]
fn a_record_is_written_with_all_its_operations_in_ascii_order() {
    let typed = "startpos id x; pv 1. e2e4 e5; bm e4 Nf3; 00:00; acd 9; Ae \"15\"; ce +M2; ep; c0 \"a\" ; tcsi a b";
    assert_eq!(
        writer::line(&Record::parse(typed).unwrap()),
        format!(
            "{START} Ae \"15\"; acd 9; bm Nf3 e4; c0 \"a\"; c1 \"00:00\"; ce 32764; ep; id \"x\"; pv e4 e5; tcsi \"a\" \"b\";"
        )
    );
}

#[test]
fn writing_gives_no_remark_a_meaning() {
    for (typed, written) in [
        ("c@ \"e5=1\"; D1 20", "D1 20; noop \"c@ e5=1; D1 20\";"),
        ("bm d4; (e4=10)", "bm d4; noop \"(e4=10)\";"),
        ("bm e4; Nf3", "bm e4; noop \"Nf3\";"),
        ("c0 \"a\u{1}e5=1\"", "noop \"c0 a e5=1\";"),
        ("c1 \"e4=9, d4=1\"; c0 \"c4=5\"", "c0 \"e4=9, d4=1\"; noop \"c1 e4=9, d4=1; c0 c4=5\";"),
    ] {
        let record = Record::parse(&format!("startpos {typed}")).unwrap();
        let line = writer::line(&record);
        assert_eq!(line, format!("{START} {written}"));
        assert_eq!(Record::parse(&line).unwrap().answer, record.answer);
    }
}

#[test]
fn a_faulty_record_is_written_with_its_counters_as_operations() {
    let position = "4k3/8/8/8/8/8/4P3/4K3 w - -";
    let fault = Record::parse(&format!("{position} 7 30 bm e5;")).err().unwrap();
    let line = writer::faulty_line(&fault);
    assert_eq!(line, format!("{position} bm \"e5\"; hmvc 7; fmvn 30;"));
    assert!(Record::parse(&line).is_err());
}
