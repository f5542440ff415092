//! The file format of the tables. `docs/formats.md` describes it byte by byte.

use std::path::Path;

use super::Pst;
use super::cell::{Cell, LANES};
use crate::eval::features::{CELLS, MATERIAL_TERMS, PHASES};
use crate::eval::file::{self, FileError, Format};

/// The shape is how many numbers of each cell are stored.
const FORMAT: Format = Format {
    magic: b"zeroinPS",
    name: "a file of tables from `zeroin tune`",
    version: 1,
    header_bytes: 8 + 2 * 4,
};
pub const MOST_BYTES: usize = FORMAT.length(count_of_numbers(LANES));

const fn count_of_numbers(lanes: usize) -> usize {
    MATERIAL_TERMS * PHASES + CELLS * lanes
}

impl Pst {
    pub fn open(path: &Path) -> Result<Pst, FileError> {
        Pst::from_bytes(&file::read(path, MOST_BYTES)?)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Pst, FileError> {
        let lanes = file::word(FORMAT.header(bytes)?.1, 0) as usize;
        if !(1..=LANES).contains(&lanes) {
            return Err(FileError::Shape(format!("{lanes} numbers a cell")));
        }
        let (numbers, rest) = FORMAT.numbers(bytes, count_of_numbers(lanes))?;
        if !rest.is_empty() {
            return Err(FileError::Long(bytes.len() - rest.len()));
        }
        let numbers: Vec<i16> = numbers.collect();
        let (material, cells) = numbers.split_at(MATERIAL_TERMS * PHASES);
        let cell = |stored: &[i16]| {
            let mut cell = Cell::default();
            cell.0[..lanes].copy_from_slice(stored);
            cell
        };
        let material = std::array::from_fn(|term| material.as_chunks().0[term]);
        Pst::new(material, cells.chunks(lanes).map(cell).collect())
    }

    /// The last lanes are left out if they are zero in every cell.
    pub fn to_bytes(&self) -> Vec<u8> {
        let is_used = |&lane: &usize| self.cells.iter().any(|cell| cell.0[lane] != 0);
        let lanes = 1 + (0..LANES).rfind(is_used).unwrap_or(0);
        let (material, cells) = (self.material_terms(), self.cells.iter());
        let numbers = material.iter().flatten().chain(cells.flat_map(|cell| &cell.0[..lanes]));
        FORMAT.write(&(lanes as u32).to_le_bytes(), numbers)
    }
}
