//! The verdicts of `zeroin epd` are fair to every engine, and say how far they can be trusted.

mod common;

use common::{ZEROIN, outside, run};
use serde_json::{Value, json};

const EVERY_KIND: &str = "4k3/8/8/3q4/4P3/8/7P/4K3 w - - bm exd5;
4k3/8/8/3q4/4P3/8/7P/4K3 w - - am e5;
kbK5/pp6/1P6/8/8/8/8/R7 w - - dm 2;
kbK5/pp6/RP6/8/8/8/8/8 b - - bm #-1;
3k4/8/8/4K3/8/8/8/7R w - - dm 1;
7k/8/6K1/8/8/8/8/R7 w - - pm Ra8; ce +M1;
7k/8/6K1/8/8/8/8/R7 w - - c0 \"Ra2=10, Ra8=4\";
rk2r3/8/8/8/8/8/8/RK2R3 w EAea - bm Rxe8+;
startpos
";

#[test]
fn the_built_in_engine_and_zeroin_over_uci_agree_on_every_kind_of_record() {
    for limit in [&["--nodes", "3k"][..], &["--depth", "5"], &["--nodes", "9k", "--hold", "2"]] {
        let rows = run(
            &[&["epd", "-", "--json", "--engine", "zeroin", "--engine", ZEROIN], limit].concat(),
            EVERY_KIND,
        )
        .rows();
        assert_eq!(rows.len(), 2 * EVERY_KIND.lines().count() + 2);
        for pair in rows[..rows.len() - 2].chunks(2) {
            for field in ["status", "move", "score", "depth", "nodes", "points", "found_nodes"] {
                assert_eq!(pair[0][field], pair[1][field], "{field} of {pair:?}");
            }
        }
    }
}

#[test]
fn a_difference_comes_with_its_records_and_its_chance() {
    let suite = "kbK5/pp6/1P6/8/8/8/8/R7 w - - bm Ra6; c0 \"Ra6=10\"; id \"Morphy.1\";\n";
    let args =
        ["epd", "-", "--depth", "9", "--engine", "zeroin,depth=1,name=weak", "--engine", "zeroin"];
    for (records, p, words) in [
        (2, 0.5, "That may be chance (p = 0.50)"),
        (6, 0.03125, "That is unlikely to be chance (p = 0.031)"),
    ] {
        let said = run(&args, &suite.repeat(records)).stdout;
        assert!(
            said.contains(&format!("Only #2 solved {records}, and only #1 0. {words}")),
            "{said}"
        );
        let rows =
            run(&[&args[..], &["--json", "--quiet"]].concat(), &suite.repeat(records)).rows();
        let [best, _] = &rows[..] else { panic!("{rows:?}") };
        let versus = &best["summary"]["versus"][0];
        assert_eq!(
            json!([
                versus["engine"],
                versus["only_this"],
                versus["only_other"],
                versus["points_lead"]
            ]),
            json!(["weak", records, 0, 10 * records])
        );
        assert_eq!(
            versus["only_this_records"][1],
            json!({"file": "-", "line": 2, "id": "Morphy.1"})
        );
        assert!((versus["solved_p"].as_f64().unwrap() - p).abs() < 1e-9);
        assert_eq!(
            [&versus["solved_may_be_chance"], &versus["points_may_be_chance"]],
            [p > 0.05; 2]
        );
    }
    let table = run(&[&args[..], &["--quiet"]].concat(), &suite.repeat(2)).stdout;
    let rows: Vec<String> =
        table.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(
        [&rows[0], &rows[3]],
        ["engine zeroin weak", "solved 2 of 2 (100.0%) 0 of 2 (0.0%)"]
    );
    assert_eq!(rows.last().unwrap(), "Morphy 2 of 2, 20 points 0 of 2, 0 points");
}

#[cfg(unix)]
#[test]
fn a_crash_is_shown_and_proves_no_difference() {
    let folder = tempfile::tempdir().unwrap();
    let body = format!(
        "while read line; do case $line in *' b '*) exit;; esac; echo \"$line\"; done | {ZEROIN}"
    );
    let crasher = common::script(folder.path(), "crasher", &body);
    let suite = "7k/8/6K1/8/8/8/8/R7 w - - bm Ra8;\n".to_owned()
        + &"r7/8/8/8/8/6k1/8/7K b - - bm Ra1;\n".repeat(9);
    let args = ["epd", "-", "--quiet", "--depth", "3", "--engine", "zeroin", "--engine", &crasher];
    let said = run(&args, &suite);
    let errors = said.stdout.lines().find(|line| line.starts_with("errors")).unwrap();
    assert_eq!(errors.split_whitespace().collect::<Vec<_>>(), ["errors", "0", "9"]);
    assert!(said.status == 0 && said.stdout.contains("may be chance, p = 1.00"), "{}", said.stdout);
    assert!(
        said.stderr.contains("9 of 10 records, first at -:2: the engine has died"),
        "{}",
        said.stderr
    );
    assert_eq!(run(&[&args[..], &["--fail-on-error"]].concat(), &suite).status, 1);
}

#[test]
fn under_a_limit_of_nodes_a_tie_is_broken_by_nodes_and_the_plot_is_always_the_same() {
    let folder = tempfile::tempdir().unwrap();
    let plots = ["a.svg", "b.svg"].map(|name| {
        let plot = folder.path().join(name).display().to_string();
        // The first is the slower, since it is a process, and both count the same nodes.
        let engines = ["--engine", &format!("{ZEROIN},name=a\u{fffe}b"), "--engine", "zeroin"];
        let args = ["epd", "epd/mates.epd", "--nodes", "3k", "--json", "--quiet", "--plot", &plot];
        assert_eq!(run(&[&args[..], &engines].concat(), "").summary()["engine"], "zeroin");
        std::fs::read_to_string(plot).unwrap()
    });
    assert!(plots[0] == plots[1] && plots[0].contains("a b") && !plots[0].contains('\u{fffe}'));
}

