//! Playing weaker in a way that looks like chess: a shorter search, and a choice among its best
//! few moves that never strays far from the best.

use crate::board::Board;
use crate::eval::PieceSquareSums;
use crate::eval::endgame::Knowledge;
use crate::score::Score;
use crate::search::{Line, Task};

/// Full strength.
pub const MAX_LEVEL: u32 = 20;
const CANDIDATES: usize = 4;
/// With this lead a player avoids stalemate, and with that one knows that the game is won.
const AHEAD: Score = Score(100);
const WON: Score = Score(400);
/// From this level on a player has learned the basic mates.
const KNOWS_BASIC_MATES: f64 = 4.0;
/// Such a player plays them at this level at least.
const BASIC_MATE_LEVEL: f64 = 13.0;

/// Levels with their measured ratings: see `docs/strength.md`.
const RATINGS: [(f64, u32); 6] =
    [(0.0, 1230), (5.0, 1540), (8.0, 1810), (12.0, 2000), (16.0, 2070), (19.0, 2270)];
pub const MIN_ELO: u32 = RATINGS[0].1;
pub const MAX_ELO: u32 = RATINGS[RATINGS.len() - 1].1;

/// The options that weaken play, which may be set in any order.
#[derive(Clone, Copy, Debug)]
pub struct Strength {
    pub level: u32,
    pub elo: u32,
    /// The rating counts, and the level does not.
    pub by_elo: bool,
}

impl Default for Strength {
    fn default() -> Strength {
        Strength { level: MAX_LEVEL, elo: MIN_ELO, by_elo: false }
    }
}

impl Strength {
    /// Nothing at full strength.
    pub fn skill(self) -> Option<Skill> {
        if self.by_elo { Some(Skill::of_elo(self.elo)) } else { Skill::of_level(self.level) }
    }
}

/// A level below [`MAX_LEVEL`], which may lie between two whole ones.
#[derive(Clone, Copy, Debug)]
pub struct Skill(f64);

impl Skill {
    fn of_level(level: u32) -> Option<Skill> {
        (level < MAX_LEVEL).then(|| Skill(level.into()))
    }

    /// On the straight line between the two nearest [`RATINGS`].
    fn of_elo(elo: u32) -> Skill {
        let elo = elo.clamp(MIN_ELO, MAX_ELO);
        let above = RATINGS.partition_point(|&(_, rating)| rating < elo).max(1);
        let ((low, from), (high, to)) = (RATINGS[above - 1], RATINGS[above]);
        Skill(low + (high - low) * f64::from(elo - from) / f64::from(to - from))
    }

    /// The skill with which `board` is played. People who are winning take more care the longer
    /// they have made no progress, and the basic mates are something that they have learned.
    pub fn in_position(self, board: &Board) -> Skill {
        if lead(board) < WON {
            return self;
        }
        let is_basic =
            matches!(PieceSquareSums::new(board).knowledge(board), Knowledge::Progress(_));
        let technique = BASIC_MATE_LEVEL * (self.0 / KNOWS_BASIC_MATES).min(1.0);
        let level = if is_basic { self.0.max(technique) } else { self.0 };
        let care = f64::from(board.halfmoves().saturating_sub(10)) / 5.0;
        Skill((level + care).min(f64::from(MAX_LEVEL - 1)))
    }

    /// Shortens the search, from one half-move at level 0 to some 100,000 nodes at level 19.
    pub fn restrain(self, task: &mut Task) {
        task.limits.soft_nodes = Some((30.0 * 1.53_f64.powf(self.0)) as u64);
        task.lines = task.lines.max(CANDIDATES);
        // The shortest searches are too short to see a stalemate.
        let board = task.game.board();
        let stalemates = |&m: &_| {
            let after = board.play(m);
            !after.in_check() && !after.has_legal_move()
        };
        if lead(board) >= AHEAD && !task.moves.iter().all(stalemates) {
            task.moves.retain(|m| !stalemates(m));
        }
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

/// How far ahead the side to move is, at a glance.
fn lead(board: &Board) -> Score {
    PieceSquareSums::new(board).score_with(board, || 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Game;
    use crate::board::testing::game;
    use crate::depth::Depth;
    use crate::engine::{Engine, Request};
    use crate::search::Limits;

    #[test]
    fn every_rating_has_a_higher_level_than_the_one_below() {
        assert!((MIN_ELO..MAX_ELO).all(|elo| Skill::of_elo(elo).0 < Skill::of_elo(elo + 1).0));
        assert!(RATINGS.iter().all(|&(level, elo)| (Skill::of_elo(elo).0 - level).abs() < 1e-9));
    }

    #[test]
    fn a_rating_counts_only_when_asked_for_and_then_outranks_the_level() {
        let level = |strength: Strength| strength.skill().map(|skill| skill.0);
        let rated = Strength { elo: MAX_ELO, ..Strength::default() };
        assert_eq!(level(rated), None);
        assert_eq!(level(Strength { level: 3, ..rated }), Some(3.0));
        assert_eq!(level(Strength { level: 3, by_elo: true, ..rated }), Some(19.0));
    }

    fn engine_with(options: &[(&str, &str)]) -> Engine {
        let mut engine = Engine::new();
        engine.rng = fastrand::Rng::with_seed(1);
        options.iter().for_each(|(name, value)| engine.set_option(name, value).unwrap());
        engine
    }

    fn play(engine: &mut Engine, game: &mut Game, limits: Limits) {
        let result = engine.search(Request::new(game.clone(), limits), |_| {});
        game.play(result.expected_moves()[0]);
    }

    #[test]
    fn no_level_stalemates_from_a_won_position_or_misses_a_mate_in_one() {
        for level in ["0", "1", "2", "4"] {
            let mut engine = engine_with(&[("Hash", "1"), ("Skill Level", level)]);
            let mut after = |fen| {
                let mut game = game(fen, "");
                play(&mut engine, &mut game, Limits::default());
                game.board().clone()
            };
            for _ in 0..30 {
                assert!(after("7k/8/8/8/6K1/8/8/5Q2 w - -").has_legal_move());
                assert!(after("7k/8/8/p1p5/P1P3K1/8/8/5Q2 w - -").has_legal_move());
                assert!(after("6k1/5ppp/8/8/2n5/1P6/5PPP/R5K1 w - -").is_checkmate());
            }
        }
    }

    #[test]
    fn from_1500_on_queen_and_rook_mate_against_the_full_engine() {
        let mut weak = engine_with(&[("UCI_LimitStrength", "true"), ("UCI_Elo", "1500")]);
        let mut defender = engine_with(&[]);
        for piece in "QRRRRR".chars() {
            let mut game = game(&format!("8/8/8/4k3/8/8/8/{piece}3K3 b - -"), "");
            while game.ending().is_none() {
                let engine = if game.board().turn().is_white() { &mut weak } else { &mut defender };
                play(engine, &mut game, Limits::default().nodes(20_000));
            }
            assert!(game.board().is_checkmate(), "{}", game.board().fen());
        }
    }

    #[test]
    fn close_moves_vary_and_a_piece_is_never_given_away() {
        let line = |score| Line {
            depth: Depth(3),
            seldepth: 3,
            score: Score(score),
            is_lower_bound: false,
            is_certain_draw: false,
            uses_network: false,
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
