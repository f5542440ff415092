//! zeroin is a UCI chess engine whose search is MTD(f).
//!
//! An [`Engine`] searches a [`Request`], which is a position or a [`Game`] with its [`Limits`]. It
//! gives [`Report`]s on the way and a [`SearchResult`] at the end, and a [`StopToken`] stops it from
//! another thread. Positions and moves are those of [`shakmaty`].
//!
//! ```
//! use zeroin::shakmaty::{CastlingMode, Chess, Square, fen::Fen};
//! use zeroin::{Engine, Limits, Request, Value};
//!
//! let fen: Fen = "7k/8/6K1/8/8/8/8/R7 w - - 0 1".parse()?;
//! let position: Chess = fen.into_position(CastlingMode::Standard)?;
//!
//! let request = Request::new(position, Limits::default().depth(4));
//! let result = Engine::new().search(request, |_report| {});
//! assert_eq!(result.best_move().map(|m| m.to()), Some(Square::A8));
//! assert_eq!(result.lines()[0].value(), Value::Mate(1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A program can also speak UCI to [`serve`], and [`run`] is the whole command line. With
//! `default-features = false`, that leaves out the laboratory and the training tools, and the crates
//! that only they need.

#![warn(missing_docs)]
// Some of the engine serves only the tools. The default build still finds what serves nothing.
#![cfg_attr(not(all(feature = "lab", feature = "train")), allow(dead_code, unused_imports))]

mod board;
#[cfg(any(feature = "lab", feature = "train"))]
mod chart;
mod cli;
mod console;
mod depth;
mod engine;
mod epd;
mod eval;
#[cfg(all(any(test, fuzzing), feature = "train"))]
pub mod fuzzing;
#[cfg(feature = "lab")]
mod lab;
mod memory;
mod pgn;
mod score;
mod search;
mod tablebase;
mod text;
#[cfg(feature = "train")]
mod train;
mod tt;
mod uci;

pub use board::{Game, IllegalMove};
pub use cli::run;
pub use engine::{Engine, OptionError, Request, SearchResult};
pub use score::Value;
pub use search::{Limits, Line, Pass, Progress, Report, StopToken};
pub use shakmaty;
pub use uci::serve;
