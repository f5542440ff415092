//! A tree for the tests of single rules.

use super::{Abortable, Counts, Heuristics, Monitor, Position, Tree};
use crate::board::testing::game;
use crate::eval::TablesOnly;
use crate::search::rules::Switches;
use crate::table::TranspositionTable;

/// The monitor of a search that never has to end.
struct Unlimited;

impl Monitor for Unlimited {
    fn check(&self, _: Counts) -> Abortable<u64> {
        Ok(1024)
    }
}

/// Gives `test` a tree that has searched nothing yet, and its root at `fen`.
pub fn with_tree<T>(
    rules: Switches,
    fen: &str,
    test: impl FnOnce(&mut Tree<'_, Switches>, &Position) -> T,
) -> T {
    let game = game(fen, "");
    let (table, mut heuristics) =
        (TranspositionTable::with_bytes(1024).unwrap(), Heuristics::default());
    let mut tree = Tree::new(rules, TablesOnly, &table, None, &mut heuristics, &game, &Unlimited);
    test(&mut tree, &Position::root(game.board()))
}
