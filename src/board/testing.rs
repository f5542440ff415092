//! Positions for the tests of every module.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Board, Game};
use crate::tablebase::Tablebase;

pub const BUSY: &str = "r2q1rk1/pb1nbppp/1pp1pn2/3pN3/2PP1B2/2N3P1/PPQ1PPBP/R3K2R w KQ - 4 10";

const STARTS: [&str; 8] = [
    "startpos",
    BUSY,
    "r3k2r/1P4P1/8/2pP4/4Pp2/8/1p4p1/R3K2R w KQkq c6 0 1",
    "1r2k1r1/pp3ppp/2n5/3q4/3Q4/2N5/PPP3PP/1R3KR1 w GBgb - 0 1",
    "8/2p2p2/8/K2P3r/R3p2k/8/3P1P2/8 b - - 0 1",
    "6k1/5ppp/8/8/8/1Q6/5PPP/3R2K1 w - - 0 1",
    "8/8/3k4/8/8/2P5/2K1R3/8 w - - 0 1",
    "8/8/3k4/8/8/8/2K5/1BN5 w - - 0 1",
];

pub fn board(fen: &str) -> Board {
    Board::from_fen(fen).unwrap().board
}

pub fn game(fen: &str, moves: &str) -> Game {
    let mut game = Game::new(board(fen));
    moves.split_whitespace().for_each(|m| game.play_uci(m).unwrap());
    game
}

/// The same `cases` on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1994);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Positions with a legal move, reached by random play from starts rich in special moves.
pub fn any_board() -> impl Strategy<Value = Board> {
    (0..STARTS.len(), prop::collection::vec(any::<usize>(), 0..40)).prop_map(|(start, choices)| {
        choices.iter().fold(board(STARTS[start]), |board, choice| {
            let moves = board.legal_moves();
            let next = board.play(moves[choice % moves.len()]);
            if next.has_legal_move() { next } else { board }
        })
    })
}

/// The Syzygy tables in the folder that `ZEROIN_DATA` names, for tests that are ignored by default.
pub fn syzygy() -> Tablebase {
    let data = std::env::var_os("ZEROIN_DATA").expect("ZEROIN_DATA names the data folder");
    let mut tablebase = Tablebase::default();
    tablebase
        .add_folder(&std::path::Path::new(&data).join("syzygy"), |refusal| panic!("{refusal}"))
        .unwrap();
    tablebase
}
