//! Training files, read into samples with whole games held out.

use std::io::BufRead;
use std::path::Path;

use anyhow::{Context, Result};
use rayon::prelude::*;
use shakmaty::Position;

use super::pgn;
use super::record::Record;
use super::sample::Sample;
use crate::text::{self, Lines};

/// Every so many games, one is held out. Positions of one game are too alike to be split.
const HOLD_OUT_EVERY: u64 = 20;
const LONGEST_LINE: usize = 1 << 16;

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
    /// How much of the target is the game's result. The rest is the score.
    pub result_weight: f32,
}

impl Targets {
    /// `samples` must still be in the order of their games.
    pub fn set(self, samples: &mut [Sample]) {
        let Targets { spread, hindsight, result_weight } = self;
        for game in samples.chunk_by_mut(|_, next| !next.begins_game) {
            let mut later = game[0].result();
            for sample in game.iter_mut().rev() {
                later = hindsight * later
                    + (1.0 - hindsight) * expectation(sample.score.into(), spread);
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
    /// The half-move number, piece count and result of the last record.
    last: Option<(u64, usize, f32)>,
}

impl Data {
    /// Adds a file of `FEN | score | result` lines, or a PGN with scores in its comments.
    /// `complain` hears of each line that can't be used.
    pub fn read(&mut self, path: &Path, complain: impl FnMut(u64, String)) -> Result<()> {
        let read = text::open(path).and_then(|reader| self.read_from(reader, complain));
        read.with_context(|| format!("cannot read {}", path.display()))
    }

    pub fn read_from(
        &mut self,
        reader: impl BufRead,
        mut complain: impl FnMut(u64, String),
    ) -> std::io::Result<()> {
        self.last = None;
        let (mut games, mut is_pgn) = (pgn::Reader::default(), None);
        for line in Lines::new(reader, LONGEST_LINE) {
            let line = line?;
            let text = line.text();
            let text = text.trim();
            if text.is_empty() {
                continue;
            }
            let added = if line.too_long {
                Err(format!("the line is longer than {LONGEST_LINE} bytes"))
            } else if *is_pgn.get_or_insert(text.starts_with('[')) {
                games
                    .line(text)
                    .and_then(|records| records.iter().try_for_each(|record| self.add(record)))
            } else {
                text.parse().and_then(|record| self.add(&record))
            };
            if let Err(cause) = added {
                self.bad_lines += 1;
                complain(line.number, cause);
            }
        }
        Ok(())
    }

    /// The format marks no end of a game: one ends where the next record can't follow from it.
    fn add(&mut self, record: &Record) -> Result<(), String> {
        let mut sample = Sample::new(record).ok_or("the position has more than 32 pieces")?;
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
