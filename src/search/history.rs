//! Which moves have been cutting off: the statistics behind move ordering and reductions.

use shakmaty::Color;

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

pub struct History {
    /// By side, whether origin and target are attacked, and origin and target.
    quiet: Box<[i16; 8 * 4096]>,
    /// By an earlier move, and this one.
    continuation: Box<[[i16; STEPS]; STEPS]>,
    /// By the move, and its victim.
    noisy: Box<[[i16; 8]; STEPS]>,
}

impl Default for History {
    fn default() -> History {
        History { quiet: boxed(0), continuation: boxed([0; STEPS]), noisy: boxed([0; 8]) }
    }
}

impl History {
    pub fn clear(&mut self) {
        self.quiet.fill(0);
        self.continuation.as_flattened_mut().fill(0);
        self.noisy.as_flattened_mut().fill(0);
    }

    /// The reward for a cutoff at `depth`, and the penalty for the moves tried before it.
    pub fn bonus(depth: Depth) -> i32 {
        (params::history_bonus() * (3 * depth.0 - 1) / 3).min(params::history_bonus_limit())
    }

    #[inline]
    fn quiet_index(context: &Context, m: Move) -> usize {
        let attacked = |square| usize::from(context.threats.all.contains(square));
        let case = context.turn as usize * 4 + attacked(m.from()) * 2 + attacked(m.to());
        case * 4096 + usize::from(m.packed().0) % 4096
    }

    #[inline]
    pub fn of_quiet(&self, context: &Context, m: Move) -> i32 {
        let step = Step::new(context.turn, m).index();
        let [reply, follow_up] =
            context.earlier.map(|earlier| self.continuation[earlier.index()][step]);
        let own = self.quiet[History::quiet_index(context, m)];
        i32::from(own) * 3 / 2 + i32::from(reply) + i32::from(follow_up)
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
            nudge(&mut self.quiet[History::quiet_index(context, m)], bonus, LIMIT);
            self.update_continuations(context.earlier, step, bonus);
        }
    }

    pub fn update_continuations(&mut self, earlier: [Step; 2], step: Step, bonus: i32) {
        for earlier in earlier.into_iter().filter(|&earlier| earlier != Step::NONE) {
            nudge(&mut self.continuation[earlier.index()][step.index()], bonus, LIMIT);
        }
    }
}