#[test]
fn a_network_that_is_named_plays_unless_the_evaluator_is_named_too() {
    for engine in ["zeroin", ZEROIN] {
        let score = |options: &str| {
            let engine = format!("{engine},{options}");
            let rows =
                run(&["epd", "-", "--json", "--depth", "7", "--engine", &engine], "startpos")
                    .rows();
            json!([rows[0]["score"], rows[0]["nodes"]])
        };
        let file = "EvalFile=src/eval/network/built_in.znn";
        assert_eq!(score(file), score("Evaluator=Network"));
        assert_ne!(score(file), score("Evaluator=Tables"));
        assert_eq!(score(&format!("Evaluator=Tables,{file}")), score("Evaluator=Tables"));
    }
}

#[test]
fn a_search_ends_once_the_answer_has_held_for_half_its_limit() {
    let record = "rnb1kbnr/ppp1pppp/8/3q4/4P3/8/PPPP1PPP/RNBQKBNR w KQkq - bm exd5";
    // Only the end of an iteration can end the search, so one has to fall in the limit's second half.
    let deep = run(&["epd", "-", "--json", "--depth", "18"], record);
    let limit = deep.rows()[0]["nodes"].as_u64().unwrap() * 3 / 2;
    for engine in ["zeroin", ZEROIN] {
        let nodes = limit.to_string();
        let args = ["epd", "-", "--json", "--nodes", &nodes, "--hold", "3", "--engine", engine];
        let run = run(&args, record);
        let row = &run.rows()[0];
        assert_eq!(
            json!([row["status"], row["found_depth"], run.stderr]),
            json!(["solved", 1, ""])
        );
        assert!((limit / 2..limit).contains(&row["nodes"].as_u64().unwrap()), "{row}");
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn holding_inflates_a_score_by_less_than_a_twentieth() {
    let suite = outside("suites/sts.epd");
    for limit in [["--nodes", "10k"], ["--depth", "8"]] {
        let solved = |hold: &[&str]| {
            let args =
                [&["epd", &suite, "--json", "--quiet", "--jobs", "2"], &limit[..], hold].concat();
            run(&args, "").summary()["solved"].as_u64().unwrap()
        };
        let (plain, held) = (solved(&[]), solved(&["--hold", "3"]));
        assert!(20 * held <= 21 * plain, "{limit:?}: {held} against {plain}");
    }
}

#[test]
fn each_engine_may_have_its_own_name_and_limits() {
    let engines = ["--engine", "zeroin,name=few,nodes=3k", "--engine", "zeroin,movetime=0.02s"];
    let rows = run(&[&["epd", "-", "--json"], &engines[..]].concat(), "startpos").rows();
    assert_eq!([&rows[0]["engine"], &rows[0]["nodes"]], [&json!("few"), &json!(3000)]);
    let limits: Vec<Value> = rows[2..]
        .iter()
        .map(|row| json!([row["summary"]["limit"]["nodes"], row["summary"]["limit"]["movetime"]]))
        .collect();
    assert_eq!(limits, [json!([3000, null]), json!([null, 20])]);
}

#[test]
fn an_option_that_another_engine_does_not_take_is_told() {
    for (option, status, told) in [
        ("Evaluator=Netwrok", 2, "Evaluator must be Tables or Network, not 'Netwrok'"),
        ("Threads=0", 2, "from 1 to 1024"),
        ("BookFile=a\nquit", 2, "BookFile must be one line of text"),
        ("Contempt=1", 2, "there is no option 'Contempt'"),
        ("EvalFile=no such file", 0, "it says: cannot use the network"),
    ] {
        let run = run(
            &["epd", "-", "--depth", "1", "--engine", &format!("{ZEROIN},{option}")],
            "startpos bm e4",
        );
        assert!(run.status == status && run.stderr.contains(told), "{option}: {}", run.stderr);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_engine_that_chats_for_ever_is_given_up_and_leaves_no_orphan() {
    let folder = tempfile::tempdir().unwrap();
    let pid_file = folder.path().join("pid");
    let engine = common::script(
        folder.path(),
        "engine",
        &format!(
            "trap '' PIPE; echo $$ >{}\nwhile read word rest; do case $word in uci) echo uciok;; isready) echo readyok;;\n\
         go) while :; do echo info string thinking; sleep 0.002; done;; esac; done",
            pid_file.display()
        ),
    );
    let wrapper = common::script(folder.path(), "wrapper", &format!("{engine}\nexit"));
    let run = run(
        &["epd", "-", "--json", "--depth", "3", "--threads", "2", "--engine", &wrapper],
        "startpos bm e4",
    );
    assert!(run.rows()[0]["error"].as_str().unwrap().contains("ignores its limit"));
    assert!(run.stderr.contains("it has no option Threads"), "{}", run.stderr);
    let pid = std::fs::read_to_string(pid_file).unwrap();
    // A killed process takes a moment to end, where an orphan would chat on for ever.
    let has_ended = (0..1000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        std::fs::read_to_string(format!("/proc/{}/stat", pid.trim()))
            .map_or(true, |state| state.contains(") Z "))
    });
    assert!(has_ended, "the engine outlives zeroin");
}
