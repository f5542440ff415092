//! Ranking the moves of a root that is in the tables, with the fifty-move rule in mind.

use shakmaty_syzygy::{MaybeRounded, Wdl};

use super::Tablebase;
use crate::board::{Board, Game, Move};
use crate::score::Score;

/// Until the fifty-move counter would pass this, the search may choose among all winning moves,
/// and so find a mate in place of the quickest capture. After that, the tables choose.
const FREE_CHOICE_UNTIL: i32 = 30;

/// What the tables say of one root move, from the worst to the best. The search only chooses among
/// moves of equal ranking.
///
/// Each number is where the fifty-move counter will stand when it is next reset. It is negated for
/// wins, where sooner is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ranking {
    /// The distance is to the next capture and not to the mate, so it can't tell the longest
    /// defence. All losing moves rank alike, and the search chooses.
    Loss,
    /// The distance table is missing, so it is not known whether the counter will run out first.
    /// With a fresh counter at the root, the root's own result is proof that it will not.
    LossOfUnknownLength {
        is_proved: bool,
    },
    /// The counter will run out first, or may, as far as a rounded distance can tell.
    BlessedLoss(i32),
    Draw,
    /// There is no table for the position after the move.
    #[default]
    Unknown,
    /// The second number is the percentage of the replies that would lose in time after all. It is
    /// only worked out for the quickest moves.
    CursedWin(i32, usize),
    WinOfUnknownLength {
        is_proved: bool,
    },
    Win(i32),
}

impl Ranking {
    /// The score to show for the move, unless the search's own says more.
    pub fn verdict(self) -> Option<Score> {
        match self {
            Ranking::Win(_) | Ranking::WinOfUnknownLength { is_proved: true } => {
                Some(Score::known_win_at(0))
            }
            Ranking::Loss | Ranking::LossOfUnknownLength { is_proved: true } => {
                Some(-Score::known_win_at(0))
            }
            Ranking::Draw | Ranking::CursedWin(..) | Ranking::BlessedLoss(_) => Some(Score::DRAW),
            Ranking::Unknown
            | Ranking::WinOfUnknownLength { .. }
            | Ranking::LossOfUnknownLength { .. } => None,
        }
    }

    /// Whether any move of this ranking keeps its result. Without a distance, the search still needs
    /// the tables to find the way.
    pub fn is_safe(self) -> bool {
        !matches!(
            self,
            Ranking::Unknown
                | Ranking::WinOfUnknownLength { .. }
                | Ranking::LossOfUnknownLength { .. }
        )
    }

    /// Whether best play is sure to end in a draw. A distance that ends on the last ply may
    /// have been rounded either way.
    pub fn is_certain_draw(self) -> bool {
        matches!(self, Ranking::Draw | Ranking::CursedWin(..-100, _) | Ranking::BlessedLoss(101..))
    }
}

impl Tablebase {
    /// The ranking of each of `moves`, or nothing if the root of `game` has too many pieces.
    pub fn rank_moves(&self, game: &Game, moves: &[Move]) -> Option<Vec<Ranking>> {
        if !self.covers(game.board()) {
            return None;
        }
        // After a repetition, a free choice could lead to a second one.
        let free_until =
            if game.repetitions().has_repeated(game.board()) { 0 } else { FREE_CHOICE_UNTIL };
        let mut rankings: Vec<_> = moves.iter().map(|&m| self.rank(game, m, free_until)).collect();
        let fresh_result = self.probe_wdl(game.board()).filter(|_| game.board().halfmoves() == 0);
        for ranking in &mut rankings {
            match ranking {
                Ranking::WinOfUnknownLength { is_proved } => {
                    *is_proved = fresh_result == Some(Wdl::Win)
                }
                Ranking::LossOfUnknownLength { is_proved } => {
                    *is_proved = fresh_result == Some(Wdl::Loss)
                }
                _ => {}
            }
        }
        // A capture has no distance to miss, but it must not rank below the other losing moves.
        if let Some(&unknown) =
            rankings.iter().find(|ranking| matches!(ranking, Ranking::LossOfUnknownLength { .. }))
        {
            rankings
                .iter_mut()
                .filter(|ranking| **ranking == Ranking::Loss)
                .for_each(|loss| *loss = unknown);
        }
        if let Some(&best @ Ranking::CursedWin(reset, _)) = rankings.iter().max() {
            for (ranking, &m) in rankings.iter_mut().zip(moves).filter(|(r, _)| **r == best) {
                *ranking = Ranking::CursedWin(reset, self.percent_of_losing_replies(game, m));
            }
        }
        Some(rankings)
    }

    /// The defender's chance to go wrong after `m`.
    fn percent_of_losing_replies(&self, game: &Game, m: Move) -> usize {
        let mut after = game.clone();
        after.play(m);
        let replies = after.board().legal_moves();
        let loses = |&&reply: &&Move| self.rank(&after, reply, 0) == Ranking::Loss;
        100 * replies.iter().filter(loses).count() / replies.len().max(1)
    }

    fn rank(&self, game: &Game, m: Move, free_until: i32) -> Ranking {
        let mut after = game.clone();
        after.play(m);
        let board = after.board();
        if after.ending().is_some() {
            return if board.is_checkmate() { Ranking::Win(0) } else { Ranking::Draw };
        }
        // The tables answer for the opponent, who is now to move.
        let Some(result) = self.probe_wdl(board).map(|result| -result) else {
            return Ranking::Unknown;
        };
        if result == Wdl::Draw {
            return Ranking::Draw;
        }
        let is_decided = matches!(result, Wdl::Win | Wdl::Loss);
        let (reset, is_in_time) = match self.next_reset(board) {
            // With a fresh counter the result table is exact, and no distance is needed.
            _ if is_decided && board.halfmoves() == 0 => (0, true),
            Some((reset, latest)) => (reset, is_decided && latest <= 100),
            None if result == Wdl::Win => return Ranking::WinOfUnknownLength { is_proved: false },
            None if result == Wdl::Loss => {
                return Ranking::LossOfUnknownLength { is_proved: false };
            }
            None => (101, false),
        };
        match (result > Wdl::Draw, is_in_time) {
            (true, true) => Ranking::Win(-reset.max(free_until)),
            (true, false) => Ranking::CursedWin(-reset, 0),
            (false, false) => Ranking::BlessedLoss(reset),
            (false, true) => Ranking::Loss,
        }
    }

    /// Where the counter of `board` will stand when it is next reset: at the earliest, and at the
    /// latest if the table's distance is rounded.
    fn next_reset(&self, board: &Board) -> Option<(i32, i32)> {
        let distance = self.probe_dtz(board)?;
        let earliest = board.halfmoves() as i32 + distance.ignore_rounding().0.abs();
        Some((earliest, earliest + i32::from(matches!(distance, MaybeRounded::Rounded(_)))))
    }
}
