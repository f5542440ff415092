//! Notes on standard error, of which one that keeps coming is shown a few times and then counted.

use std::collections::BTreeMap;

/// How often each kind of note is shown.
const SHOWN: u64 = 3;
/// Kinds past this many are counted together, so that memory does not grow with a file.
const MOST_KINDS: usize = 100;

#[derive(Default)]
pub struct Notes {
    /// For each kind, how often it has come, and its first text.
    seen: BTreeMap<String, (u64, String)>,
}

impl Notes {
    /// The message to show for `text` about a `line` of `file`, unless its kind has been shown enough.
    pub fn add(&mut self, file: &str, line: u64, text: &str) -> Option<String> {
        // Notes are of one kind if they differ only in their numbers and in what they quote.
        let mut kind: String = text.split('\'').step_by(2).collect();
        kind.retain(|c| !c.is_ascii_digit());
        if self.seen.len() >= MOST_KINDS && !self.seen.contains_key(&kind) {
            kind.clear();
        }
        let (count, _) = self.seen.entry(kind).or_insert_with(|| (0, text.to_owned()));
        *count += 1;
        (*count <= SHOWN).then(|| format!("{file}:{line}: note: {text}"))
    }

    /// The messages that count what was not shown of `file`.
    pub fn finish(&mut self, file: &str) -> Vec<String> {
        let repeated =
            std::mem::take(&mut self.seen).into_values().filter(|(count, _)| *count > SHOWN);
        repeated
            .map(|(count, text)| format!("{file}: note: {} more like: {text}", count - SHOWN))
            .collect()
    }
}
