//! Self-play and training as users run them.

mod common;

use common::run;

/// Plays the same eight games into `out`, and returns what was printed.
fn play(out: &str, format: &str) -> common::Run {
    let games = ["selfplay", "--games", "8", "--nodes", "100", "--seed", "3", "--jobs", "1"];
    run(&[&games[..], &["--chess960", "50", "--format", format, "--out", out]].concat(), "")
}

fn paths<const N: usize>(folder: &tempfile::TempDir, names: [&str; N]) -> [String; N] {
    names.map(|name| folder.path().join(name).display().to_string())
}

fn read(path: &str) -> Vec<u8> {
    std::fs::read(path).unwrap()
}

/// What `zeroin eval` says of a middlegame with these `options`.
fn evaluation(options: &[&str]) -> String {
    let mut args = vec!["eval", "--moves", "e4 e5 Nf3 Nc6 Bb5 a6 Bxc6"];
    args.extend(options.iter().flat_map(|option| ["--option", option]));
    let said = run(&args, "");
    assert_eq!(said.status, 0, "{}", said.stderr);
    said.stdout
}

#[test]
fn tune_learns_from_the_network_alone_and_follows_its_seed() {
    let folder = tempfile::tempdir().unwrap();
    let [one, again, other] = paths(&folder, ["one", "again", "other"]);
    let tune = |out: &str, seed, threads| {
        let flags = ["tune", "--games", "3", "--rounds", "2", "--epochs", "2", "--seed", seed];
        let mut command = std::process::Command::new(common::ZEROIN);
        command.args(flags).args(["--out", out]).env("RAYON_NUM_THREADS", threads);
        (String::from_utf8(command.output().unwrap().stdout).unwrap(), read(out))
    };
    let (said, tables) = tune(&one, "1", "1");
    assert!(tune(&again, "1", "3").1 == tables && tune(&other, "2", "1").1 != tables);
    let losses = said.split("training ").skip(1).filter_map(|rest| rest.get(..8)?.parse().ok());
    let losses: Vec<f64> = losses.collect();
    assert!(losses.len() == 6 && losses[5] < losses[3], "{said}");
}

#[test]
fn a_network_keeps_its_own_tables_whatever_others_are_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let [formula] = paths(&folder, ["formula.zpst"]);
    assert_eq!(
        run(&["tune", "--start", "formula", "--epochs", "0", "--out", &formula], "").status,
        0
    );
    let (tables, network) = (format!("TablesFile={formula}"), "Evaluator=Network");
    assert_ne!(evaluation(&[&tables]), evaluation(&[]));
    assert_eq!(evaluation(&[&tables, network]), evaluation(&[network]));
}

#[test]
fn games_teach_the_same_in_either_format_and_the_binary_one_is_far_smaller() {
    let folder = tempfile::tempdir().unwrap();
    let [text, binary, out] = paths(&folder, ["games.txt", "games.vf", "out"]);
    assert_eq!(play(&text, "text").stdout, play(&binary, "viriformat").stdout);
    assert!(8 * read(&binary).len() < read(&text).len());
    for command in [&["tune"][..], &["train", "--units", "32"]] {
        let [from_text, from_binary] = [&text, &binary].map(|games| {
            assert_eq!(
                run(&[command, &[games, "--epochs", "1", "--out", &out]].concat(), "").status,
                0
            );
            read(&out)
        });
        assert!(from_text == from_binary, "{command:?}");
    }
    let before = read(&binary);
    let refused = play(&binary, "text");
    assert!(refused.status == 2 && refused.stderr.contains("--format viriformat"));
    assert_eq!(read(&binary), before);
}

#[test]
fn lines_without_move_numbers_are_the_same_games_and_shuffled_ones_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let [games, out] = paths(&folder, ["games.txt", "out"]);
    play(&games, "text");
    let tune =
        |lines: &[String]| run(&["tune", "-", "--epochs", "1", "--out", &out], &lines.join("\n"));
    let whole: Vec<String> =
        String::from_utf8(read(&games)).unwrap().lines().map(str::to_owned).collect();
    let unnumbered = whole.iter().map(|line| {
        let mut words: Vec<&str> = line.split(' ').collect();
        (words[4], words[5]) = ("0", "1");
        words.join(" ")
    });
    let counts = tune(&whole).stdout.lines().next().unwrap().to_owned();
    for mut lines in [unnumbered.collect(), whole] {
        assert!(counts.starts_with("8 games") && tune(&lines).stdout.starts_with(&counts));
        fastrand::Rng::with_seed(1).shuffle(&mut lines);
        let refused = tune(&lines);
        assert!(refused.status == 2 && refused.stderr.contains("shuffled"), "{}", refused.stderr);
    }
}

