//! The search's numbers as UCI options, for tuning them by games.

use std::sync::atomic::Ordering::Relaxed;

use crate::search::params::ALL;

pub fn declarations() -> impl Iterator<Item = String> {
    ALL.iter().map(|param| {
        let (name, min, max) = (param.name, param.range.start(), param.range.end());
        format!("option name {name} type spin default {} min {min} max {max}", param.default)
    })
}

/// Returns false if there is no such number, or the value is outside its range.
pub fn set(name: &str, value: &str) -> bool {
    let param = ALL.iter().find(|param| param.name.eq_ignore_ascii_case(name));
    let valid = param.zip(value.parse().ok()).filter(|(param, value)| param.range.contains(value));
    valid.map(|(param, value)| param.cell.store(value, Relaxed)).is_some()
}
