//! Training files, read into samples with whole games held out.

use std::io::BufRead;
use std::path::Path;

use anyhow::{Context, Result};
use rayon::prelude::*;
use shakmaty::Position;

use super::record::Record;
use super::sample::Sample;
use super::scored_game::{self, Scored};
use super::sides::Sides;
use crate::pgn;
use crate::text::{self, Lines};

/// Every so many games, one is held out. Positions of one game are too alike to be split.
const HOLD_OUT_EVERY: u64 = 20;

/// The result to be expected at a lead of `centipawns`. The odds of winning grow by a factor of e
/// with each `spread` of them.
#[inline]
pub fn expectation(centipawns: f32, spread: f32) -> f32 {
    1.0 / (1.0 + (-centipawns / spread).exp())
}

/// The mean `of` the samples. It is summed in fixed parts, so it does not depend on the cores.
pub fn mean(samples: &[Sample], of: impl Fn(&Sample) -> f32 + Sync) -> f64 {
    let sum = |part: &[Sample]| part.iter().map(|sample| f64::from(of(sample))).sum();
    let sums: Vec<f64> = samples.par_chunks(2048).map(sum).collect();
    sums.iter().sum::<f64>() / samples.len() as f64
}

/// What each position should predict.
#[derive(Clone, Copy, Debug)]
pub struct Targets {
    /// See [`expectation`].
    pub spread: f32,
    /// The share of a position's score that comes from the next position's, and so on to the
    /// result: TD(lambda). Later scores know more, and are far less noisy than the result.
    pub hindsight: f32,
    /// The most by which hindsight may differ from a position's own expectation. More than that
    /// comes from a later blunder, which says nothing of the position.
    pub most_surprise: f32,
    /// How much of the target is the game's result. The rest is the score.
    pub result_weight: f32,
}

impl Targets {
    /// `samples` must still be in the order of their games.
    pub fn set(self, samples: &mut [Sample]) {
        let Targets { spread, hindsight, most_surprise, result_weight } = self;
        for game in samples.chunk_by_mut(|_, next| !next.begins_game) {
            let mut later = game[0].result();
            for sample in game.iter_mut().rev() {
                let own = expectation(sample.score.into(), spread);
                later = own + hindsight * (later - own).clamp(-most_surprise, most_surprise);
                sample.target = result_weight * sample.result() + (1.0 - result_weight) * later;
            }
        }
    }
}

#[derive(Default)]
pub struct Data {
    pub training: Vec<Sample>,
    pub validation: Vec<Sample>,
    pub games: u64,
    pub bad_lines: u64,
    /// Games that were left out, since their result says nothing of their positions.
    pub lost_on_time: u64,
    /// The half-move number, piece count and result of the last record.
    last: Option<(u64, usize, f32)>,
    /// Of the file that is being read.
    sides: Sides,
}

