//! The first guess of an iteration.

use crate::score::Score;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GuessRule {
    /// The score of the last iteration.
    Last,
    /// The score of the iteration before that, whose leaves had the same side to move.
    TwoBack,
    /// `TwoBack` while odd and even depths oscillate, and otherwise `Last`.
    Adaptive,
}

/// The scores of the last four iterations, newest first.
#[derive(Clone, Copy, Debug)]
pub struct Guesses([Score; 4]);

impl Guesses {
    /// Before the first iteration there is only `prior`: the score of the previous move.
    pub fn new(prior: Score) -> Guesses {
        Guesses([prior; 4])
    }

    pub fn record(&mut self, score: Score) {
        self.0.rotate_right(1);
        self.0[0] = score;
    }

    pub fn next(&self, rule: GuessRule) -> Score {
        match rule {
            GuessRule::TwoBack => self.0[1],
            GuessRule::Adaptive if self.oscillates() => self.0[1],
            _ => self.0[0],
        }
    }

    /// Whether depths of like parity agree far better than neighbouring depths do.
    fn oscillates(&self) -> bool {
        let [a, b, c, d] = self.0;
        let (like, unlike) = ((a - c).abs() + (b - d).abs(), (a - b).abs().min((b - c).abs()));
        like < unlike && !a.is_decisive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(scores: &[i32]) -> Score {
        let mut guesses = Guesses::new(Score(7));
        scores.iter().for_each(|&score| guesses.record(Score(score)));
        guesses.next(GuessRule::Adaptive)
    }

    #[test]
    fn two_plies_back_only_when_scores_oscillate() {
        assert_eq!(guess(&[]), Score(7));
        assert_eq!(guess(&[10, 20, 30, 40]), Score(40));
        assert_eq!(guess(&[40, 5, 44, 2]), Score(44));
        assert_eq!(guess(&[10, 10, 10, 90]), Score(90));
    }
}
