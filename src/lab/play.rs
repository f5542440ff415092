//! MTD(f) and the baseline as the engine plays them, counted at a node limit.

use std::fmt;
use std::sync::Arc;

use serde_json::json;

use super::statistics::mean_and_margin;
use super::watch::{Audit, Player};
use crate::board::{Board, Move};
use crate::eval::network::Network;
use crate::search::Algorithm;
use crate::tt::{OutOfMemory, TranspositionTable};

/// Each algorithm, under the name that it has in the rest of the laboratory.
const ALGORITHMS: [(&str, Algorithm); 2] =
    [("mtdf", Algorithm::Mtdf), ("aspiration", Algorithm::NegaScout)];
/// The move played is held against that of a search this many times as long.
const LONGER: u64 = 10;

/// One algorithm on one position.
#[derive(Clone, Copy, Debug)]
struct Counted {
    audit: Audit,
    longer_move: Move,
}

impl Counted {
    fn percent(&self, nodes: u64) -> f64 {
        100.0 * nodes as f64 / self.audit.nodes.max(1) as f64
    }
}

/// Both algorithms on one position.
pub struct PlayTrial([Counted; 2]);

impl PlayTrial {
    pub fn run(
        board: &Board,
        nodes: u64,
        network: Option<&Arc<Network>>,
    ) -> Result<PlayTrial, OutOfMemory> {
        let mut tt = TranspositionTable::default();
        tt.resize(TranspositionTable::DEFAULT_MEGABYTES << 20)?;
        Ok(PlayTrial(ALGORITHMS.map(|(_, algorithm)| {
            let player = Player { algorithm, network: network.cloned() };
            Counted {
                audit: player.audit(board, nodes, &mut tt),
                longer_move: player.move_played(board, nodes.saturating_mul(LONGER), &mut tt),
            }
        })))
    }

    /// A JSON row for each algorithm.
    pub fn rows(&self, board: &Board) -> [serde_json::Value; 2] {
        std::array::from_fn(|index| {
            let Counted { audit, longer_move } = self.0[index];
            json!({
                "fen": board.fen(), "algorithm": ALGORITHMS[index].0,
                "move": board.san(audit.played), "longer_move": board.san(longer_move),
                "depth": audit.depth.0, "main_line": audit.main_line, "nodes": audit.nodes,
                "failed_low": audit.failed_low, "contradicted": audit.contradicted,
                "under_best_move": audit.under_best_move,
                "changes_when_exact": audit.changes_when_exact,
                "main_line_nodes": audit.shape.main_line_nodes,
                "mean_reduction": audit.shape.reductions.mean(),
                "null_moves": audit.shape.null_moves.count,
                "null_move_cutoff_share": audit.shape.null_moves.mean(),
                "negative_extensions": audit.shape.negative_extensions.count,
                "mean_negative_extension": audit.shape.negative_extensions.mean(),
                "mean_correction": audit.shape.corrections.mean(),
            })
        })
    }
}

type Count = fn(&Counted) -> f64;

const COUNTS: [(&str, Count); 14] = [
    ("% of nodes in searches that fail low", |c| c.percent(c.audit.failed_low)),
    ("% of nodes in contradicted searches", |c| c.percent(c.audit.contradicted)),
    ("% of nodes under the best move", |c| c.percent(c.audit.under_best_move)),
    ("depth of the last whole iteration", |c| c.audit.depth.0.into()),
    ("plies of its line searched", |c| c.audit.main_line as f64),
    ("% of moves changed by 10 times the nodes", |c| all_or_none(c.audit.played != c.longer_move)),
    ("% of moves changed by an exact repeat", |c| all_or_none(c.audit.changes_when_exact)),
    ("nodes on the main line", |c| c.audit.shape.main_line_nodes as f64),
    ("mean reduction of a late move", |c| c.audit.shape.reductions.mean()),
    ("null moves tried", |c| c.audit.shape.null_moves.count as f64),
    ("% of them that cut off", |c| 100.0 * c.audit.shape.null_moves.mean()),
    ("singular tests that end in less depth", |c| c.audit.shape.negative_extensions.count as f64),
    ("their mean extension", |c| c.audit.shape.negative_extensions.mean()),
    ("mean size of the correction", |c| c.audit.shape.corrections.mean()),
];

fn all_or_none(holds: bool) -> f64 {
    if holds { 100.0 } else { 0.0 }
}

/// The mean of each count over the positions.
pub struct PlaySummary(pub Vec<PlayTrial>);

impl fmt::Display for PlaySummary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [(ours, _), (theirs, _)] = ALGORITHMS;
        let title = format!("{} positions", self.0.len());
        writeln!(f, "{title:<42}{ours:>7}{theirs:>12}   difference")?;
        for (name, count) in COUNTS {
            let of_each = |value: &dyn Fn(&[Counted; 2]) -> f64| {
                mean_and_margin(&self.0.iter().map(|trial| value(&trial.0)).collect::<Vec<_>>())
            };
            let [ours, theirs] = [0, 1].map(|index| of_each(&|both| count(&both[index])).0);
            let (difference, margin) = of_each(&|[ours, theirs]| count(ours) - count(theirs));
            let margin = margin.map_or(String::new(), |margin| format!(" ± {margin:.1}"));
            writeln!(f, "{name:<42}{ours:>7.1}{theirs:>12.1}   {difference:+.1}{margin}")?;
        }
        Ok(())
    }
}
