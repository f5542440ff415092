//! Whether the scores of a file are from the side that they are read for.

use shakmaty::{ByColor, Color};

use crate::train::record::Record;

/// A score or a lead counts as clear from this many centipawns on.
const CLEAR: i32 = 50;
const CLEAR_LEAD: i32 = 150;
/// Fewer contradictions than this are no evidence.
const FEWEST: u64 = 4;

/// For each side to move, how many clear scores favour the wrong side and how many the right one.
#[derive(Default)]
pub struct Sides(ByColor<[u64; 2]>);

impl Sides {
    /// The right side is the one with a clear `lead` by the tables, which is for White, or else the
    /// one that won.
    pub fn add(&mut self, record: &Record, lead: i32) {
        let score = i32::from(record.score);
        let right = if lead.abs() >= CLEAR_LEAD { lead } else { (2.0 * record.result) as i32 - 1 };
        if score.abs() >= CLEAR && right != 0 {
            self.0[record.board.turn()][usize::from(score.signum() == right.signum())] += 1;
        }
    }

    /// The warning, if most scores favour the wrong side when one of the two is to move.
    pub fn warning(&self) -> Option<String> {
        let is_reversed = |side: Color| {
            let [wrong, right] = self.0[side];
            wrong >= FEWEST && wrong > 2 * right
        };
        let which = match (is_reversed(Color::White), is_reversed(Color::Black)) {
            (false, false) => return None,
            (true, true) => "its scores",
            (true, false) => "its scores with White to move",
            (false, true) => "its scores with Black to move",
        };
        Some(format!(
            "{which} seem to be from the other side: most favour the one that is behind or loses"
        ))
    }
}
