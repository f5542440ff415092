//! Limits as people write them: `20k` nodes, or `1.5s`.

use std::time::Duration;

/// `text` as a whole number from 1 to `most`, after multiplying by the unit that it ends in.
fn scaled(text: &str, units: &[(&str, u64)], most: u64) -> Option<u64> {
    let text = text.trim().to_ascii_lowercase().replace('_', "");
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let &(_, factor) = units.iter().find(|&&(name, _)| name == unit)?;
    let value = match number.trim().parse::<u64>() {
        Ok(whole) => whole.checked_mul(factor)?,
        Err(_) => {
            let value = number.trim().parse::<f64>().ok()? * factor as f64;
            // A fraction of a node or of a millisecond is more likely a forgotten unit.
            ((value - value.round()).abs() < 1e-3).then_some(value.round() as u64)?
        }
    };
    (1..=most).contains(&value).then_some(value)
}

pub fn nodes(text: &str) -> Result<u64, &'static str> {
    const UNITS: [(&str, u64); 4] = [("", 1), ("k", 1000), ("m", 1_000_000), ("g", 1_000_000_000)];
    scaled(text, &UNITS, u64::MAX)
        .ok_or("expected a number of nodes, such as 20000, 20k, 1.5M or 1G")
}

pub fn time(text: &str) -> Result<Duration, &'static str> {
    const UNITS: [(&str, u64); 6] =
        [("", 1), ("ms", 1), ("s", 1000), ("m", 60_000), ("min", 60_000), ("h", 3_600_000)];
    let milliseconds = scaled(text, &UNITS, u32::MAX.into());
    milliseconds
        .map(Duration::from_millis)
        .ok_or("expected whole milliseconds, or a time such as 1.5s, 2min or 1h")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_read_and_nonsense_is_refused() {
        assert_eq!(
            ["7", "20k", "1.5M", "1_000", "1e6"].map(nodes),
            [7, 20_000, 1_500_000, 1000, 1_000_000].map(Ok)
        );
        assert_eq!(
            ["200", "200ms", "1.5s", "2min"].map(|text| time(text).unwrap().as_millis()),
            [200, 200, 1500, 120_000]
        );
        for text in ["0", "-5", "1.5", "k", "3x", "nan", ""] {
            assert!(nodes(text).is_err() && time(text).is_err(), "{text}");
        }
    }
}
