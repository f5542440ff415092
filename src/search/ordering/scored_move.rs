//! A move and its ordering score in one number, so that the best move is simply the greatest.

use bytemuck::Zeroable;

use crate::board::{MOST_MOVES, Move};

pub type MoveList = [ScoredMove; MOST_MOVES];

/// From the highest bit: [`FLOOR`], the rank, the place in the list counted down, [`DOUBT`] and the
/// move. So equal ranks keep their order, and a scan for the best has no branch to mispredict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Zeroable)]
pub struct ScoredMove(i64);

/// Set while the rank may still be too high.
const DOUBT: i64 = 1 << Move::BITS;
const PLACE_SHIFT: u32 = Move::BITS + 1;
const PLACE_BITS: u32 = 10;
const LAST_PLACE: i64 = (1 << PLACE_BITS) - 1;
/// With this added, the bits are also those of an ordinary positive `f64`.
const FLOOR: i64 = 1 << 62;

impl ScoredMove {
    /// `rank` must fit in 28 bits.
    #[inline(always)]
    pub fn new(rank: i32, place: usize, m: Move) -> ScoredMove {
        let order = (i64::from(rank) << PLACE_BITS) + LAST_PLACE - place as i64;
        ScoredMove(FLOOR + (order << PLACE_SHIFT) + i64::from(m.bits()))
    }

    #[inline(always)]
    pub fn doubted_if(self, is_in_doubt: bool) -> ScoredMove {
        ScoredMove(self.0 | (i64::from(is_in_doubt) * DOUBT))
    }

    #[inline(always)]
    pub fn is_in_doubt(self) -> bool {
        self.0 & DOUBT != 0
    }

    /// The same move, no longer in doubt, with `penalty` taken off its rank.
    #[inline(always)]
    pub fn demoted(self, penalty: i32) -> ScoredMove {
        ScoredMove((self.0 & !DOUBT) - (i64::from(penalty) << (PLACE_BITS + PLACE_SHIFT)))
    }

    /// The greatest of `list`. Positive floats are in the order of their
    /// bits, and every x86-64 has one instruction for the greater of two; for integers it has none.
    #[inline(always)]
    pub fn best(list: &[ScoredMove]) -> Option<ScoredMove> {
        let floats = list.iter().map(|scored| f64::from_bits(scored.0 as u64));
        let best = floats.reduce(|best, next| if best > next { best } else { next })?;
        Some(ScoredMove(best.to_bits() as i64))
    }

    #[inline(always)]
    pub fn m(self) -> Move {
        Move::from_bits(self.0 as u32)
    }

    #[inline(always)]
    pub fn place(self) -> usize {
        (!self.0 >> PLACE_SHIFT & LAST_PLACE) as usize
    }

    /// The same move and rank, in the place of `other`.
    #[inline(always)]
    pub fn moved_to(self, other: ScoredMove) -> ScoredMove {
        let place = LAST_PLACE << PLACE_SHIFT;
        ScoredMove(self.0 & !place | other.0 & place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Board;

    #[test]
    fn rank_goes_before_place_and_nothing_is_lost() {
        let moves = Board::default().legal_moves();
        let (early, late) =
            (ScoredMove::new(-90_000, 3, moves[0]), ScoredMove::new(-90_000, 700, moves[19]));
        assert_eq!(ScoredMove::best(&[late, early]), Some(early));
        for rank in [-89_999, 0, 90_000] {
            let better = ScoredMove::new(rank, 701, moves[1]);
            assert_eq!(ScoredMove::best(&[early, better, late]), Some(better));
        }
        assert_eq!((late.place(), late.m()), (700, moves[19]));
        assert_eq!(early.moved_to(late), ScoredMove::new(-90_000, 700, moves[0]));
    }

    #[test]
    fn a_doubt_leaves_the_order_alone_until_the_move_is_demoted() {
        let m = Board::default().legal_moves()[0];
        let (first, second) = (ScoredMove::new(5, 3, m), ScoredMove::new(5, 4, m).doubted_if(true));
        assert!(second.is_in_doubt() && !first.is_in_doubt());
        assert_eq!(ScoredMove::best(&[second, first]), Some(first));
        assert_eq!(second.demoted(70), ScoredMove::new(-65, 4, m));
    }
}
