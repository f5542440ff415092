//! The switches of an experiment, by name.

use std::ops::RangeInclusive;

use crate::search::{GuessRule, Switches};
use crate::text::quote;
use crate::tt::Replacement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstGuess {
    Rule(GuessRule),
    /// The true value, known from a search beforehand, plus this many centipawns.
    True(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setup {
    pub switches: Switches,
    pub tt_bytes: usize,
    pub tolerance: i32,
    pub step_bonus: i32,
    pub window: i32,
    pub guess: FirstGuess,
}

impl Default for Setup {
    fn default() -> Setup {
        let guess = FirstGuess::Rule(GuessRule::Last);
        Setup {
            switches: Switches::EXACT,
            tt_bytes: 16 << 20,
            tolerance: 0,
            step_bonus: 4,
            window: 10,
            guess,
        }
    }
}

/// Each fails with the values that it would take.
type Setter = fn(&mut Setup, &str) -> Result<(), String>;

#[rustfmt::skip]
const SWITCHES: &[(&str, Setter)] = &[
    ("null-move", |setup, value| flag(&mut setup.switches.null_move, value)),
    ("reductions", |setup, value| flag(&mut setup.switches.reductions, value)),
    ("extensions", |setup, value| flag(&mut setup.switches.extensions, value)),
    ("selective", |setup, value| flag(&mut setup.switches.selective, value)),
    ("quiescence", |setup, value| flag(&mut setup.switches.quiescence, value)),
    ("table-move", |setup, value| flag(&mut setup.switches.tt_move, value)),
    ("capture-order", |setup, value| flag(&mut setup.switches.capture_order, value)),
    ("killers", |setup, value| flag(&mut setup.switches.killers, value)),
    ("history", |setup, value| flag(&mut setup.switches.history, value)),
    ("store-leaves", |setup, value| flag(&mut setup.switches.store_leaves, value)),
    ("store-quiescence", |setup, value| flag(&mut setup.switches.store_quiescence, value)),
    ("table", |setup, value| size(&mut setup.tt_bytes, value)),
    ("replacement", |setup, value| replacement(&mut setup.switches.replacement, value)),
    ("grain", |setup, value| number(&mut setup.switches.grain, value, 1..=1000)),
    ("tolerance", |setup, value| number(&mut setup.tolerance, value, 0..=1000)),
    ("step-bonus", |setup, value| number(&mut setup.step_bonus, value, 0..=1000)),
    ("window", |setup, value| number(&mut setup.window, value, 1..=1000)),
    ("guess", |setup, value| guess(&mut setup.guess, value)),
];

pub fn switch_names() -> String {
    SWITCHES.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ")
}

impl Setup {
    /// The default, changed by `assignments` such as `grain=4`.
    pub fn with(assignments: &[String]) -> Result<Setup, String> {
        let mut setup = Setup::default();
        for assignment in assignments {
            let (name, value) = assignment.split_once('=').unwrap_or((assignment, ""));
            setup.set(name, value)?;
        }
        Ok(setup)
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let switch = SWITCHES.iter().find(|&&(known, _)| known == name);
        let (_, set) = switch.ok_or_else(|| {
            format!("there is no switch {}; the switches are {}", quote(name), switch_names())
        })?;
        set(self, value).map_err(|values| format!("{name} takes {values}, not {}", quote(value)))
    }
}

fn choose<T: Copy>(cell: &mut T, value: &str, choices: &[(&str, T)]) -> Result<(), String> {
    let names = || choices.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
    *cell = choices
        .iter()
        .find(|&&(name, _)| name == value)
        .ok_or_else(|| format!("one of {}", names()))?
        .1;
    Ok(())
}

fn flag(cell: &mut bool, value: &str) -> Result<(), String> {
    choose(cell, value, &[("on", true), ("off", false)])
}

fn replacement(cell: &mut Replacement, value: &str) -> Result<(), String> {
    choose(
        cell,
        value,
        &[
            ("shallowest", Replacement::Shallowest),
            ("always", Replacement::Always),
            ("deeper", Replacement::Deeper),
        ],
    )
}

fn number(cell: &mut i32, value: &str, range: RangeInclusive<i32>) -> Result<(), String> {
    let number = value.parse().ok().filter(|number| range.contains(number));
    *cell =
        number.ok_or_else(|| format!("centipawns from {} to {}", range.start(), range.end()))?;
    Ok(())
}

fn size(cell: &mut usize, value: &str) -> Result<(), String> {
    let in_units = |(unit, shift): (char, u32)| {
        value
            .to_ascii_uppercase()
            .strip_suffix(unit)?
            .parse::<usize>()
            .ok()?
            .checked_mul(1 << shift)
    };
    let bytes = [('K', 10), ('M', 20), ('G', 30)].into_iter().find_map(in_units).or(matches!(
        value,
        "none" | "0"
    )
    .then_some(0));
    *cell = bytes.ok_or("none, or a size such as 64K, 16M or 1G")?;
    Ok(())
}

fn guess(cell: &mut FirstGuess, value: &str) -> Result<(), String> {
    let offset = value.strip_prefix("true").filter(|offset| offset.starts_with(['+', '-']));
    if let Some(offset) = offset.and_then(|offset| offset.parse::<i16>().ok()) {
        *cell = FirstGuess::True(offset.into());
        return Ok(());
    }
    let rules = [
        ("last", GuessRule::Last),
        ("two-back", GuessRule::TwoBack),
        ("adaptive", GuessRule::Adaptive),
    ];
    let [last, two_back, adaptive] = rules.map(|(name, rule)| (name, FirstGuess::Rule(rule)));
    choose(cell, value, &[last, two_back, adaptive, ("true", FirstGuess::True(0))])
        .map_err(|values| values + ", true+N, true-N")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_name_or_value_lists_the_right_ones() {
        let mut setup = Setup::default();
        assert!(setup.set("nullmove", "on").unwrap_err().contains("null-move, reductions"));
        assert!(
            setup.set("guess", "true5").unwrap_err().contains("two-back, adaptive, true, true+N")
        );
        assert!(setup.set("grain", "0").unwrap_err().contains("from 1 to 1000"));
        assert_eq!(setup, Setup::default());
        assert_eq!(setup.set("table", "64k").and(setup.set("guess", "true-30")), Ok(()));
        assert_eq!((setup.tt_bytes, setup.guess), (65_536, FirstGuess::True(-30)));
    }
}
