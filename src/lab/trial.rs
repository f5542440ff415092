//! One position under one setup, searched by each algorithm from a clean state.

use std::cell::Cell;
use std::time::Instant;

use super::algorithm::Algorithm;
use super::setup::{FirstGuess, Setup};
use super::trace::{self, Step};
use super::watch::{Method, Work, experiment};
use crate::board::Board;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::{GuessRule, Guesses};
use crate::tt::{OutOfMemory, TranspositionTable};

thread_local! {
    /// One TT for all of a thread's trials: a new one for each would fragment the heap.
    static TT: Cell<TranspositionTable> = Cell::default();
}

/// The end of one iteration. Counts and time are summed up to and including it.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// In the grain of the evaluation, unless it is a mate.
    pub value: Score,
    pub counts: Work,
    /// The passes of this iteration alone.
    pub passes: u64,
    pub ms: f64,
}

/// The readings of each algorithm, by depth from 1.
pub struct Trial(pub Vec<Vec<Reading>>);

impl Trial {
    pub fn run(
        board: &Board,
        setup: &Setup,
        algorithms: &[Algorithm],
        depth: Depth,
    ) -> Result<Trial, OutOfMemory> {
        let truth = true_values(board, setup, depth)?;
        algorithms
            .iter()
            .map(|&algorithm| deepen(board, setup, algorithm, depth, &truth, None))
            .collect::<Result<_, _>>()
            .map(Trial)
    }

    /// The depths at which values differ by more than `setup` allows.
    pub fn disagreements(&self, setup: &Setup) -> Vec<usize> {
        let spread = |depth: usize| {
            let values = || self.0.iter().map(|readings| readings[depth - 1].value.0);
            values().max().unwrap_or(0) - values().min().unwrap_or(0)
        };
        let depths = 1..=self.0.first().map_or(0, Vec::len);
        depths
            .filter(|&depth| {
                setup.switches.is_exact() && spread(depth) > setup.tolerance / setup.switches.grain
            })
            .collect()
    }
}

/// Runs `algorithm` on `board`, and shows the steps of each iteration for as long as `show` agrees.
pub fn trace(
    board: &Board,
    setup: &Setup,
    algorithm: Algorithm,
    depth: Depth,
    show: Show,
) -> Result<(), OutOfMemory> {
    deepen(board, setup, algorithm, depth, &true_values(board, setup, depth)?, Some(show)).map(drop)
}

type Show<'a> = &'a mut dyn FnMut(&[Step]) -> bool;

/// The value at each depth, if `setup` takes its first guesses from them.
fn true_values(board: &Board, setup: &Setup, depth: Depth) -> Result<Vec<Reading>, OutOfMemory> {
    let FirstGuess::True(_) = setup.guess else { return Ok(Vec::new()) };
    let plain = Setup { guess: Setup::default().guess, ..*setup };
    deepen(board, &plain, Algorithm::Aspiration, depth, &[], None)
}

fn deepen(
    board: &Board,
    setup: &Setup,
    algorithm: Algorithm,
    depth: Depth,
    truth: &[Reading],
    mut show: Option<Show>,
) -> Result<Vec<Reading>, OutOfMemory> {
    let mut tt = TT.take();
    tt.resize(setup.tt_bytes)?;
    let guess = |guesses: &Guesses, done: usize| match setup.guess {
        // Until there are two iterations, the last is all there is.
        FirstGuess::Rule(rule) => guesses.next(if done < 2 { GuessRule::Last } else { rule }),
        FirstGuess::True(offset) => {
            let value = truth[done].value;
            if value.is_decisive() {
                value
            } else {
                Score::evaluation(value.0 + offset / setup.switches.grain)
            }
        }
    };
    let (mut readings, mut guesses) = (Vec::<Reading>::new(), Guesses::new(Score::DRAW));
    let tolerance =
        if let Method::Wide { .. } = algorithm.method(setup) { 0 } else { setup.tolerance };
    let began = Instant::now();
    experiment(
        board,
        setup.switches,
        &tt,
        algorithm.method(setup),
        guess(&guesses, 0),
        |reached, value, counts, passes| {
            readings.push(Reading {
                value,
                counts,
                passes: passes.len() as u64,
                ms: began.elapsed().as_secs_f64() * 1000.0,
            });
            let first = guess(&guesses, readings.len() - 1);
            let steps = || trace::steps(passes, first, tolerance, setup.switches.grain);
            let is_wanted = show.as_mut().is_none_or(|show| show(&steps()));
            guesses.record(value);
            (is_wanted && reached < depth).then(|| guess(&guesses, readings.len()))
        },
    );
    TT.set(tt);
    Ok(readings)
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;
    use crate::board::testing::{BUSY, board};

    fn trial(switches: &[(&str, &str)]) -> (Trial, Setup) {
        let mut setup = Setup::default();
        switches.iter().for_each(|(name, value)| setup.set(name, value).unwrap());
        (Trial::run(&board(BUSY), &setup, Algorithm::value_variants(), Depth(4)).unwrap(), setup)
    }

    #[test]
    fn each_exact_switch_changes_the_work_and_keeps_agreement() {
        let nodes = |trial: &Trial| {
            trial.0.iter().map(|readings| readings[3].counts.nodes).collect::<Vec<_>>()
        };
        let small = ("table", "4K");
        let usual = nodes(&trial(&[small]).0);
        for name in [
            "quiescence",
            "table-move",
            "capture-order",
            "killers",
            "history",
            "store-leaves",
            "store-quiescence",
        ] {
            let (trial, setup) = trial(&[small, (name, "off")]);
            assert!(trial.disagreements(&setup).is_empty() && nodes(&trial) != usual, "{name}");
        }
        for switch in [
            ("table", "none"),
            ("replacement", "always"),
            ("replacement", "deeper"),
            ("grain", "10"),
            ("tolerance", "9"),
            ("guess", "true+40"),
        ] {
            let (trial, setup) = trial(&[small, switch]);
            assert!(trial.disagreements(&setup).is_empty() && nodes(&trial) != usual, "{switch:?}");
        }
    }

    #[test]
    fn a_disagreement_is_found_in_exact_mode_only() {
        let (mut trial, mut setup) = trial(&[]);
        trial.0[2][1].value.0 += 1;
        assert_eq!(trial.disagreements(&setup), [2]);
        setup.set("null-move", "on").unwrap();
        assert!(trial.disagreements(&setup).is_empty());
    }
}
