//! The other subcommands.

mod common;

use common::run;

#[test]
fn the_bench_counts_both_evaluators_unless_one_is_named() {
    let one = |option| bench(&["--depth", "6", "--option", option]);
    assert_eq!(bench(&["--depth", "6"]), one("Evaluator=Tables") + one("evaluator=network"));
}

/// The nodes on the last line of a bench, which OpenBench reads.
fn bench(flags: &[&str]) -> u64 {
    let said = run(&[&["bench"], flags].concat(), "").stdout;
    let signature: Vec<&str> = said.lines().last().unwrap().split(' ').collect();
    assert_eq!([signature[1], signature[3]], ["nodes", "nps"]);
    signature[0].parse().unwrap()
}

#[test]
fn perft_counts_divides_and_checks_suites() {
    let divided = run(&["perft", "3", "--divide"], "").stdout;
    assert!(divided.contains("e2e4: 600\n") && divided.ends_with("\n8902\n"));
    assert_eq!(run(&["perft", "--suite", "epd/perft.epd"], "").status, 0);
    let wrong = run(&["perft", "--suite", "-"], "startpos; D1 20; D2 401");
    assert!(wrong.status == 1 && wrong.stdout.contains("D2 is 400, not 401"));
    assert_eq!(run(&["perft", "1", "--fen", "nonsense"], "").status, 2);
}

#[test]
fn analyse_speaks_san_and_traces_passes() {
    let said =
        run(&["analyse", "--moves", "1.", "f3", "e7e5", "2.g4", "--depth", "3", "--trace"], "")
            .stdout;
    assert!(
        said.contains("2... Qh4#")
            && said.contains("depth 2: first guess #1, tolerance ")
            && said.contains(">=#1  Qh4#")
            && said.ends_with("best move: Qh4#\n"),
        "{said}"
    );
    assert!(run(&["analyse", "--moves", "e5"], "").stderr.contains("'e5' is not a legal move"));
}

#[test]
fn eval_adds_up() {
    let said = run(&["eval", "4k3/8/8/8/8/8/8/2B1K3 b - -"], "").stdout;
    let figures: Vec<f64> = said
        .lines()
        .rev()
        .take(4)
        .map(|line| line.rsplit(' ').next().unwrap().parse().unwrap())
        .collect();
    assert!(
        figures[0] == 0.0 && figures[3] > 1.0 && figures[1..].iter().sum::<f64>().abs() < 0.001,
        "{said}"
    );
}

#[test]
fn compare_gives_a_row_for_each_algorithm_and_depth() {
    let folder = tempfile::tempdir().unwrap();
    let plot = folder.path().join("plot.svg");
    let run = run(
        &[
            "compare",
            "-",
            "--depth",
            "3",
            "--json",
            "--algorithms",
            "mtdf,sss",
            "--sweep",
            "guess=true,true+50",
            "--plot",
            plot.to_str().unwrap(),
        ],
        "startpos",
    );
    let rows = run.rows();
    assert_eq!((run.status, rows.len()), (0, 12));
    assert!(
        rows[..3].iter().all(|row| row["algorithm"] == "mtdf"
            && row["setting"] == "true"
            && row["passes"] == 2)
    );
    assert!(
        rows.iter().filter(|row| row["depth"] == 3).all(|row| row["value"] == rows[2]["value"])
    );
    assert!(std::fs::read_to_string(plot).unwrap().contains("true+50"));
}

#[test]
fn compare_at_a_node_limit_counts_the_search_that_plays() {
    let rows = run(&["compare", "-", "--nodes", "20k", "--json"], "startpos").rows();
    assert_eq!(rows.len(), 2);
    for (row, algorithm) in rows.iter().zip(["Algorithm=MTDf", "Algorithm=NegaScout"]) {
        for (field, nodes) in [("move", "20k"), ("longer_move", "200k")] {
            let said = run(&["analyse", "--nodes", nodes, "--option", algorithm], "").stdout;
            assert!(said.contains(&format!("best move: {}", row[field].as_str().unwrap())));
        }
        assert_eq!(row["nodes"], 20_000);
        for part in ["failed_low", "under_best_move"] {
            assert!((1..20_000).contains(&row[part].as_u64().unwrap()), "{row}");
        }
    }
    assert_eq!(run(&["compare", "-", "--nodes", "20k", "--depth", "3"], "startpos").status, 2);
}

