//! `scripts/match.sh`, with a stand-in for fastchess that prints what it is given.
#![cfg(unix)]

mod common;

use std::process::Command;

use common::ZEROIN;

/// The status and the words of a match between two `players`, in which fastchess says `remark`.
fn play(players: [&str; 2], remark: &str) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    common::script(folder.path(), "fastchess", &format!("echo \"$*\"; echo \"{remark}\""));
    let output = Command::new("bash")
        .args(["scripts/match.sh", "--openings", "epd/bench.epd"])
        .args(players.map(|options| format!("{ZEROIN}{options}")))
        .env("PATH", format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap()))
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