impl Data {
    /// Adds a file of `FEN | score | result` lines, or a PGN with scores in its comments.
    /// `complain` hears of each line that can't be used. Returns what is amiss with the whole file.
    pub fn read(
        &mut self,
        path: &Path,
        complain: impl FnMut(u64, String),
    ) -> Result<Option<String>> {
        let read = text::open(path).and_then(|reader| self.read_from(reader, complain));
        read.with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn read_from(
        &mut self,
        reader: impl BufRead,
        mut complain: impl FnMut(u64, String),
    ) -> std::io::Result<Option<String>> {
        (self.last, self.sides) = (None, Sides::default());
        let games_before = self.games;
        let (mut games, mut is_pgn) = (pgn::Reader::default(), None);
        for line in Lines::new(reader, pgn::MAX_GAME_BYTES) {
            let line = line?;
            let text = line.text();
            let text = text.trim();
            if text.is_empty() {
                continue;
            }
            if *is_pgn.get_or_insert_with(|| {
                text.starts_with(['[', '{', '%', ';']) || pgn::begins_with(text)
            }) {
                games.read_line(&line).iter().for_each(|game| self.add_game(game, &mut complain));
            } else if let Err(cause) = text.parse().and_then(|record| self.add(&record)) {
                self.bad_lines += 1;
                complain(line.number, cause);
            }
        }
        games.finish().iter().for_each(|game| self.add_game(game, &mut complain));
        let is_barren = self.games == games_before;
        Ok(self
            .sides
            .warning()
            .or_else(|| is_barren.then(|| "it has no position with a score".to_owned())))
    }

    fn add_game(&mut self, game: &pgn::Game, complain: &mut impl FnMut(u64, String)) {
        self.last = None;
        let added = match &game.fault {
            Some(fault) => Err(fault.clone()),
            None if game.result.is_none() => Err((game.line, "the game has no result".to_owned())),
            None if scored_game::is_lost_on_time(game) => return self.lost_on_time += 1,
            None => {
                let Scored { records, fault } = scored_game::read(game);
                records
                    .iter()
                    .try_for_each(|record| self.add(record))
                    .and(fault.map_or(Ok(()), Err))
                    .map_err(|cause| (game.line, cause))
            }
        };
        if let Err((line, cause)) = added {
            self.bad_lines += 1;
            complain(line, cause);
        }
    }

    /// The format marks no end of a game: one ends where the next record can't follow from it.
    fn add(&mut self, record: &Record) -> Result<(), String> {
        let mut sample = Sample::new(record).ok_or("the position has more than 32 pieces")?;
        self.sides.add(record, sample.tables_lead());
        let board = &record.board;
        let ply = 2 * u64::from(board.position().fullmoves().get()) + board.turn().fold_wb(0, 1);
        let now = (ply, board.pieces().occupied().count(), record.result);
        let continues = self
            .last
            .replace(now)
            .is_some_and(|last| last.0 < now.0 && last.1 >= now.1 && last.2 == now.2);
        sample.begins_game = !continues;
        self.games += u64::from(!continues);
        let held_out = self.games % HOLD_OUT_EVERY == 2;
        if held_out { &mut self.validation } else { &mut self.training }.push(sample);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pgn_scores_are_turned_to_whites_side_and_bad_or_forfeited_games_left_out() {
        let pgn = "[Round \"1\"]\n1. e5 {+0.10/3}\ne6 1-0\n[FEN \"4k3/8/8/8/8/8/r3P3/4K3 w - - 0 9\"]\n\
                   9. e3 {book} a2a3 {+4.10/12\n0.1s} 10. Kd2 {-4.00/9} Rxe3 {+5.00/9} 0-1\n\
                   [Termination \"time forfeit\"]\n1. e4 {+0.30/9} 1-0\n\
                   [Round \"4\"]\n1. e4 {+0.30/9, Black loses on time} 1-0";
        let (mut data, mut bad) = (Data::default(), Vec::new());
        data.read_from(pgn.as_bytes(), |line, _| bad.push(line)).unwrap();
        let read: Vec<_> =
            data.training.iter().map(|sample| (sample.score, sample.result())).collect();
        assert_eq!((read, bad, data.lost_on_time), (vec![(-410, 0.0), (-400, 0.0)], vec![2], 2));
    }

    /// The scores that a won game gives with these comments on its moves, and the file's warning.
    fn read_won_game(comments: [&str; 2]) -> (Vec<i16>, Option<String>) {
        let moves = ["e4", "a6", "d4", "a5", "c4", "h6", "Nf3", "h5", "Nc3", "b6"];
        let text: String = moves
            .iter()
            .zip(comments.iter().cycle())
            .map(|(m, comment)| format!("{m} {{{comment}}} "))
            .collect();
        let mut data = Data::default();
        let warning =
            data.read_from(format!("[Event \"?\"]\n{text}1-0").as_bytes(), |_, _| {}).unwrap();
        (data.training.iter().map(|sample| sample.score).collect(), warning)
    }

    #[test]
    fn an_eval_is_for_white_and_scores_from_the_other_side_or_none_are_told() {
        let (scores, warning) = read_won_game(["[%eval 0.60]", "[%eval 0.70]"]);
        assert_eq!((&scores[..3], warning), (&[60, 70, 60][..], None));
        assert_eq!(read_won_game(["+0,60/9", "-0,70/9"]), ([60, 70].repeat(5), None));
        assert!(
            read_won_game(["+0.60/9", "+0.70/9"])
                .1
                .unwrap()
                .contains("Black to move seem to be from the other side")
        );
        assert!(
            read_won_game(["12 seconds", "book"]).1.unwrap().contains("no position with a score")
        );
    }

    #[test]
    fn a_blunder_moves_the_targets_before_it_only_so_far() {
        let text = "4k3/8/8/8/8/8/4P3/4K3 w - - 0 1 | 0 | 1.0\n4k3/8/8/8/8/8/4P3/4K3 w - - 0 2 | 9000 | 1.0";
        let mut data = Data::default();
        data.read_from(text.as_bytes(), |_, cause| panic!("{cause}")).unwrap();
        for (most_surprise, expected) in [(1.0, 0.75), (0.125, 0.5625)] {
            Targets { spread: 150.0, hindsight: 0.5, most_surprise, result_weight: 0.0 }
                .set(&mut data.training);
            assert_eq!(data.training[0].target, expected);
        }
    }

    #[test]
    fn games_are_held_out_whole_and_bad_lines_are_numbered() {
        let game = |plies: usize| {
            (1..=plies)
                .map(|n| format!("4k3/8/8/8/8/8/4P3/4K3 w - - 0 {n} | 90 | 1.0\n"))
                .collect::<String>()
        };
        let text = game(3)
            + &game(4)
            + "nonsense\n"
            + &game(2)
            + "4k3/8/8/8/8/8/4P3/4K3 w - - 0 9 | 90 | 0";
        let (mut data, mut bad) = (Data::default(), Vec::new());
        data.read_from(text.as_bytes(), |line, _| bad.push(line)).unwrap();
        assert_eq!((data.games, data.training.len(), data.validation.len()), (3, 5, 4));
        assert_eq!((data.bad_lines, bad), (2, vec![8, 11]));
    }
}
