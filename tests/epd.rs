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
    assert_eq!(
        run.summary(),
        json!({"total": 5, "solved": 1, "failed": 2, "unscored": 1, "errors": 1, "points": 4, "max_points": 10})
    );
    assert!(run.status == 0 && run.stderr.contains("-:1: note: taken as a title"));
}

#[test]
fn people_get_themes_and_no_escape_codes() {
    let said = run(&["epd", "-", "--depth", "2"], SUITE).stdout;
    assert!(
        said.contains("  Theme  0 of 1 solved")
            && said.contains("-: 1 of 5 solved")
            && !said.contains('\u{1b}'),
        "{said}"
    );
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
    let clean = "7k/8/6K1/8/8/8/8/R7 w - - bm Ra2; id \"wrong answer\";\n7k/8/6K1/8/8/8/8/R7 w - - id \"Theme.001\"; c0 \"Ra2=10, Ra8#=4\";\n";
    assert_eq!(run(&["epd", &failed, "--failed", &alias], "").status, 2);
    assert_eq!(std::fs::read_to_string(&failed).unwrap(), clean);
}

#[cfg(unix)]
#[test]
fn an_engine_that_dies_or_hangs_costs_one_record() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let engine = folder.path().join("engine");
    let script = "#!/bin/sh\nwhile read word rest; do case $word in uci) echo uciok;; isready) echo readyok;; position) fen=$rest;;\n\
                  go) case $fen in *' 2') exit;; *' 3') ;; *) echo bestmove a1a8;; esac;; esac; done\n";
    std::fs::write(&engine, script).unwrap();
    std::fs::set_permissions(&engine, std::fs::Permissions::from_mode(0o755)).unwrap();
    let suite: String =
        (1..=4).map(|number| format!("7k/8/6K1/8/8/8/8/R7 w - - 0 {number} bm Ra8\n")).collect();
    let rows = run(
        &["epd", "-", "--json", "--movetime", "10", "--engine", engine.to_str().unwrap()],
        &suite,
    )
    .rows();
    assert_eq!(column(&rows, "status"), ["solved", "error", "error", "solved"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_summary_so_far() {
    use std::io::{BufRead, BufReader};
    let mut child = common::spawn(&["epd", "epd/bench.epd", "--movetime", "500", "--json"]);
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    lines.next();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    let rest: Vec<String> = lines.collect();
    let summary: Value = serde_json::from_str(rest.last().unwrap()).unwrap();
    assert_eq!(
        (child.wait().unwrap().code(), &summary["summary"]["total"]),
        (Some(130), &json!(rest.len()))
    );
}

#[test]
fn our_own_suites_are_clean_and_the_mates_are_found() {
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
    assert_eq!(
        run(&["epd", "epd/mates.epd", "--nodes", "200000", "--json"], "").summary()["failed"],
        0
    );
}
