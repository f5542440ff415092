//! Trees, nodes and whole searches for the tests.

use std::sync::Arc;

use super::params::Params;
use super::rules::{Rules, Switches};
use super::tree::{Heuristics, Meter, Node, NodeType, PieceTo, Position, Tree};
use super::{Limits, Line, Progress, Report, Shared, Task, ThreadData, search};
use crate::board::testing::{board, game};
use crate::board::{Game, Move};
use crate::depth::Depth;
use crate::eval::network::Network;
use crate::eval::{Pst, PstOnly};
use crate::score::Score;
use crate::tt::{Bound, Entry, TranspositionTable};

/// The rules of play, with these numbers.
impl Rules for Params {
    type Evaluator = PstOnly<'static>;

    fn switches(&self) -> &Switches {
        &Switches::PLAYING
    }

    fn params(&self) -> &Params {
        self
    }
}

/// Gives `test` a tree that has learned nothing yet, and its root.
pub fn with_tree<T>(
    params: Params,
    fen: &str,
    test: impl FnOnce(&mut Tree<Params>, &Position) -> T,
) -> T {
    let (task, pst) = (Task::new(game(fen, ""), Limits::default()), Pst::built_in());
    let (tt, heuristics) =
        (TranspositionTable::with_bytes(1024).unwrap(), &mut Heuristics::default());
    let mut tree =
        Tree::new(params, PstOnly::new(pst), &task, &tt, heuristics, Meter::with_budget(0));
    test(&mut tree, &Position::root(pst, task.game.board()))
}

/// A position one ply below the root.
pub fn position(fen: &str) -> Position {
    Position { ply: 1, ..Position::root(Pst::built_in(), &board(fen)) }
}

/// A node whose pivot is 0, whose evaluation is 0 and improving, and of which the TT knows nothing.
pub fn node(position: &Position, depth: i32, kind: NodeType) -> Node<'_> {
    let bare = Node::new(position, Entry::EMPTY, [PieceTo::NONE; 4]);
    let (eval, threats) = (Some(Score::DRAW), position.board.threats());
    Node { depth: Depth(depth), kind, eval, estimate: eval, improving: true, threats, ..bare }
}

/// `node`, once a search of its depth has found that the move `m` reaches `score`.
pub fn with_tt_move<'p>(node: Node<'p>, m: &str, score: i32) -> Node<'p> {
    let lower = Bound { score: Score(score), depth: node.depth };
    Node { entry: Entry { lower, ..Entry::EMPTY }, tt_move: Some(parse(&node, m)), ..node }
}

pub fn with_pivot(node: Node, pivot: i32) -> Node {
    Node { pivot: Score(pivot), ..node }
}

/// `node`, once it has been on the main line.
pub fn with_tt_pv(node: Node) -> Node {
    Node { entry: Entry { tt_pv: true, ..node.entry }, ..node }
}

pub fn parse(node: &Node, m: &str) -> Move {
    node.board().parse_uci(m).unwrap()
}

/// The least margin, from 0 up, at which `holds`.
pub fn least_margin(holds: impl Fn(i32) -> bool) -> Option<i32> {
    (0..10_000).find(|&margin| holds(margin))
}

/// One thread of search.
pub struct Thread {
    pub tt: TranspositionTable,
    pub data: ThreadData,
    pub network: Option<Arc<Network>>,
}

impl Thread {
    pub fn new(uses_network: bool, tt_bytes: usize) -> Thread {
        let tt = TranspositionTable::with_bytes(tt_bytes).unwrap();
        Thread { tt, data: ThreadData::default(), network: uses_network.then(Network::built_in) }
    }

    /// A fresh thread for each evaluator.
    pub fn both(tt_bytes: usize) -> [Thread; 2] {
        [false, true].map(|uses_network| Thread::new(uses_network, tt_bytes))
    }

    /// Does `task` with this thread's evaluator, and checks each line that it reports.
    pub fn search(
        &mut self,
        task: Task,
        mut listener: impl FnMut(Report),
    ) -> (Vec<Line>, Progress) {
        let task = Task { network: self.network.clone(), ..task };
        self.tt.begin_search();
        search(&task, &self.tt, &Shared::default(), 0, &mut self.data, &mut |report| {
            if let Report::Lines(lines, _) = report {
                lines.iter().for_each(|line| check_line(&task.game, line));
                assert!(lines.is_sorted_by_key(|line| -line.score), "{lines:?}");
            }
            listener(report)
        })
    }

    pub fn best(&mut self, game: &Game, limits: Limits) -> Line {
        self.search(Task::new(game.clone(), limits), |_| {}).0.remove(0)
    }
}

/// A line must be legal, end at the first draw, and agree with any mate that it announces.
fn check_line(start: &Game, line: &Line) {
    let (mut game, length) = (start.clone(), line.moves.len());
    for (index, &m) in line.moves.iter().enumerate() {
        assert!(index == 0 || game.ending().is_none(), "the line goes on after the end");
        assert!(game.board().legal_moves().contains(&m));
        game.play(m);
    }
    let (fen, mate) = (start.board().fen(), line.score.mate_ply());
    assert_eq!(game.board().is_checkmate(), mate == Some(length), "{fen} {line:?}");
    // Only the line of a long mate may be cut short.
    assert!(mate.is_none_or(|ply| length == ply || length < ply && ply > 5), "{fen} {line:?}");
}
