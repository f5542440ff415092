//! Syzygy tables, from the folder that `ZEROIN_DATA` names. CI runs these tests.

mod common;

use common::{Gui, after, outside, run};
use shakmaty::Position;
use tempfile::TempDir;

/// A folder with the tables whose file names are `wanted`.
fn some_tables(wanted: impl Fn(&str) -> bool) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in std::fs::read_dir(outside("syzygy")).unwrap().map(Result::unwrap) {
        if wanted(file.file_name().to_str().unwrap()) {
            std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
        }
    }
    folder
}

fn gui_with(folder: impl std::fmt::Display) -> Gui {
    let mut gui = Gui::start();
    gui.send(&format!(
        "setoption name SyzygyPath value {folder}\nsetoption name UCI_ShowWDL value true"
    ));
    gui
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn tablebases_are_probed_and_respect_the_fifty_move_rule() {
    let mut gui = Gui::start();
    gui.send(&format!("setoption name SyzygyPath value {}", outside("syzygy")));
    let mut verdict = |fen: &str| {
        let (_, said) = gui.ask(&format!("position fen {fen}\ngo depth 8"));
        let last = said.lines().last().unwrap();
        assert!(!last.contains("tbhits 0 "), "{last}");
        last.split(" score cp ").nth(1).unwrap().split(' ').next().unwrap().parse::<i32>().unwrap()
    };
    assert!(verdict("8/8/8/4k3/8/8/8/KBN5 w - - 0 1") > 19_000);
    assert_eq!(verdict("8/8/8/4k3/8/8/8/KBN5 w - - 80 60"), 0);
    assert!(verdict("8/8/8/4k3/8/1p6/8/KBN5 w - - 80 60") > 19_000);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn each_line_has_its_own_verdict() {
    let mut gui = gui_with(outside("syzygy"));
    let said = gui.ask("setoption name MultiPV value 9\nposition fen 8/8/8/8/8/8/1k1P4/4K3 w - - 0 1\ngo depth 4").1;
    let lines: Vec<&str> = said.lines().filter(|line| line.starts_with("info depth 4")).collect();
    let count = |verdict| lines.iter().filter(|line| line.contains(verdict)).count();
    let (wins, draws) = (count("cp 20000 wdl 1000 0 0"), count("cp 0 wdl 0 1000 0"));
    assert!(wins > 0 && draws > 0 && wins + draws == 6 && lines[0].contains("cp 20000"), "{said}");
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn without_distances_a_win_is_kept_but_not_promised() {
    let mut judge = gui_with(outside("syzygy"));
    for folder in
        [some_tables(|name| name.ends_with("rtbw")), some_tables(|name| name != "KRvKN.rtbz")]
    {
        let (mut gui, fen) = (gui_with(folder.path().display()), "7k/1K6/8/5R2/8/8/8/2n5 w - -");
        let (best, _) = gui.ask(&format!("position fen {fen} 0 1\ngo depth 2"));
        let reply = judge.ask(&format!("position fen {fen} 0 1 moves {best}\ngo depth 2")).1;
        assert!(reply.contains("cp -20000"), "{best}: {reply}");
        assert!(!gui.ask(&format!("position fen {fen} 97 90\ngo depth 6")).1.contains("cp 20000"));
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn a_win_that_the_counter_spoils_is_pressed_and_such_a_loss_resisted() {
    let tables = {
        let mut tables = shakmaty_syzygy::Tablebase::new();
        tables.add_directory(outside("syzygy")).unwrap();
        tables
    };
    let mut gui = gui_with(outside("syzygy"));
    for fen in ["8/8/8/4k3/8/1r6/8/K1Q5 w - -", "8/8/8/4k3/8/1r6/8/K1Q5 b - -"] {
        let (played, said) = gui.ask(&format!("position fen {fen} 92 90\ngo depth 1"));
        let start = after(fen, &[""; 0]);
        let best = start.clone().play(tables.best_move(&start).unwrap().unwrap().0).unwrap();
        let distance = |position| tables.probe_dtz(position).unwrap().ignore_rounding();
        assert_eq!(distance(&after(fen, &[played])), distance(&best));
        assert!(said.contains("cp 0 wdl 0 1000 0"), "{said}");
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn of_two_spoilt_wins_the_one_that_sets_a_trap_is_played() {
    // The check from the fourth rank is as quick, but then every move of the king holds the draw.
    let position = "position fen 1k6/8/8/8/2Q5/8/4K3/7r w - - 92 90";
    assert_eq!(gui_with(outside("syzygy")).ask(&format!("{position}\ngo depth 6")).0, "c4b5");
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn a_damaged_table_is_tried_once_and_the_others_stay() {
    let folder = some_tables(|name| name.len() == "KRvK.rtbw".len());
    std::fs::write(folder.path().join("KRvK.rtbw"), [7; 80]).unwrap();
    let mut gui = gui_with(folder.path().display());
    let mut search = |piece| {
        gui.ask(&format!("position fen 8/8/8/4k3/8/8/8/K5{piece}1 w - - 0 1\ngo depth 4")).1
    };
    assert_eq!([search('R'), search('R')].map(|said| said.matches("damaged").count()), [1, 0]);
    assert!(search('Q').contains("cp 20000"));
}

#[test]
#[cfg(unix)]
#[ignore = "needs ZEROIN_DATA"]
fn tables_need_no_open_files() {
    let option = format!("SyzygyPath={}", outside("syzygy"));
    let output = std::process::Command::new("sh")
        .args(["-c", "ulimit -n 8 && exec \"$@\"", "sh", common::ZEROIN])
        .args(["analyse", "8/1P3k2/8/8/8/4K3/p5r1/1R6 w - -", "--depth", "12", "--option", &option])
        .output()
        .unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && !said.contains("warning"), "{said}");
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn suites_can_use_the_tables() {
    let option = format!("SyzygyPath={}", outside("syzygy"));
    let run = run(
        &["epd", "-", "--depth", "2", "--json", "--option", &option],
        "8/8/8/4k3/8/8/8/KBN5 w - -",
    );
    assert_eq!(run.rows()[0]["score"]["cp"], 20_000);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn the_tables_mate_in_time_however_short_the_search() {
    let mut gui = gui_with(outside("syzygy"));
    for fen in ["6NK/7B/8/8/3k4/8/8/8 w - - 0 1", "Q7/7K/8/8/3k4/4r3/8/8 w - - 0 1"] {
        let mut moves: Vec<String> = Vec::new();
        let mut position = after(fen, &moves);
        while !position.is_game_over() && position.halfmoves() < 100 {
            let game = format!("position fen {fen} moves {}", moves.join(" "));
            moves.push(gui.ask(&format!("{game}\ngo nodes 500")).0);
            position = after(fen, &moves);
        }
        assert!(position.is_checkmate() && position.turn().is_black(), "{moves:?} from {fen}");
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn with_a_fresh_counter_a_result_table_proves_a_win_or_a_loss() {
    let folder = some_tables(|name| name.ends_with("rtbw"));
    let mut gui = gui_with(folder.path().display());
    for (turn, verdict) in [("w", "cp 20000 wdl 1000 0 0"), ("b", "cp -20000 wdl 0 0 1000")] {
        let said =
            gui.ask(&format!("position fen 8/8/8/4k3/8/8/8/KBN5 {turn} - - 0 1\ngo depth 4")).1;
        assert!(said.contains(verdict), "{said}");
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn the_probe_limit_holds_whenever_it_is_set() {
    let mut gui = Gui::start();
    let path = format!("SyzygyPath value {}", outside("syzygy"));
    for (option, is_probed) in [
        ("SyzygyProbeLimit value 3", false),
        (&path, false),
        ("SyzygyProbeLimit value 4", true),
        ("SyzygyProbeLimit value 0", false),
    ] {
        let said = gui
            .ask(&format!(
                "setoption name {option}\nposition fen 8/8/8/4k3/8/8/8/KBN5 w - - 0 1\ngo depth 3"
            ))
            .1;
        assert_eq!(said.contains("cp 20000"), is_probed, "{option}: {said}");
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn a_lost_side_takes_the_longest_defence_and_announces_no_shorter_mate() {
    let results_only = some_tables(|name| name.ends_with("rtbw"));
    for folder in [outside("syzygy"), results_only.path().display().to_string()] {
        let mut gui = gui_with(folder);
        for counter in [0, 9] {
            let (best, said) = gui.ask(&format!(
                "position fen 8/8/8/5R2/8/3K3k/6R1/8 b - - {counter} 9\ngo nodes 50000"
            ));
            let mate = said.lines().last().unwrap().split(" mate ").nth(1);
            let moves = mate.map(|rest| rest.split(' ').next().unwrap().parse::<i32>().unwrap());
            assert!(best == "h3g2" && moves.is_none_or(|moves| moves <= -7), "{said}");
        }
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn lines_are_in_the_order_of_their_scores() {
    let option = format!("SyzygyPath={}", outside("syzygy"));
    for counter in [0, 25, 60] {
        let fen = format!("8/8/8/8/8/5k2/2R5/3K4 w - - {counter} 70");
        let args =
            ["analyse", &fen, "--json", "--nodes", "300k", "--multipv", "5", "--option", &option];
        let rows = run(&args, "").rows();
        let worth = |row: &serde_json::Value| {
            row["score"]["cp"]
                .as_i64()
                .unwrap_or_else(|| 99_000 - row["score"]["mate"].as_i64().unwrap())
        };
        assert!(rows.chunks(5).all(|lines| lines.is_sorted_by_key(|row| -worth(row))), "{rows:?}");
    }
}
