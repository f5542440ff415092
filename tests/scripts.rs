//! `match.sh` and `spsa.py`, with stand-ins for fastchess.
#![cfg(unix)]

mod common;

use std::path::Path;
use std::process::Command;

use common::ZEROIN;

/// The `PATH` on which the programs in `folder` come first.
fn path_with(folder: &Path) -> String {
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
}

/// The status and the words of a match between two `players`, in which fastchess says `remark`.
fn play(players: [&str; 2], remark: &str) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    common::script(folder.path(), "fastchess", &format!("echo \"$*\"; echo \"{remark}\""));
    let output = Command::new("bash")
        .args(["scripts/match.sh", "--openings", "epd/bench.epd"])
        .args(players.map(|options| format!("{ZEROIN}{options}")))
        .env("PATH", path_with(folder.path()))
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn a_player_keeps_its_own_hash_and_plays_the_network_that_it_names() {
    let (status, said) = play([",Hash=64", ",EvalFile=a.znn"], "");
    let options: Vec<&str> =
        said.split(' ').filter_map(|word| word.strip_prefix("option.")).collect();
    assert_eq!(
        (status, options),
        (Some(0), vec!["Hash=64", "EvalFile=a.znn", "Hash=16", "Evaluator=Network"])
    );
}

#[test]
fn a_refused_option_ends_the_match_unless_nobody_asked_for_it() {
    let no_hash = "Warning; 1-x doesn't have option Hash";
    assert_eq!(play([",Threads=0", ""], "Warning; Invalid value for option Threads; 0").0, Some(2));
    assert_eq!([play([",Hash=8", ""], no_hash).0, play(["", ""], no_hash).0], [Some(2), Some(0)]);
}

#[test]
#[ignore = "needs Python"]
fn a_tune_that_was_saved_with_release_1_2_goes_on_and_loses_no_number() {
    let folder = tempfile::tempdir().unwrap();
    common::script(folder.path(), "fastchess", "echo 'Points: 2.0'");
    let declared = ["lmr_base", "lmr_tt_pv_high", "network_noisy_see_slope", "tolerance"]
        .map(|name| format!("echo option name {name} type spin default 1 min 0 max 99\n"));
    common::script(folder.path(), "engine", &declared.concat());
    let run = |games, names: [&str; 5]| {
        let numbers = names.map(|name| format!("{name}=7.500,2,0,99\n")).concat();
        format!("zeroin spsa 1\ngames {games}\n{numbers}")
    };
    let state = folder.path().join("old.spsa");
    let old = [
        "reduction_base",
        "network_reduction_main_high",
        "network_noisy_exchange_slope",
        "network_tolerance",
        "network_order_attack",
    ];
    std::fs::write(&state, run(8, old)).unwrap();
    let output = Command::new("python3")
        .args(["-B", "scripts/spsa.py", "--openings", "epd/bench.epd", "--games", "12", "--state"])
        .args([&state, &folder.path().join("engine")])
        .env("PATH", path_with(folder.path()))
        .output()
        .unwrap();
    let remarks = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && remarks.contains("network_order_attack"), "{remarks}");
    let new = [
        "lmr_base",
        "lmr_tt_pv_high",
        "network_noisy_see_slope",
        "tolerance",
        "network_order_attack",
    ];
    assert_eq!(std::fs::read_to_string(state).unwrap(), run(12, new));
}
