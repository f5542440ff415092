//! An option as another engine declares it, and the values that it takes.

use std::ffi::{OsStr, OsString};

use crate::text::quote;

pub struct Declared {
    name: String,
    /// The words after `type`.
    description: String,
}

impl Declared {
    /// The option that `line` declares, if it is such a line.
    pub fn parse(line: &str) -> Option<Declared> {
        let (name, description) = line.trim().strip_prefix("option name ")?.split_once(" type ")?;
        Some(Declared { name: name.trim().to_owned(), description: description.trim().to_owned() })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Engines pass over a value that they can't use, most of them in silence. So it is held to what
    /// they have declared before it is sent.
    pub fn check(&self, value: &str) -> Result<(), String> {
        let number_after = |word: &str| {
            self.description
                .split_whitespace()
                .skip_while(|&found| found != word)
                .nth(1)?
                .parse::<i64>()
                .ok()
        };
        let one_of = |choices: Vec<&str>| {
            (!choices.is_empty()
                && !choices.iter().any(|choice| choice.eq_ignore_ascii_case(value)))
            .then(|| choices.join(" or "))
        };
        let wanted = match self.description.split_whitespace().next() {
            Some("check") => one_of(vec!["true", "false"]),
            Some("combo") => {
                one_of(self.description.split(" var ").skip(1).map(str::trim).collect())
            }
            Some("spin") => {
                let (min, max) = (
                    number_after("min").unwrap_or(i64::MIN),
                    number_after("max").unwrap_or(i64::MAX),
                );
                let fits = value.parse().is_ok_and(|number| (min..=max).contains(&number));
                (!fits).then(|| format!("a whole number from {min} to {max}"))
            }
            _ => value.contains(char::is_control).then(|| "one line of text".to_owned()),
        };
        wanted.map_or(Ok(()), |wanted| {
            Err(format!("{} must be {wanted}, not {}", self.name, quote(value)))
        })
    }

    /// The command that sets it. Some engines only know `true` and `false` in lower case.
    pub fn command(&self, value: &OsStr) -> OsString {
        let mut command = OsString::from(format!("setoption name {}", self.name));
        if !value.is_empty() {
            let is_check = self.description.starts_with("check");
            command.extend([
                " value ".into(),
                if is_check { value.to_ascii_lowercase() } else { value.into() },
            ]);
        }
        command
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_held_to_the_type_of_its_option() {
        for (description, right, wrong, wanted) in [
            ("spin default 0 min -5 max 20", "-5", "21", "from -5 to 20"),
            ("check default false", "True", "yes", "true or false"),
            ("string default <empty>", "a b", "a\nquit", "one line of text"),
            (
                "combo default Solid var Solid var Very Risky",
                "very risky",
                "Risky",
                "Solid or Very Risky",
            ),
        ] {
            let option =
                Declared::parse(&format!("option name Play Style type {description}")).unwrap();
            assert_eq!(option.check(right), Ok(()));
            assert!(option.check(wrong).unwrap_err().contains(wanted));
        }
    }
}
