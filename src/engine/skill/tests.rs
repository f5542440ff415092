use super::*;
use crate::board::Game;
use crate::board::testing::game;
use crate::depth::Depth;
use crate::engine::{Engine, Request};
use crate::search::Limits;

#[test]
fn every_rating_has_a_higher_level_than_the_one_below() {
    assert!((MIN_ELO..TOP_RATING).all(|elo| Skill::of_elo(elo).0 < Skill::of_elo(elo + 1).0));
    assert!(RATINGS.iter().all(|&(level, elo)| (Skill::of_elo(elo).0 - level).abs() < 1e-9));
}

#[test]
fn the_manual_gives_the_ratings_that_are_played() {
    let manual = std::fs::read_to_string("docs/strength.md").unwrap();
    for (level, rating) in RATINGS {
        assert!(manual.contains(&format!("\n| {level} | {rating} |")), "level {level}");
    }
}

#[test]
fn a_rating_counts_only_when_asked_for_and_then_outranks_the_level() {
    let level = |strength: Strength| strength.skill().map(|skill| skill.0);
    let rated = Strength { elo: MAX_ELO, ..Strength::default() };
    assert_eq!(level(rated), None);
    assert_eq!(level(Strength { level: 3, ..rated }), Some(3.0));
    assert_eq!(level(Strength { level: 3, by_elo: true, ..rated }), Some(19.0));
}

fn engine_with(options: &[(&str, &str)]) -> Engine {
    let mut engine = Engine::new();
    engine.rng = fastrand::Rng::with_seed(1);
    options.iter().for_each(|(name, value)| engine.set_option(name, value).unwrap());
    engine
}

fn play(engine: &mut Engine, game: &mut Game, limits: Limits) {
    let result = engine.search(Request::new(game.clone(), limits), |_| {});
    game.play(result.expected_moves()[0]);
}

#[test]
fn no_level_stalemates_from_a_won_position_or_misses_a_mate_in_one() {
    for level in ["0", "1", "2", "4"] {
        let mut engine = engine_with(&[("Hash", "1"), ("Skill Level", level)]);
        let mut after = |fen| {
            let mut game = game(fen, "");
            play(&mut engine, &mut game, Limits::default());
            game.board().clone()
        };
        for _ in 0..30 {
            assert!(after("7k/8/8/8/6K1/8/8/5Q2 w - -").has_legal_move());
            assert!(after("7k/8/8/p1p5/P1P3K1/8/8/5Q2 w - -").has_legal_move());
            assert!(after("6k1/5ppp/8/8/2n5/1P6/5PPP/R5K1 w - -").is_checkmate());
        }
    }
}

#[test]
fn a_weak_level_promotes_to_a_queen_unless_that_stalemates_or_another_piece_mates() {
    let mut engine = engine_with(&[("Hash", "1"), ("Skill Level", "0")]);
    for (fen, queens) in [
        ("7r/1P6/8/8/8/6k1/8/1R2K3 w - -", true),
        ("6nb/5Ppk/7p/5K2/8/8/8/8 w - -", false),
        ("8/5P1k/5K2/8/8/8/8/8 w - -", false),
    ] {
        let promotion = |_| {
            let request = Request::new(game(fen, ""), Limits::default());
            engine.search(request, |_| {}).expected_moves()[0].promotion()
        };
        let roles: Vec<_> = (0..60).filter_map(promotion).collect();
        assert!(
            !roles.is_empty() && roles.iter().all(|&role| (role == Role::Queen) == queens),
            "{fen}: {roles:?}"
        );
    }
}

#[test]
fn from_1500_on_queen_and_rook_mate_against_the_full_engine() {
    let mut weak = engine_with(&[("UCI_LimitStrength", "true"), ("UCI_Elo", "1500")]);
    let mut defender = engine_with(&[]);
    for piece in "QRRRRR".chars() {
        let mut game = game(&format!("8/8/8/4k3/8/8/8/{piece}3K3 b - -"), "");
        while game.ending().is_none() {
            let engine = if game.board().turn().is_white() { &mut weak } else { &mut defender };
            play(engine, &mut game, Limits::default().nodes(20_000));
        }
        assert!(game.board().is_checkmate(), "{}", game.board().fen());
    }
}

#[test]
fn close_moves_vary_and_a_piece_is_never_given_away() {
    let line = |score| Line {
        depth: Depth(3),
        seldepth: 3,
        score: Score(score),
        bound_type: crate::score::BoundType::Exact,
        is_certain_draw: false,
        uses_network: false,
        moves: Vec::new(),
    };
    let (lines, mut rng) = ([20, 10, -290, -880].map(line), fastrand::Rng::with_seed(1));
    let board = game("r3k3/pp6/8/8/8/8/PP6/R3K3 w - -", "").board().clone();
    for level in 0..MAX_LEVEL {
        let chosen: Vec<usize> = (0..300)
            .map(|_| Skill::of_level(level).unwrap().choose(&board, &lines, &mut rng))
            .collect();
        assert!(
            chosen.contains(&0) && chosen.contains(&1) && chosen.iter().all(|&index| index < 2)
        );
    }
}

#[test]
fn weak_levels_open_in_many_ways_and_mostly_with_the_moves_of_people() {
    for options in [
        [("Skill Level", "0"); 2],
        [("Skill Level", "3"); 2],
        [("UCI_LimitStrength", "true"), ("UCI_Elo", "800")],
    ] {
        let mut engine = engine_with(&[&[("Hash", "1")], &options[..]].concat());
        for (moves, usual) in [("", "e4 d4 c4 Nf3 Nc3"), ("e2e4", "e5 d5 c5 e6 c6 d6 Nf6 Nc6")] {
            let start = game("startpos", moves);
            let first_move = |_| {
                engine.new_game();
                let result = engine.search(Request::new(start.clone(), Limits::default()), |_| {});
                start.board().san(result.expected_moves()[0])
            };
            let mut played: Vec<String> = (0..100).map(first_move).collect();
            let natural = played.iter().filter(|m| usual.split(' ').any(|word| word == *m)).count();
            played.sort();
            played.dedup();
            assert!(natural >= 70 && played.len() >= 6, "{options:?}: {natural} {played:?}");
        }
    }
}
