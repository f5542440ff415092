//! Positions that the search really evaluates, with the network's evaluation as their label.
//!
//! The tables play themselves, and a sample of the quiet positions inside their searches is kept.
//! These are far more varied than the positions of the games, and the label has no noise.

use std::sync::Arc;

use anyhow::{Result, bail};
use fastrand::Rng;
use rayon::prelude::*;

use super::data::Data;
use super::record::Record;
use super::sample::Sample;
use super::selfplay::{self, Openings};
use crate::board::Board;
use crate::console;
use crate::engine::{Engine, Setting};
use crate::eval::endgame::Knowledge;
use crate::eval::network::Network;
use crate::eval::{PieceSquareSums, Pst, faded};

/// The nodes of a search whose positions are kept.
const NODES: u64 = 500;
/// The positions of one game are much alike. So only one search in so many is kept, and the others
/// have fewer nodes.
const ONE_SEARCH_IN: u32 = 8;
const QUICK_NODES: u64 = 60;
/// One in so many evaluations is looked at. Neighbours in a search teach much the same.
const ONE_IN: u32 = 4;
/// A position with a larger lead than this is decided, and teaches nothing.
const MOST_LEAD: i32 = 900;
/// So many games are played side by side before their positions are added, in order.
const GAMES_AT_ONCE: usize = 256;

pub struct Collector {
    pub network: Arc<Network>,
    pub seed: u64,
    /// How many games one collection plays.
    pub games: u64,
}

impl Collector {
    /// Plays more games with `pst`, and adds their positions to `data`. The first sample
    /// of each search is marked as the first of a game.
    pub fn collect(&self, pst: &Arc<Pst>, data: &mut Data) -> Result<()> {
        let (bar, end) = (console::progress_bar(Some(self.games)), data.games + self.games);
        while data.games < end {
            let numbers: Vec<u64> = (data.games..end).take(GAMES_AT_ONCE).collect();
            let new_engine = || {
                let mut engine =
                    Engine::with_settings(&[Setting::Hash { megabytes: 1 }], &mut |_| {})?;
                engine.set_tables(pst.clone());
                Ok(engine)
            };
            let play = |engine: &mut Result<Engine>, number| match engine {
                Ok(engine) => Ok(self.play(engine, number)),
                Err(error) => bail!("{error}"),
            };
            let played = numbers.into_par_iter().with_min_len(8).map_init(new_engine, play);
            for samples in played.collect::<Result<Vec<_>>>()? {
                data.add_samples(&samples)?;
                bar.inc(1);
            }
            bar.set_message(format!("({} positions)", data.training.len()));
        }
        bar.finish_and_clear();
        Ok(())
    }

    fn play(&self, engine: &mut Engine, number: u64) -> Vec<Sample> {
        let (mut rng, mut samples) = (selfplay::rng_of(self.seed, number), Vec::new());
        let openings = Openings { book: Vec::new(), random_plies: 6, chess960_percent: 5 };
        engine.new_game();
        let start = openings.draw(&mut rng, engine, NODES);
        selfplay::play(start, |game| {
            if rng.u32(..ONE_SEARCH_IN) > 0 {
                return engine.search(selfplay::request(game, QUICK_NODES), |_| {});
            }
            let first = samples.len();
            let mut show = |board: &Board| samples.extend(self.perhaps_sample(board, &mut rng));
            let result = engine.search_showing(selfplay::request(game, NODES), &mut show);
            if let Some(sample) = samples.get_mut(first) {
                *sample = sample.first_of_game();
            }
            result
        });
        samples
    }

    fn perhaps_sample(&self, board: &Board, rng: &mut Rng) -> Option<Sample> {
        if rng.u32(..ONE_IN) > 0 || !is_quiet(board) {
            return None;
        }
        let pst = self.network.pst();
        let sums = PieceSquareSums::new(pst, board);
        if sums.knowledge(board) == Knowledge::CertainDraw {
            return None;
        }
        let score = faded(sums.score_with(pst, board, || self.network.residual(board)), board).0;
        if score.abs() > MOST_LEAD {
            return None;
        }
        let score = (score * board.turn().fold_wb(1, -1)) as i16;
        Sample::new(pst, &Record { board: board.clone(), score, result: 0.5 })
    }
}

/// Not in check, and without a capture or promotion that wins material.
fn is_quiet(board: &Board) -> bool {
    let mut is_quiet = !board.in_check();
    board.each_noisy_move(|m| is_quiet = is_quiet && !board.see_ge(m, 1));
    is_quiet
}
