use fastrand::Rng;
use shakmaty::{CastlingMode, Chess, Piece, Setup};
use shakmaty_syzygy::Wdl;

use super::*;
use crate::board::testing::{board, syzygy};
use crate::eval::network::tables_of_old_files;
use crate::eval::{PieceSquareSums, Pst, features};
use crate::score::Score;

fn knowledge_of(board: &Board) -> Knowledge {
    knowledge(board, &features::counts(board.pieces().iter()))
}

fn score(board: &Board) -> Score {
    PieceSquareSums::score(Pst::built_in(), board)
}

/// The position with `pieces`, such as "KPk", on `squares`, if that is legal.
fn placed(pieces: &str, squares: &[Square], turn: Color) -> Option<Board> {
    let mut setup = Setup { turn, ..Setup::empty() };
    for (letter, &square) in pieces.chars().zip(squares) {
        setup.board.set_piece_at(square, Piece::from_char(letter)?);
    }
    let is_complete = setup.board.occupied().count() == pieces.len();
    setup
        .position::<Chess>(CastlingMode::Standard)
        .ok()
        .filter(|_| is_complete)
        .map(Board::from_position)
}

fn random_boards(pieces: &str) -> impl Iterator<Item = Board> {
    let mut rng = Rng::with_seed(1);
    let attempt = move || {
        let squares = [(); 4].map(|()| Square::new(rng.u32(..64)));
        placed(pieces, &squares, Color::from_white(rng.bool()))
    };
    std::iter::repeat_with(attempt).flatten()
}

fn every_kpk(pieces: &str) -> impl Iterator<Item = Board> {
    (0..2 << 18).filter_map(move |code: u32| {
        let squares = [0, 6, 12].map(|shift| Square::new(code >> shift & 63));
        placed(pieces, &squares, Color::from_white(code >> 18 == 0))
    })
}

#[test]
fn dead_draws_score_exactly_zero() {
    for fen in [
        "7k/8/8/7P/8/3BK3/8/8 w - -",
        "7k/8/7P/7P/8/3BK3/8/8 b - -",
        "7k/p7/8/7P/8/3BK3/8/8 w - -",
        "8/8/8/8/8/4k3/4P3/4K3 w - -",
        "8/8/3k4/8/6K1/8/8/4b1b1 b - -",
        "8/8/3k4/1r6/8/4K3/6R1/8 w - -",
        "8/8/3k4/1q6/8/4K3/6Q1/8 b - -",
        "k7/P7/8/1N6/8/4K3/8/8 w - -",
        "7k/8/8/8/4K3/8/NN6/8 w - -",
        "7k/8/8/8/4K3/8/B7/8 b - -",
        "k7/2Q5/8/8/8/4K3/8/8 b - -",
    ] {
        assert_eq!(score(&board(fen)), Score::DRAW, "{fen}");
    }
}

#[test]
fn their_won_neighbours_do_not() {
    for fen in [
        "7k/8/8/7P/8/2B1K3/8/8 b - -",
        "4k3/8/4K3/4P3/8/8/8/8 w - -",
        "8/8/3k4/8/6K1/8/8/4BB2 w - -",
        "3Q3K/8/8/8/8/8/1p6/k7 w - -",
    ] {
        // The rules are on trial here, so the tables are those that never change.
        let board = board(fen);
        let score = PieceSquareSums::score(&tables_of_old_files(), &board);
        assert!(board.turn().fold_wb(score, -score) > Score(250), "{fen}");
    }
}

#[test]
fn the_bitbase_has_the_known_number_of_wins() {
    let is_won = |board: &Board| knowledge_of(board) != Knowledge::CertainDraw;
    let wins =
        |turn| every_kpk("KPk").filter(|board| board.turn() == turn && is_won(board)).count();
    assert_eq!([wins(Color::White), wins(Color::Black)], [124_960, 97_604]);
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn king_and_pawn_against_king_is_exact() {
    let tablebase = syzygy();
    for board in every_kpk("KPk").chain(every_kpk("Kkp")) {
        let is_drawn = tablebase.probe_wdl(&board) == Some(Wdl::Draw);
        assert_eq!(knowledge_of(&board) == Knowledge::CertainDraw, is_drawn, "{}", board.fen());
    }
}

#[test]
#[ignore = "needs ZEROIN_DATA"]
fn no_won_position_is_called_a_certain_draw() {
    let tablebase = syzygy();
    for pieces in
        ["KQk", "KRk", "KNk", "KBBk", "KBPk", "Kkbp", "KPPk", "KNPk", "KPkp", "KQkp", "KBNk"]
    {
        let draws = random_boards(pieces)
            .take(200_000)
            .filter(|board| knowledge_of(board) == Knowledge::CertainDraw);
        let is_sound = |board: &Board| {
            assert_eq!(tablebase.probe_wdl(board), Some(Wdl::Draw), "{}", board.fen())
        };
        assert!(draws.inspect(is_sound).count() > 0, "{pieces}");
    }
}

/// The other rules are for positions where nothing can be taken, as quiescence sees to the rest.
#[test]
#[ignore = "needs ZEROIN_DATA"]
fn what_is_scaled_down_is_mostly_drawn_and_what_is_pressed_mostly_won() {
    let tablebase = syzygy();
    let is_scaled: fn(Knowledge) -> bool = |known| known.share(Color::White) <= 2;
    let is_pressed: fn(Knowledge) -> bool = |known| matches!(known, Knowledge::Progress(1..));
    for (pieces, is_chosen, is_won, percent) in [
        ("KRkr", is_scaled, false, 90),
        ("KQkq", is_scaled, false, 85),
        ("KBkn", is_scaled, false, 99),
        ("KNNk", is_scaled, false, 99),
        ("KBkp", is_scaled, false, 99),
        ("KPPk", is_scaled, false, 95),
        ("KBPk", is_scaled, false, 90),
        ("KNPk", is_scaled, false, 85),
        ("KQkp", is_scaled, false, 70),
        ("KRkp", is_scaled, false, 60),
        ("KBBk", is_pressed, true, 97),
        ("KBNk", is_pressed, true, 97),
        ("KQkr", is_pressed, true, 88),
        ("KQkb", is_pressed, true, 90),
        ("KQkn", is_pressed, true, 90),
    ] {
        let is_quiet = |board: &Board| {
            let has_capture = |board: &Board| {
                board.legal_moves().iter().any(|m| m.is_noisy() && m.victim().is_some())
            };
            !board.in_check() && !has_capture(board) && !has_capture(&board.pass())
        };
        let chosen =
            random_boards(pieces).filter(|board| is_chosen(knowledge_of(board)) && is_quiet(board));
        let is_right = |board: &Board| {
            let white_wins =
                tablebase.probe_wdl(board) == Some(board.turn().fold_wb(Wdl::Win, Wdl::Loss));
            white_wins == is_won
        };
        let right = chosen.take(2000).filter(is_right).count() / 20;
        println!("{pieces}: {right}%");
        assert!(right >= percent, "{pieces}: the rule is right in {right}%");
    }
}
