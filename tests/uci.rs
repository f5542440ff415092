//! The engine over its pipes.

mod common;

use std::io::Write;
use std::time::Duration;

use common::{Gui, run, spawn};
use shakmaty::uci::UciMove;
use shakmaty::zobrist::Zobrist64;
use shakmaty::{CastlingMode, Chess, EnPassantMode, Position};

#[test]
fn a_refused_position_gets_no_move_until_the_next() {
    let mut gui = Gui::start();
    let overlong = format!("startpos moves {}", "e2e4 ".repeat(300_000));
    for (position, cause) in [
        ("fen 8/8/8/8/8/8/8/K7 w - -", "king is missing"),
        ("startpos moves e2e5", "'e2e5' is not a legal move"),
        (&overlong, "longer than"),
    ] {
        let (best, said) = gui.ask(&format!("position {position}\ngo depth 2"));
        assert!(best == "0000" && said.contains(cause), "{said}");
    }
    assert_ne!(gui.ask("position startpos\ngo depth 2").0, "0000");
}

#[test]
fn searches_in_a_pipe_all_finish() {
    let run = run(&[], "go depth 7\nucinewgame\nposition startpos moves e2e4\ngo depth 8\n");
    let lines: Vec<&str> = run.stdout.lines().collect();
    let last_depths: Vec<&str> = lines
        .windows(2)
        .filter(|pair| pair[1].starts_with("bestmove"))
        .map(|pair| &pair[0][..12])
        .collect();
    assert_eq!((run.status, last_depths), (0, vec!["info depth 7", "info depth 8"]));
}

#[test]
fn a_closed_stdout_ends_the_process_quietly() {
    let mut child = spawn(&[]);
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"go infinite\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn what_cannot_be_had_is_said_and_play_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("KRvK.rtbw"), [7; 80]).unwrap();
    let damaged = format!("SyzygyPath value {}", folder.path().display());
    for (option, word) in [
        ("Hash value 1048576", "the old table stays"),
        ("Threads value 5000", "from 1 to 1024"),
        ("BookFile value no such.bin", "cannot use the book no such.bin"),
        ("SyzygyPath value no\u{1b}where", "cannot read the Syzygy folder no where"),
        ("Debug Log File value no/such/folder/log", "cannot write the log"),
        (&damaged, "damaged endgame table"),
    ] {
        let (best, said) = Gui::start().ask(&format!(
            "setoption name {option}\nposition fen 7k/8/8/8/8/8/n7/R3K3 w - - 0 1\ngo depth 6"
        ));
        assert!(best == "a1a2" && said.contains(word), "{said}");
    }
}

#[test]
fn an_option_set_in_a_search_waits_for_the_next() {
    let mut gui = Gui::start();
    gui.send("go infinite\nsetoption name MultiPV value 3\nisready");
    let during = gui.until("readyok").join("\n") + &gui.ask("stop").1;
    assert!(!during.contains("multipv 3") && gui.ask("go depth 3").1.contains("multipv 3"));
}

#[test]
fn the_manual_lists_every_option() {
    let (manual, said) = (include_str!("../docs/uci.md"), run(&[], "uci\n").stdout);
    let declared = said.lines().filter_map(|line| line.strip_prefix("option name "));
    let names: Vec<_> = declared.map(|rest| rest.split(" type ").next().unwrap()).collect();
    assert!(names.contains(&"Hash"));
    names.iter().for_each(|name| assert!(manual.contains(&format!("| `{name}`")), "{name}"));
}

#[test]
fn the_options_that_lichess_bot_sets_are_taken() {
    let mut gui = Gui::start();
    gui.send("setoption name SyzygyPath value ./syzygy/\nisready");
    gui.until("readyok");
    for option in
        ["Move Overhead value 100", "Threads value 4", "Hash value 512", "UCI_ShowWDL value true"]
    {
        gui.send(&format!("setoption name {option}"));
    }
    let (best, said) = gui.ask("go wtime 2000 btime 2000");
    assert!(best != "0000" && said.contains(" wdl "), "{said}");
    assert!(
        said.lines()
            .filter(|line| line.starts_with("info string"))
            .all(|line| line.contains("evaluator: ")),
        "{said}"
    );
}

#[test]
fn spacing_line_ends_and_unknown_words_change_nothing() {
    let best = |input| run(&[], input).stdout.lines().last().unwrap().to_owned();
    assert_eq!(
        best("\r\n \tposition  startpos\tmoves d2d4 \r\nsetoption\r\ngo quickly  depth\t5\r\n"),
        best("position startpos moves d2d4\ngo depth 5\n")
    );
}

