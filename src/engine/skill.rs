//! Playing weaker in a way that looks like chess: a shorter search, and a choice among its best
//! few moves that never strays far from the best.

use crate::search::{Line, Task};

/// Full strength.
pub const MAX_LEVEL: u32 = 20;
const CANDIDATES: usize = 4;

/// A level below [`MAX_LEVEL`], which may lie between two whole ones.
#[derive(Clone, Copy, Debug)]
pub struct Skill(f64);

impl Skill {
    pub fn of_level(level: u32) -> Option<Skill> {
        (level < MAX_LEVEL).then(|| Skill(level.into()))
    }

    /// Shortens the search, from one half-move at level 0 to some 100,000 nodes at level 19.
    pub fn restrain(self, task: &mut Task) {
        task.limits.soft_nodes = Some((30.0 * 1.53_f64.powf(self.0)) as u64);
        task.lines = task.lines.max(CANDIDATES);
    }

    /// The most that a chosen move may give away against the best, in centipawns.
    fn latitude(self) -> f64 {
        260.0 * 0.87_f64.powf(self.0)
    }

    /// The index of the line to play: the best after each has been given a random bonus.
    pub fn choose(self, lines: &[Line], rng: &mut fastrand::Rng) -> usize {
        let mut appeal = |line: &Line| {
            f64::from(line.score.0)
                + if line.score.is_decisive() { 0.0 } else { rng.f64() * self.latitude() }
        };
        let appeals = lines.iter().take(CANDIDATES).map(&mut appeal).enumerate();
        appeals.max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0))).map_or(0, |(index, _)| index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::depth::Depth;
    use crate::score::Score;

    #[test]
    fn close_moves_vary_and_a_piece_is_never_given_away() {
        let line = |score| Line {
            depth: Depth(3),
            longest: 3,
            score: Score(score),
            is_lower_bound: false,
            moves: Vec::new(),
        };
        let (lines, mut rng) = ([20, 10, -290, -880].map(line), fastrand::Rng::with_seed(1));
        for level in 0..MAX_LEVEL {
            let chosen: Vec<usize> = (0..300)
                .map(|_| Skill::of_level(level).unwrap().choose(&lines, &mut rng))
                .collect();
            assert!(
                chosen.contains(&0) && chosen.contains(&1) && chosen.iter().all(|&index| index < 2)
            );
        }
    }
}
