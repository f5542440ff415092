//! What quiet moves gain by the tables, for the order of moves. It is a quick estimate, which takes
//! the material to be the usual one for the phase.

use shakmaty::{ByColor, Color, Piece, Square};

use super::Pst;
use crate::board::QuietGroup;
use crate::eval::features::{KingView, PHASES, WHOLE, taper};
use crate::eval::sum::Sum;

/// What is the same for the gains of all quiet moves of one position.
#[derive(Clone, Copy, Debug)]
pub struct QuietGains<'a> {
    pst: &'a Pst,
    us: Color,
    ours: KingView,
    theirs: KingView,
    shares: [i32; PHASES],
}

impl<'a> QuietGains<'a> {
    #[inline(always)]
    pub(super) fn new(
        pst: &'a Pst,
        views: ByColor<KingView>,
        phase: i32,
        us: Color,
        weight: i32,
    ) -> Self {
        let shares = taper(phase).map(|share| share * weight / WHOLE);
        QuietGains { pst, us, ours: views[us], theirs: views[!us], shares }
    }

    /// The gain of each move of `group` by its target, as if no king changed its tables. Castling
    /// and promotions gain nothing.
    #[inline(always)]
    pub fn of(self, group: QuietGroup) -> impl Fn(Square) -> i32 + use<'a> {
        let piece = group.role().of(self.us);
        let (ours, theirs) = (self.table(self.ours, piece), self.table(self.theirs, piece));
        let shares = if group.is_plain() { self.shares } else { [0; PHASES] };
        let worth_on = move |square| {
            let mut sum = ours(square);
            sum.add(theirs(square), -1);
            sum.weighted(shares)
        };
        let before = worth_on(group.from());
        move |to| worth_on(to) - before
    }

    /// The table of `piece` in one king's `view`.
    #[inline(always)]
    fn table(self, view: KingView, piece: Piece) -> impl Fn(Square) -> Sum + use<'a> {
        let corner = view.cell(piece, Square::A1);
        let table: &[Sum; 64] = &self.pst.usual.as_chunks().0[corner / 64];
        move |square| table[square as usize ^ (corner % 64)]
    }
}
