//! Nodes for the tests of single rules, made without a tree.

use crate::board::Move;
use crate::board::testing::board;
use crate::depth::Depth;
use crate::score::Score;
use crate::search::ordering::PieceTo;
use crate::search::tree::{Node, NodeType, Position};
use crate::tt::{Bound, Entry};

/// A position one ply below the root.
pub fn position(fen: &str) -> Position {
    Position { ply: 1, ..Position::root(crate::eval::Pst::built_in(), &board(fen)) }
}

/// A node whose evaluation is 0 and improving, and of which the TT knows nothing.
pub fn node(position: &Position, depth: i32, kind: NodeType) -> Node<'_> {
    Node {
        position,
        depth: Depth(depth),
        kind,
        entry: Entry::EMPTY,
        tt_move: None,
        eval: Some(Score::DRAW),
        estimate: Some(Score::DRAW),
        correction: 0,
        improving: true,
        tt_pv: false,
        last_gain: None,
        excluded: None,
        threats: position.board.threats(),
        previous: [PieceTo::NONE; 2],
        older: [PieceTo::NONE; 2],
    }
}

/// `node`, once a search of its depth has found that the move `m` reaches `score`.
pub fn with_tt_move<'p>(node: Node<'p>, m: &str, score: i32) -> Node<'p> {
    let lower = Bound { score: Score(score), depth: node.depth };
    Node { entry: Entry { lower, ..Entry::EMPTY }, tt_move: Some(parse(&node, m)), ..node }
}

pub fn parse(node: &Node, m: &str) -> Move {
    node.board().parse_uci(m).unwrap()
}

/// The least margin, from 0 up, at which `holds`.
pub fn least_margin(holds: impl Fn(i32) -> bool) -> Option<i32> {
    (0..10_000).find(|&margin| holds(margin))
}
