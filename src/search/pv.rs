//! The principal variation, which MTD(f) does not give for free.
//!
//! Passes that fail high leave our best moves in the table, and passes that fail low leave the
//! opponent's. The line is read from there, and small searches fill in what has been overwritten.

use super::node::Spot;
use super::report::Line;
use super::rules::Rules;
use super::{Outcome, Searcher};
use crate::board::Move;
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::score::Score;

/// The most that the searches which complete one line may spend: a few milliseconds.
const GAP_NODES: u64 = 3000;
const MATE_NODES: u64 = 10_000;
/// When the move is due, the lines behind the best get little more than a walk through the table.
const HURRIED_NODES: u64 = 64;

impl<R: Rules> Searcher<'_, R> {
    /// The line of the root move at `index`.
    pub(super) fn line(&mut self, index: usize) -> Line {
        let root = self.root.moves[index];
        let most = if index > 0 && self.watch.is_overdue() { HURRIED_NODES } else { u64::MAX };
        let mut line = Line {
            depth: root.depth.max(Depth::ONE),
            longest: self.longest.max(1),
            score: root.score,
            is_lower_bound: false,
            moves: vec![root.m],
        };
        if let Some(ply) = root.score.mate_ply() {
            let sign = |score: Score| if root.score.is_win() { score } else { -score };
            let spot = self.root.spot.clone();
            if let Ok(Some(moves)) =
                self.on_the_side(MATE_NODES.min(most), |this| this.mate_after(&spot, root.m, ply))
            {
                return Line { score: sign(Score::mate_at(moves.len())), moves, ..line };
            }
            // A mate that can't be shown is not announced.
            line.score = sign(Score::known_win_at(0));
        } else {
            line.score = self.tablebase_verdict.unwrap_or(root.score);
        }
        self.on_the_side(GAP_NODES.min(self.counts.nodes / 32).min(most), |this| {
            this.follow(&mut line)
        });
        line
    }

    /// Extends `line` until it reaches a draw, or has no known move past its depth.
    fn follow(&mut self, line: &mut Line) {
        let mut spot = self.root.spot.clone();
        for &m in &line.moves {
            spot = self.play(&spot, m);
        }
        while self.ended(&spot).is_none() && spot.ply < line.longest.max(line.depth.0 as Ply) {
            let left = (line.depth - spot.ply as i32).min(Depth(3));
            let expected = if spot.ply.is_multiple_of(2) { line.score } else { -line.score };
            let known = self.stored_move(&spot);
            let Some(m) = known.or_else(|| self.search_for_move(&spot, expected, left).ok()?)
            else {
                return;
            };
            line.moves.push(m);
            spot = self.play(&spot, m);
        }
    }

    fn stored_move(&self, spot: &Spot) -> Option<Move> {
        spot.board.unpack(self.probe(spot).best).filter(|&m| spot.board.is_legal(m))
    }

    /// Lowers the bound from `expected` until a move reaches it.
    fn search_for_move(
        &mut self,
        spot: &Spot,
        expected: Score,
        depth: Depth,
    ) -> Outcome<Option<Move>> {
        if depth <= Depth::HORIZON {
            return Ok(None);
        }
        let node = self.root_node(spot, depth);
        let mut bound = expected;
        for step in [8, 32, 128, 512] {
            let verdict = self.try_moves(&node, bound)?;
            if verdict.best.is_some() || verdict.score.is_loss() {
                return Ok(verdict.best);
            }
            bound = verdict.score - step;
        }
        Ok(None)
    }

    /// `m`, and the best play after it, ending in mate no later than at ply `by`.
    fn mate_after(&mut self, spot: &Spot, m: Move, by: Ply) -> Outcome<Option<Vec<Move>>> {
        self.poll()?;
        let child = self.play(spot, m);
        let rest = if child.board.is_checkmate() {
            (child.ply % 2 == by % 2).then(Vec::new)
        } else if child.ply >= by.min(MAX_PLY) || self.ended(&child).is_some() {
            None
        } else if (by - child.ply) % 2 == 1 {
            self.attack(&child, by)?
        } else {
            self.defend(&child, by)?
        };
        Ok(rest.map(|rest| [vec![m], rest].concat()))
    }

    /// The move that the table has proved to mate, or failing that, one proved again.
    fn attack(&mut self, spot: &Spot, by: Ply) -> Outcome<Option<Vec<Move>>> {
        if let Some(m) = self.mate_in_one(&spot.board) {
            return Ok(Some(vec![m]));
        }
        let bound = Score::mate_at(by);
        let proved = self.stored_move(spot).filter(|_| self.probe(spot).lower.score >= bound);
        if let Some(m) = proved
            && let Some(line) = self.mate_after(spot, m, by)?
        {
            return Ok(Some(line));
        }
        for depth in Depth(2 * (by - spot.ply) as i32).iterations() {
            let node = self.root_node(spot, depth);
            if let Some(m) = self.try_moves(&node, bound)?.best {
                return self.mate_after(spot, m, by);
            }
        }
        Ok(None)
    }

    /// The defence that lasts longest. If none lasts until `by`, the mate is truly shorter.
    fn defend(&mut self, spot: &Spot, by: Ply) -> Outcome<Option<Vec<Move>>> {
        let mut defences = spot.board.legal_moves();
        defences.sort_by_cached_key(|&m| {
            let proved = self.table.probe(spot.board.play(m).key(), spot.ply + 1).lower.score;
            if proved.is_win() { proved } else { Score::mate_at(by) + 1 }
        });
        let mut longest: Option<Vec<Move>> = None;
        for m in defences {
            let Some(line) = self.mate_after(spot, m, by)? else { return Ok(None) };
            if spot.ply + line.len() == by {
                return Ok(Some(line));
            }
            longest = longest.filter(|longest| longest.len() >= line.len()).or(Some(line));
        }
        Ok(longest)
    }
}
