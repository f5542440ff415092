//! The arguments that several commands share, and the parsers of their values.

#[cfg(feature = "lab")]
mod contender;
mod engine;
pub mod position;
pub mod units;

#[cfg(feature = "lab")]
pub use contender::Contender;
pub use engine::{EngineOptions, SearchArgs};

use clap::builder::RangedU64ValueParser;

use crate::depth::Depth;

pub fn from_one_to(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}

pub fn job_count() -> RangedU64ValueParser<usize> {
    from_one_to(1024)
}

pub fn depth(text: &str) -> Result<Depth, String> {
    let depth =
        text.parse().ok().map(Depth).filter(|depth| (Depth::ONE..=Depth::MAX).contains(depth));
    depth.ok_or_else(|| format!("expected a whole number from 1 to {}", Depth::MAX))
}

pub fn within(least: f32, most: f32) -> impl Fn(&str) -> Result<f32, String> + Clone {
    move |text| {
        text.parse()
            .ok()
            .filter(|value| (least..=most).contains(value))
            .ok_or(format!("expected a number from {least} to {most}"))
    }
}
