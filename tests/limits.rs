//! At each stated limit zeroin plays, and past it refuses, under a cap on memory and on time.
#![cfg(target_os = "linux")]

mod common;

use std::process::{Command, Stdio};

/// What the engine says to `script`, with 192 MB of address space and a minute of processor time.
fn capped(script: &str) -> String {
    let mut input = tempfile::NamedTempFile::new().unwrap();
    std::io::Write::write_all(&mut input, script.as_bytes()).unwrap();
    let output = Command::new("sh")
        .args(["-c", "ulimit -v 196608 && ulimit -t 60 && exec \"$0\"", common::ZEROIN])
        // The allocator would otherwise reserve address space for each thread.
        .env("MALLOC_ARENA_MAX", "1")
        .stdin(Stdio::from(input.reopen().unwrap()))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn has_moved(said: &str) -> bool {
    said.lines().last().is_some_and(|last| last.starts_with("bestmove") && !last.contains("0000"))
}

#[test]
fn the_longest_game_is_played_and_a_longer_one_refused() {
    let longest = format!("position startpos moves{}", " g1f3 g8f6 f3g1 f6g8".repeat(25_000));
    assert!(has_moved(&capped(&format!("{longest}\ngo depth 3\n"))));
    let said = capped(&format!("{longest} e2e4\ngo depth 3\n"));
    assert!(said.contains("longer than 100000 plies") && !has_moved(&said), "{said}");
}

#[test]
fn a_huge_line_is_refused_and_the_next_is_read() {
    let said = capped(&format!("{}\ngo depth 3\n", "x".repeat(40 << 20)));
    assert!(said.contains("longer than 1048576 bytes") && has_moved(&said), "{said}");
}

#[test]
fn options_past_their_range_or_the_machine_are_refused_and_play_goes_on() {
    for (option, remark) in [
        ("Hash value 1048577", "from 1 to 1048576"),
        ("Hash value 2048", "not enough memory for a table of 2048 MB"),
        ("Threads value 1025", "from 1 to 1024"),
        ("MultiPV value 257", "from 1 to 256"),
        ("MultiPV value 256", "multipv 20"),
    ] {
        let said = capped(&format!("setoption name {option}\ngo depth 3\n"));
        assert!(said.contains(remark) && has_moved(&said), "{said}");
    }
}

#[test]
fn a_smaller_tt_needs_no_room_beside_the_old_one() {
    let said = capped("setoption name Hash value 100\nsetoption name Hash value 99\ngo depth 3\n");
    assert!(!said.contains("not enough memory") && has_moved(&said), "{said}");
}
