//! `zeroin epd`, and the suites that come with it.

mod common;

use common::{ZEROIN, run};
use serde_json::{Value, json};

const SUITE: &str = "A title
7k/8/6K1/8/8/8/8/R7 w - - bm Ra8#; id \"mate\u{1b}[2J\";
7k/8/6K1/8/8/8/8/R7 w - - ; bm a1-a2 ; id wrong answer
startpos
7k/8/6K1/8/8/8/8/R7 w - - bm Qa8;
7k/8/6K1/8/8/8/8/R7 w - - c0 \"Ra2=10, Ra8=4\"; id \"Theme.001\";
";

fn column(rows: &[Value], field: &str) -> Vec<Value> {
    rows[..rows.len() - 1].iter().map(|row| row[field].clone()).collect()
}

#[test]
fn every_record_gets_a_row_in_file_order() {
    let run = run(&["epd", "-", "--depth", "4", "--json", "--jobs", "3"], SUITE);
    let rows = run.rows();
    assert_eq!(column(&rows, "status"), ["solved", "failed", "unscored", "error", "failed"]);
    assert_eq!(column(&rows, "line"), [2, 3, 4, 5, 6]);
    assert_eq!(
        [&rows[0]["move"], &rows[0]["san"], &rows[0]["score"]],
        [&json!("a1a8"), &json!("Ra8#"), &json!({"mate": 1})]
    );
    assert_eq!(rows[3]["error"], "-:5: bm: 'Qa8' is not a legal move");
    let summary = run.summary();
    let fields = ["total", "solved", "failed", "unscored", "errors", "points", "max_points"];
    assert_eq!(fields.map(|field| summary[field].clone()), [5, 1, 2, 1, 1, 4, 10]);
    assert_eq!([&summary["percent"], &summary["limit"]["depth"]], [&json!(20.0), &json!(4)]);
    assert_eq!([&rows[0]["pv"], &rows[0]["engine"]], [&json!(["a1a8"]), &json!("zeroin")]);
    assert!(
        rows[0]["found_nodes"].is_u64() && summary["mean_found_nodes"] == rows[0]["found_nodes"]
    );
    assert!(run.status == 0 && run.stderr.contains("-:1: note: taken as a title"));
}

#[test]
fn people_get_the_themes_that_group_records_and_no_escape_codes() {
    let said = |suite: &str| run(&["epd", "-", "--depth", "2"], suite).stdout;
    let (once, twice) = (said(SUITE), said(&format!("{SUITE}{}", SUITE.lines().last().unwrap())));
    assert!(once.contains(" 1 of 5 (20.0%)\n") && !once.contains('\u{1b}'), "{once}");
    assert!(!once.contains("\n  Theme") && twice.contains("\n  Theme"), "{twice}");
    assert!(once.contains("zeroin 1.") && once.contains(" depth 2\n"), "{once}");
}

