//! Good input with random damage: every reader answers, and none panics.

mod common;

use common::run;

const PIECES: [&str; 24] = [
    " ",
    ";",
    "\"",
    "\\",
    "-",
    "/",
    "#",
    "=",
    "|",
    "0",
    "9",
    "99999999999999999999",
    "K",
    "q",
    "P",
    "é",
    "♞",
    "\0",
    "bm ",
    "e3",
    "O-O",
    "{",
    "nan",
    "…",
];

/// `count` lines, each one of `originals` with a few characters dropped, changed or added.
fn garble(originals: &[&str], count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(7);
    let line = |_| {
        let mut parts: Vec<String> =
            rng.choice(originals).unwrap().chars().map(String::from).collect();
        for _ in 0..rng.usize(1..4) {
            let (at, piece) = (rng.usize(1..parts.len()), rng.choice(PIECES).unwrap());
            match rng.u8(..3) {
                0 => parts[at].clear(),
                1 => parts[at] = piece.to_owned(),
                _ => parts[at] += piece,
            }
        }
        parts.concat()
    };
    (0..count).map(line).collect()
}

const FEN: &str = "r3k2r/1P4P1/8/2pP4/4Pp2/8/1p4p1/R3K2R w KQkq c6 0 1";

#[test]
fn every_garbled_record_gets_its_row() {
    let record = format!(
        "{FEN} bm O-O-O dxc6 e.p.; am g7-g8=N; dm 4; id \"a\\\"b\"; c0 \"d6=3, e5=1\"; D1 9"
    );
    let suite = format!("startpos\n{}", garble(&[&record], 3000).join("\n"));
    let run = run(&["epd", "-", "--depth", "2", "--hash", "1", "--json"], &suite);
    assert!(run.status == 0 && run.summary()["total"] == 3001, "{}", run.stderr);
}

#[test]
fn every_go_after_a_garbled_command_is_answered() {
    let commands =
        [&format!("position fen {FEN} moves d5c6 e8g8"), "setoption name Skill Level value 12"];
    let script: String =
        garble(&commands, 2000).iter().map(|line| format!("{line}\ngo depth 2\n")).collect();
    let run = run(&[], &script);
    assert_eq!(run.stdout.lines().filter(|line| line.starts_with("bestmove")).count(), 2000);
    assert!(run.status == 0 && run.stderr.is_empty(), "{}", run.stderr);
}

#[test]
fn garbled_training_data_is_counted() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("weights.rs").display().to_string();
    let (line, tag) = (format!("{FEN} | -35 | 0.5"), format!("[FEN \"{FEN}\"]"));
    let game = format!("{tag}\n\n1. d6 {{+0.31/9 0.1s}} Kd7 {{-M4/3}} 2. O-O {{1.5/2}} 1-0");
    for text in [garble(&[&line], 2000), garble(&[&game], 2000)] {
        let run = run(&["tune", "-", "--epochs", "1", "--out", &out], &text.join("\n"));
        assert!(run.status == 0 && !run.stdout.contains(" 0 bad lines"), "{}", run.stderr);
    }
}
