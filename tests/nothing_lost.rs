//! No command harms a file, or drops its work, when something around it goes wrong.

mod common;

use std::process::{Command, Stdio};

use common::{ZEROIN, run};
use tempfile::TempDir;

const NETWORK: &str = "src/eval/network/built_in.znn";

struct Folder(TempDir);

impl Folder {
    /// A folder with the network `a.znn`, and some games in `games.txt`.
    fn new() -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        std::fs::copy(NETWORK, folder.path("a.znn")).unwrap();
        run(
            &[
                "selfplay",
                "--games",
                "4",
                "--nodes",
                "50",
                "--seed",
                "1",
                "--out",
                &folder.path("games.txt"),
            ],
            "",
        );
        folder
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_default()
    }
}

/// The exit status of a run whose standard output and standard error nobody reads.
fn unheard(args: &[&str]) -> Option<i32> {
    let (_, closed) = std::io::pipe().unwrap();
    let mut command = Command::new(ZEROIN);
    command
        .args(args)
        .stdin(Stdio::null())
        .stdout(closed.try_clone().unwrap())
        .stderr(closed)
        .status()
        .unwrap()
        .code()
}

#[test]
fn every_file_that_a_command_reads_is_an_input() {
    let folder = Folder::new();
    let [network, games, other] = ["a.znn", "games.txt", "b.znn"].map(|name| folder.path(name));
    let [eval_file, book, engine] =
        ["EvalFile", "BookFile", "zeroin,EvalFile"].map(|option| format!("{option}={network}"));
    for command in [
        &["analyse", "--option", &eval_file, "--plot", &network][..],
        &["analyse", "--option", &book, "--plot", &network],
        &["epd", "epd/mates.epd", "--engine", &engine, "--out", &network],
        &["selfplay", "--option", &eval_file, "--out", &network],
        &["train", &games, "--start", &network, "--out", &other, "--plot", &network],
    ] {
        let run = run(command, "");
        assert!(
            run.status == 2 && run.stderr.contains("is an input"),
            "{command:?}: {}",
            run.stderr
        );
    }
    assert_eq!(run(&["selfplay", "--games", "1", "--out", &network], "").status, 2);
    assert_eq!(folder.read("a.znn"), std::fs::read(NETWORK).unwrap());
}

#[test]
fn training_in_place_keeps_the_network_that_it_began_with() {
    let folder = Folder::new();
    let [network, games] = ["a.znn", "games.txt"].map(|name| folder.path(name));
    for copy in ["a.znn.bak", "a.znn.2.bak"] {
        let before = folder.read("a.znn");
        assert_eq!(
            run(&["train", &games, "--epochs", "2", "--start", &network, "--out", &network], "")
                .status,
            0
        );
        assert!(folder.read(copy) == before && folder.read("a.znn") != before);
    }
}

#[test]
fn a_checkpoint_of_another_start_leaves_the_network_alone() {
    let folder = Folder::new();
    let [first, best, games, checkpoint] =
        ["a.znn", "best.znn", "games.txt", "ck"].map(|name| folder.path(name));
    let train = |start: &str, flags: &[&str]| {
        run(
            &[&["train", &games, "--epochs", "2", "--start", start, "--out", &best], flags]
                .concat(),
            "",
        )
    };
    assert_eq!(train(&first, &["--checkpoint", &checkpoint]).status, 0);
    assert!(train(&best, &["--checkpoint", &checkpoint]).stdout.contains("of a finished run"));
    assert_eq!(train(&first, &["--rate", "0.01"]).status, 0);
    let (before, refused) = (folder.read("best.znn"), train(&best, &["--checkpoint", &checkpoint]));
    assert!(
        refused.status == 2 && refused.stderr.contains("another network"),
        "{}",
        refused.stderr
    );
    assert!(folder.read("best.znn") == before);
    // One run has replaced a network, and has written its own twice.
    assert!(!folder.read("best.znn.bak").is_empty() && folder.read("best.znn.2.bak").is_empty());
}

#[test]
fn two_spellings_of_a_new_file_are_one_output_and_a_picture_is_always_svg() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("sub")).unwrap();
    let epd = |flags: &[&str]| {
        run(&[&["epd", "epd/mates.epd", "--depth", "1"], flags].concat(), "").stderr
    };
    assert!(
        epd(&["--out", &folder.path("x"), "--failed", &folder.path("sub/../x")])
            .contains("two outputs")
    );
    assert!(epd(&["--plot", &folder.path("a.png")]).contains("will hold SVG"));
}