#[test]
fn loosely_typed_records_are_scored_as_they_are_meant() {
    let result = |operations: &str, json: &[&str]| {
        run(
            &[&["epd", "-", "--depth", "4"], json].concat(),
            &format!("4k3/8/8/3q4/4P3/8/8/4K3 w - - {operations}"),
        )
    };
    for (operations, status, points) in [
        (r#"bm exd5; c0 "scores are: exd5=10, e5=2";"#, "solved", [10, 10]),
        (r#"c0 "exd5 = 10, e5=-8";"#, "solved", [10, 10]),
        (r#"bm exd5; c0 "Bh6=10";"#, "solved", [0, 0]),
        (r#"bm exd5; c8 "1994"; c9 "exd5 was played";"#, "solved", [0, 0]),
        (r#"c0 "e5=10, exd5=2";"#, "failed", [2, 10]),
        ("am; c3; bm exd5;", "solved", [0, 0]),
        ("noop bm e5;", "unscored", [0, 0]),
        ("dm 0;", "unscored", [0, 0]),
        ("bm e5; // or bm exd5", "failed", [0, 0]),
    ] {
        let run = result(operations, &["--json"]);
        let row = &run.rows()[0];
        assert_eq!(
            json!([row["status"], [row["points"], row["max_points"]]]),
            json!([status, points]),
            "{operations}"
        );
        assert_eq!(
            run.stderr.contains("list of points"),
            operations.contains("Bh6"),
            "{operations}"
        );
    }
    assert!(result(r#"c0 "e5=10, exd5=2";"#, &[]).stdout.contains("bm e5; 2/10"));
    assert_eq!(
        result(r#"bm exd5; id "the \"long\" one";"#, &["--json"]).rows()[0]["id"],
        r#"the "long" one"#
    );
}

#[test]
fn engines_are_ranked_with_the_records_on_which_they_differ() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("solved.svg").display().to_string();
    let weak = format!("{ZEROIN},Algorithm=NegaScout,depth=1");
    let args =
        ["epd", "epd/tactics.epd", "--nodes", "30k", "--engine", &weak, "--engine", "zeroin"];
    let rows = run(&[&args[..], &["--json", "--plot", &plot]].concat(), "").rows();
    let [records @ .., first, second] = &rows[..] else { panic!() };
    assert_eq!([&first["summary"]["engine"], &second["summary"]["engine"]], ["zeroin", &weak]);
    assert!(records.chunks(2).all(|pair| pair[0]["engine"] == weak && pair[0]["depth"] == 1));
    assert_eq!(first["summary"]["name"], second["summary"]["name"]);
    assert!(std::fs::read_to_string(plot).unwrap().contains("nodes to solution"));

    let differing = records.chunks(2).filter(|pair| pair[0]["status"] != pair[1]["status"]).count();
    let said = run(&args, "").stdout;
    assert!(differing > 0 && said.matches(": only #").count() == differing, "{said}");
    let heading = said.lines().find(|line| line.starts_with("engine ")).unwrap();
    assert_eq!(heading.split_whitespace().nth(1), Some("zeroin"), "{said}");
}

#[test]
fn a_part_of_a_file_is_run_and_written_with_its_analysis() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.epd").display().to_string();
    let rows =
        run(&["epd", "-", "--json", "--depth", "3", "--records", "2-3", "--out", &out], SUITE)
            .rows();
    assert_eq!(column(&rows, "line"), [3, 4]);
    let (written, nodes) = (std::fs::read_to_string(out).unwrap(), &rows[0]["nodes"]);
    let first = format!(
        "7k/8/6K1/8/8/8/8/R7 w - - acd 3; acn {nodes}; acs 0; bm Ra2; ce 32766; id \"wrong answer\"; pv Ra8#;\n"
    );
    assert!(written.starts_with(&first) && written.lines().count() == 2, "{written}");
    assert_eq!(run(&["epd", "-", "--records", "9-"], SUITE).status, 2);
}

#[test]
fn records_are_chosen_by_lists_of_numbers_and_by_their_ids() {
    let chosen =
        |flags: &[&str]| run(&[&["epd", "-", "--json", "--depth", "1"], flags].concat(), SUITE);
    assert_eq!(column(&chosen(&["--records", "5,1-2"]).rows(), "line"), [2, 3, 6]);
    assert_eq!(
        column(
            &chosen(&["--id", "Theme.001", "--records", "1", "--id", "wrong answer"]).rows(),
            "line"
        ),
        [2, 3, 6]
    );
    let unknown = chosen(&["--id", "Theme.001", "--id", "Theme.002"]);
    assert!(unknown.status == 2 && unknown.stderr.contains("no record has the id 'Theme.002'"));
    assert_eq!([chosen(&["--records", "1,,2"]).status, chosen(&["--records", "0"]).status], [2, 2]);
}

#[test]
fn every_record_is_written_and_none_with_an_old_analysis() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.epd").display().to_string();
    let written = |suite: &str| {
        run(&["epd", "-", "--depth", "2", "--out", &out], suite);
        std::fs::read_to_string(&out)
            .unwrap()
            .lines()
            .skip(1)
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let (rook, mated, old) =
        ("7k/8/6K1/8/8/8/8/R7 w - -", "R6k/8/6K1/8/8/8/8/8 b - -", "acn 5; ce 7; pv Ra2;");
    assert_eq!(
        written(&format!(
            "startpos\n{rook} {old} bm Qa8; id \"a b\";\n{mated} {old} dm 1;\n{rook} id \"open; bm Ra8;"
        )),
        [
            format!("{rook} bm \"Qa8\"; id \"a b\";"),
            format!("{mated} dm 1;"),
            format!("{rook} id \"open; bm Ra8;")
        ]
    );
    let games = written(&format!(
        "[FEN \"{rook}\"]\n1. Ra8 *\n\n[Id \"two\"]\n[FEN \"{rook}\"]\n1. Qa8 *\n\n[Id \"three\"]\n1. e4 *"
    ));
    assert!(games[0].starts_with(rook) && games[0].contains("not a legal move"), "{games:?}");
    assert!(games[1].starts_with('#') && games[1].ends_with("id \"three\";"), "{games:?}");
}

#[test]
fn a_command_for_one_position_says_what_to_use_for_a_file() {
    for file in ["game.pgn", "epd/mates.epd", "Cargo.toml"] {
        let run = run(&["analyse", file], "");
        assert!(run.status == 2 && run.stderr.contains("`zeroin epd FILE`"), "{}", run.stderr);
    }
}

#[test]
fn a_mate_is_left_to_the_prover() {
    let rows =
        run(&["epd", "-", "--json", "--movetime", "1h"], "kbK5/pp6/1P6/8/8/8/8/R7 w - - dm 2")
            .rows();
    assert_eq!(rows[0]["status"], "solved");
}

#[test]
fn the_user_is_told_once_what_is_amiss() {
    let said = |extra: &[&str], suite: &str| {
        run(&[&["epd", "-", "--nodes", "5k"], extra].concat(), suite).stderr
    };
    let notes = said(&[], &"4k3/8/8/8/8/8/4P3/4K3 w KQ - D1 6\n".repeat(10));
    assert!(
        notes.matches("castling rights").count() == 4 && notes.contains("7 more like"),
        "{notes}"
    );
    assert!(
        notes.matches("perft --suite").count() == 1 && notes.contains("nothing to score"),
        "{notes}"
    );
    let warnings = said(&["--engine", "zeroin,Skill Level=0"], &"startpos bm e4\n".repeat(3));
    assert_eq!(warnings.matches("far short of its limit").count(), 1, "{warnings}");
}

#[test]
fn a_file_in_the_way_is_kept_if_it_differs() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let read = |name| std::fs::read_to_string(path(name)).ok();
    for flag in ["--failed", "--out", "--plot"] {
        let write =
            || assert_eq!(run(&["epd", "-", "--depth", "2", flag, &path("a")], SUITE).status, 0);
        for precious in ["first", "second"] {
            std::fs::write(path("a"), precious).unwrap();
            write();
            write();
        }
        assert_eq!(
            ["a.bak", "a.2.bak", "a.3.bak"].map(read),
            [Some("first".into()), Some("second".into()), None]
        );
        ["a.bak", "a.2.bak"].iter().for_each(|name| std::fs::remove_file(path(name)).unwrap());
    }
    assert_eq!(run(&["epd", "-", "--failed", &path("b"), "--out", &path("b")], SUITE).status, 2);
}

#[test]
fn jobs_and_the_way_to_the_engine_change_no_result() {
    let results = |extra: &[&str]| {
        let rows =
            run(&[&["epd", "epd/tactics.epd", "--nodes", "5000", "--json"], extra].concat(), "")
                .rows();
        ["move", "score", "nodes", "depth", "status"].map(|field| column(&rows, field))
    };
    assert_eq!(results(&[]), results(&["--jobs", "3"]));
    assert_eq!(results(&[]), results(&["--engine", ZEROIN]));
}

#[test]
fn exit_statuses() {
    let status =
        |args: &[&str], input| run(&[&["epd", "--depth", "2"], args].concat(), input).status;
    assert_eq!(
        [status(&["-", "--min-solved", "1"], SUITE), status(&["-", "--min-solved", "2"], SUITE)],
        [0, 1]
    );
    assert_eq!(
        ["20%", "20.1%", "101%"].map(|least| run(
            &["epd", "-", "--depth", "2", "--min-solved", least],
            SUITE
        )
        .status),
        [0, 1, 2]
    );
    assert_eq!(
        [status(&["-", "--fail-on-error"], "startpos"), status(&["-", "--fail-on-error"], SUITE)],
        [0, 1]
    );
    for (args, input) in [
        (&["missing.epd"][..], ""),
        (&["src"], ""),
        (&["-"], ""),
        (&["-"], "8/8/8/8/8/8/8/8 w - -"),
        (&["-"], "[Event \"?\"]"),
        (&["-", "--engine", "missing"], SUITE),
    ] {
        assert_eq!(status(args, input), 2, "{args:?} {input}");
    }
}

#[test]
fn failed_records_are_written_clean_and_never_over_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let [failed, alias] =
        ["failed.epd", "./failed.epd"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&failed, "old ".repeat(100)).unwrap();
    run(&["epd", "-", "--depth", "2", "--failed", &failed], SUITE);
    let clean = "7k/8/6K1/8/8/8/8/R7 w - - bm Ra2; id \"wrong answer\";\n7k/8/6K1/8/8/8/8/R7 w - - c0 \"Ra2=10, Ra8=4\"; id \"Theme.001\";\n";
    assert_eq!(run(&["epd", &failed, "--failed", &alias], "").status, 2);
    assert_eq!(std::fs::read_to_string(&failed).unwrap(), clean);
}

#[cfg(unix)]
#[test]
fn an_engine_that_dies_or_hangs_costs_one_record() {
    let folder = tempfile::tempdir().unwrap();
    let script = "while read word rest; do case $word in uci) echo uciok;; isready) echo readyok;; position) fen=$rest;;\n\
                  go) case $fen in *' 2') exit;; *' 3') ;; *) echo bestmove a1a8;; esac;; esac; done\n";
    let engine = common::script(folder.path(), "engine", script);
    let suite: String =
        (1..=4).map(|number| format!("7k/8/6K1/8/8/8/8/R7 w - - 0 {number} bm Ra8\n")).collect();
    let rows = run(&["epd", "-", "--json", "--movetime", "10", "--engine", &engine], &suite).rows();
    assert_eq!(column(&rows, "status"), ["solved", "error", "error", "solved"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_sigterm_end_a_run_with_its_summary_and_plot_and_lose_no_file() {
    ["INT", "TERM"].into_iter().for_each(check_interrupted_by);
}

#[cfg(unix)]
fn check_interrupted_by(signal: &str) {
    use std::io::{BufRead, BufReader};
    let folder = tempfile::tempdir().unwrap();
    let [out, plot] = ["out", "a.svg"].map(|name| folder.path().join(name).display().to_string());
    run(&["epd", "epd/bench.epd", "--depth", "1", "--out", &out], "");
    let whole = std::fs::read_to_string(&out).unwrap();
    let mut child = common::spawn(&[
        "epd",
        "epd/bench.epd",
        "--movetime",
        "500",
        "--json",
        "--out",
        &out,
        "--plot",
        &plot,
    ]);
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    lines.next();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -{signal} {}", child.id())])
        .status()
        .unwrap();
    let rest: Vec<String> = lines.collect();
    let summary: Value = serde_json::from_str(rest.last().unwrap()).unwrap();
    assert_eq!(
        (child.wait().unwrap().code(), &summary["summary"]["total"]),
        (Some(130), &json!(rest.len()))
    );
    assert_eq!(std::fs::read_to_string(format!("{out}.bak")).unwrap(), whole);
    assert!(std::fs::read_to_string(plot).unwrap().contains("time to solution"));
}

#[test]
fn our_own_suites_are_clean_and_the_mates_and_pawn_endings_are_solved() {
    let all = run(
        &[
            "epd",
            "epd/tactics.epd",
            "epd/endings.epd",
            "epd/zugzwang.epd",
            "epd/mates.epd",
            "--depth",
            "1",
            "--json",
        ],
        "",
    );
    assert_eq!(
        (&all.summary()["errors"], &all.summary()["unscored"], all.stderr.as_str()),
        (&json!(0), &json!(0), "")
    );
    for suite in ["epd/mates.epd", "epd/endings.epd"] {
        let summary = run(&["epd", suite, "--nodes", "200000", "--json"], "").summary();
        assert_eq!(summary["failed"], 0, "{suite}");
    }
}
