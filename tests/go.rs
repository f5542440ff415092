//! What a client may expect of a `go`, with either evaluator: when the answer comes, and what it says.

mod common;

use common::{Gui, after, run};
use shakmaty::Position;

const MIDDLEGAME: &str = "r2q1rk1/ppp1bppp/2npbn2/4p3/2B1P3/2NP1N1P/PPP2PP1/R1BQ1RK1 w - - 1 8";
const MATE_IN_ONE: &str = "7k/R7/1R6/8/8/8/8/4K3 w - - 0 1";
const CHECKMATE: &str = "1R5k/R7/8/8/8/8/8/4K3 b - - 1 1";
const STALEMATE: &str = "k7/2Q5/8/8/8/8/8/4K3 b - - 1 1";
const BARE_KINGS: &str = "8/2k5/8/8/8/8/5K2/8 w - - 0 1";

/// A clock on which a move would be thought about for days.
const ENDLESS_CLOCK: &str = "wtime 2000000000 btime 2000000000 movestogo 2";

/// An engine with each evaluator.
fn engines() -> [Gui; 2] {
    ["Tables", "Network"].map(|evaluator| {
        let mut gui = Gui::start();
        gui.send(&format!("setoption name Evaluator value {evaluator}"));
        gui
    })
}

/// An `info` line that has a score and a variation.
#[derive(Debug)]
struct Info(String);

impl Info {
    fn words_after(&self, name: &str) -> Vec<&str> {
        self.0.split(' ').skip_while(|&word| word != name).skip(1).collect()
    }

    fn number(&self, name: &str) -> i64 {
        let words = self.words_after(name);
        words.first().unwrap_or_else(|| panic!("no {name} in {self:?}")).parse().unwrap()
    }

    fn pv(&self) -> Vec<&str> {
        self.words_after("pv")
    }
}

/// Searches `fen`, and returns the best move and the lines, having checked that all are legal.
fn search(gui: &mut Gui, fen: &str, limits: &str) -> (String, Vec<Info>) {
    let (best, said) = gui.ask(&format!("position fen {fen}\ngo {limits}"));
    let lines = said.lines().filter(|line| line.contains(" pv "));
    let lines: Vec<_> = lines.map(|line| Info(line.to_owned())).collect();
    after(fen, &[&best]);
    for line in &lines {
        after(fen, &line.pv());
    }
    (best, lines)
}

fn last_line(gui: &mut Gui, fen: &str, limits: &str) -> Info {
    search(gui, fen, limits).1.pop().unwrap()
}

/// Whether a `bestmove` comes by itself, before a line with `sign` in it or soon after. Soon is
/// counted in answers to `isready`, so that a slow machine gets longer.
fn moves_unasked(gui: &mut Gui, sign: &str) -> bool {
    let has_moved = |said: &[String]| said.iter().any(|line| line.starts_with("bestmove"));
    let mut said = Vec::new();
    while !has_moved(&said) && !sign.is_empty() && !said.iter().any(|line| line.contains(sign)) {
        said = gui.until("");
    }
    for _ in 0..200 {
        gui.send("isready");
        said.extend(gui.until("readyok"));
    }
    has_moved(&said)
}

#[test]
fn the_last_line_has_all_that_a_gui_shows() {
    for mut gui in engines() {
        gui.send("setoption name UCI_ShowWDL value true");
        let (best, lines) = search(&mut gui, MIDDLEGAME, "depth 9");
        let last = lines.last().unwrap();
        assert_eq!((last.number("depth"), last.pv()[0]), (9, best.as_str()));
        assert!(last.pv().len() > 4 && !last.0.contains("bound"), "{last:?}");
        for name in ["seldepth", "nodes", "nps", "time", "hashfull"] {
            assert!(last.number(name) >= 0, "{last:?}");
        }
        let chances = last.words_after("wdl").into_iter().take(3);
        assert_eq!(chances.map(|word| word.parse::<u32>().unwrap()).sum::<u32>(), 1000);
    }
}

