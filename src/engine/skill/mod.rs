//! Playing weaker in a way that looks like chess: a shorter search, and a choice among its best
//! few moves that never strays far from the best.

mod opening;
pub mod pause;

use shakmaty::Role;

use crate::board::{Board, Move};
use crate::eval::endgame::Knowledge;
use crate::eval::{PieceSquareSums, Pst};
use crate::score::Score;
use crate::search::{Line, Task};

/// Full strength.
pub const MAX_LEVEL: u32 = 20;
/// A player chooses among this many of the best moves, or more where the search is too short to
/// rank them.
const CANDIDATES: usize = 4;
/// From this level on, the search is long enough to open well by itself.
const KNOWS_OPENINGS: f64 = 12.0;
/// With this lead a player avoids stalemate, and with that one knows that the game is won.
const AHEAD: Score = Score(100);
const WON: Score = Score(400);
/// From this level on a player has learned the basic mates.
const KNOWS_BASIC_MATES: f64 = 3.5;
/// Such a player plays them at this level at least.
const BASIC_MATE_LEVEL: f64 = 13.0;

/// Levels with their measured ratings. `docs/strength.md` has the games behind each.
const RATINGS: [(f64, u32); 8] = [
    (-8.0, 780),
    (-4.0, 1030),
    (0.0, 1250),
    (5.0, 1620),
    (8.0, 1790),
    (12.0, 1980),
    (16.0, 2090),
    (19.0, 2190),
];
const TOP_RATING: u32 = RATINGS[RATINGS.len() - 1].1;
/// What the option `UCI_Elo` takes. Its range is a promise to users, so it may end above
/// [`TOP_RATING`].
pub const MIN_ELO: u32 = 800;
pub const MAX_ELO: u32 = 2270;
pub const DEFAULT_ELO: u32 = 1230;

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
        Strength { level: MAX_LEVEL, elo: DEFAULT_ELO, by_elo: false }
    }
}

impl Strength {
    /// Nothing at full strength.
    pub fn skill(self) -> Option<Skill> {
        if self.by_elo { Some(Skill::of_elo(self.elo)) } else { Skill::of_level(self.level) }
    }
}

/// A level below [`MAX_LEVEL`], which may lie between two whole ones. Only a rating can ask for
/// one below 0.
#[derive(Clone, Copy, Debug)]
pub struct Skill(f64);

impl Skill {
    fn of_level(level: u32) -> Option<Skill> {
        (level < MAX_LEVEL).then(|| Skill(level.into()))
    }

    /// On the straight line between the two nearest [`RATINGS`].
    fn of_elo(elo: u32) -> Skill {
        let elo = elo.clamp(RATINGS[0].1, TOP_RATING);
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
        let is_basic = matches!(
            PieceSquareSums::new(Pst::built_in(), board).knowledge(board),
            Knowledge::Progress(_)
        );
        let technique = BASIC_MATE_LEVEL * (self.0 / KNOWS_BASIC_MATES).min(1.0);
        let level = if is_basic { self.0.max(technique) } else { self.0 };
        let care = f64::from(board.halfmoves().saturating_sub(10)) / 5.0;
        Skill((level + care).min(f64::from(MAX_LEVEL - 1)))
    }

    /// Shortens the search, from one ply at level 0 and below to some 100,000 nodes at level 19.
    pub fn restrain(self, task: &mut Task) {
        task.limits.soft_nodes = Some((30.0 * 1.53_f64.powf(self.0)) as u64);
        task.lines = task.lines.max(self.candidates(task.game.board()));
        // The shortest searches are too short to see a stalemate.
        let board = task.game.board();
        let stalemates = |&m: &_| {
            let after = board.play(m);
            !after.in_check() && !after.has_legal_move()
        };
        if lead(board) >= AHEAD && !task.moves.iter().all(stalemates) {
            task.moves.retain(|m| !stalemates(m));
        }
        // Nobody promotes to less than a queen without a reason.
        let queening: Vec<Move> =
            task.moves.iter().copied().filter(|m| m.promotion() == Some(Role::Queen)).collect();
        task.moves.retain(|&m| {
            let is_lesser =
                |queen: &Move| *queen != m && (queen.from(), queen.to()) == (m.from(), m.to());
            !queening.iter().any(is_lesser) || board.play(m).is_checkmate()
        });
    }

    /// How many of the best moves on `board` are looked at.
    fn candidates(self, board: &Board) -> usize {
        let more =
            if opening::is_opening(board) { 2.0 * (KNOWS_OPENINGS - self.0) } else { -self.0 };
        CANDIDATES + more.max(0.0).round() as usize
    }

    /// The most that a chosen move may give away against the best, in centipawns.
    fn latitude(self) -> f64 {
        260.0 * 0.87_f64.powf(self.0)
    }

    /// The index of the line to play: the best after each has been given a random bonus.
    pub fn choose(self, board: &Board, lines: &[Line], rng: &mut fastrand::Rng) -> usize {
        let has_habits = self.0 < KNOWS_OPENINGS && opening::is_opening(board);
        let mut appeal = |line: &Line| {
            let liking = if has_habits { opening::naturalness(board, line.moves[0]) } else { 1.0 };
            f64::from(line.score.0)
                + if line.score.is_decisive() { 0.0 } else { rng.f64() * liking * self.latitude() }
        };
        let appeals = lines.iter().take(self.candidates(board)).map(&mut appeal).enumerate();
        appeals.max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0))).map_or(0, |(index, _)| index)
    }
}

/// How far ahead the side to move is, at a glance.
fn lead(board: &Board) -> Score {
    PieceSquareSums::score(Pst::built_in(), board)
}

#[cfg(test)]
mod tests;
