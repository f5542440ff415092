//! Pruning, reductions and extensions. Each rule is a function of a node and its numbers: it
//! searches nothing and changes nothing, so it can be read and tested alone.

pub mod extensions;
pub mod forcing_moves;
pub mod gain;
pub mod move_pruning;
pub mod node_pruning;
pub mod reductions;

/// `amount` if `condition` holds, and otherwise nothing.
#[inline(always)]
fn when(condition: bool, amount: i32) -> i32 {
    i32::from(condition) * amount
}
