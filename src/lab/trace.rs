//! The searches of the root one by one, in words and as JSON.

use serde_json::{Value, json};

use crate::board::{Board, Move};
use crate::depth::Depth;
use crate::score::{BoundType, Bounds, Score};
use crate::search::mtdf::Reason;
use crate::search::{Pass, Question, RootSearch};

pub const HEADING: &str =
    "    pivot   result  move       lower    upper       nodes  why this pivot";

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Reason::Guess => f.write_str("the first guess"),
            Reason::AboveGuess => f.write_str("just above the guess"),
            Reason::Extreme => f.write_str("the end of the scale"),
            Reason::PastResult => f.write_str("past the last result"),
            Reason::StepBonus(bonus) => write!(f, "a step bonus of {bonus}"),
            Reason::Midpoint => f.write_str("the midpoint"),
            Reason::Draw => f.write_str("is it still a draw?"),
            Reason::Rivals => f.write_str("is another move better?"),
        }
    }
}

/// One search of the root, with what is known after it.
pub struct Step {
    search: RootSearch,
    bounds: Bounds,
    guess: Score,
    tolerance: i32,
}

impl From<Pass> for Step {
    fn from(pass: Pass) -> Step {
        let Pass { depth, pivot, result, nodes, best, guess, tolerance, .. } = pass;
        let bound_type = BoundType::of_test(result, pivot.score);
        let question = Question::Pivot(pivot);
        let search = RootSearch { depth, question, bound_type, score: result, best, nodes };
        Step { search, bounds: pass.bounds(), guess, tolerance }
    }
}

/// The steps of an iteration that began at `guess`. Its scores are in units of `grain` centipawns.
pub fn steps(searches: &[RootSearch], guess: Score, tolerance: i32, grain: i32) -> Vec<Step> {
    let scaled =
        |score: Score| if score.is_decisive() { score } else { Score::evaluation(score.0 * grain) };
    let mut bounds = Bounds::OPEN;
    let step = |&search: &RootSearch| {
        let (mut search, score) =
            (RootSearch { score: scaled(search.score), ..search }, scaled(search.score));
        match &mut search.question {
            Question::Pivot(pivot) => pivot.score = scaled(pivot.score),
            Question::Window(alpha, beta) => (*alpha, *beta) = (scaled(*alpha), scaled(*beta)),
        }
        // A result that contradicts a bound takes its place.
        bounds = match search.bound_type {
            BoundType::Exact => Bounds { lower: score, upper: score },
            BoundType::Lower if score > bounds.upper => Bounds { lower: score, ..Bounds::OPEN },
            BoundType::Lower => Bounds { lower: score, ..bounds },
            BoundType::Upper if score < bounds.lower => Bounds { upper: score, ..Bounds::OPEN },
            BoundType::Upper => Bounds { upper: score, ..bounds },
        };
        Step { search, bounds, guess: scaled(guess), tolerance }
    };
    searches.iter().map(step).collect()
}

impl Step {
    pub fn depth(&self) -> Depth {
        self.search.depth
    }

    /// What stands above the first step of an iteration.
    pub fn introduction(&self) -> String {
        format!("depth {}: first guess {}, tolerance {}", self.depth(), self.guess, self.tolerance)
    }

    /// A row under [`HEADING`]. A window is given in place of the reason for a pivot.
    pub fn row(&self, board: &Board) -> String {
        let (RootSearch { question, score, best, nodes, .. }, Bounds { lower, upper }) =
            (self.search, self.bounds);
        let (pivot, why) = match question {
            Question::Pivot(pivot) => (pivot.score.to_string(), pivot.reason.to_string()),
            Question::Window(alpha, beta) => ("-".to_owned(), format!("window {alpha} to {beta}")),
        };
        let result = format!("{}{score}", self.search.bound_type.sign());
        let m = best.map_or("-".to_owned(), |m: Move| board.san(m));
        format!("{pivot:>9}{result:>9}  {m:<7}{lower:>9}{upper:>9}{nodes:>12}  {why}")
    }

    /// The fields are a promise to scripts: see `docs/lab.md`.
    pub fn json(&self, board: &Board) -> Value {
        let (RootSearch { depth, question, bound_type, score, best, nodes }, bounds) =
            (self.search, self.bounds);
        let finite = |score: Score| (score.0.abs() < Score::INFINITY.0).then_some(score.0);
        let (pivot, window) = match question {
            Question::Pivot(pivot) => (Some(pivot), None),
            Question::Window(alpha, beta) => (None, Some([alpha, beta].map(finite))),
        };
        json!({
            "depth": depth.0, "guess": self.guess.0, "tolerance": self.tolerance,
            "pivot": pivot.map(|pivot| pivot.score.0), "why": pivot.map(|pivot| pivot.reason.to_string()),
            "window": window, "result": score.0, "bound": format!("{bound_type:?}").to_lowercase(),
            "move": best.map(|m| board.uci_line(&[m]).remove(0)),
            "lower": finite(bounds.lower), "upper": finite(bounds.upper), "nodes": nodes,
        })
    }
}
