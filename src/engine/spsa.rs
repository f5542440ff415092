//! The search's numbers as options, for tuning them by games.

use std::sync::atomic::Ordering::Relaxed;

use super::{OptionError, Setting};
use crate::search::params::ALL;

pub fn declarations() -> impl Iterator<Item = String> {
    ALL.iter().map(|param| {
        let (name, min, max) = (param.name, param.range.start(), param.range.end());
        format!("option name {name} type spin default {} min {min} max {max}", param.default)
    })
}

/// Returns nothing if no number has this name.
pub fn parse(name: &str, value: &str) -> Option<Result<Setting, OptionError>> {
    let index = ALL.iter().position(|param| param.name.eq_ignore_ascii_case(name))?;
    let range = &ALL[index].range;
    let value = value.parse().ok().filter(|value| range.contains(value));
    let refusal = || OptionError::new(format!("{name} must be a whole number in {range:?}"));
    Some(value.map(|value| Setting::Parameter { index, value }).ok_or_else(refusal))
}

/// The numbers belong to the process, so this changes every engine in it.
pub fn set(index: usize, value: i32) {
    ALL[index].cell.store(value, Relaxed);
}
