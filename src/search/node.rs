//! What the search knows at one position of the tree.

use crate::board::{Board, Move, Threats};
use crate::depth::{Depth, Ply};
use crate::eval::Evaluator;
use crate::score::Score;
use crate::table::Entry;

/// A position, its running evaluation, and its distance from the root.
#[derive(Clone, Debug)]
pub struct Spot {
    pub board: Board,
    pub evaluator: Evaluator,
    pub ply: Ply,
}

impl Spot {
    pub fn root(board: &Board) -> Spot {
        Spot { board: board.clone(), evaluator: Evaluator::new(board), ply: 0 }
    }
}

/// What a node is thought to be before it is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// On the expected line, where both sides have played what they think best. Zero windows have
    /// no PV nodes, so these stand in for them and are never pruned whole.
    Expected,
    /// A PV node, which only the baselines have.
    Principal,
    /// One move should refute the move that led here.
    Cut,
    /// No move should reach the bound.
    All,
}

impl Kind {
    pub fn of_first_child(self) -> Kind {
        match self {
            Kind::Expected if super::params::expected_line() == 1 => Kind::Expected,
            Kind::Cut | Kind::Expected | Kind::Principal => Kind::All,
            Kind::All => Kind::Cut,
        }
    }

    pub fn is_on_the_line(self) -> bool {
        matches!(self, Kind::Expected | Kind::Principal)
    }

    pub fn of_later_child(self) -> Kind {
        if self == Kind::Cut { Kind::All } else { Kind::Cut }
    }
}

/// A position that the table could not settle, with what the pruning rules need to know.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub spot: &'a Spot,
    pub depth: Depth,
    pub kind: Kind,
    pub entry: Entry,
    /// The table's move, checked against the position.
    pub table_move: Option<Move>,
    /// The corrected static evaluation; none in check.
    pub eval: Option<Score>,
    /// The evaluation is better than on this side's last turn.
    pub improving: bool,
    /// A move to leave out, while asking whether any other will do.
    pub excluded: Option<Move>,
    pub threats: Threats,
}

impl Node<'_> {
    pub fn board(&self) -> &Board {
        &self.spot.board
    }

    pub fn ply(&self) -> Ply {
        self.spot.ply
    }
}

/// The best that the moves of a node achieved.
#[derive(Clone, Copy, Debug)]
pub struct Verdict {
    pub score: Score,
    /// The move that reached the bound, if one did.
    pub best: Option<Move>,
}

/// The score of a position with no legal move.
pub fn final_score(spot: &Spot) -> Score {
    if spot.board.in_check() { Score::mated_at(spot.ply) } else { Score::DRAW }
}
