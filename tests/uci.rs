//! The engine over its pipes.

mod common;

use std::io::Write;
use std::time::Duration;

use common::{Gui, run, spawn};
use shakmaty::uci::UciMove;
use shakmaty::{CastlingMode, Chess, Position};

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

/// Every `go` gets exactly one legal `bestmove`, in order, and every `isready` its `readyok`.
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
        (Chess::default(), String::new(), Vec::new(), 0);
    gui.send(&format!("setoption name Threads value {threads}"));
    for _ in 0..400 {
        match rng.u8(..8) {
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
                pings += 1;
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
        (asked.len(), pings)
    );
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
