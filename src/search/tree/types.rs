//! What the search knows at one position of the tree.

use crate::board::{Board, Move, Threats};
use crate::depth::{Depth, Ply};
use crate::eval::endgame::Knowledge;
use crate::eval::{PieceSquareSums, Pst};
use crate::score::Score;
use crate::search::ordering::{Context, PieceTo};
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

/// A position that the TT could not settle, with what the pruning rules need to know.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub position: &'a Position,
    pub depth: Depth,
    pub kind: NodeType,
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
    /// TT-PV: whether the node is on the main line, or the TT says that it has been.
    pub tt_pv: bool,
    /// The centipawns that the last move has gained for the side that made it, if that is known.
    pub last_gain: Option<i32>,
    /// A move to leave out, while asking whether any other will do.
    pub excluded: Option<Move>,
    pub threats: Threats,
    /// The opponent's last move, and ours before it.
    pub previous: [PieceTo; 2],
    /// Our two moves before those.
    pub older: [PieceTo; 2],
}

impl Node<'_> {
    pub fn board(&self) -> &Board {
        &self.position.board
    }

    pub fn ply(&self) -> Ply {
        self.position.ply
    }

    /// What the TT knew of the position, and now knows of its place on the main line.
    pub fn entry(&self) -> Entry {
        Entry { tt_pv: self.tt_pv, ..self.entry }
    }

    #[inline(always)]
    pub fn context(&self) -> Context<'_> {
        let Node { position: Position { board, sums, ply }, threats, previous, older, .. } = self;
        Context { board, threats, sums, ply: *ply, previous: *previous, older: *older }
    }
}

/// What becomes of one move of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MovePlan {
    /// Search it, with this depth left after it.
    Search(Depth),
    /// Leave it out, as worth at most this.
    Skip(Score),
    /// Leave out all the moves, since the node is worth at least this.
    Cutoff(Score),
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