#[test]
fn there_is_a_move_however_small_the_limit() {
    for mut gui in engines() {
        for limits in [
            "nodes 1",
            "depth 0",
            "movetime 0",
            "wtime 0",
            "wtime -5 btime -5",
            "wtime 2 btime 2 winc 999999 binc 999999",
            "wtime 50 btime 50 movestogo 0",
            "wtime 50 btime 999999999 movestogo 1",
        ] {
            assert_ne!(search(&mut gui, MIDDLEGAME, limits).0, "0000", "{limits}");
        }
    }
}

#[test]
fn any_one_limit_ends_the_search() {
    for mut gui in engines() {
        let mut last = |limit| last_line(&mut gui, MIDDLEGAME, &format!("{ENDLESS_CLOCK} {limit}"));
        assert_eq!(last("depth 4 nodes 999999999999").number("depth"), 4);
        assert!(last("depth 99 nodes 5000").number("nodes") < 5500);
        assert!(last("depth 99 movetime 200").number("depth") < 99);
    }
}

#[test]
fn analysis_and_pondering_wait_for_stop_with_nothing_left_to_find() {
    let mut gui = Gui::start();
    for go in ["infinite", "ponder wtime 20 btime 20"] {
        for fen in [MATE_IN_ONE, CHECKMATE, BARE_KINGS] {
            gui.send(&format!("position fen {fen}\ngo {go}"));
            // A search that has nothing left to find says so by its depth.
            let sign = if fen == CHECKMATE { "" } else { "info depth 120 " };
            assert!(!moves_unasked(&mut gui, sign), "go {go} in {fen}");
            assert_eq!(gui.ask("stop").0 == "0000", fen == CHECKMATE);
        }
    }
}

#[test]
fn the_clock_runs_only_from_the_ponder_hit() {
    for mut gui in engines() {
        gui.send(&format!("position fen {MIDDLEGAME}\ngo ponder wtime 50 btime 50"));
        // The first line comes after a second, when the clock would long have run out.
        assert!(!moves_unasked(&mut gui, " pv "));
        assert_ne!(gui.ask("ponderhit").0, "0000");
    }
}

/// A slow machine only allows more lines, so this can't fail for want of speed.
#[test]
fn pondering_shows_a_line_a_second_at_most() {
    let (mut gui, began) = (Gui::start(), std::time::Instant::now());
    gui.send(&format!("position fen {MIDDLEGAME}\ngo ponder wtime 6000 btime 6000"));
    let mut lines = 0;
    while lines < 2 {
        lines += gui.until("info depth").iter().filter(|line| line.contains(" pv ")).count();
    }
    assert!(began.elapsed().as_secs() >= 2);
    gui.ask("stop");
}

#[test]
fn a_stop_ends_only_the_search_before_it() {
    let mut gui = Gui::start();
    gui.send("stop");
    assert!(!moves_unasked(&mut gui, ""));
    for go in ["infinite", "ponder wtime 99999 btime 99999"].repeat(20) {
        gui.ask(&format!("go {go}\nstop\nstop"));
        assert_eq!(last_line(&mut gui, MIDDLEGAME, "depth 5").number("depth"), 5);
    }
}

#[test]
fn an_endless_search_is_ended_by_a_new_game_by_quit_and_by_the_end_of_input() {
    let mut gui = Gui::start();
    gui.ask("go infinite\nucinewgame");
    assert_eq!(search(&mut gui, MATE_IN_ONE, "depth 3").0, "b6b8");
    for input in ["go depth 99\nquit\n", "go infinite\n"] {
        let run = run(&[], input);
        assert_eq!((run.status, run.stdout.matches("bestmove").count()), (0, 1), "{input}");
    }
}

