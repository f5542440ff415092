//! The search's numbers as options, for tuning them by games.

use super::{OptionError, Setting};
use crate::search::params::{OPTIONS, TUNED};

pub fn declarations() -> impl Iterator<Item = String> {
    OPTIONS.iter().map(|(name, default, range, _)| {
        let (min, max) = (range.start(), range.end());
        format!("option name {name} type spin default {default} min {min} max {max}")
    })
}

/// Returns nothing if no number has this name.
pub fn parse(name: &str, value: &str) -> Option<Result<Setting, OptionError>> {
    let index = OPTIONS.iter().position(|(known, ..)| known.eq_ignore_ascii_case(name))?;
    let (_, _, range, _) = &OPTIONS[index];
    let value = value.parse().ok().filter(|value| range.contains(value));
    let refusal = || OptionError::new(format!("{name} must be a whole number in {range:?}"));
    Some(value.map(|value| Setting::Parameter { index, value }).ok_or_else(refusal))
}

/// The numbers belong to the process, so this changes every engine in it.
pub fn set(index: usize, value: i32) {
    let (.., set) = OPTIONS[index];
    set(&mut TUNED.lock().unwrap(), value);
}