#[test]
fn compare_ends_on_a_verdict_and_shows_its_tables_when_asked() {
    let args = ["compare", "epd/bench.epd", "--depth", "3", "--algorithms", "aspiration,alphabeta"];
    let (short, long) =
        (run(&args, "").stdout, run(&[&args[..], &["--every-depth"]].concat(), "").stdout);
    assert!(short.lines().count() == 3 && short.contains("the baseline\n"), "{short}");
    assert!(long.ends_with(&short) && long.contains("\n    1  alphabeta"), "{long}");
}

#[test]
fn a_trace_follows_the_loop_of_the_report_until_its_bounds_meet() {
    let rows = run(&["trace", "--depth", "3", "--json"], "").rows();
    let number = |row: &serde_json::Value, field: &str| row[field].as_i64().unwrap();
    let mut value = 0;
    for passes in rows.chunk_by(|a, b| a["depth"] == b["depth"]) {
        assert_eq!([number(&passes[0], "guess"), number(&passes[0], "pivot")], [value; 2]);
        for (pass, next) in passes.iter().zip(&passes[1..]) {
            assert_eq!(pass["move"].is_string(), pass["bound"] == "lower");
            assert_eq!(
                number(next, "pivot"),
                number(pass, "result") + i64::from(pass["bound"] == "lower")
            );
        }
        let last = passes.last().unwrap();
        value = number(last, "lower");
        assert_eq!(value, number(last, "upper"));
    }
    for algorithm in
        ["alphabeta", "negascout", "aspiration", "mtdf-step", "mtdf-move", "sss", "dual", "cstar"]
    {
        let rows = run(&["trace", "--depth", "3", "--json", "--algorithm", algorithm], "").rows();
        assert_eq!(number(rows.last().unwrap(), "lower"), value, "{algorithm}");
    }
    let said = run(&["trace", "--algorithm", "mtdf-step", "--set", "guess=true-200"], "").stdout;
    assert!(said.contains("depth 4: first guess ") && said.contains("a step bonus of 4"), "{said}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_not_utf_8_reaches_the_file_system() {
    use std::io::Write;
    use std::os::unix::ffi::OsStrExt;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(std::ffi::OsStr::from_bytes(b"r\xe9seau, 1.znn"));
    std::fs::copy("src/eval/network/built_in.znn", &path).unwrap();
    let with_path = |before: &str| [before.as_bytes(), path.as_os_str().as_bytes()].concat();
    for (flag, before) in [
        ("--option", "EvalFile=".to_owned()),
        ("--engine", format!("{},EvalFile=", common::ZEROIN)),
    ] {
        let mut command = std::process::Command::new(common::ZEROIN);
        command.args(["epd", "epd/mates.epd", "--depth", "1", flag]);
        let output =
            command.arg(std::ffi::OsStr::from_bytes(&with_path(&before))).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
    let mut child = common::spawn(&[]);
    let commands = [with_path("setoption name EvalFile value "), b"\r\ngo depth 1\n".to_vec()];
    child.stdin.take().unwrap().write_all(&commands.concat()).unwrap();
    let said = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(said.contains("1.znn has no effect") && !said.contains("cannot"), "{said}");
}

#[test]
fn compare_lists_the_right_values_for_a_wrong_one() {
    for (flag, value, listed) in [
        ("--algorithms", "pvs", "negascout"),
        ("--set", "hash=1", "table"),
        ("--sweep", "killers=on,of", "on, off"),
    ] {
        let run = run(&["compare", "epd/bench.epd", "--depth", "1", flag, value], "");
        assert!(run.status == 2 && run.stderr.contains(listed), "{}", run.stderr);
    }
}

#[test]
fn every_subcommand_has_an_example() {
    let help = run(&["--help"], "").stdout;
    let names = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .filter(|line| !line.starts_with("   "))
        .map_while(|line| line.split_whitespace().next());
    let names: Vec<&str> = names.filter(|&name| name != "help").collect();
    assert!(names.len() >= 9);
    for name in names {
        assert!(
            run(&[name, "--help"], "").stdout.contains(&format!("Example:\n  zeroin {name}")),
            "{name}"
        );
    }
}

#[test]
fn genfens_answers_as_openbench_expects() {
    let fens = |seed| run(&[&format!("genfens 3 seed {seed} book None "), "quit"], "").stdout;
    assert!(fens(1) == fens(1) && fens(1) != fens(u64::MAX));
    assert_eq!(
        fens(1)
            .lines()
            .filter_map(|line| line.strip_prefix("info string genfens "))
            .filter(|fen| fen.split(' ').count() == 6)
            .count(),
        3
    );
    assert_eq!(run(&["genfens 3"], "").status, 2);
    let from_game = run(&["genfens 1 seed 1 book -"], "1. e4 e5 2. Nf3 Nc6 3. Bb5 a6 *").stdout;
    assert!(from_game.ends_with(" 6\n"), "{from_game}");
    assert_eq!(run(&["genfens 1 seed 1 book -"], "nothing").status, 2);
}

#[test]
fn completions_and_the_man_page_know_the_subcommands() {
    assert!(run(&["completions", "bash"], "").stdout.contains("--min-solved"));
    assert!(run(&["man"], "").stdout.contains(".SH SELFPLAY"));
}

#[test]
fn every_command_takes_the_engines_options() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("games.txt").display().to_string();
    let commands: [&[&str]; 5] = [
        &["analyse", "--depth", "3", "--threads", "2"],
        &["eval"],
        &["epd", "epd/mates.epd", "--depth", "2", "--threads", "2"],
        &["selfplay", "--games", "1", "--nodes", "50", "--out", &out],
        &["bench", "--depth", "2"],
    ];
    for command in commands {
        let with = |option| run(&[command, &["--option", option]].concat(), "");
        assert_eq!(with("algorithm=NegaScout").status, 0, "{command:?}");
        for (option, hint) in [
            ("Algorithm=PVS", "MTDf or NegaScout"),
            ("Hush=1", "Hash, Clear Hash"),
            ("SyzygyPath=no such folder", "cannot read the Syzygy folder"),
        ] {
            let run = with(option);
            assert!(run.status == 2 && run.stderr.contains(hint), "{command:?}: {}", run.stderr);
        }
    }
}

#[test]
fn an_option_changes_the_search() {
    let passes = |algorithm| {
        let run = run(&["analyse", "--depth", "4", "--trace", "--option", algorithm], "");
        run.stdout.lines().filter(|line| line.contains("=")).count()
    };
    assert!(passes("Algorithm=MTDf") >= 8 && passes("Algorithm=NegaScout") == 0);
}

#[test]
fn a_trained_network_is_played_with_and_a_damaged_one_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [games, network, plot] = ["games.txt", "new.znn", "loss.svg"]
        .map(|name| folder.path().join(name).display().to_string());
    run(&["selfplay", "--games", "6", "--nodes", "100", "--seed", "1", "--out", &games], "");
    let trained = run(&["train", &games, "--out", &network, "--units", "32", "--plot", &plot], "");
    assert!(
        trained.status == 0 && trained.stdout.contains("epoch   8  training"),
        "{}",
        trained.stderr
    );
    assert!(std::fs::read_to_string(plot).unwrap().contains("validation"));
    assert_eq!(run(&["train", &games, "--out", &network, "--start", &network], "").status, 0);

    let nodes = |options: &[&str]| {
        let options: String =
            options.iter().map(|option| format!("setoption name {option}\n")).collect();
        let said = run(&[], &format!("{options}go depth 7\n")).stdout;
        (said.rsplit(" nodes ").next().unwrap().split(' ').next().unwrap().to_owned(), said)
    };
    let (on, file) = ("Evaluator value Network", format!("EvalFile value {network}"));
    let (tables, built_in, new) = (nodes(&[]).0, nodes(&[on]).0, nodes(&[on, &file]).0);
    assert!(tables != built_in && built_in != new && new != tables);
    assert_eq!([nodes(&[&file]).0, nodes(&[&file, on]).0], [tables, new.clone()]);
    assert_eq!(nodes(&[on, &file, "EvalFile value <empty>"]).0, built_in);

    let (kept, said) = nodes(&[on, &file, &format!("EvalFile value {games}")]);
    assert!(kept == new && said.contains("not a zeroin network; the old network stays"), "{said}");
    assert!(run(&["eval", "--option", "Evaluator=Network"], "").stdout.contains("\nnetwork "));
}

