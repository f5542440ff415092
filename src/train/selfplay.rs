//! Games of zeroin against itself, kept as training data.

use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anyhow::{Context, Result, bail};
use fastrand::Rng;
use shakmaty::Color;

use super::played_game::PlayedGame;
pub use super::sink::Format;
use super::sink::Sink;
use super::viriformat;
use crate::board::{Board, Ending, Game};
use crate::console;
use crate::engine::{Engine, Request, SearchResult, workers};
use crate::score::Score;
use crate::search::Limits;

/// An opening is thrown away if a side is already this far ahead.
const LOPSIDED: i32 = 350;
/// A search of this many nodes is enough to tell.
pub const TRIAL_NODES: u64 = 2000;
/// A game is won once both sides have seen this lead for [`WIN_PLIES`] plies.
const WIN_SCORE: i32 = 1100;
const WIN_PLIES: usize = 6;
/// A game is drawn once the score has stayed this near zero for [`DRAW_PLIES`] plies, if it is
/// at least [`EARLIEST_DRAW`] plies old.
const DRAW_SCORE: i32 = 6;
const DRAW_PLIES: usize = 14;
const EARLIEST_DRAW: usize = 70;

/// Where games start.
pub struct Openings {
    /// Empty for the standard start.
    pub book: Vec<Board>,
    pub random_plies: u32,
    pub chess960_percent: u32,
}

impl Openings {
    /// A start with a legal move, and fair if one can be found in a few tries. Each try is judged
    /// by a search of at most `nodes`.
    pub fn draw(&self, rng: &mut Rng, engine: &mut Engine, nodes: u64) -> Game {
        let mut game = Game::default();
        for _ in 0..20 {
            game = self.scramble(rng);
            let request =
                Request::new(game.clone(), Limits::default().nodes(nodes.min(TRIAL_NODES)));
            let result = engine.search(request.without_pv(), |_| {});
            if result.lines().first().is_none_or(|line| line.score.0.abs() < LOPSIDED) {
                break;
            }
        }
        game
    }

    fn scramble(&self, rng: &mut Rng) -> Game {
        let mut game = Game::new(if rng.u32(..100) < self.chess960_percent {
            let fen = format!("{} w KQkq - 0 1", shakmaty::Board::chess960(rng.u32(..960)));
            Board::from_fen(&fen).expect("a Chess960 start is playable").board
        } else {
            rng.choice(&self.book).cloned().unwrap_or_default()
        });
        // One more half the time, so that either side may be first to think.
        let plies = self.random_plies + u32::from(self.random_plies > 0 && rng.bool());
        for _ in 0..plies {
            let mut moves = game.board().legal_moves();
            moves.retain(|&m| game.board().play(m).has_legal_move());
            let Some(m) = rng.choice(moves) else { break };
            game.play(m);
        }
        game
    }
}

pub struct Plan {
    pub games: u64,
    pub nodes: u64,
    pub seed: u64,
    pub openings: Openings,
    pub format: Format,
}

/// The random numbers of one game, the same whichever thread plays it.
pub fn rng_of(seed: u64, game: u64) -> Rng {
    Rng::with_seed(Rng::with_seed(seed).u64(..) ^ game.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

/// Plays the games of `plan`, each of `engines` on a thread of its own, and appends each game to
/// `path` as it ends. Returns the games written, and their quiet positions.
pub fn run(plan: &Plan, engines: Vec<Engine>, path: &Path) -> Result<(u64, u64)> {
    let cannot_write = || format!("cannot write to {}", path.display());
    if plan.format == Format::Viriformat
        && let Some(board) = plan.openings.book.iter().find(|board| !viriformat::can_start(board))
    {
        bail!("viriformat has no room for more than 32 pieces, as in the opening {}", board.fen());
    }
    let sink = Mutex::new(Sink::open(path, plan.format).with_context(cannot_write)?);
    let (next, positions) = (AtomicU64::new(0), AtomicU64::new(0));
    let bar = console::progress_bar(Some(plan.games));
    let work = |mut engine: Engine| -> Result<()> {
        loop {
            let number = next.fetch_add(1, Relaxed);
            if number >= plan.games {
                return Ok(());
            }
            engine.new_game();
            let start = plan.openings.draw(&mut rng_of(plan.seed, number), &mut engine, plan.nodes);
            let Some(game) = play(start, |game| engine.search(request(game, plan.nodes), |_| {}))
            else {
                return Ok(());
            };
            if let Err(error) = sink.lock().expect("no writer panics").append(&game) {
                next.store(plan.games, Relaxed);
                return Err(error)
                    .context(format!("{}; the games before this one are whole", cannot_write()));
            }
            let quiet = game.records().count() as u64;
            let total = positions.fetch_add(quiet, Relaxed) + quiet;
            bar.set_message(format!("({total} positions)"));
            bar.inc(1);
        }
    };
    let outcome = std::thread::scope(|scope| {
        let start =
            |engine| workers::builder("selfplay")?.spawn_scoped(scope, move || work(engine));
        let workers = engines.into_iter().map(start).collect::<Result<Vec<_>, _>>();
        let workers =
            workers.inspect_err(|_| next.store(plan.games, Relaxed)).context(workers::NO_THREAD)?;
        workers.into_iter().try_for_each(|worker| worker.join().expect("self-play does not panic"))
    });
    let games = bar.position();
    bar.finish_and_clear();
    outcome.map(|()| (games, positions.into_inner()))
}

/// The search for a move of `game`, which ends with the iteration that passes `nodes`.
pub(super) fn request(game: &Game, nodes: u64) -> Request {
    let limits = Limits {
        soft_nodes: Some(nodes),
        nodes: Some(nodes.saturating_mul(4)),
        ..Limits::default()
    };
    Request::new(game.clone(), limits).without_pv()
}

/// Plays `game` to its end with the moves that `search` finds, unless it is interrupted.
pub(super) fn play(
    mut game: Game,
    mut search: impl FnMut(&Game) -> SearchResult,
) -> Option<PlayedGame> {
    let (start, mut moves, mut scores) = (game.board().clone(), Vec::new(), Vec::new());
    let ending = loop {
        if console::is_interrupted() {
            return None;
        }
        if let Some(ending) = game.ending().or_else(|| adjudicate(&scores)) {
            break ending;
        }
        let result = search(&game);
        let best = result.expected_moves()[0];
        let score = result.lines().first().map(|line| line.score);
        scores.extend(score.map(|score| game.board().turn().fold_wb(score, -score)));
        moves.push((best, score));
        game.play(best);
    };
    Some(PlayedGame { start, moves, ending })
}

/// Ends a game whose `scores`, from White's side, leave no doubt.
fn adjudicate(scores: &[Score]) -> Option<Ending> {
    let lately = |plies: usize, holds: fn(i32) -> bool| {
        scores.len() >= plies && scores.iter().rev().take(plies).all(|score| holds(score.0))
    };
    if lately(WIN_PLIES, |score| score >= WIN_SCORE) {
        Some(Ending::Won(Color::White))
    } else if lately(WIN_PLIES, |score| score <= -WIN_SCORE) {
        Some(Ending::Won(Color::Black))
    } else {
        (scores.len() >= EARLIEST_DRAW && lately(DRAW_PLIES, |score| score.abs() <= DRAW_SCORE))
            .then_some(Ending::Drawn)
    }
}