#[test]
fn the_debug_log_has_both_sides() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my log.txt");
    run(&[], &format!("setoption name Debug Log File value {}\nisready\n", path.display()));
    assert_eq!(std::fs::read_to_string(path).unwrap(), ">> isready\n<< readyok\n");
}

#[test]
fn a_person_can_ask_for_the_board_and_for_help() {
    let said = run(&[], "position startpos moves e2e4\nd\nhelp\nwhat\n").stdout;
    assert!(
        said.contains("4  . . . . P . . .")
            && said.contains("MTD(f)")
            && said.contains("unknown command 'what'")
    );
}

#[test]
fn a_low_skill_level_varies_its_moves_and_shows_the_one_it_plays() {
    let mut gui = Gui::start();
    gui.send("setoption name Skill Level value 3");
    let mut played = std::collections::HashSet::new();
    for _ in 0..40 {
        let (best, said) = gui.ask("go wtime 60000 btime 60000");
        assert!(
            said.lines().last().unwrap().contains(&format!(" pv {best}"))
                && !said.contains("multipv 2")
        );
        played.insert(best);
    }
    assert!(played.len() > 1);
}

#[test]
fn a_rating_weakens_play_only_while_strength_is_limited() {
    let mut gui = Gui::start();
    let mut reaches_depth = |option: &str| {
        gui.ask(&format!("setoption name {option}\ngo depth 8")).1.contains("info depth 8")
    };
    assert!(reaches_depth("UCI_Elo value 1500"));
    assert!(!reaches_depth("UCI_LimitStrength value true"));
    assert!(reaches_depth("UCI_LimitStrength value false"));
}

#[test]
fn analysis_mode_turns_off_the_skill_level() {
    let mut gui = Gui::start();
    gui.send("setoption name Skill Level value 0");
    let mut reaches_depth = |mode| {
        gui.ask(&format!("setoption name UCI_AnalyseMode value {mode}\ngo depth 8"))
            .1
            .contains("info depth 8")
    };
    assert!(reaches_depth(true) && !reaches_depth(false));
}

#[test]
fn the_book_is_left_before_a_third_repetition_and_in_analysis() {
    let (shuffle, mut position) = (["g1f3", "g8f6", "f3g1", "f6g8"], Chess::default());
    let mut entries = shuffle.map(|word| {
        let m = word.parse::<UciMove>().unwrap().to_move(&position).unwrap();
        let key = position.zobrist_hash::<Zobrist64>(EnPassantMode::Legal).0;
        position.play_unchecked(m);
        let code = (m.from().unwrap() as u128) << 6 | m.to() as u128;
        (u128::from(key) << 64 | code << 48 | 1 << 32).to_be_bytes()
    });
    entries.sort();
    let book = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&book, entries.concat()).unwrap();

    let mut gui = Gui::start();
    gui.send(&format!(
        "setoption name BookFile value {}\nsetoption name OwnBook value true",
        book.path().display()
    ));
    let mut is_from_the_book = |before: &str, plies: usize| {
        let moves = shuffle.repeat(2)[..plies].join(" ");
        gui.ask(&format!("{before}\nposition startpos moves {moves}\ngo depth 3"))
            .1
            .lines()
            .all(|line| line.starts_with("info string"))
    };
    assert!(is_from_the_book("", 3) && is_from_the_book("", 6) && !is_from_the_book("", 7));
    assert!(is_from_the_book("setoption name BookFile value no such.bin", 0));
    assert!(!is_from_the_book("setoption name UCI_AnalyseMode value true", 0));
}

#[test]
fn debug_on_acts_during_a_search() {
    let mut gui = Gui::start();
    gui.send("go infinite");
    gui.until("info depth 2");
    gui.send("debug on");
    assert!(gui.until("info string").last().unwrap().contains("pivot"));
}

#[test]
fn searchmoves_without_a_legal_move_says_so() {
    for moves in ["e2e5", ""] {
        let (best, said) = Gui::start().ask(&format!("go depth 2 searchmoves {moves}"));
        assert!(best != "0000" && said.contains("names no legal move"), "{said}");
    }
}

#[test]
fn a_forced_move_is_played_at_the_ponder_hit() {
    let mut gui = Gui::start();
    gui.send("position fen r3k3/8/8/8/8/8/5PPq/R4RK1 w - - 0 1\ngo ponder wtime 999999999 btime 999999999");
    gui.until("info depth");
    assert_eq!(gui.ask("ponderhit").0, "g1h2");
}

