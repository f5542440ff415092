//! The subcommands, each with its own arguments.

pub mod analyse;
pub mod bench;
pub mod compare;
pub mod epd;
pub mod eval;
pub mod genfens;
pub mod manual;
pub mod perft;
pub mod plot_elo;
pub mod selfplay;
pub mod trace;
pub mod train;
pub mod tune;
