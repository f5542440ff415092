//! Suites as people save them: what `zeroin epd` takes each to expect, and how it writes them.

mod common;

use common::run;

const A: &str = "6k1/5ppp/8/8/8/8/5PPP/3R2K1 w - - 0 1";

/// For each row of `suite` its status and what was expected, or its error. Also the notes.
fn read(suite: &str) -> (Vec<String>, String) {
    let run = run(&["epd", "-", "--json", "--depth", "4"], suite);
    let describe = |row: &serde_json::Value| {
        let moves = |opcode: &str| row["expected"][opcode].to_string().replace(['"', '[', ']'], "");
        let verdict = || {
            format!("{} bm {} am {}", row["status"].as_str().unwrap(), moves("bm"), moves("am"))
                .trim_end_matches(" am ")
                .to_owned()
        };
        row["error"].as_str().map_or_else(verdict, str::to_owned)
    };
    (run.rows().iter().filter(|row| row["summary"].is_null()).map(describe).collect(), run.stderr)
}

#[test]
fn what_stands_around_a_game_does_not_lose_it() {
    for (above, is_noted) in [
        ("{ Taken from https://example.org/club/puzzles/ }\n", false),
        (&format!("{{ The first is\n{A} bm Kf1;\n}} {{two}}\n"), false),
        ("{ a comment } ", false),
        ("From www.example.org/club/puzzles/mates/easy\n", true),
        (&format!("[FEN \"{A}\"]\n"), false),
        ("[Round 3]\n", true),
        ("[Event \"The club's\nchampionship\"]\n", false),
        ("[Variant \"Standard\"]\n", false),
    ] {
        let (rows, notes) = read(&format!("{above}[FEN \"{A}\"]\n\n1. Rd8# 1-0\n"));
        assert_eq!(
            (rows, !notes.is_empty()),
            (vec!["solved bm Rd8#".to_owned()], is_noted),
            "{above}"
        );
    }
    for suite in [
        format!("{{ no comment\n{A} bm Rd8;"),
        format!("[White to move]\n{A} bm Rd8;"),
        format!("[FEN \"{A}\"]\n[Round 3]\n{{\n[White to move]\n}} 1. Rd8# *"),
    ] {
        assert_eq!(read(&suite).0, ["solved bm Rd8#"], "{suite}");
    }
}

#[test]
fn marks_and_variations_on_the_first_move_are_part_of_the_answer() {
    let (two_rooks, ladder) =
        ("6k1/5ppp/8/8/8/8/5PPP/R2R2K1 w - - 0 1", "7k/8/8/8/8/8/R7/1R4K1 w - - 0 1");
    for (fen, moves, expected) in [
        (A, "1. h3?? (1. Rd8#)", "bm Rd8# am h3"),
        (A, "1. h3 $4 h6 (1... g6) 2. Kf1", "bm  am h3"),
        (A, "1. h3?! (1. g3) (1. f3?)", "bm g3 am h3"),
        (A, "1. h3?! h6??", "bm h3"),
        (A, "1. h3! (1. g3 $1 (1. f3!!)) (1. Kf1) (1. Kh1!?)", "bm h3,f3,g3"),
        (two_rooks, "1. Rd8#", "bm Rd8#,Ra8#"),
        (
            ladder,
            "1. Ra7 (1. Rb7 Kg8 2. Ra8#) (1. Ra6 Kg8 2. Rb7 Kh8 3. Ra8#) Kg8 2. Rb8#",
            "bm Ra7,Rb7",
        ),
    ] {
        let (rows, _) = read(&format!("[FEN \"{fen}\"]\n{moves} *"));
        assert_eq!(rows[0].split_once(' ').unwrap().1, expected, "{moves}");
    }
    for (moves, expected) in [
        ("Kf1! Rd8??", "failed bm Kf1"),
        ("Rd8 ? Kf1", "failed bm Kf1"),
        ("Rd8 + ?", "solved bm Rd8#"),
    ] {
        assert_eq!(read(&format!("{A} bm {moves};")).0, [expected]);
    }
}

#[test]
fn another_game_than_chess_or_a_file_cut_off_in_a_comment_is_an_error() {
    for (rest, expected) in [
        (
            "[Variant \"King of the Hill\"]\n1. Rd8# *",
            &["-:1: the variant 'King of the Hill' is not chess or Chess960"][..],
        ),
        ("{ White to\nplay 1. Rd8# *", &["-:1: a comment is never closed"]),
        ("1. Rd8# { or", &["-:1: a comment is never closed"]),
        ("1. Rd8# *\n\n{ The next\nis", &["solved bm Rd8#", "-:4: a comment is never closed"]),
    ] {
        assert_eq!(read(&format!("[FEN \"{A}\"]\n{rest}")).0, expected);
    }
}

#[test]
fn records_are_written_as_the_standard_has_them() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.epd").display().to_string();
    let operations =
        r#"bm Rd8; pm h3; eco "A00"; eco "A00"; eco "B00"; tcri "a@example.org" "A. Name";"#;
    run(&["epd", "-", "--depth", "2", "--out", &out], &format!("{A} {operations}"));
    let written = std::fs::read_to_string(out).unwrap();
    let expected =
        r#"bm Rd8#; c0 "eco B00"; ce 32766; eco "A00"; pv Rd8#; tcri "a@example.org" "A. Name";"#;
    assert!(written.trim_end().ends_with(expected), "{written}");
}
