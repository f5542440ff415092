//! The value of a position for the side to move. Mate distances live here and nowhere else.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Neg, Sub};

use crate::depth::Ply;

/// Centipawns, with tablebase results beyond any evaluation and mates beyond those.
///
/// Decisive scores count their distance from the root, so that a nearer win is a higher score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score(pub i32);

const MATE: i32 = 32_000;
const SLOWEST_MATE: i32 = 31_000;
const KNOWN_WIN: i32 = 20_000;
const SLOWEST_KNOWN_WIN: i32 = 19_000;
const MAX_EVALUATION: i32 = 15_000;

impl Score {
    pub const DRAW: Score = Score(0);
    pub const INFINITY: Score = Score(MATE + 1);

    /// A static evaluation, kept clear of the decisive scores.
    pub fn evaluation(centipawns: i32) -> Score {
        Score(centipawns.clamp(-MAX_EVALUATION, MAX_EVALUATION))
    }

    /// The side to move gives mate, `ply` plies from the root.
    pub const fn mate_at(ply: Ply) -> Score {
        Score(MATE - ply as i32)
    }

    /// The side to move is mated, `ply` plies from the root.
    pub const fn mated_at(ply: Ply) -> Score {
        Score(ply as i32 - MATE)
    }

    /// A win whose mate is not in sight, such as a tablebase win reached at `ply`.
    pub const fn known_win_at(ply: Ply) -> Score {
        Score(KNOWN_WIN - ply as i32)
    }

    pub fn is_win(self) -> bool {
        self.0 >= SLOWEST_KNOWN_WIN
    }

    pub fn is_loss(self) -> bool {
        (-self).is_win()
    }

    pub fn is_decisive(self) -> bool {
        self.0.abs() >= SLOWEST_KNOWN_WIN
    }

    /// Plies from the root to the mate, whoever gives it.
    pub fn mate_ply(self) -> Option<Ply> {
        (SLOWEST_MATE..=MATE).contains(&self.0.abs()).then(|| (MATE - self.0.abs()) as Ply)
    }

    /// Plies from the root to the mate or to the tablebase's win, whoever has it.
    pub fn decisive_ply(self) -> Option<Ply> {
        let is_known = (SLOWEST_KNOWN_WIN..=KNOWN_WIN).contains(&self.0.abs());
        self.mate_ply().or(is_known.then(|| (KNOWN_WIN - self.0.abs()) as Ply))
    }

    /// Full moves to the mate, negative when the side to move is mated.
    pub fn mate_moves(self) -> Option<i32> {
        self.mate_ply().map(|ply| ply.div_ceil(2) as i32 * self.0.signum())
    }

    pub fn value(self) -> Value {
        self.mate_moves().map_or(Value::Centipawns(self.0), Value::Mate)
    }

    /// Counts a decisive score from the node at `ply`, so that it holds wherever that node recurs.
    pub fn seen_from_node(self, ply: Ply) -> Score {
        self.further(-(ply as i32))
    }

    /// The inverse of [`Score::seen_from_node`].
    pub fn seen_from_root(self, ply: Ply) -> Score {
        self.further(ply as i32)
    }

    fn further(self, plies: i32) -> Score {
        if self.0.abs().wrapping_sub(SLOWEST_KNOWN_WIN) as u32 <= (MATE - SLOWEST_KNOWN_WIN) as u32
        {
            std::hint::cold_path();
            Score((self.0.abs() - plies).min(MATE) * self.0.signum())
        } else {
            self
        }
    }

    /// The same zero-window question from the other side: we reach `self` exactly when the
    /// opponent does not reach `self.for_opponent()`.
    pub fn for_opponent(self) -> Score {
        Score(1 - self.0)
    }

    pub fn midpoint(self, other: Score) -> Score {
        Score((self.0 + other.0 + 1) >> 1)
    }
}

impl Neg for Score {
    type Output = Score;
    fn neg(self) -> Score {
        Score(-self.0)
    }
}

impl Add<i32> for Score {
    type Output = Score;
    fn add(self, margin: i32) -> Score {
        Score(self.0 + margin)
    }
}

impl Sub<i32> for Score {
    type Output = Score;
    fn sub(self, margin: i32) -> Score {
        Score(self.0 - margin)
    }
}

impl Sub for Score {
    type Output = i32;
    fn sub(self, other: Score) -> i32 {
        self.0 - other.0
    }
}

