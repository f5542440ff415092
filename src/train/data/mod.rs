//! Training files, read into samples with whole games held out.

mod files;
mod scored_game;
mod sides;
mod targets;

pub use files::{describe, read_files};
pub use targets::{Targets, expectation, mean};

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use shakmaty::Position;

use super::record::Record;
use super::sample::Sample;
use super::viriformat;
use crate::eval::Pst;
use crate::pgn;
use crate::text::{self, Lines};
use scored_game::Scored;
use sides::Sides;

/// Every so many games, one is held out. Positions of one game are too alike to be split.
const HOLD_OUT_EVERY: u64 = 20;
/// Room is made for the samples of any one game, or line, before it is added.
const HEADROOM: usize = 1 << 18;
/// Shuffled lines fall into false games of one or two. Real games have dozens.
const SHORTEST_MEAN_GAME: u64 = 3;
const FEWEST_TO_TELL: u64 = 20;

pub struct Data {
    /// The tables that a network will learn on.
    pst: Arc<Pst>,
    pub training: Vec<Sample>,
    pub validation: Vec<Sample>,
    pub games: u64,
    pub bad_lines: u64,
    /// The stretches of binary files that held no sound game.
    pub damaged_parts: u64,
    /// Games that were left out, since their result says nothing of their positions.
    pub lost_on_time: u64,
    /// The ply number, piece count and result of the last record.
    last: Option<(u64, usize, f32)>,
    /// Of the file that is being read.
    sides: Sides,
}

impl Data {
    pub fn new(pst: Arc<Pst>) -> Data {
        Data {
            pst,
            training: Vec::new(),
            validation: Vec::new(),
            games: 0,
            bad_lines: 0,
            damaged_parts: 0,
            lost_on_time: 0,
            last: None,
            sides: Sides::default(),
        }
    }

    /// Adds a file, or standard input for `-`, as [`Data::read_from`] does.
    pub fn read(
        &mut self,
        path: &Path,
        complain: impl FnMut(u64, String),
    ) -> Result<Option<String>> {
        let read = if path == Path::new("-") {
            self.read_from(io::stdin(), complain)
        } else {
            File::open(path).and_then(|file| self.read_from(file, complain))
        };
        read.with_context(|| format!("cannot read {}", path.display()))
    }

    /// Adds games in viriformat, `FEN | score | result` lines, or a PGN with scores in its comments.
    /// `complain` hears of each line that can't be used, or in a binary file of each such game by
    /// its number. Returns what is amiss with the whole file.
    pub fn read_from(
        &mut self,
        mut source: impl Read + Send,
        complain: impl FnMut(u64, String),
    ) -> io::Result<Option<String>> {
        (self.last, self.sides) = (None, Sides::default());
        let (games_before, head) = (self.games, viriformat::read_head(&mut source)?);
        let whole = head.as_slice().chain(source);
        if viriformat::is_head(&head) {
            self.read_games(whole, complain)?;
        } else {
            self.read_text(text::decoded(whole), complain)?;
        }
        let is_barren = self.games == games_before;
        Ok(self
            .sides
            .warning()
            .or_else(|| is_barren.then(|| "it has no position with a score".to_owned())))
    }

    fn read_games(
        &mut self,
        source: impl Read,
        mut complain: impl FnMut(u64, String),
    ) -> io::Result<()> {
        for (number, game) in (1..).zip(viriformat::Reader::new(source)) {
            self.make_room()?;
            self.last = None;
            let added = game?
                .map_err(|damage| damage.to_string())
                .and_then(|game| game.records().try_for_each(|record| self.add(&record)));
            if let Err(cause) = added {
                self.damaged_parts += 1;
                complain(number, cause);
            }
        }
        Ok(())
    }

    fn read_text(
        &mut self,
        reader: impl BufRead,
        mut complain: impl FnMut(u64, String),
    ) -> io::Result<()> {
        let (mut games, mut is_pgn) = (pgn::Reader::default(), None);
        let before = (self.games, self.positions());
        for line in Lines::new(reader, pgn::MAX_GAME_BYTES) {
            let line = line?;
            let text = line.text();
            let text = text.trim();
            if text.is_empty() {
                continue;
            }
            self.make_room()?;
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
        let (games, lines) = (self.games - before.0, self.positions() - before.1);
        if is_pgn == Some(false) && lines >= FEWEST_TO_TELL && lines < SHORTEST_MEAN_GAME * games {
            return Err(io::Error::other(format!(
                "its lines seem to be shuffled: {lines} of them fall into {games} games. Learning \
                 needs the lines of each game together and in order, to hold whole games out"
            )));
        }
        Ok(())
    }

    fn positions(&self) -> u64 {
        (self.training.len() + self.validation.len()) as u64
    }

    /// A list that doubled when it was full would ask for twice the memory that it needs, and abort
    /// the program if that is refused.
    fn make_room(&mut self) -> io::Result<()> {
        for samples in [&mut self.training, &mut self.validation] {
            if samples.capacity() - samples.len() < HEADROOM {
                samples.try_reserve_exact(2 * HEADROOM + samples.len() / 16).map_err(|_| {
                    io::Error::other(format!("memory is full after {} games", self.games))
                })?;
            }
        }
        Ok(())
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

    /// Lines mark no end of a game: one ends where the next record can't follow from it.
    fn add(&mut self, record: &Record) -> Result<(), String> {
        let sample =
            Sample::new(&self.pst, record).ok_or("the position has more than 32 pieces")?;
        self.sides.add(record, sample.tables_lead());
        let board = &record.board;
        let ply = 2 * u64::from(board.position().fullmoves().get()) + board.turn().fold_wb(0, 1);
        let now = (ply, board.pieces().occupied().count(), record.result);
        // FENs that all end in `0 1` stay at move 1, and then the pieces and the result must tell.
        let follows = |last: (u64, usize, f32)| {
            let is_later = last.0 < now.0 || last.0.max(now.0) < 4;
            is_later && last.1 >= now.1 && last.2 == now.2
        };
        let continues = self.last.replace(now).is_some_and(follows);
        let sample = if continues { sample } else { sample.first_of_game() };
        self.games += u64::from(!continues);
        self.part_of_last_game().push(sample);
        Ok(())
    }

    /// Adds the `samples` of one more game.
    pub fn add_samples(&mut self, samples: &[Sample]) -> io::Result<()> {
        self.make_room()?;
        self.games += 1;
        self.part_of_last_game().extend(samples);
        Ok(())
    }

    fn part_of_last_game(&mut self) -> &mut Vec<Sample> {
        if self.games % HOLD_OUT_EVERY == 2 { &mut self.validation } else { &mut self.training }
    }
}

#[cfg(test)]
mod tests;
