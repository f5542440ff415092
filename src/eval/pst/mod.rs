//! Material plus piece-square tables: the default evaluator, and the base under a network.

pub mod cell;
mod file;
mod gains;
mod material;
mod sums;

pub use file::MOST_BYTES;
pub use gains::QuietGains;
pub use sums::PieceSquareSums;

use std::sync::{Arc, LazyLock};

use super::features::{CELLS, MATERIAL_TERMS, Weight};
use super::file::{FileError, check_weights};
use super::sum::Sum;
use cell::{Cell, lane};
use material::MaterialTerms;

/// The cells of 64 pieces, with no number larger than this, add up to less than 2¹⁵.
pub const MAX_CELL_WEIGHT: i16 = 511;
/// The terms for all pairs of 62 pieces, each at most this large, can be tapered in 32 bits.
pub const MAX_MATERIAL_WEIGHT: i16 = 2047;

/// The weights of the evaluator. They can overflow no sum.
#[derive(PartialEq, Eq)]
pub struct Pst {
    material: MaterialTerms,
    cells: Box<[Cell; CELLS]>,
    /// The opening and ending value of each cell again, close together for the order of moves.
    usual: Box<[Sum; CELLS]>,
}

impl std::fmt::Debug for Pst {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Pst").finish_non_exhaustive()
    }
}

impl Pst {
    /// The tables that are compiled in. They are unpacked when they are first asked for.
    pub fn built_in() -> &'static Arc<Pst> {
        static BUILT_IN: LazyLock<Arc<Pst>> = LazyLock::new(|| {
            let pst = Pst::from_bytes(include_bytes!("built_in.zpst"));
            Arc::new(pst.expect("zeroin was built with sound tables"))
        });
        &BUILT_IN
    }

    /// There must be a cell for each place of [`super::features`].
    pub fn new(material: [Weight; MATERIAL_TERMS], cells: Vec<Cell>) -> Result<Pst, FileError> {
        check_weights(material.as_flattened(), MAX_MATERIAL_WEIGHT)?;
        cells.iter().try_for_each(|cell| check_weights(&cell.0, MAX_CELL_WEIGHT))?;
        let usual = |cell: &Cell| Sum::of([cell.0[lane::OPENING], cell.0[lane::ENDING]]);
        let usual: Vec<Sum> = cells.iter().map(usual).collect();
        Ok(Pst {
            material: MaterialTerms::new(material),
            cells: cells.try_into().expect("there is a cell for each place"),
            usual: usual.try_into().expect("there is a cell for each place"),
        })
    }

    pub fn material_terms(&self) -> [Weight; MATERIAL_TERMS] {
        self.material.weights()
    }

    pub fn cells(&self) -> &[Cell; CELLS] {
        &self.cells
    }
}

#[cfg(test)]
mod tests;