#[test]
fn every_command_takes_a_position_both_ways_and_plays_its_moves() {
    let after = "rnbqkbnr/pppppppp/8/8/4P3/8/PPPP1PPP/RNBQKBNR b KQkq - 0 1";
    for command in [&["analyze", "--depth", "1"][..], &["eval"], &["perft", "3"]] {
        let said = |position: &[&str]| {
            let said = run(&[command, position].concat(), "").stdout;
            said.split("depth").next().unwrap().to_owned()
        };
        assert_ne!(said(&[after]), said(&[]));
        for position in
            [&["--fen", after][..], &["startpos", "moves", "e2e4"], &["--fen", "startpos moves e4"]]
        {
            assert_eq!(said(position), said(&[after]), "{command:?} {position:?}");
        }
        assert_eq!(run(&[command, &["startpos moves e2e5"]].concat(), "").status, 2);
    }
}

#[test]
fn analysis_as_json_has_a_row_for_each_depth_and_line() {
    let rows = run(&["analyse", "--depth", "4", "--multipv", "3", "--json"], "").rows();
    assert_eq!(rows.len(), 12);
    for (index, row) in rows.iter().enumerate() {
        assert_eq!([&row["depth"], &row["multipv"]], [index / 3 + 1, index % 3 + 1]);
        assert!(row["score"]["cp"].is_i64() && row["pv"][0].is_string());
    }
}