#[test]
fn work_and_verdicts_outlast_their_readers() {
    let folder = Folder::new();
    let [out, games, network, plot] =
        ["o.epd", "games.txt", "b.znn", "p.svg"].map(|name| folder.path(name));
    assert_eq!(
        unheard(&["epd", "epd/mates.epd", "--depth", "2", "--min-solved", "300", "--out", &out]),
        Some(1)
    );
    assert_eq!(String::from_utf8(folder.read("o.epd")).unwrap().lines().count(), 20);
    assert_eq!(
        unheard(&["train", &games, "--epochs", "1", "--units", "32", "--out", &network]),
        Some(0)
    );
    assert_eq!(unheard(&["analyse", "--depth", "4", "--plot", &plot]), Some(0));
    assert!(!folder.read("b.znn").is_empty() && !folder.read("p.svg").is_empty());
    assert_eq!(unheard(&["epd", "no such file"]), Some(2));
    // With nothing else to do, these stop at once.
    assert_eq!(unheard(&["analyse", "--movetime", "1h"]), Some(0));
    #[cfg(unix)]
    assert_eq!(
        unheard(&["selfplay", "--games", "1000000", "--nodes", "50", "--out", "/dev/stdout"]),
        Some(0)
    );
}

/// What zeroin says on standard error, and its status, after the shell commands in `setup`.
#[cfg(target_os = "linux")]
fn after(setup: &str, args: &[&str]) -> (String, Option<i32>) {
    let script = format!("{setup}; exec \"$0\" \"$@\"");
    let output = Command::new("sh").args(["-c", &script, ZEROIN]).args(args).output().unwrap();
    (String::from_utf8(output.stderr).unwrap(), output.status.code())
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_that_fails_leaves_the_old_file_whole_through_a_link_too() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    for (flag, name) in [("--plot", "link"), ("--out", "link"), ("--out", "real")] {
        let args = ["epd", "epd/mates.epd", "--depth", "2", flag, &folder.path(name)];
        assert_eq!(run(&args, "").status, 0);
        let before = folder.read("real");
        let (said, status) = after("trap '' XFSZ; ulimit -f 1", &args);
        assert!(status == Some(2) && said.contains("cannot write"), "{said}");
        assert!(before.len() > 1024 && folder.read("real") == before);
    }
    assert!(std::path::Path::new(&folder.path("link")).is_symlink());
    let mut files = std::fs::read_dir(&folder.0).unwrap().map(|entry| entry.unwrap().path());
    assert!(files.all(|file| file.extension().is_none_or(|ending| ending != "part")));
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_cannot_be_had_are_an_error() {
    let folder = Folder::new();
    let [games, out] = ["games.txt", "out"].map(|name| folder.path(name));
    let small = ["--option", "Hash=1", "--jobs", "60"];
    for command in [
        [&["epd", "epd/mates.epd", "--depth", "1"][..], &small].concat(),
        [&["selfplay", "--nodes", "50", "--out", &out][..], &small].concat(),
        vec!["compare", "epd/mates.epd", "--depth", "1", "--jobs", "90"],
        vec!["train", &games, "--out", &out],
        vec!["tune", &games, "--out", &out],
    ] {
        let limits = "export MALLOC_ARENA_MAX=1 RAYON_NUM_THREADS=90; ulimit -v 600000";
        let (said, status) = after(limits, &command);
        assert!(status == Some(2) && said.contains("cannot start"), "{command:?}: {said}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_thread_whose_stack_barely_fits_aborts_nothing() {
    let folder = Folder::new();
    let out = folder.path("out");
    let small = ["--jobs", "20", "--option", "Hash=1"];
    for command in [
        [&["selfplay", "--games", "1", "--nodes", "50", "--out", &out][..], &small].concat(),
        [&["epd", "epd/mates.epd", "--records", "1", "--nodes", "50"][..], &small].concat(),
        vec!["compare", "epd/zugzwang.epd", "--depth", "1", "--set", "table=16K", "--jobs", "30"],
    ] {
        // Bisection finds the least memory, in kilobytes, with which the last thread starts.
        let (mut too_little, mut enough) = (200_000, 600_000);
        while enough - too_little > 4 {
            let limit = (too_little + enough) / 2;
            match after(&format!("export MALLOC_ARENA_MAX=1; ulimit -v {limit}"), &command) {
                (_, Some(0)) => enough = limit,
                (said, Some(2)) if said.contains("cannot start") => too_little = limit,
                other => panic!("{command:?} with {limit} kB: {other:?}"),
            }
        }
        assert!(200_000 < too_little && enough < 600_000, "{command:?}: the edge is out of range");
    }
}
