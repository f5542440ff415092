use proptest::prelude::*;
use shakmaty::Color;

use super::*;
use crate::board::Ending;
use crate::board::testing::{any_board, board, seeded};

/// A game of random moves, which takes every chance of a special one.
fn random_game(start: Board, seed: u64) -> PlayedGame {
    let (mut rng, mut board, mut moves) = (fastrand::Rng::with_seed(seed), start.clone(), vec![]);
    for _ in 0..rng.usize(1..60) {
        let legal = board.legal_moves();
        let special = rng.choice(legal.iter().filter(|m| !m.is_plain()).collect::<Vec<_>>());
        let Some(&m) = special.or(rng.choice(&legal)) else { break };
        moves.push((m, (rng.u8(..9) > 0).then(|| Score(rng.i32(-900..900)))));
        board = board.play(m);
    }
    let endings = [Ending::Won(Color::White), Ending::Won(Color::Black), Ending::Drawn];
    PlayedGame { start, moves, ending: endings[rng.usize(..3)] }
}

/// The sound games of `bytes`, written again, and what was said of the rest.
fn read_all(bytes: &[u8]) -> (Vec<Vec<u8>>, Vec<String>) {
    let (mut games, mut damage) = (Vec::new(), Vec::new());
    for game in Reader::new(bytes) {
        match game.unwrap() {
            Ok(game) => games.push(write(&game)),
            Err(fault) => damage.push(fault.to_string()),
        }
    }
    (games, damage)
}

fn three_games() -> Vec<Vec<u8>> {
    (1..=3).map(|seed| write(&random_game(Board::default(), seed))).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_game_reads_back_as_it_was(start in any_board(), seed: u64) {
        let game = random_game(start, seed);
        let again = Reader::new(&write(&game)[..]).next().unwrap().unwrap().unwrap();
        prop_assert_eq!(
            (again.start.fen(), again.moves, again.ending),
            (game.start.fen(), game.moves, game.ending)
        );
    }

    #[test]
    fn the_formats_own_crate_sees_the_same_positions_and_scores(start in any_board(), seed: u64) {
        prop_assume!(!start.is_chess960());
        let game = random_game(start, seed);
        let bytes = write(&game);
        let theirs = viriformat::dataformat::Game::deserialise_from(&mut &bytes[..], vec![]).unwrap();
        let mut seen = Vec::new();
        theirs.visit_positions(|position, score| seen.push((board(&position.to_string()).key(), score)));
        let (mut position, mut expected) = (game.start.clone(), Vec::new());
        for &(m, score) in &game.moves {
            let sign = position.turn().fold_wb(1, -1);
            expected.push((position.key(), score.map_or(NO_SCORE.into(), |score| score.0 * sign)));
            position = position.play(m);
        }
        prop_assert_eq!(seen, expected);
        let half_points = match game.ending {
            Ending::Won(winner) => winner.fold_wb(2, 0),
            Ending::Drawn => 1,
        };
        prop_assert_eq!(theirs.initial_position.unpack().2, half_points);
    }
}

#[test]
fn a_game_cut_at_any_byte_costs_no_other() {
    let games = three_games();
    for kept in 1..games[1].len() {
        let (read, damage) = read_all(&[&games[0], &games[1][..kept], &games[2]].concat());
        assert!(read.first() == games.first() && read.last() == games.last(), "{kept}");
        let at_end = read_all(&[&games[0], &games[1][..kept]].concat());
        let said = format!("left out {kept} bytes from byte {} on: ", games[0].len());
        assert_eq!(at_end, (games[..1].to_vec(), vec![said.clone() + "the game is cut short"]));
        assert!(damage.len() == 1 && damage[0].starts_with(&said), "{damage:?}");
    }
}

#[test]
fn a_changed_byte_costs_at_most_its_own_game() {
    let games = three_games();
    for (at, flip) in (0..games[0].len()).flat_map(|at| [(at, 0x01), (at, 0xff)]) {
        let mut bytes = games.concat();
        bytes[at] ^= flip;
        let (read, damage) = read_all(&bytes);
        assert!(is_head(&bytes) && read.ends_with(&games[1..]), "byte {at}");
        assert_eq!(read.len() + damage.len(), 3, "byte {at}");
    }
}

#[test]
fn games_are_found_across_the_refills_of_a_long_file() {
    let games = three_games();
    let sound = games.concat().repeat(2500);
    let (read, damage) = read_all(&[&sound, &vec![0; 1 << 20][..], &sound].concat());
    assert_eq!(read.len(), 2 * 3 * 2500);
    assert!(damage[0].starts_with(&format!("left out 1048576 bytes from byte {}", sound.len())));
}

#[test]
fn text_is_never_taken_for_games() {
    let text = "4k3/8/8/8/8/8/4P3/4K3 b - - 3 40 | -135 | 0.5\n[Event \"@@@@\"]\n".repeat(9);
    let wide = |to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
    for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        assert!(!is_head(&bytes));
    }
}

#[test]
fn the_default_filter_of_the_formats_own_crate_drops_what_is_no_evaluation() {
    let most = viriformat::dataformat::Filter::default().max_eval;
    let is_kept = |score: Score| u32::from(code_of_score(score).unsigned_abs()) < most;
    for decided in [Score::known_win_at(0), Score::known_win_at(200), Score::mate_at(200)] {
        assert!(!is_kept(decided) && !is_kept(-decided) && code_of_score(-decided) < 0);
        assert!(Score(code_of_score(decided).into()).is_decisive());
    }
    assert!(is_kept(Score(-900)));
}