/// Every `go` gets exactly one legal `bestmove`, in order, and every `isready` its `readyok`,
/// which after a `stop` follows the moves.
fn survive_random_commands(threads: u32, seed: u64) {
    const GO: [&str; 8] = [
        "infinite",
        "depth 5",
        "nodes 900",
        "movetime 8",
        "wtime 90 btime 90",
        "ponder wtime 90 btime 90",
        "mate 2",
        "",
    ];
    const OTHER: [&str; 10] = [
        "stop",
        "stop",
        "ponderhit",
        "ucinewgame",
        "noise",
        "setoption name Clear Hash",
        "setoption name Hash value 2",
        "setoption name MultiPV value 3",
        "setoption name Algorithm value NegaScout",
        "setoption name Algorithm value MTDf",
    ];
    let (mut gui, mut rng) = (Gui::start(), fastrand::Rng::with_seed(seed));
    let (mut position, mut moves, mut asked, mut pings) =
        (Chess::default(), String::new(), Vec::new(), Vec::new());
    gui.send(&format!("setoption name Threads value {threads}"));
    for _ in 0..400 {
        match rng.u8(..9) {
            0 | 1 => {
                gui.send(&format!("go {}", rng.choice(GO).unwrap()));
                asked.push(position.clone());
            }
            2 | 3 => {
                if let Some(m) = rng.choice(position.legal_moves()) {
                    moves += &format!(" {}", m.to_uci(CastlingMode::Standard));
                    position.play_unchecked(m);
                }
                gui.send(&format!("position startpos moves{moves}"));
            }
            4 => {
                gui.send("isready");
                pings.push(0);
            }
            5 => {
                gui.send("stop\nisready");
                pings.push(asked.len());
            }
            _ => gui.send(rng.choice(OTHER).unwrap()),
        }
        std::thread::sleep(Duration::from_micros(rng.choice([0, 0, 200, 5000]).unwrap()));
    }
    let said = gui.quit();
    let answers: Vec<&str> =
        said.iter().filter_map(|line| line.strip_prefix("bestmove ")?.split(' ').next()).collect();
    assert_eq!(
        (answers.len(), said.iter().filter(|line| *line == "readyok").count()),
        (asked.len(), pings.len())
    );
    // Each ping holds the number of moves that must have come before its answer.
    let (mut moved, mut pings) = (0, pings.into_iter());
    for line in &said {
        moved += usize::from(line.starts_with("bestmove"));
        assert!(
            line != "readyok" || moved >= pings.next().unwrap(),
            "readyok came before bestmove"
        );
    }
    assert!(!said.iter().any(|line| line.contains("internal error")));
    for (answer, position) in answers.iter().zip(asked) {
        assert_eq!(
            answer.parse::<UciMove>().unwrap().to_move(&position).is_ok(),
            !position.legal_moves().is_empty()
        );
    }
}

#[test]
fn random_commands_on_one_thread() {
    (0..3).for_each(|seed| survive_random_commands(1, seed));
}

#[test]
fn random_commands_on_four_threads() {
    (3..6).for_each(|seed| survive_random_commands(4, seed));
}

#[test]
fn the_evaluator_is_named_by_the_first_search_and_after_each_change() {
    let mut gui = Gui::start();
    let file = "src/eval/network/built_in.znn";
    for (option, named) in [
        ("Hash value 1", Some("Tables; set Evaluator to Network")),
        ("Hash value 2", None),
        (&format!("EvalFile value {file}"), Some("has no effect unless Evaluator is Network")),
        ("Evaluator value Network", Some(&format!("Network, from {file}"))),
        ("EvalFile value <empty>", Some("Network, built in")),
        ("Skill Level value 3", Some("Tables, as at every limited strength")),
    ] {
        let said = gui.ask(&format!("setoption name {option}\ngo depth 2")).1;
        let remark = said.lines().find(|line| line.starts_with("info string evaluator: "));
        assert_eq!(remark.is_some(), named.is_some(), "{option}: {said}");
        assert!(remark.zip(named).is_none_or(|(remark, named)| remark.contains(named)), "{said}");
    }
    let run = common::run(
        &[
            "analyse",
            "--depth",
            "1",
            "--option",
            &format!("EvalFile={file}"),
            "--option",
            "Evaluator=Tables",
        ],
        "",
    );
    assert!(run.status == 0 && run.stderr.contains("has no effect"), "{}", run.stderr);
}

#[test]
fn a_search_that_ends_while_pondering_gives_its_score_after_the_hit() {
    let mut gui = Gui::start();
    gui.send("go ponder depth 3");
    gui.until("info depth 3");
    assert!(gui.ask("ponderhit").1.contains(" score cp "));
}
