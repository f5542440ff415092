//! The sums of the tables for one position, updated move by move.

use shakmaty::{ByColor, Color, Piece, Role, Square};

use super::cell::{Cell, ONE, PieceCounts};
use super::{Pst, QuietGains};
use crate::board::{Board, Change, Move};
use crate::eval::endgame::{self, Knowledge};
use crate::eval::features::{self, Counts, KingView, MATERIAL, TEMPO, WHOLE};
use crate::eval::sum::Sum;
use crate::score::Score;

/// The running sums of one position. Each method must be given the tables that they were made with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PieceSquareSums {
    views: ByColor<KingView>,
    /// The cells of all pieces in each king's view, in its own favour.
    cells: ByColor<Cell>,
    seen: ByColor<PieceCounts>,
    counts: Counts,
    /// In White's favour.
    material: Sum,
    phase: i32,
    /// Whether the material is such that the rules for endings have to be asked.
    is_ending: bool,
}

impl PieceSquareSums {
    pub fn new(pst: &Pst, board: &Board) -> PieceSquareSums {
        let counts = features::counts(board.pieces().iter());
        let mut sums = PieceSquareSums {
            views: ByColor::new_with(|color| KingView::new(color, board.king(color))),
            cells: ByColor::default(),
            seen: ByColor::default(),
            counts,
            material: pst.material.sum(&counts),
            phase: features::phase(&counts),
            is_ending: endgame::applies(&counts),
        };
        Color::ALL.into_iter().for_each(|color| sums.refresh(pst, board, color));
        sums
    }

    /// The value of `board` by the tables alone, summed from nothing.
    pub fn score(pst: &Pst, board: &Board) -> Score {
        PieceSquareSums::new(pst, board).score_with(pst, board, || 0)
    }

    /// Sums the view of the king of `side` from nothing.
    #[inline(never)]
    fn refresh(&mut self, pst: &Pst, board: &Board, side: Color) {
        let (view, mut cells, mut seen) =
            (self.views[side], Cell::default(), PieceCounts::default());
        for (square, piece) in board.placements() {
            cells = cells.plus(&pst.cells[view.cell(piece, square)]);
            seen.add(view.place(piece, square));
        }
        (self.cells[side], self.seen[side]) = (cells, seen);
    }

    /// Follows the move `m`, which leads from `before` to `after`.
    #[inline(always)]
    pub fn update(&mut self, pst: &Pst, before: &Board, m: Move, after: &Board) {
        let us = before.turn();
        let (views, ByColor { mut white, mut black }) = (self.views, self.cells);
        let of = |piece, square| views.map(|view| &pst.cells[view.cell(piece, square)]);
        m.changes(
            us,
            #[inline(always)]
            |change| match change {
                Change::Add(piece, square) => {
                    let cells = of(piece, square);
                    (white, black) = (white.plus(cells.white), black.plus(cells.black));
                }
                Change::Remove(piece, square) => {
                    let cells = of(piece, square);
                    (white, black) = (white.minus(cells.white), black.minus(cells.black));
                }
            },
        );
        self.cells = ByColor { white, black };
        if m.victim().is_some() || m.promotion().is_some() {
            self.update_material(pst, us, m);
        }
        if m.role() == Role::King {
            // A king that changes tables has its own view summed anew; the other view stands.
            let view = KingView::new(us, after.king(us));
            if view != self.views[us] {
                self.views[us] = view;
                self.refresh(pst, after, us);
            }
        }
    }

    #[inline(never)]
    fn update_material(&mut self, pst: &Pst, us: Color, m: Move) {
        // The square only matters for a bishop, so it need not be that of the pawn itself.
        if let Some(victim) = m.victim() {
            self.recount(pst, victim.of(!us), m.to(), -1);
        }
        if let Some(role) = m.promotion() {
            self.recount(pst, us.pawn(), m.to(), -1);
            self.recount(pst, role.of(us), m.to(), 1);
        }
        self.phase = features::phase(&self.counts);
        self.is_ending = endgame::applies(&self.counts);
    }

    /// One more of `piece`, or one fewer.
    #[inline(always)]
    fn recount(&mut self, pst: &Pst, piece: Piece, square: Square, change: i8) {
        let (color, kind) = (piece.color, features::kind(piece.role));
        self.counts[color][kind] -= u8::from(change < 0);
        let worth = pst.material.one_more(&self.counts, color, kind);
        self.counts[color][kind] += u8::from(change > 0);
        self.material.add(worth, color.fold_wb(change, -change).into());
        for side in Color::ALL {
            let (seen, place) = (&mut self.seen[side], self.views[side].place(piece, square));
            if change > 0 { seen.add(place) } else { seen.remove(place) }
        }
    }

    /// What is known of `board` as an ending.
    #[inline(always)]
    pub fn knowledge(&self, board: &Board) -> Knowledge {
        if endgame::is_locked(board) {
            Knowledge::LEVEL
        } else if self.is_ending {
            endgame::knowledge(board, &self.counts)
        } else {
            Knowledge::NONE
        }
    }

    /// The value of `board` for the side to move, whatever the fifty-move counter says.
    /// `residual` is added for that side wherever the piece-square tables count.
    #[inline(always)]
    pub fn score_with(&self, pst: &Pst, board: &Board, residual: impl FnOnce() -> i32) -> Score {
        let knowledge = self.knowledge(board);
        let lead = self.lead(pst, knowledge, board.turn());
        knowledge.score(lead, board.turn(), residual)
    }

    /// The sum of all weights, for White and before any scaling.
    #[inline(always)]
    pub fn lead(&self, pst: &Pst, knowledge: Knowledge, turn: Color) -> i32 {
        let mut material = self.material;
        material.add(pst.material.term(TEMPO), turn.fold_wb(1, -1));
        match knowledge {
            Knowledge::Progress(progress) => self.tapered(material) / ONE + progress,
            _ => (self.tapered(material) + self.blended(&self.cells, turn)) / ONE,
        }
    }

    /// `sum` at this phase, with [`ONE`] for a centipawn.
    #[inline(always)]
    fn tapered(&self, sum: Sum) -> i32 {
        let ([opening, ending], [early, late]) = (sum.phases(), features::taper(self.phase));
        (opening * early + ending * late) * (ONE / WHOLE)
    }

    /// What `cells` of the two views are worth for White, with [`ONE`] for a centipawn.
    #[inline(always)]
    fn blended(&self, cells: &ByColor<Cell>, turn: Color) -> i32 {
        let white = self.seen.white.blend(self.phase, turn.is_white());
        let black = self.seen.black.blend(self.phase, turn.is_black());
        cells.white.dot(&white) - cells.black.dot(&black)
    }

    /// What the quiet moves of `us` gain by the tables, times `weight`.
    #[inline(always)]
    pub fn quiet_gains<'a>(&self, pst: &'a Pst, us: Color, weight: i32) -> QuietGains<'a> {
        QuietGains::new(pst, self.views, self.phase, us, weight)
    }

    /// What `piece` on `square` adds for White, before any scaling: its value and its two cells.
    pub fn contribution(&self, pst: &Pst, turn: Color, piece: Piece, square: Square) -> i32 {
        let mut value = Sum::ZERO;
        if piece.role != Role::King {
            let term = pst.material.term(MATERIAL + features::kind(piece.role));
            value.add(term, piece.color.fold_wb(1, -1));
        }
        let cells = self.views.map(|view| pst.cells[view.cell(piece, square)]);
        (self.tapered(value) + self.blended(&cells, turn)) / ONE
    }
}
