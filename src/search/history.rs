//! Which moves have been cutting off: the statistics behind move ordering and reductions.

use shakmaty::{Bitboard, Color};

use super::params;
use crate::board::{Move, Threats};
use crate::depth::Depth;

/// A piece and a square: twelve times 64, and one more for "no move".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(u16);

pub const STEPS: usize = 12 * 64 + 1;

impl Step {
    /// A null move, or the time before the root.
    pub const NONE: Step = Step(STEPS as u16 - 1);

    #[inline]
    pub fn new(color: Color, m: Move) -> Step {
        Step((color as u16 * 6 + m.role() as u16 - 1) * 64 + m.to() as u16)
    }

    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0).min(STEPS - 1)
    }
}

/// What a quiet move is judged by, besides itself.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub turn: Color,
    pub threats: &'a Threats,
    /// The opponent's last move, and ours before it.
    pub earlier: [Step; 2],
}

/// Moves `cell` towards `±limit`, the less the nearer it is, so that old lessons fade.
#[inline]
pub fn nudge(cell: &mut i16, bonus: i32, limit: i32) {
    let value = i32::from(*cell);
    *cell = (value + bonus - value * bonus.abs() / limit) as i16;
}

/// A zeroed array on the heap, never built on the stack.
pub fn boxed<T: Clone, const N: usize>(zero: T) -> Box<[T; N]> {
    vec![zero; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

const LIMIT: i32 = 16_384;
const QUIETS: usize = 4 * 4096;

#[inline(always)]
fn quiet_index(attacked: Bitboard, m: Move) -> usize {
    let case =
        usize::from(attacked.contains(m.from())) * 2 + usize::from(attacked.contains(m.to()));
    case * 4096 + usize::from(m.from()) * 64 + usize::from(m.to())
}

/// The rows of the history that apply to the quiet moves of one node.
pub struct QuietHistory<'a> {
    attacked: Bitboard,
    own: &'a [i16; QUIETS],
    continuations: [&'a [i16; STEPS / 2]; 2],
}

impl QuietHistory<'_> {
    #[inline(always)]
    pub fn of(&self, m: Move) -> i32 {
        let step = (m.role() as usize - 1) * 64 + usize::from(m.to());
        let [reply, follow_up] = self.continuations.map(|row| i32::from(row[step]));
        i32::from(self.own[quiet_index(self.attacked, m)]) * 3 / 2 + reply + follow_up
    }
}

pub struct History {
    /// By side, whether origin and target are attacked, and origin and target.
    quiet: Box<[[i16; QUIETS]; 2]>,
    /// By an earlier move, and this one.
    continuation: Box<[[i16; STEPS]; STEPS]>,
    /// By the move, and its victim.
    noisy: Box<[[i16; 8]; STEPS]>,
}

impl Default for History {
    fn default() -> History {
        History { quiet: boxed([0; QUIETS]), continuation: boxed([0; STEPS]), noisy: boxed([0; 8]) }
    }
}

impl History {
    pub fn clear(&mut self) {
        self.quiet.as_flattened_mut().fill(0);
        self.continuation.as_flattened_mut().fill(0);
        self.noisy.as_flattened_mut().fill(0);
    }

    /// The reward for a cutoff at `depth`, and the penalty for the moves tried before it.
    pub fn bonus(depth: Depth) -> i32 {
        (params::history_bonus() * (3 * depth.0 - 1) / 3).min(params::history_bonus_limit())
    }

    #[inline(always)]
    pub fn of_quiets(&self, context: &Context) -> QuietHistory<'_> {
        let side = context.turn as usize;
        QuietHistory {
            attacked: context.threats.all,
            own: &self.quiet[side],
            continuations: context
                .earlier
                .map(|earlier| &self.continuation[earlier.index()].as_chunks().0[side]),
        }
    }

    #[inline]
    pub fn of_noisy(&self, turn: Color, m: Move) -> i32 {
        self.noisy[Step::new(turn, m).index()][m.victim().map_or(0, usize::from)].into()
    }

    pub fn update(&mut self, context: &Context, m: Move, bonus: i32) {
        let step = Step::new(context.turn, m);
        if m.is_noisy() {
            nudge(&mut self.noisy[step.index()][m.victim().map_or(0, usize::from)], bonus, LIMIT);
        } else {
            let index = quiet_index(context.threats.all, m);
            nudge(&mut self.quiet[context.turn as usize][index], bonus, LIMIT);
            self.update_continuations(context.earlier, step, bonus);
        }
    }

    pub fn update_continuations(&mut self, earlier: [Step; 2], step: Step, bonus: i32) {
        for earlier in earlier.into_iter().filter(|&earlier| earlier != Step::NONE) {
            nudge(&mut self.continuation[earlier.index()][step.index()], bonus, LIMIT);
        }
    }
}
