//! The mate prover: one zero-window test, "is there a mate by this ply?", with nothing pruned.
//!
//! The answer is yes or no, so it needs no evaluation. The prover runs in turns with the ordinary
//! search, which supplies a move if there is no mate and often finds long mates first. Under
//! `go mate` it gets most of the nodes. In any other long search it gets a few, to find the short
//! mates by zugzwang or stalemate that pruning hides.

mod prover;

pub use prover::{Prover, mate_in_one};

use crate::board::Move;
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::score::Score;
use crate::search::rules::Rules;
use crate::search::tree::{Abortable, Position, Tree};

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
    /// The search that `go mate` asks for.
    pub fn within(moves: u32) -> MateSearch {
        let wanted = (2 * moves.min(MAX_PLY as u32) as Ply).min(MAX_PLY);
        MateSearch {
            wanted,
            refuted: 0,
            defence: None,
            share: if moves <= LONGEST_PROVABLE {
                SHARE_FOR_GO_MATE
            } else {
                SHARE_FOR_A_LONG_MATE
            },
            first_turn_at: 0,
            nodes: 0,
        }
    }

    /// The search that runs beside any other.
    pub fn unasked(is_on_the_clock: bool) -> MateSearch {
        let share = if is_on_the_clock { SHARE_ON_THE_CLOCK } else { SHARE_IN_ANALYSIS };
        MateSearch {
            share,
            first_turn_at: UNASKED_AFTER_NODES,
            ..MateSearch::within(UNASKED_MOVES)
        }
    }

    /// Looks for a mate that is shorter than any in `known`, the best score so far. Returns its
    /// score, with the one of `moves` that gives it or that holds out longest against it. The
    /// search has finished `depth`, and after its greatest `go mate` has no limit of its own.
    pub fn take_turn<R: Rules>(
        &mut self,
        tree: &mut Tree<R>,
        root: &Position,
        moves: &[Move],
        known: Score,
        depth: Depth,
    ) -> Option<(Move, Score)> {
        let before = tree.counts().nodes;
        let (ordinary, is_asked) = (before - self.nodes, self.first_turn_at == 0);
        let (last_ply, node_limit) = if is_asked && depth == Depth::MAX {
            (self.wanted, u64::MAX)
        } else if before >= self.first_turn_at {
            (self.wanted, ordinary + ordinary * self.share / 64)
        } else if depth >= SHORT_MATE_DEPTH {
            (SHORT_MATE, u64::MAX)
        } else {
            return None;
        };
        let found = self.deepen(&mut Prover::new(tree, node_limit), root, moves, known, last_ply);
        self.nodes += tree.counts().nodes - before;
        found.ok().flatten()
    }

    fn deepen<R: Rules>(
        &mut self,
        prover: &mut Prover<R>,
        root: &Position,
        moves: &[Move],
        known: Score,
        last_ply: Ply,
    ) -> Abortable<Option<(Move, Score)>> {
        let longest = known.mate_ply().map_or(last_ply, |ply| last_ply.min(ply.saturating_sub(1)));
        while self.refuted < longest {
            let by = self.refuted + 1;
            // Once one side is known to mate, the other can't.
            if known.mate_ply().is_none_or(|ply| ply % 2 == by % 2) {
                if by % 2 == 1 {
                    if let Some(m) = prover.mating_move_among(root, moves, by)? {
                        return Ok(Some((m, Score::mate_at(by))));
                    }
                } else if let Some(m) = prover.defence_among(root, moves, by)? {
                    self.defence = Some(m);
                } else {
                    return Ok(Some((self.defence.unwrap_or(moves[0]), Score::mated_at(by))));
                }
            }
            self.refuted = by;
        }
        Ok(None)
    }

    /// Whether the wanted mate is found or ruled out, when `known` is the best score so far.
    pub fn is_settled(&self, known: Score) -> bool {
        self.refuted >= self.wanted || known.mate_ply().is_some_and(|ply| ply <= self.wanted)
    }
}