#[test]
fn a_game_that_is_over_gets_no_move_and_a_draw_that_nobody_claimed_does() {
    for mut gui in engines() {
        let mut best = |position: &str| gui.ask(&format!("position {position}\ngo depth 4")).0;
        for fen in [CHECKMATE, STALEMATE] {
            assert_eq!(best(&format!("fen {fen}")), "0000");
        }
        assert_ne!(best(&format!("startpos moves {}", "b1c3 b8c6 c3b1 c6b8 ".repeat(5))), "0000");
        assert_ne!(best("fen 8/2k5/8/8/8/8/5KQ1/8 b - - 130 99"), "0000");
    }
}

#[test]
fn a_mate_is_shown_to_its_end_even_when_the_table_knows_it() {
    let fen = "1k6/8/8/3K4/8/8/8/6Q1 w - - 0 1";
    for mut gui in engines() {
        for limits in ["depth 16", "depth 16", "mate 3"] {
            let last = last_line(&mut gui, fen, limits);
            assert_eq!(last.pv().len() as i64, 2 * last.number("mate") - 1, "{last:?}");
            assert!(after(fen, &last.pv()).is_checkmate());
        }
    }
}

#[test]
fn several_lines_are_of_different_moves_with_the_best_first() {
    for mut gui in engines() {
        gui.send("setoption name MultiPV value 3");
        let (best, lines) = search(&mut gui, MIDDLEGAME, "depth 7");
        let lines = lines.last_chunk::<3>().unwrap();
        assert_eq!(lines.each_ref().map(|line| line.number("multipv")), [1, 2, 3]);
        assert!(lines.is_sorted_by_key(|line| -line.number("cp")), "{lines:?}");
        let [first, second, third] = lines.each_ref().map(|line| line.pv()[0]);
        assert!(first == best && first != second && second != third && third != first);

        let two_moves = "8/k7/8/8/8/8/8/1R2K3 b - - 0 1";
        assert_eq!(last_line(&mut gui, two_moves, "depth 5").number("multipv"), 2);
    }
}

#[test]
fn searchmoves_holds_even_against_a_mate() {
    let best = search(&mut Gui::start(), MATE_IN_ONE, "depth 5 searchmoves e1d1 e1f1").0;
    assert!(["e1d1", "e1f1"].contains(&best.as_str()), "{best}");
}

#[test]
fn a_king_that_has_moved_does_not_castle_in_standard_chess() {
    let fen = "6k1/8/8/8/8/8/8/3R2K1 w Q - 0 1";
    let said = Gui::start().ask(&format!("position fen {fen}\ngo depth 2 searchmoves g1d1")).1;
    assert!(said.contains("only Chess960 allows") && said.contains("not a legal move"), "{said}");
}

#[test]
fn castling_in_chess960_is_written_as_king_takes_rook() {
    let mut gui = Gui::start();
    gui.send("setoption name UCI_Chess960 value true");
    for (fen, castling) in [
        ("rk5r/8/8/8/8/8/8/RK5R w HAha - 0 1", "b1a1"),
        ("rk5r/8/8/8/8/8/8/RK5R b KQkq - 0 1", "b8h8"),
        ("4k3/8/8/8/8/8/8/4K2R w K - 0 1", "e1h1"),
    ] {
        assert_eq!(search(&mut gui, fen, &format!("depth 3 searchmoves {castling}")).0, castling);
    }
}

#[test]
fn a_move_comes_with_a_plain_score_that_a_match_runner_will_record() {
    let (mut gui, mut bounds) = (Gui::start(), 0);
    for nodes in (1..20).map(|step| 150 * step * step) {
        let (best, said) =
            gui.ask(&format!("ucinewgame\nposition startpos moves e2e4 d7d5\ngo nodes {nodes}"));
        let last = said.lines().last().unwrap();
        assert!(!last.contains("bound") && last.contains(&format!(" pv {best}")), "{said}");
        bounds += usize::from(said.contains("bound"));
    }
    assert!(bounds > 0);
}
