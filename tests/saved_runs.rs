//! A run of `zeroin epd` that goes on from its saved rows, or is compared with them.

mod common;

use std::io::{BufRead, BufReader};

use common::{outside, run};
use serde_json::{Value, json};

const MORPHY: &str = "kbK5/pp6/1P6/8/8/8/8/R7 w - - bm Ra6;";

fn path(folder: &tempfile::TempDir, name: &str) -> String {
    folder.path().join(name).display().to_string()
}

/// The rows and summaries of `text`, without the times, which no two runs share.
fn timeless(text: &str) -> Vec<Value> {
    let without_times = |line| {
        let mut row: Value = serde_json::from_str(line).unwrap();
        let fields = if row["summary"].is_object() { &mut row["summary"] } else { &mut row };
        fields.as_object_mut().unwrap().retain(|field, _| !field.ends_with("ms"));
        row
    };
    text.lines().map(without_times).collect()
}

fn check_killed_twice(suite: &str, nodes: &str, rows_before_a_kill: [usize; 2]) {
    let folder = tempfile::tempdir().unwrap();
    let saved = path(&folder, "run.jsonl");
    let args = ["epd", suite, "--nodes", nodes, "--json", "--resume", &saved];
    let steady = timeless(&run(&args[..5], "").stdout);
    let mut before = String::new();
    for rows in rows_before_a_kill {
        let mut child = common::spawn(&args);
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.nth(rows).is_some());
        child.kill().unwrap();
        child.wait().unwrap();
        before = std::fs::read_to_string(&saved).unwrap();
        std::fs::write(&saved, format!("{before}{{\"file\":\"cut")).unwrap();
    }
    let resumed = run(&args, "");
    assert!(resumed.status == 0 && timeless(&resumed.stdout) == steady, "{}", resumed.stderr);
    assert!(timeless(&std::fs::read_to_string(&saved).unwrap()) == steady[..steady.len() - 1]);
    // The times show that these rows were read, and not searched again.
    assert!(before.lines().count() >= rows_before_a_kill[1] && resumed.stdout.starts_with(&before));
}

#[test]
fn a_run_that_is_killed_twice_gives_the_rows_of_one_that_never_stopped() {
    check_killed_twice("epd/tactics.epd", "20k", [3, 8]);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn so_does_win_at_chess() {
    check_killed_twice(&outside("suites/wac.epd"), "5k", [70, 190]);
}

#[test]
fn a_saved_row_answers_only_its_own_record_under_its_own_flags() {
    let folder = tempfile::tempdir().unwrap();
    let saved = path(&folder, "run.jsonl");
    let resume = |flags: &[&str], suite: &str| {
        run(&[&["epd", "-", "--json", "--resume", &saved], flags].concat(), suite)
    };
    let mut row = run(&["epd", "-", "--json", "--depth", "5"], MORPHY).rows().remove(0);
    row["nodes"] = json!(777_777);
    std::fs::write(&saved, format!("{row}\n")).unwrap();
    for (flags, told) in
        [(&["--depth", "6"][..], "\"depth\":5"), (&["--depth", "5", "--hash", "1"], "Hash=1\"")]
    {
        let refused = resume(flags, MORPHY);
        assert!(refused.status == 2 && refused.stderr.contains(told), "{}", refused.stderr);
    }
    let rows =
        resume(&["--depth", "5"], &format!("{}\n{MORPHY}", MORPHY.replace("Ra6", "Ra5"))).rows();
    assert!(rows[0]["nodes"] != 777_777 && rows[1]["nodes"] == 777_777);

    std::fs::write(&saved, MORPHY).unwrap();
    assert!(resume(&[], MORPHY).stderr.contains("line 1 is no row"));
    assert_eq!(std::fs::read_to_string(&saved).unwrap(), MORPHY);
}

#[test]
fn a_run_that_is_really_worse_than_a_saved_one_fails() {
    let folder = tempfile::tempdir().unwrap();
    let suite = |count| (0..count).map(|n| format!("{MORPHY} id \"M{n}\";\n")).collect::<String>();
    let [weak, strong] = ["1", "9"].map(|depth| {
        let saved = path(&folder, depth);
        std::fs::write(&saved, run(&["epd", "-", "--json", "--depth", depth], &suite(6)).stdout)
            .unwrap();
        saved
    });
    for (depth, saved, records, status, news) in [
        ("1", &strong, 6, 1, "newly failed"),
        ("1", &strong, 5, 0, "newly failed"),
        ("9", &weak, 6, 0, "newly solved"),
    ] {
        let run = run(&["epd", "-", "--depth", depth, "--against", saved], &suite(records));
        assert_eq!(
            (run.status, run.stdout.matches(news).count()),
            (status, records),
            "{}",
            run.stdout
        );
        assert_eq!(run.stderr.contains("zeroin is worse than zeroin (saved)"), status == 1);
    }
    let rows =
        run(&["epd", "-", "--json", "--quiet", "--depth", "9", "--against", &weak], &suite(8))
            .rows();
    assert_eq!(rows[0]["summary"]["versus"][0]["only_this"], 6);
    let other = run(&["epd", "-", "--depth", "1", "--against", &weak], "startpos bm e4");
    assert!(other.status == 2 && other.stderr.contains("has none of these records"));
}
