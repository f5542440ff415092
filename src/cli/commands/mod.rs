//! The subcommands, each with its own arguments.

#[cfg(feature = "lab")]
pub mod analyse;
pub mod bench;
#[cfg(feature = "lab")]
pub mod compare;
#[cfg(feature = "lab")]
pub mod epd;
pub mod eval;
#[cfg(feature = "train")]
pub mod genfens;
pub mod manual;
pub mod perft;
#[cfg(feature = "lab")]
pub mod plot_elo;
#[cfg(feature = "train")]
pub mod selfplay;
#[cfg(feature = "lab")]
pub mod trace;
#[cfg(feature = "train")]
pub mod train;
#[cfg(feature = "train")]
pub mod tune;
