//! The rows of weights that one sample uses: its value under them, and the slope of that value.

use arrayvec::ArrayVec;
use shakmaty::{ByColor, Color, Piece, Role, Square};

use super::weights::{Folded, Row, ZONE_CELLS, add};
use crate::eval::features::{self, Counts, KingView, PHASES, TEMPO, WHOLE};
use crate::eval::pst::cell::{LANES, ONE, PieceCounts};
use crate::train::sample::Sample;

pub struct Inputs<'a> {
    sample: &'a Sample,
    counts: Counts,
    /// How much the opening and the ending value of a material term count.
    taper: [f32; PHASES],
    /// For each king's view: the rows of the pieces, and their blend in White's favour.
    views: [(ArrayVec<u16, 32>, Row); 2],
}

impl<'a> Inputs<'a> {
    #[inline(always)]
    pub fn of(sample: &'a Sample) -> Inputs<'a> {
        let (mut pieces, mut kings) =
            (ArrayVec::<(Square, Piece), 32>::new(), ByColor::new_with(|_| Square::A1));
        for (square, piece) in sample.pieces() {
            pieces.push((square, piece));
            if piece.role == Role::King {
                kings[piece.color] = square;
            }
        }
        let counts = features::counts(pieces.iter().copied());
        let phase = features::phase(&counts);
        let mut views = [(); 2].map(|()| (ArrayVec::new(), [0.0; LANES]));
        // In a won ending the tables don't count.
        if sample.progress().is_none() {
            for (side, (rows, blend)) in Color::ALL.into_iter().zip(&mut views) {
                let (view, mut seen) = (KingView::new(side, kings[side]), PieceCounts::default());
                for &(square, piece) in &pieces {
                    rows.push((ZONE_CELLS + view.cell(piece, square)) as u16);
                    seen.add(view.place(piece, square));
                }
                let factors = seen.blend(phase, side == sample.turn()).0;
                let unit = side.fold_wb(1.0, -1.0) / ONE as f32;
                *blend = std::array::from_fn(|lane| f32::from(factors[lane]) * unit);
            }
        }
        let taper = features::taper(phase).map(|share| share as f32 / WHOLE as f32);
        Inputs { sample, counts, taper, views }
    }

    /// Visits each material term, with how often it counts for White.
    #[inline(always)]
    fn each_material_term(&self, mut visit: impl FnMut(usize, f32)) {
        visit(TEMPO, self.sample.turn().fold_wb(1.0, -1.0));
        features::each_material_term(&self.counts, |term, times| visit(term, times as f32));
    }

    /// The evaluation for White, and the share of the sum of the weights that it keeps.
    #[inline(always)]
    pub fn value(&self, Folded(weights): &Folded) -> (f32, f32) {
        let mut terms = [0.0; PHASES];
        self.each_material_term(|term, times| {
            terms = std::array::from_fn(|at| terms[at] + weights[term][at] * times);
        });
        let mut lanes = [0.0; LANES];
        for (rows, blend) in &self.views {
            let mut sum = [0.0; LANES];
            rows.iter().for_each(|&row| add(&mut sum, &weights[usize::from(row)], 1.0));
            lanes = std::array::from_fn(|lane| lanes[lane] + sum[lane] * blend[lane]);
        }
        let lead = terms[0] * self.taper[0]
            + terms[1] * self.taper[1]
            + lanes.iter().sum::<f32>()
            + f32::from(self.sample.progress().unwrap_or(0));
        let kept = self.sample.kept_share(lead);
        (lead * kept, kept)
    }

    /// Adds `factor` times the slope of the sum of the weights against each cell.
    #[inline(always)]
    pub fn add_cell_slopes(&self, gradient: &mut [Row], factor: f32) {
        for (rows, blend) in &self.views {
            rows.iter().for_each(|&row| add(&mut gradient[usize::from(row)], blend, factor));
        }
    }

    /// The same against each material term.
    #[inline(always)]
    pub fn add_material_slopes(&self, gradient: &mut [Row], factor: f32) {
        self.each_material_term(|term, times| {
            (0..PHASES).for_each(|at| gradient[term][at] += self.taper[at] * times * factor);
        });
    }
}
