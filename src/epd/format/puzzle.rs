//! A PGN game as a record, as Arena takes it in a suite: the `FEN` tag is the position, and the
//! first move, with its marks and variations, is the answer.

use super::answer::Answer;
use super::{Fault, Record};
use crate::board::spelling::Mark;
use crate::board::{Board, Move};
use crate::pgn::{self, Choice};

impl Record {
    pub fn from_game(game: pgn::Game) -> Result<Record, Fault> {
        let known =
            |name| game.tag(name).map(str::trim).filter(|value| !matches!(*value, "" | "?"));
        let players: Vec<&str> = ["White", "Black"].into_iter().filter_map(known).collect();
        let players = Some(players.join(" - ")).filter(|players| !players.is_empty());
        let id = known("Id").map(str::to_owned).or(players).or(known("Event").map(str::to_owned));
        let (typed, mut notes) = (game.tag("FEN").unwrap_or("").to_owned(), game.repairs.clone());
        let has_position = game.tag("FEN").is_some();
        match game.fault {
            Some((_, cause)) if game.first_move.is_none() || game.is_cut_off => {
                return Err(Fault { cause, id, fen: None, typed });
            }
            _ if !has_position => {
                let cause = "this PGN game has no FEN tag, so it is no test position".to_owned();
                return Err(Fault { cause, id, fen: None, typed });
            }
            Some((_, cause)) => notes.push(format!("after the answer: {cause}")),
            None => {}
        }
        let answer = game.first_move.map(|first| answer(&game.start, first, &game.alternatives));
        Ok(Record {
            board: game.start,
            id,
            answer: answer.unwrap_or_default(),
            notes,
            ..Record::default()
        })
    }
}

/// What a puzzle on `board` expects, whose main line begins with `first`.
fn answer(board: &Board, first: Choice, alternatives: &[Choice]) -> Answer {
    let is_sound = |choice: &&Choice| {
        choice.m != first.m && !matches!(choice.mark, Some(Mark::Bad | Mark::Dubious))
    };
    let sound: Vec<&Choice> = alternatives.iter().filter(is_sound).collect();
    let is_mistake =
        first.mark == Some(Mark::Bad) || first.mark == Some(Mark::Dubious) && !sound.is_empty();
    // Any mate beats a mistake. Otherwise it must come at once, or as soon as that of the main line.
    let in_time = if is_mistake { usize::MAX } else { first.mate.unwrap_or(1) };
    let solves = |choice: &&&Choice| {
        choice.mark == Some(Mark::Good) || choice.mate.is_some_and(|moves| moves <= in_time)
    };
    let mut best: Vec<Move> = sound.iter().filter(solves).map(|choice| choice.m).collect();
    if !is_mistake {
        best.insert(0, first.m);
    } else if best.is_empty() {
        // A variation on a mistake shows what should have been played.
        best.extend(sound.iter().map(|choice| choice.m));
    }
    let avoid = if is_mistake { vec![first.m] } else { Vec::new() };
    let mates = |&m: &Move| board.play(m).is_checkmate();
    if best.iter().any(mates) {
        best.extend(board.legal_moves().into_iter().filter(mates));
    }
    let mut answer = Answer { avoid, ..Answer::default() };
    for m in best {
        if !answer.best.contains(&m) && !answer.avoid.contains(&m) {
            answer.best.push(m);
        }
    }
    answer
}
