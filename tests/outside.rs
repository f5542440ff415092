//! Tests that need outside data (the folder named by `ZEROIN_DATA`) or programs. CI runs them.

mod common;

use std::process::Command;

use common::{Gui, outside, run};

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn perft_matches_the_public_suite() {
    let run = run(&["perft", "4", "--suite", &outside("suites/perft.epd")], "");
    assert!(run.status == 0 && run.stdout.contains(" 0 wrong"), "{}", run.stdout);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn every_record_of_the_public_suites_is_accounted_for() {
    let mut errors = Vec::new();
    for entry in std::fs::read_dir(outside("suites")).unwrap() {
        let path = entry.unwrap().path();
        let records = std::fs::read(&path)
            .unwrap()
            .split(|&byte| byte == b'\n')
            .filter(|line| line.iter().filter(|&&byte| byte == b'/').count() >= 7)
            .count();
        let run =
            run(&["epd", path.to_str().unwrap(), "--depth", "1", "--hash", "1", "--json"], "");
        assert_eq!(run.summary()["total"], records, "{path:?}");
        let name = path.file_stem().unwrap().to_str().unwrap();
        errors.extend(
            run.rows()
                .iter()
                .filter(|row| row["status"] == "error")
                .map(|row| format!("{name}:{}", row["line"])),
        );
    }
    errors.sort();
    assert_eq!(errors, ["grief-causers:3", "grief-causers:4", "hard-mates:20", "kaufman:3"]);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn all_games_of_the_pgn_suite_are_read_and_scored() {
    let summary =
        run(&["epd", &outside("suites/mates-in-two.pgn"), "--depth", "1", "--json"], "").summary();
    assert_eq!([&summary["total"], &summary["errors"], &summary["unscored"]], [166, 0, 0]);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn public_games_are_read_without_a_fault() {
    let folder = tempfile::tempdir().unwrap();
    let mut args = ["tune", "--epochs", "1", "--out"].map(str::to_owned).to_vec();
    args.push(folder.path().join("weights.rs").display().to_string());
    args.extend(
        std::fs::read_dir(outside("games"))
            .unwrap()
            .map(|file| file.unwrap().path().display().to_string()),
    );
    let run = run(&args.iter().map(String::as_str).collect::<Vec<_>>(), "");
    assert!(run.status == 0 && run.stdout.contains(" 0 bad lines"), "{}{}", run.stdout, run.stderr);
}

#[test]
#[ignore = "needs ZEROIN_DATA, and python3 with python-chess"]
fn python_chess_reads_all_that_is_written() {
    const READ: &str = "import sys, chess\nfor line in open(sys.argv[1], encoding='utf-8'): chess.Board.from_epd(line.strip())";
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.epd").display().to_string();
    for suite in std::fs::read_dir(outside("suites")).unwrap().map(|file| file.unwrap().path()) {
        let summary = run(
            &[
                "epd",
                suite.to_str().unwrap(),
                "--depth",
                "2",
                "--hash",
                "1",
                "--json",
                "--out",
                &out,
            ],
            "",
        )
        .summary();
        let lines = std::fs::read_to_string(&out).unwrap().lines().count() as u64;
        assert_eq!(summary["total"], lines);
        let again = run(&["epd", &out, "--depth", "1", "--hash", "1", "--json"], "").summary();
        assert_eq!(again["errors"], summary["errors"], "{suite:?}");
        assert!(
            Command::new("python3").args(["-c", READ, &out]).status().unwrap().success(),
            "{suite:?}"
        );
    }
}

#[test]
#[ignore = "needs polyglot"]
fn a_book_that_polyglot_made_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    let games = [
        "1. h4 a5 2. h5 g5 3. hxg6 Na6 4. gxh7 Nb8 5. hxg8=N 1-0",
        "1. h4 b6 2. Nf3 Bb7 3. g3 Na6 4. Bh3 Nb8 5. O-O 1-0",
    ];
    std::fs::write(
        folder.path().join("games.pgn"),
        games.map(|moves| format!("[Result \"1-0\"]\n\n{moves}\n\n")).concat(),
    )
    .unwrap();
    let made = Command::new("polyglot")
        .args(["make-book", "-pgn", "games.pgn", "-bin", "my book.bin", "-min-game", "1"])
        .current_dir(&folder)
        .output();
    assert!(made.unwrap().status.success());

    let mut gui = Gui::start();
    gui.send(&format!(
        "setoption name BookFile value {}",
        folder.path().join("my book.bin").display()
    ));
    assert_ne!(gui.ask("go depth 6").0, "h2h4");
    gui.send("setoption name OwnBook value true");
    for (moves, expected) in [
        ("", "h2h4"),
        ("h2h4 a7a5 h4h5 g7g5", "h5g6"),
        ("h2h4 a7a5 h4h5 g7g5 h5g6 b8a6 g6h7 a6b8", "h7g8n"),
        ("h2h4 b7b6 g1f3 c8b7 g2g3 b8a6 f1h3 a6b8", "e1g1"),
    ] {
        assert_eq!(
            gui.ask(&format!("position startpos moves {moves}\ngo depth 6")),
            (expected.to_owned(), String::new())
        );
    }
    assert!(gui.ask("position startpos moves e2e4\ngo depth 2").1.contains("info depth 2"));
}
