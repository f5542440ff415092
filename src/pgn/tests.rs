use super::*;
use crate::text::Lines;

fn games(text: &str) -> Vec<Game> {
    let mut reader = Reader::default();
    let lines = Lines::new(text.as_bytes(), MAX_GAME_BYTES).map(Result::unwrap);
    let mut games: Vec<Game> = lines.flat_map(|line| reader.read_line(&line)).collect();
    games.extend(reader.finish());
    games
}

fn main_line(game: &Game) -> String {
    game.start.san_line(&game.moves.iter().map(|&(m, _)| m).collect::<Vec<_>>())
}

#[test]
fn only_the_main_line_is_played() {
    let text = "% escaped\n{before}\n[Event \"a \\\"b\\\" ]\"] [Site \"x\"]\n\n[Round \"1\"]\n\
                {first} 1.e4!? $1 {a ( 1-0\n[%clk 0:01] b} (1. d4 {)} (1. c4 *) d5) 1... c7c5± ; 2. a3\n\
                2 Nf3$14 += N 2…d6(2...e6)1/2-1/2 {after}\n1. d4 *";
    let [first, second] = &games(text)[..] else { panic!("{:?}", games(text)) };
    assert_eq!((&first.fault, main_line(first).as_str()), (&None, "1. e4 c5 2. Nf3 d6"));
    assert_eq!(
        (first.line, first.tag("event"), first.result),
        (3, Some("a \"b\" ]"), Some("1/2-1/2"))
    );
    assert_eq!(first.moves[0].1, "a ( 1-0 [%clk 0:01] b ");
    assert_eq!(main_line(second), "1. d4");
}

#[test]
fn a_bad_game_costs_only_itself() {
    for (bad, cause) in [
        ("1. e5 e6 *", "'e5' is not a legal move"),
        ("1. e4 -- *", "'--' is not a move"),
        ("1. e4 {open *", "comment is never closed"),
        ("1. e4 (1. d4 *", "variation is never closed"),
        ("1. e4 ) *", "closes no variation"),
        ("[FEN \"8/8 w\"]\n1. e4 *", "not a board"),
        ("[FEN 8/8]\n[Site \"?\"]\n1. e4 *", "not a board"),
        ("[Site \"?\" x]\n1. e4 *", "not of the form"),
        ("[Site \"?\n[Round \"1\"]\n1. e4 *", "not of the form"),
        ("1. e4 [see diagram] *", "not of the form"),
        ("[FEN \"8/8[Qq] w\"]\n[Variant \"Crazyhouse\"]\n1. Q@e4 *", "variant 'Crazyhouse'"),
        (&format!("1. e4 {}{} *", "(".repeat(256), ")".repeat(256)), "nested more than 255"),
        (&format!("1. e4 {} *", "{ten bytes.}\n".repeat(100_000)), "longer than"),
        (&"x".repeat(MAX_GAME_BYTES + 1), "longer than"),
    ] {
        let games = games(&format!("[Event \"bad\"]\n{bad}\n\n[Event \"good\"]\n1. d4 d5 0-1"));
        let [bad, good] = &games[..] else { panic!("{cause}: {} games", games.len()) };
        assert!(bad.fault.as_ref().is_some_and(|fault| fault.1.contains(cause)), "{:?}", bad.fault);
        assert_eq!((&good.fault, main_line(good).as_str()), (&None, "1. d4 d5"));
    }
}

#[test]
fn a_game_without_moves_ends_where_a_tag_comes_again() {
    let position = "[FEN \"4k3/8/8/8/8/8/8/R3K3 w - - 0 1\"]\n\n";
    assert_eq!(games(&position.repeat(3)).len(), 3);
}

#[test]
fn tags_may_be_repeated_unquoted_or_wrapped() {
    let text = "[Event \"a long\n name\"]\n[Round 3] [Site\n\"x\"\n]\n[Round \"4\"]\n[Variant \"From Position\"]\n1. e4 *";
    let [game] = &games(text)[..] else { panic!("{:?}", games(text)) };
    assert_eq!(
        ["Event", "Round", "Site"].map(|name| game.tag(name)),
        ["a long name", "3", "x"].map(Some)
    );
    assert_eq!((&game.fault, game.repairs.len(), main_line(game).as_str()), (&None, 1, "1. e4"));
}

#[test]
fn a_tag_may_have_lost_its_closing_quote() {
    let text = "[Event \"Open [A]]\n[Site \"Rome] [Round \"3\"]\n[FEN \"4k3/8/8/8/8/8/8/R3K3 w - -]\n1. Ra2 *";
    let [game] = &games(text)[..] else { panic!("{:?}", games(text)) };
    assert_eq!(
        ["Event", "Site", "Round"].map(|name| game.tag(name)),
        ["Open [A]", "Rome", "3"].map(Some)
    );
    assert_eq!((&game.fault, main_line(game).as_str()), (&None, "1. Ra2"));
}

#[test]
fn typeset_moves_and_promotions_in_brackets_are_read() {
    let start = "[FEN \"r3k3/6P1/8/8/8/8/1p6/4K2R w Kq - 0 1\"]\n";
    for moves in [
        "1. O–O O—O—O +– 2. g8(Q) b1(N) 3. Q×d8+",
        "1. 0−0 0‑0‑0 2. g7–g8=(Q)! (2. g8(R)) b1[N] 3. Qxd8+",
    ] {
        let [game] = &games(&format!("{start}{moves} 1–0"))[..] else { panic!("{moves}") };
        assert_eq!(
            (&game.fault, main_line(game).as_str()),
            (&None, "1. O-O O-O-O 2. g8=Q b1=N 3. Qxd8+")
        );
    }
}

#[test]
fn a_line_full_of_tags_that_could_end_anywhere_is_one_game() {
    // Looking at every possible end of each tag would take minutes for each of these.
    for tag in ["[A \"b\\\"]", "[A \"b\\\"] {}", "[A b]"] {
        let games = games(&tag.repeat(MAX_GAME_BYTES / 12));
        assert!(games.len() == 1 && games[0].tag("A").is_some(), "{tag}");
    }
}
