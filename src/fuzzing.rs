//! What `cargo fuzz` does with its bytes: each reader gets them, and what it accepts is used.
//!
//! No release has this module. `cargo test` runs it on `tests/seeds`, where an input that
//! once found a fault belongs.

use std::io::{BufRead, Cursor};
use std::sync::LazyLock;

use crate::board::{Board, Game};
use crate::engine::book::Book;
use crate::engine::{Engine, Request, Setting};
use crate::epd::format::reader::{Item, Reader};
use crate::epd::format::{Record, writer};
use crate::eval::network::inputs::Zones;
use crate::eval::network::{BLOCK_UNITS, Network};
use crate::eval::{PieceSquareSums, Pst};
use crate::pgn;
use crate::score::Score;
use crate::search::Limits;
use crate::text::{self, Lines};
use crate::train::data::Data;
use crate::train::fit::{Fit, Settings, Weights};
use crate::train::network::Model;
use crate::uci::command::{self, Command};

/// A short search, which must give a legal line if there is a move at all.
fn search(game: &Game, limits: Limits) {
    let mut engine = Engine::with_settings(&[Setting::Hash { megabytes: 0 }], &mut |_| {})
        .expect("an empty table fits");
    let result = engine.search(Request::new(game.clone(), limits.nodes(300)), |_| {});
    assert_eq!(result.best_move().is_some(), game.board().has_legal_move());
    let mut board = game.board().clone();
    for &m in result.expected_moves() {
        assert!(board.legal_moves().contains(&m), "{m:?} in {}", board.fen());
        board = board.play(m);
    }
}

fn as_file(bytes: &[u8]) -> impl BufRead {
    text::decoded(bytes)
}

/// Options are read and not set, since some name files to write.
pub fn uci(bytes: &[u8]) {
    let mut game = Game::default();
    for line in Lines::new(bytes, 1 << 12).flatten().take(12) {
        match command::parse(&line.text(), shakmaty::CastlingMode::Standard, &mut Vec::new()) {
            Some(Command::Position(Ok(new))) => game = *new,
            Some(Command::Go(go)) => search(&game, go.limits(game.board().turn())),
            Some(Command::SetOption { name, value }) => drop(Setting::parse(&name, &value)),
            _ => {}
        }
    }
}

/// A repaired position is written so that it reads back the same.
pub fn fen(bytes: &[u8]) {
    let Ok(read) = Board::from_fen(&String::from_utf8_lossy(bytes)) else { return };
    let again = Board::from_fen(&read.board.fen()).expect("a written position can be read").board;
    assert_eq!((again.key(), again.fen()), (read.board.key(), read.board.fen()));
    search(&Game::new(read.board), Limits::default());
}

/// Each record that is read must be searched, and written so that it expects the same.
pub fn epd(bytes: &[u8]) {
    for (_, item) in Reader::new(as_file(bytes)).flatten().take(4) {
        if let Item::Record(record) = item {
            let again =
                Record::parse(&writer::line(&record)).expect("a written record can be read");
            assert!(again.expects_the_same_as(&record), "{again:?} from {record:?}");
            let points =
                record.board.legal_moves().into_iter().map(|m| record.answer.points_for(m));
            assert!(points.max().unwrap_or(0) <= record.answer.max_points().max(0));
            search(&Game::new(record.board), Limits::default());
        }
    }
}

/// Every move of a game that is read must be legal.
pub fn pgn(bytes: &[u8]) {
    let mut reader = pgn::Reader::default();
    let lines = Lines::new(as_file(bytes), pgn::MAX_GAME_BYTES).flatten();
    let mut games: Vec<_> = lines.flat_map(|line| reader.read_line(&line)).collect();
    games.extend(reader.finish());
    for game in games {
        game.moves.iter().fold(game.start.clone(), |board, &(m, _)| {
            assert!(board.legal_moves().contains(&m));
            board.play(m)
        });
        Record::from_game(game).ok();
    }
}

/// The book is followed from the start for as long as it has a move.
pub fn book(bytes: &[u8]) {
    let Ok(mut book) = Book::new(Cursor::new(bytes)) else { return };
    let (mut game, mut rng) = (Game::default(), fastrand::Rng::with_seed(0));
    for played in 0..20 {
        let moves = game.board().legal_moves();
        match book.choose(game.board(), &moves, &mut rng).expect("memory can be read") {
            Some(m) if moves.contains(&m) => game.play(m),
            Some(m) => panic!("{m:?} is not legal"),
            None if played > 1 => return search(&game, Limits::default()),
            None => return,
        }
    }
}

/// Training positions are never searched, but they must have a value.
pub fn training(bytes: &[u8]) {
    let mut data = Data::new(Pst::built_in().clone());
    data.read_from(bytes, |_, _| {}).ok();
    static FIT: LazyLock<Fit> =
        LazyLock::new(|| Fit::new(Settings::FROM_GAMES, Weights::of(Pst::built_in())));
    for samples in [data.training, data.validation].iter().filter(|samples| !samples.is_empty()) {
        assert!(FIT.result_loss(samples).is_finite());
    }
}

/// The `sound` file with `noise` laid over it and a right checksum, since no fuzzer would guess one.
fn overlaid(mut sound: Vec<u8>, noise: &[u8]) -> Vec<u8> {
    sound.truncate(sound.len() - 4);
    sound.iter_mut().zip(noise).for_each(|(byte, noise)| *byte ^= noise);
    sound.extend(crc32fast::hash(&sound).to_le_bytes());
    sound
}

/// A network that loads, and its tables, must score a crowded board. A third of the inputs are laid
/// over the weights of a sound file, and a third over its tables.
pub fn network(bytes: &[u8]) {
    let sound = Model::random(BLOCK_UNITS, Zones::ONE, &mut fastrand::Rng::with_seed(0));
    let mut weights = sound.parameters().to_bytes(Pst::built_in());
    let tables = weights.split_off(weights.len() - Pst::built_in().to_bytes().len());
    let file = match bytes.len() % 3 {
        0 => [overlaid(weights, bytes), tables].concat(),
        1 => [weights, overlaid(tables, bytes)].concat(),
        _ => bytes.to_vec(),
    };
    let Ok(network) = Network::from_bytes(&file) else { return };
    let again = Network::from_bytes(&network.parameters().to_bytes(network.pst()));
    assert_eq!(again.ok().as_ref(), Some(&network));
    let crowded = "kqqqqqqq/qqqqqqqq/qqqqqqqq/pppppppp/PPPPPPPP/QQQQQQQQ/QQQQQQQQ/QQQQQQQK w - -";
    let board = Board::from_fen(crowded).expect("the position is playable").board;
    assert!(!Score(network.residual(&board)).is_decisive());
    assert!(!PieceSquareSums::score(network.pst(), &board).is_decisive());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_seed_passes() {
        let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/seeds");
        let targets = ["uci", "fen", "epd", "book", "training", "network", "pgn"];
        for (name, target) in targets.into_iter().zip([uci, fen, epd, book, training, network, pgn])
        {
            let files = std::fs::read_dir(seeds.join(name)).unwrap();
            let inputs: Vec<_> =
                files.map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
            assert!(!inputs.is_empty(), "{name} has no seed");
            inputs.iter().for_each(|bytes| target(bytes));
        }
    }
}
