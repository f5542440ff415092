//! The reports of one search, as `info` and `bestmove` lines.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::output::Output;
use super::search_thread::Listener;
use super::wdl;
use crate::board::{Board, Move};
use crate::score::BoundType;
use crate::search::{Line, Pass, Progress, Report, StopToken};

/// How the GUI wants things said.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub chess960: bool,
    pub show_wdl: bool,
    /// All clones share this, since `debug on` acts on a search under way.
    pub debug: Arc<AtomicBool>,
}

pub struct Reporter {
    pub output: Output,
    pub style: Style,
    pub board: Board,
    pub token: StopToken,
    /// Dropped just before `bestmove`, which tells the session that this search is over.
    pub running: Option<Arc<()>>,
}

fn work(progress: Progress) -> String {
    let Progress { nodes, time, hashfull, tablebase_hits } = progress;
    let (speed, time) = (progress.nodes_per_second(), time.as_millis());
    format!("nodes {nodes} nps {speed} hashfull {hashfull} tbhits {tablebase_hits} time {time}")
}

impl Reporter {
    fn spell(&self, m: Move) -> String {
        m.uci(self.style.chess960).to_string()
    }

    fn describe(&self, rank: usize, line: &Line, progress: Progress) -> String {
        let mut score = line
            .score
            .mate_moves()
            .map_or_else(|| format!("cp {}", line.score.0), |moves| format!("mate {moves}"));
        score += match line.bound_type {
            BoundType::Lower => " lowerbound",
            BoundType::Upper => " upperbound",
            BoundType::Exact => "",
        };
        if self.style.show_wdl {
            let [won, drawn, lost] = if line.is_certain_draw {
                [0, 1000, 0]
            } else {
                let model = if line.uses_network { wdl::NETWORK } else { wdl::TABLES };
                model.permille(line.score, &self.board)
            };
            score += &format!(" wdl {won} {drawn} {lost}");
        }
        let moves: Vec<String> = line.moves.iter().map(|&m| self.spell(m)).collect();
        let (depth, seldepth) = (line.depth, line.seldepth);
        format!(
            "info depth {depth} seldepth {seldepth} multipv {rank} score {score} {} pv {}",
            work(progress),
            moves.join(" ")
        )
    }
}

impl Listener for Reporter {
    fn report(&mut self, report: Report) {
        match report {
            Report::Lines(lines, progress) => {
                (1..).zip(lines).for_each(|(rank, line)| {
                    self.output.line(&self.describe(rank, line, progress))
                });
            }
            Report::CurrentMove { depth, m, number } => {
                self.output.line(&format!(
                    "info depth {depth} currmove {} currmovenumber {number}",
                    self.spell(m.into())
                ));
            }
            Report::Progress(progress) => self.output.line(&format!("info {}", work(progress))),
            Report::Warning(text) => self.output.remark(text),
            Report::Pass(Pass { depth, pivot, result, .. }) if self.style.debug.load(Relaxed) => {
                let pivot = pivot.score;
                self.output.remark(&format!("pass at ply {depth}: pivot {pivot}, result {result}"));
            }
            Report::Pass(_) => return,
        }
        if self.output.is_closed() {
            self.token.stop();
        }
    }

    fn best_move(&mut self, line: &[Move]) {
        self.running = None;
        match *line {
            [] => {
                if !self.board.has_legal_move() {
                    self.output.line(if self.board.in_check() {
                        "info depth 0 score mate 0"
                    } else {
                        "info depth 0 score cp 0"
                    });
                }
                self.output.line("bestmove 0000");
            }
            [best] => self.output.line(&format!("bestmove {}", self.spell(best))),
            [best, reply, ..] => self.output.line(&format!(
                "bestmove {} ponder {}",
                self.spell(best),
                self.spell(reply)
            )),
        }
    }
}
