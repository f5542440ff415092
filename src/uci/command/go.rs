//! The command `go`: the limits of a search.

use std::time::Duration;

use shakmaty::{ByColor, Color};

use super::words;
use crate::depth::Depth;
use crate::search::{Clock, Limits};
use crate::text::quote;

/// The words of `go`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Go {
    /// All but the clock, which depends on whose turn it is.
    limits: Limits,
    time: ByColor<Option<Duration>>,
    increment: ByColor<Duration>,
    moves_to_go: Option<u32>,
    infinite: bool,
    pub ponder: bool,
    pub search_moves: Option<Vec<String>>,
}

impl Go {
    pub fn limits(&self, turn: Color) -> Limits {
        // With only the opponent's clock to go by, ours is taken to be like it.
        let side = if self.time[turn].is_some() { turn } else { !turn };
        let clock = self.time[side].filter(|_| !self.infinite).map(|remaining| Clock {
            remaining,
            increment: self.increment[side],
            moves_to_go: self.moves_to_go,
            overhead: Duration::ZERO,
        });
        Limits { clock, ..self.limits }
    }

    /// Whether only `stop` may end this search.
    pub fn is_infinite(&self) -> bool {
        self.infinite || self.limits(Color::White) == Limits::default()
    }
}

pub fn parse(rest: &str, remarks: &mut Vec<String>) -> Go {
    /// About thirty years in milliseconds: nothing computed from it overflows.
    const LONGEST: f64 = 1e12;
    let (mut go, mut words) = (Go::default(), words(rest).peekable());
    while let Some(word) = words.next() {
        // Numbers may be negative, fractional or huge; each is brought into range.
        let mut number = || {
            let number =
                words.next_if(|word| word.parse::<f64>().is_ok_and(|number| !number.is_nan()));
            if number.is_none() {
                remarks.push(format!("go: {} needs a number", quote(word)));
            }
            number
                .and_then(|number| number.parse::<f64>().ok())
                .map(|number| number.clamp(0.0, LONGEST) as u64)
        };
        let millis = |number: Option<u64>| number.map(Duration::from_millis);
        let count = |number: Option<u64>| number.filter(|&n| n > 0).map(|n| n.min(1000) as u32);
        match word.to_ascii_lowercase().as_str() {
            "wtime" => go.time.white = millis(number()),
            "btime" => go.time.black = millis(number()),
            "winc" => go.increment.white = millis(number()).unwrap_or_default(),
            "binc" => go.increment.black = millis(number()).unwrap_or_default(),
            "movestogo" => go.moves_to_go = count(number()),
            "movetime" => go.limits.move_time = millis(number()),
            "nodes" => go.limits.nodes = number(),
            "depth" => {
                go.limits.depth =
                    number().map(|depth| Depth(depth.clamp(1, Depth::MAX.0 as u64) as i32))
            }
            "mate" => go.limits.mate = count(number().map(|moves| moves.max(1))),
            "infinite" => go.infinite = true,
            "ponder" => go.ponder = true,
            "searchmoves" => {
                let is_move = |word: &&str| word.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
                go.search_moves
                    .get_or_insert_default()
                    .extend(std::iter::from_fn(|| words.next_if(is_move)).map(str::to_owned));
            }
            _ => remarks.push(format!("go: ignored {}", quote(word))),
        }
    }
    go
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::uci::command::{Command, parse};

    fn go(line: &str) -> Go {
        let Some(Command::Go(go)) = parse(line, shakmaty::CastlingMode::Standard, &mut Vec::new())
        else {
            panic!("{line}")
        };
        go
    }

    #[test]
    fn limits_mix_and_numbers_are_brought_into_range() {
        let go = go(
            "joho go\twibble searchmoves e2e4 d2d4 depth 999 wtime -40 btime 9e99 binc 5 movestogo 0 nodes",
        );
        assert_eq!(go.search_moves.as_deref().unwrap(), ["e2e4", "d2d4"]);
        let [white, black] = [Color::White, Color::Black].map(|turn| go.limits(turn));
        assert_eq!(
            (white.depth, white.nodes, white.clock),
            (Some(Depth::MAX), None, Some(Clock::default()))
        );
        assert_eq!(black.clock.unwrap().increment, Duration::from_millis(5));
    }

    #[test]
    fn a_go_without_limits_is_infinite() {
        assert!(go("go").is_infinite() && go("go infinite wtime 5").is_infinite());
        assert!(!go("go btime 5").is_infinite() && !go("go ponder wtime 5").is_infinite());
    }
}