#[test]
fn a_damaged_file_costs_its_bad_games_and_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let [games, out] = paths(&folder, ["games.vf", "new.zpst"]);
    play(&games, "viriformat");
    let mut bytes = read(&games);
    bytes[..40].fill(0xff);
    std::fs::write(&games, &bytes[..bytes.len() - 9]).unwrap();
    let tuned = run(&["tune", &games, "--epochs", "1", "--out", &out], "");
    assert!(tuned.status == 0 && tuned.stdout.starts_with("6 games"), "{}", tuned.stdout);
    assert!(tuned.stdout.contains("left out 2 damaged parts"));
    for said in ["games.vf:1: left out", "from byte 0 on", "games.vf:8: left out", "cut short"] {
        assert!(tuned.stderr.contains(said), "{}", tuned.stderr);
    }
}

#[test]
fn a_killed_run_goes_on_from_its_checkpoint_to_the_same_network() {
    let folder = tempfile::tempdir().unwrap();
    let [games, steady, resumed, checkpoint] = paths(&folder, ["games", "a.znn", "b.znn", "run"]);
    play(&games, "viriformat");
    let train = ["train", &games, "--units", "32", "--epochs", "30", "--out"];
    assert_eq!(run(&[&train[..], &[&steady]].concat(), "").status, 0);

    let command = [&train[..], &[&resumed, "--checkpoint", &checkpoint]].concat();
    let mut child = common::spawn(&command);
    while !std::path::Path::new(&checkpoint).exists() && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child.kill().ok();
    child.wait().unwrap();
    let again = run(&command, "");
    assert!(again.stdout.contains("resumed") && !again.stdout.contains("epoch   1 "));
    assert!(read(&resumed) == read(&steady));

    let saved = read(&checkpoint);
    for flag in ["--hindsight", "--surprise", "--huber"] {
        let other = run(&[&command[..], &[flag, "0.1"]].concat(), "");
        assert!(other.status == 2 && other.stderr.contains(flag), "{}", other.stderr);
    }
    let on_network = run(&[&train[..], &[&resumed, "--checkpoint", &steady]].concat(), "");
    assert!(on_network.status == 2 && on_network.stderr.contains("not a zeroin checkpoint"));
    assert!(read(&checkpoint) == saved && read(&resumed) == read(&steady));
}

#[test]
fn selfplay_follows_its_seed_and_tune_learns_from_it() {
    let folder = tempfile::tempdir().unwrap();
    let [one, two, weights] =
        ["one", "two", "new.zpst"].map(|name| folder.path().join(name).display().to_string());
    let play = |out: &str, jobs| {
        assert_eq!(
            run(
                &[
                    "selfplay", "--games", "6", "--nodes", "200", "--seed", "5", "--jobs", jobs,
                    "--out", out
                ],
                ""
            )
            .status,
            0
        );
        let mut lines: Vec<String> =
            std::fs::read_to_string(out).unwrap().lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let lines = play(&one, "1");
    assert_eq!(play(&two, "3"), lines);
    assert_eq!(play(&two, "1").len(), 2 * lines.len());

    let tuned = run(&["tune", &one, "-", "--epochs", "3", "--out", &weights], "\ncut | 3");
    assert!(
        tuned.stdout.starts_with("6 games")
            && tuned.stdout.contains("1 bad lines")
            && tuned.stderr.starts_with("-:2: "),
        "{}",
        tuned.stdout
    );
    assert_ne!(evaluation(&[&format!("TablesFile={weights}")]), evaluation(&[]));
    assert_eq!(run(&["tune", &one, "--out", &one], "").status, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_leaves_whole_games() {
    for (format, blocks) in [("text", 60), ("viriformat", 6)] {
        let folder = tempfile::tempdir().unwrap();
        let [games, out] = paths(&folder, ["games", "new.zpst"]);
        // A limit on the size of files fails a write half way, as a full disk does.
        let script = format!(
            "trap '' XFSZ; ulimit -f {blocks}; \
             exec '{}' selfplay --games 99 --nodes 50 --seed 1 --format {format} --out '{games}'",
            common::ZEROIN,
        );
        let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
        let tuned = run(&["tune", &games, "--epochs", "1", "--out", &out], "");
        assert_eq!((tuned.status, tuned.stderr.as_str()), (0, ""), "{format}");
    }
}
