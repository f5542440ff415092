//! One thread's state during one search, and the steps from a position to the next.

use super::correction::Corrections;
use super::history::{History, Step};
use super::mate::MateHunt;
use super::node::Spot;
use super::ranked::Ranked;
use super::root::Root;
use super::rules::Rules;
use super::watch::Watch;
use super::{Event, Tablebase, Task, Team};
use crate::board::{Move, PackedMove, Trail};
use crate::depth::{Depth, MAX_PLY, Ply};
use crate::eval;
use crate::score::Score;
use crate::table::Table;

/// What one thread keeps from move to move of a game.
pub struct Memory {
    pub(super) history: History,
    pub(super) corrections: Corrections,
    /// The first guess of the next search.
    pub(super) last_score: Score,
    /// The moves of all pickers on the current line.
    pub(super) moves: Vec<Ranked>,
}

impl Default for Memory {
    fn default() -> Memory {
        Memory {
            history: History::default(),
            corrections: Corrections::default(),
            last_score: Score::DRAW,
            moves: Vec::with_capacity(MAX_PLY * 64),
        }
    }
}

impl Memory {
    /// Forgets in place: fresh pages would be paid for on the clock.
    pub fn clear(&mut self) {
        self.history.clear();
        self.corrections.clear();
        self.last_score = Score::DRAW;
    }
}

/// One thread's work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Positions reached by a move, each counted once however often it is tested there.
    pub nodes: u64,
    /// Nodes at the horizon that the table did not answer. Only counted in the laboratory.
    pub leaves: u64,
    /// Nodes past the horizon. Only counted in the laboratory.
    pub quiescence: u64,
    /// Searches of the root.
    pub passes: u64,
}

/// What the nodes below a node need to know of it.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The move being searched.
    pub step: Step,
    pub was_quiet: bool,
    pub eval: Option<Score>,
    /// The quiet move that last cut off among this node's siblings.
    pub killer: PackedMove,
    /// How many nodes at this ply have cut off under the current grandparent.
    pub cutoffs: i32,
}

pub struct Searcher<'a, R> {
    pub rules: R,
    pub table: &'a Table,
    pub team: &'a Team,
    /// 0 for the thread that reports and decides, and from 1 for its helpers.
    pub rank: usize,
    pub memory: &'a mut Memory,
    pub observer: &'a mut dyn FnMut(Event),
    pub tablebase: Option<&'a Tablebase>,
    /// The result of the game, if the root itself is in the tablebase.
    pub tablebase_verdict: Option<Score>,
    pub watch: Watch,
    pub root: Root,
    pub hunt: MateHunt,
    pub trail: Trail,
    frames: [Frame; MAX_PLY + 3],
    /// The nominal depth of the current iteration, and the longest line that it has seen.
    pub iteration: Depth,
    pub longest: Ply,
    /// No null move is tried above this ply, while one is being verified.
    pub no_pass_before: Ply,
    pub counts: Counts,
}

impl<'a, R: Rules> Searcher<'a, R> {
    pub fn new(
        rules: R,
        task: &'a Task,
        table: &'a Table,
        team: &'a Team,
        memory: &'a mut Memory,
        observer: &'a mut dyn FnMut(Event),
    ) -> Self {
        let frame = Frame {
            step: Step::NONE,
            was_quiet: false,
            eval: None,
            killer: PackedMove::NONE,
            cutoffs: 0,
        };
        let mut searcher = Searcher {
            rules,
            table,
            team,
            rank: 0,
            memory,
            observer,
            tablebase: task.tablebase.as_deref(),
            tablebase_verdict: task.tablebase_verdict,
            watch: Watch::new(task.limits, task.token.clone()),
            root: Root::new(task.game.board(), &task.moves),
            hunt: MateHunt::default(),
            trail: task.game.trail().clone(),
            frames: [frame; MAX_PLY + 3],
            iteration: Depth::ONE,
            longest: 0,
            no_pass_before: 0,
            counts: Counts::default(),
        };
        searcher.order_root();
        searcher
    }

    pub fn play(&mut self, spot: &Spot, m: Move) -> Spot {
        let mut child = spot.clone();
        self.play_onto(spot, m, &mut child);
        child
    }

    /// [`Searcher::play`] onto `child`, a clone of `spot`: a returned one would be copied again.
    #[inline(always)]
    pub fn play_onto(&mut self, spot: &Spot, m: Move, child: &mut Spot) {
        self.leave(spot, Step::new(spot.board.turn(), m), !m.is_noisy());
        self.counts.nodes += 1;
        child.ply += 1;
        spot.board.play_onto(m, &mut child.board);
        self.memory.corrections.prefetch(&child.board, self.earlier(child.ply));
        child.evaluator.update(&spot.board, m, &child.board);
    }

    /// The null move.
    pub fn pass(&mut self, spot: &Spot) -> Spot {
        self.table.prefetch(spot.board.likely_key_after_pass());
        self.leave(spot, Step::NONE, false);
        Spot { board: spot.board.pass(), evaluator: spot.evaluator, ply: spot.ply + 1 }
    }

    #[inline(always)]
    fn leave(&mut self, spot: &Spot, step: Step, was_quiet: bool) {
        self.trail.record(&spot.board, spot.ply);
        self.longest = self.longest.max(spot.ply + 1);
        let frame = self.frame_mut(spot.ply);
        (frame.step, frame.was_quiet) = (step, was_quiet);
    }

    /// The evaluation, unless a check makes it meaningless.
    #[inline]
    pub fn static_eval(&self, spot: &Spot) -> Option<Score> {
        (!spot.board.in_check()).then(|| self.evaluate(spot))
    }

    #[inline]
    pub fn evaluate(&self, spot: &Spot) -> Score {
        let switches = self.rules.switches();
        let mut score = spot.evaluator.score(&spot.board);
        // A dead draw has no error to correct.
        if switches.selective && score != Score::DRAW {
            let correction = self.memory.corrections.of(&spot.board, self.earlier(spot.ply));
            score = eval::faded(score, &spot.board) + correction;
        }
        Score(score.0 / switches.grain)
    }

    #[inline]
    pub fn frame(&self, ply: Ply) -> &Frame {
        &self.frames[ply]
    }

    #[inline]
    pub fn frame_mut(&mut self, ply: Ply) -> &mut Frame {
        &mut self.frames[ply]
    }

    /// The two moves before `ply`, the later one first.
    #[inline]
    pub fn earlier(&self, ply: Ply) -> [Step; 2] {
        [1, 2].map(|back| {
            self.frames.get(ply.wrapping_sub(back)).map_or(Step::NONE, |frame| frame.step)
        })
    }

    pub fn follows_pass(&self, ply: Ply) -> bool {
        self.earlier(ply)[0] == Step::NONE
    }
}
