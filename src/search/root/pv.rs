//! The principal variation, which MTD(f) does not give for free.
//!
//! Passes that fail high leave our best moves in the TT, and passes that fail low leave the
//! opponent's. The line is read from there, and small searches fill in what has been overwritten.

use super::Driver;
use super::report::Line;
use crate::board::Move;
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::score::{BoundType, Score};
use crate::search::proofs::mate::{Prover, mate_in_one};
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Node, NodeType, Position, Tree};

/// The most that the searches which complete one line may spend: a few milliseconds.
const GAP_NODES: u64 = 3000;
const MATE_NODES: u64 = 10_000;
/// A mate in this many plies or fewer costs the prover little.
const SHORT_MATE: Ply = 3;
/// When the move is due, the lines behind the best get little more than a walk through the TT.
const HURRIED_NODES: u64 = 64;

impl<R: Rules> Driver<'_, R> {
    /// The lines of the first `count` root moves, best first.
    pub(super) fn lines(&mut self, count: usize) -> Vec<Line> {
        let mut lines: Vec<_> =
            (0..count).map(|index| (self.moves.all()[index].ranking, self.line(index))).collect();
        // Following a line may have shown its mate to be shorter.
        lines.sort_by_key(|(ranking, line)| std::cmp::Reverse((*ranking, line.score)));
        self.moves.sort_best(count);
        lines.into_iter().map(|(_, line)| line).collect()
    }

    /// The line of the root move at `index`.
    pub fn line(&mut self, index: usize) -> Line {
        self.line_with(index, self.moves.all()[index].score)
    }

    /// The same, when the search has found this `score` for it.
    pub(super) fn line_with(&mut self, index: usize, score: Score) -> Line {
        let (first, root) = (self.moves.all()[index], &self.root);
        let is_hurried = index > 0 && self.supervisor.timer.is_overdue();
        let most = if is_hurried { HURRIED_NODES } else { u64::MAX };
        let score = first.shown(score);
        let mut line = Line {
            depth: first.depth.max(Depth::ONE),
            seldepth: self.tree.stack.seldepth.max(1),
            score,
            bound_type: BoundType::Exact,
            is_certain_draw: score == Score::DRAW
                && (first.ranking.is_certain_draw()
                    || root.is_certain_draw()
                    || self.task.game.is_drawn_after(first.m)),
            uses_network: self.task.network.is_some(),
            moves: vec![first.m],
        };
        if !self.task.wants_pv {
            return line;
        }
        if let Some(ply) = score.mate_ply() {
            let find = |tree: &mut Tree<R>| tree.mate_after(root, first.m, ply);
            match self.tree.with_node_budget(MATE_NODES.min(most), find) {
                Ok(Some(moves)) if moves.len() == ply => return Line { moves, ..line },
                // Our mate is as short as its line.
                Ok(Some(moves)) if score.is_win() => {
                    let score = Score::mate_at(moves.len());
                    self.moves.note_value(index, score);
                    return Line { score, moves, ..line };
                }
                // If we are mated sooner than the search saw, another move may last longer.
                Ok(Some(moves)) if self.moves.are_all_mated(index) => {
                    self.moves.note_shorter_loss(index, Score::mated_at(moves.len()));
                    return self.line(index);
                }
                _ => {}
            }
        }
        let budget = GAP_NODES.min(self.tree.nodes() / 32).min(most);
        self.tree.with_node_budget(budget, |tree| tree.follow(root, &mut line));
        line
    }
}