#[test]
fn tables_and_help_fit_eighty_columns() {
    let commands = [
        "analyse",
        "eval",
        "epd",
        "compare",
        "perft",
        "bench",
        "selfplay",
        "tune",
        "train",
        "completions",
    ];
    let mut calls: Vec<Vec<&str>> =
        commands.iter().map(|&command| vec![command, "--help"]).collect();
    calls.extend([
        vec!["--help"],
        vec!["analyse", "--depth", "3", "--trace", "--multipv", "2"],
        vec!["epd", "epd/endings.epd", "--depth", "2"],
        vec!["epd", "epd/mates.epd", "--depth", "2", "--quiet"],
        vec!["compare", "epd/bench.epd", "--depth", "2"],
        vec!["bench", "--depth", "1"],
    ]);
    for call in calls {
        let said = run(&call, "").stdout;
        assert!(!said.is_empty() && said.lines().all(|line| line.chars().count() <= 80), "{said}");
    }
}

#[test]
fn analysis_keeps_to_the_moves_named_and_in_a_pipe_to_one_line_for_each() {
    let said = run(&["analyse", "--depth", "14", "--searchmoves", "a3", "h2h3"], "").stdout;
    let rows: Vec<&str> = said
        .lines()
        .skip_while(|line| !line.starts_with("depth"))
        .skip(1)
        .take_while(|line| !line.is_empty())
        .collect();
    assert!(rows.len() == 14 && rows.iter().any(|row| row.len() > 80), "{said}");
    assert!(rows.iter().all(|row| row.contains(" 1. a3") || row.contains(" 1. h3")), "{said}");
    let refused = run(&["analyse", "--searchmoves", "e5"], "");
    assert!(refused.status == 2 && refused.stderr.contains("--searchmoves: 'e5'"));
}
