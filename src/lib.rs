//! zeroin is a UCI chess engine whose search is MTD(f).
//!
//! A program that embeds it speaks UCI to [`serve`]; [`run`] is the whole command line.

mod board;
mod cli;
mod console;
mod depth;
mod engine;
mod epd;
mod eval;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod lab;
mod score;
mod search;
mod table;
mod text;
mod tune;
mod uci;

pub use cli::run;
pub use uci::serve;
