//! What the search knows at one position of the tree.

use super::PieceTo;
use crate::board::{Board, Move, Threats};
use crate::depth::{Depth, Ply};
use crate::eval::endgame::Knowledge;
use crate::eval::{PieceSquareSums, Pst};
use crate::score::Score;
use crate::tt::Entry;

/// A board, its running evaluation, and its distance from the root.
#[derive(Clone, Debug)]
pub struct Position {
    pub board: Board,
    pub sums: PieceSquareSums,
    pub ply: Ply,
}

impl Position {
    pub fn root(pst: &Pst, board: &Board) -> Position {
        Position { board: board.clone(), sums: PieceSquareSums::new(pst, board), ply: 0 }
    }

    /// Whether the rules for endings know that this is a draw.
    pub fn is_certain_draw(&self) -> bool {
        self.board.is_insufficient_material()
            || self.sums.knowledge(&self.board) == Knowledge::CertainDraw
    }

    /// The value of this position if it has no legal move: mate or stalemate.
    pub fn score_without_moves(&self) -> Score {
        if self.board.in_check() { Score::mated_at(self.ply) } else { Score::DRAW }
    }
}

/// What a node is thought to be before it is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeType {
    /// On the expected line, where both sides have played what they think best. Zero windows have
    /// no PV nodes, so these stand in for them and are never pruned whole.
    Expected,
    /// A PV node, which only the baselines have.
    Pv,
    /// One move should refute the move that led here.
    Cut,
    /// No move should reach the pivot.
    All,
}

impl NodeType {
    pub fn of_first_child(self) -> NodeType {
        match self {
            NodeType::Expected => NodeType::Expected,
            NodeType::Cut | NodeType::Pv => NodeType::All,
            NodeType::All => NodeType::Cut,
        }
    }

    pub fn of_later_child(self) -> NodeType {
        if self == NodeType::Cut { NodeType::All } else { NodeType::Cut }
    }

    pub fn is_on_main_line(self) -> bool {
        matches!(self, NodeType::Expected | NodeType::Pv)
    }
}

/// A position, what is asked of it, and what the rules for pruning need to know.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub position: &'a Position,
    /// The score that the test asks about. Under a wide window it is alpha + 1.
    pub pivot: Score,
    pub depth: Depth,
    pub kind: NodeType,
    /// What the TT knew. Its `tt_pv` is also set if the node is on the main line now.
    pub entry: Entry,
    /// The TT move, checked against the position.
    pub tt_move: Option<Move>,
    /// The corrected static evaluation. There is none in check.
    pub eval: Option<Score>,
    /// The evaluation, moved inside the bounds of the entry.
    pub estimate: Option<Score>,
    /// The size of the evaluation's correction.
    pub correction: i32,
    /// Whether this side had no evaluation on its last two turns, or a lower one.
    pub improving: bool,
    /// A move to leave out, while asking whether any other will do.
    pub excluded: Option<Move>,
    pub threats: Threats,
    /// The opponent's last move, and our last three.
    pub previous: [PieceTo; 4],
}

impl<'a> Node<'a> {
    /// A node at the horizon that has no evaluation yet, and knows of no threats.
    #[inline(always)]
    pub fn new(position: &'a Position, entry: Entry, previous: [PieceTo; 4]) -> Self {
        Node {
            position,
            pivot: Score::DRAW,
            depth: Depth::HORIZON,
            kind: NodeType::All,
            entry,
            tt_move: position.board.unpack(entry.best),
            eval: None,
            estimate: None,
            correction: 0,
            improving: false,
            excluded: None,
            threats: Threats::default(),
            previous,
        }
    }

    pub fn board(&self) -> &'a Board {
        &self.position.board
    }

    pub fn ply(&self) -> Ply {
        self.position.ply
    }
}

/// A move that is about to be searched.
#[derive(Clone, Copy, Debug)]
pub struct PlannedMove {
    pub m: Move,
    /// Its place among the moves of its node, from 1.
    pub number: i32,
    /// The depth left after it, before any reduction.
    pub depth: Depth,
    /// What the moves before it achieved.
    pub to_beat: Score,
}

/// The best that the moves of a node achieved.
#[derive(Clone, Copy, Debug)]
pub struct NodeResult {
    pub score: Score,
    /// The move that reached the pivot, if one did.
    pub best: Option<Move>,
}