/// For people: `+0.25`, `#3`, `#-2`, `-inf`.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.0.abs() > MATE {
            f.pad(if self.0 > 0 { "+inf" } else { "-inf" })
        } else {
            self.value().fmt(f)
        }
    }
}

/// The value of a position for the side to move, as engines report it. The greater of two values
/// is the better one for that side.
///
/// ```
/// use zeroin::Value::{Centipawns, Mate};
///
/// let values = [Mate(0), Mate(-1), Mate(-9), Centipawns(-25), Centipawns(900), Mate(9), Mate(1)];
/// assert!(values.is_sorted());
/// assert_eq!(format!("{} {:>4}", Centipawns(-25), Mate(3)), "-0.25   #3");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Value {
    /// Hundredths of a pawn. From 19,000 on, either way, the tablebases have decided the game.
    #[serde(rename = "cp")]
    Centipawns(i32),
    /// Full moves to a mate, negative if the side to move is mated.
    #[serde(rename = "mate")]
    Mate(i32),
}

impl Ord for Value {
    fn cmp(&self, other: &Value) -> Ordering {
        // The side to move wants its own mates short, and those against it long.
        let rank = |value: &Value| match *value {
            Value::Centipawns(centipawns) => (0, i64::from(centipawns)),
            Value::Mate(moves) => (if moves > 0 { 1 } else { -1 }, -i64::from(moves)),
        };
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Value) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// In pawns, or in moves to a mate: `+0.25`, `#3`, `#-2`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match *self {
            Value::Centipawns(centipawns) => format!("{:+.2}", f64::from(centipawns) / 100.0),
            Value::Mate(moves) => format!("#{moves}"),
        })
    }
}

/// What the result of a search says of the true value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundType {
    /// The search failed low: the value is at most this.
    Upper,
    /// Only the wide windows of the baselines find a value exactly.
    Exact,
    /// The search failed high: the value is at least this.
    Lower,
}

impl BoundType {
    /// What the `result` of a zero-window test of `pivot` is.
    pub fn of_test(result: Score, pivot: Score) -> BoundType {
        if result >= pivot { BoundType::Lower } else { BoundType::Upper }
    }

    /// What is written before such a score.
    pub fn sign(self) -> &'static str {
        match self {
            BoundType::Lower => ">=",
            BoundType::Upper => "<=",
            BoundType::Exact => "",
        }
    }
}

/// What is known of a value: it lies in `lower..=upper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub lower: Score,
    pub upper: Score,
}

impl Bounds {
    pub const OPEN: Bounds = Bounds { lower: Score(-Score::INFINITY.0), upper: Score::INFINITY };

    /// Takes in the result of a zero-window test at `pivot`.
    pub fn narrow(&mut self, pivot: Score, result: Score) {
        if result < pivot { self.upper = result } else { self.lower = result }
    }

    /// Whether the bounds have come within `tolerance`, or crossed. Decisive scores get no
    /// tolerance: one point there is a ply.
    pub fn have_met(self, tolerance: i32) -> bool {
        self.upper - self.lower <= if self.lower.is_decisive() { 0 } else { tolerance }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mates_are_counted_in_moves() {
        assert_eq!(Score::mate_at(5).mate_moves(), Some(3));
        assert_eq!(Score::mated_at(4).mate_moves(), Some(-2));
        assert_eq!(Score::known_win_at(3).mate_moves(), None);
        assert_eq!(Score::INFINITY.mate_moves(), None);
        assert_eq!(format!("{} {}", Score(-25), Score::mated_at(2)), "-0.25 #-1");
    }

    #[test]
    fn only_decisive_scores_move_with_the_ply() {
        assert_eq!(Score::mate_at(9).seen_from_node(4).seen_from_root(6), Score::mate_at(11));
        assert_eq!(Score::mated_at(8).seen_from_node(8), Score::mated_at(0));
        assert_eq!(Score(700).seen_from_node(8), Score(700));
        assert_eq!(Score::INFINITY.seen_from_root(8), Score::INFINITY);
    }

    #[test]
    fn mates_get_no_tolerance() {
        assert!(Bounds { lower: Score(10), upper: Score(20) }.have_met(10));
        assert!(!Bounds { lower: Score::mate_at(7), upper: Score::mate_at(3) }.have_met(10));
    }
}