/// Walking the tree along the best moves.
impl<R: Rules> Tree<'_, R> {
    /// Extends `line` until it reaches a draw, or has no known move past its depth.
    fn follow(&mut self, root: &Position, line: &mut Line) {
        let mut position = root.clone();
        for &m in &line.moves {
            position = self.play(&position, m);
        }
        while self.terminal_score(&position).is_none()
            && position.ply < line.seldepth.max(line.depth.0 as Ply)
        {
            let left = (line.depth - position.ply as i32).min(Depth(3));
            let expected = if position.ply.is_multiple_of(2) { line.score } else { -line.score };
            let known = self.stored_move(&position);
            let Some(m) = known.or_else(|| self.search_for_move(&position, expected, left).ok()?)
            else {
                return;
            };
            position = self.play(&position, m);
            // The line must not end in a mate that its score knows nothing of. And the known part of a
            // mate's line must not end the game in any other way.
            let ends = self.is_draw(&position) || !position.board.has_legal_move();
            let is_cut = |ply| ends || position.ply >= ply;
            if position.board.is_checkmate() || line.score.mate_ply().is_some_and(is_cut) {
                return;
            }
            line.moves.push(m);
        }
    }

    fn stored_move(&self, position: &Position) -> Option<Move> {
        position.board.unpack(self.probe(position).best).filter(|&m| position.board.is_legal(m))
    }

    /// Lowers `pivot` until a move reaches it.
    fn search_for_move(
        &mut self,
        position: &Position,
        pivot: Score,
        depth: Depth,
    ) -> Abortable<Option<Move>> {
        if depth <= Depth::HORIZON {
            return Ok(None);
        }
        let mut node = Node { pivot, ..self.main_node(position, depth, NodeType::Expected) };
        for step in [8, 32, 128, 512] {
            let result = self.try_moves(&node)?;
            if result.best.is_some() || result.score.is_loss() {
                return Ok(result.best);
            }
            node.pivot = result.score - step;
        }
        Ok(None)
    }

    /// `m`, and the best play after it, ending in mate no later than at ply `by`.
    fn mate_after(
        &mut self,
        position: &Position,
        m: Move,
        by: Ply,
    ) -> Abortable<Option<Vec<Move>>> {
        self.meter.poll()?;
        let child = self.play(position, m);
        let rest = if child.board.is_checkmate() {
            (child.ply % 2 == by % 2).then(Vec::new)
        } else if child.ply >= by.min(MAX_PLY) || self.terminal_score(&child).is_some() {
            None
        } else if (by - child.ply) % 2 == 1 {
            self.attack(&child, by)?
        } else {
            self.defend(&child, by)?
        };
        Ok(rest.map(|rest| [vec![m], rest].concat()))
    }

    /// The move that the TT has proved to mate, or failing that, one proved again.
    fn attack(&mut self, position: &Position, by: Ply) -> Abortable<Option<Vec<Move>>> {
        if let Some(m) = mate_in_one(self, &position.board) {
            return Ok(Some(vec![m]));
        }
        let pivot = Score::mate_at(by);
        let proved =
            self.stored_move(position).filter(|_| self.probe(position).lower.score >= pivot);
        if let Some(m) = proved
            && let Some(line) = self.mate_after(position, m, by)?
        {
            return Ok(Some(line));
        }
        match self.search_for_mate(position, by)? {
            Some(m) => self.mate_after(position, m, by),
            None => Ok(None),
        }
    }

    /// The ordinary search is quicker at a long mate, but the TT may hold a wrong guess that
    /// there is none. The prover trusts no such guess.
    fn search_for_mate(&mut self, position: &Position, by: Ply) -> Abortable<Option<Move>> {
        let plies = by - position.ply;
        if plies > SHORT_MATE {
            for depth in Depth(2 * plies as i32).iterations() {
                let node = self.main_node(position, depth, NodeType::Expected);
                if let Some(m) = self.try_moves(&Node { pivot: Score::mate_at(by), ..node })?.best {
                    return Ok(Some(m));
                }
            }
        }
        let moves = position.board.legal_moves();
        Prover { tree: self, node_limit: u64::MAX }.good_move(position, &moves, by)
    }

    /// The defence that lasts longest. If none lasts until `by`, the mate is truly shorter.
    fn defend(&mut self, position: &Position, by: Ply) -> Abortable<Option<Vec<Move>>> {
        let mut defences = position.board.legal_moves();
        defences.sort_by_cached_key(|&m| {
            let child = self.play(position, m);
            let proved = self.probe(&child).lower.score;
            if proved.is_win() { proved } else { Score::mate_at(by) + 1 }
        });
        let mut longest: Option<Vec<Move>> = None;
        for m in defences {
            let Some(line) = self.mate_after(position, m, by)? else { return Ok(None) };
            if position.ply + line.len() == by {
                return Ok(Some(line));
            }
            longest = longest.filter(|longest| longest.len() >= line.len()).or(Some(line));
        }
        Ok(longest)
    }
}
