//! Growing a trained network into a larger shape, so that training need not start over.

use anyhow::{Result, ensure};

use super::Model;
use crate::eval::network::Parameters;
use crate::eval::network::inputs::Zones;

/// A network of the given shape that scores every position as `old` does. The new units get random
/// inputs and no output yet, and each new zone gets a copy of the old weights.
pub fn grown(
    old: &Parameters,
    units: usize,
    zones: Zones,
    rng: &mut fastrand::Rng,
) -> Result<Parameters> {
    ensure!(units >= old.units, "it has {} units, and a network can only grow", old.units);
    ensure!(
        zones == old.zones || old.zones == Zones::ONE,
        "it has {} zones, and only a network with one can be given others",
        old.zones.count()
    );
    let mut new = Model::random(units, zones, rng).parameters();
    for (new_rows, old_rows) in [
        (&mut new.hidden_weights, &old.hidden_weights),
        (&mut new.hidden_biases, &old.hidden_biases),
        (&mut new.output_weights, &old.output_weights),
    ] {
        for (new_row, old_row) in new_rows.chunks_mut(units).zip(old_rows.chunks(old.units).cycle())
        {
            new_row[..old.units].copy_from_slice(old_row);
        }
    }
    new.output_biases.clone_from(&old.output_biases);
    new.term_weights.clone_from(&old.term_weights);
    new.term_hidden_weights.clone_from(&old.term_hidden_weights);
    Ok(new)
}
