//! The turns of the mate prover.
//!
//! It runs in turns with the ordinary search, which supplies a move if there is no mate and often finds
//! long mates first. Under `go mate` it gets most of the nodes. In any other long search it gets a few,
//! to find the short mates by zugzwang or stalemate that pruning hides.

use super::Driver;
use crate::board::Move;
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::score::Score;
use crate::search::Limits;
use crate::search::proofs::mate::Prover;
use crate::search::rules::Rules;

/// The prover's nodes for every 64 of the ordinary search: under `go mate` for a short mate and
/// for a long one, in analysis, and on the clock.
const SHARE_FOR_GO_MATE: u64 = 8 * 64;
const SHARE_FOR_A_LONG_MATE: u64 = 32;
const SHARE_IN_ANALYSIS: u64 = 8;
const SHARE_ON_THE_CLOCK: u64 = 1;
/// A mate in more moves than this is more likely to be found by the ordinary search.
const LONGEST_PROVABLE: u32 = 7;
/// Unasked, the prover waits until the search has this many nodes.
const UNASKED_AFTER_NODES: u64 = 100_000;
/// It then looks for mates in this many moves or fewer.
const UNASKED_MOVES: u32 = 5;
/// A mate in two costs a few nodes for each root move to find or rule out, so the prover does that
/// as soon as the search has this depth, whatever its share.
const SHORT_MATE_DEPTH: Depth = Depth(8);
const SHORT_MATE: Ply = 3;

/// How far the search for a mate has come. Odd plies are our mates, and even plies the opponent's.
#[derive(Default)]
pub struct MateSearch {
    /// The last ply at which a mate is of interest.
    wanted: Ply,
    /// Neither side mates by this ply.
    refuted: Ply,
    /// The defence that was last found to outlast a mate by the opponent.
    defence: Option<Move>,
    share: u64,
    first_turn_at: u64,
    /// The nodes that the prover has spent.
    nodes: u64,
}

impl MateSearch {
    /// The search that `go mate` asks for, or else the one that runs beside any other.
    pub fn new(limits: &Limits) -> MateSearch {
        let (share, first_turn_at) = match limits.mate {
            Some(..=LONGEST_PROVABLE) => (SHARE_FOR_GO_MATE, 0),
            Some(_) => (SHARE_FOR_A_LONG_MATE, 0),
            None if limits.clock.is_some() => (SHARE_ON_THE_CLOCK, UNASKED_AFTER_NODES),
            None => (SHARE_IN_ANALYSIS, UNASKED_AFTER_NODES),
        };
        let wanted = 2 * limits.mate.unwrap_or(UNASKED_MOVES).min(MAX_PLY as u32 / 2) as Ply;
        MateSearch { wanted, share, first_turn_at, ..MateSearch::default() }
    }

    /// Whether the wanted mate is found or ruled out, when `known` is the best score so far.
    pub fn is_settled(&self, known: Score) -> bool {
        self.refuted >= self.wanted || known.mate_ply().is_some_and(|ply| ply <= self.wanted)
    }
}

impl<R: Rules> Driver<'_, R> {
    /// Looks for a mate that is shorter than any in the best score so far. The move that gives it, or
    /// that holds out longest against it, takes the lead.
    pub(super) fn look_for_mate(&mut self, search: &mut MateSearch) {
        let (before, known) = (self.tree.nodes(), self.moves.best().score.mate_ply());
        let ordinary = before - search.nodes;
        // After the greatest depth, `go mate` has no limit of its own.
        let (last_ply, node_limit) = if self.task.limits.mate.is_some() && self.depth == Depth::MAX
        {
            (search.wanted, u64::MAX)
        } else if before >= search.first_turn_at {
            (search.wanted, ordinary + ordinary * search.share / 64)
        } else if self.depth >= SHORT_MATE_DEPTH {
            (SHORT_MATE, u64::MAX)
        } else {
            return;
        };
        let moves: Vec<_> =
            self.moves.candidates(0).map(|index| self.moves.all()[index].m).collect();
        let (mut prover, mut found) = (Prover { tree: &mut self.tree, node_limit }, None);
        for by in search.refuted + 1..known.unwrap_or(Ply::MAX).min(last_ply + 1) {
            // Once one side is known to mate, the other can't.
            if known.is_none_or(|ply| ply % 2 == by % 2) {
                match (prover.good_move(&self.root, &moves, by), by % 2 == 1) {
                    (Err(_), _) => break,
                    (Ok(mate), true) => found = mate.map(|m| (m, Score::mate_at(by))),
                    (Ok(Some(defence)), false) => search.defence = Some(defence),
                    (Ok(None), false) => {
                        found = Some((search.defence.unwrap_or(moves[0]), Score::mated_at(by)))
                    }
                }
            }
            if found.is_some() {
                break;
            }
            search.refuted = by;
        }
        search.nodes += self.tree.nodes() - before;
        if let Some((m, score)) = found
            && let Some(index) = self.moves.index_of(m.packed())
        {
            self.moves.promote(index, 0, score, self.depth);
            self.moves.note_value(0, score);
        }
    }
}
