//! The weights of the tables in floating point, as they are while they are fitted.

use std::array::from_fn;

use crate::eval::Pst;
use crate::eval::features::{CELLS, MATERIAL_TERMS, SET, ZONES};
use crate::eval::pst::cell::{Cell, LANES};
use crate::eval::pst::{MAX_CELL_WEIGHT, MAX_MATERIAL_WEIGHT};

/// A cell, or a material term, which uses only the first two numbers.
pub type Row = [f32; LANES];

// The rows are the material terms, then the cells of all zones, then the base tables.
pub const ZONE_CELLS: usize = MATERIAL_TERMS;
pub const BASE: usize = ZONE_CELLS + CELLS;
pub const ROWS: usize = BASE + SET;

/// A zone sees only some of the positions. So its cells are offsets on base tables, which all
/// zones learn together.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights(pub Vec<Row>);

/// The same with the base added into each zone: the rows before [`BASE`].
pub struct Folded(pub Vec<Row>);

/// Adds `factor` times `row` to `sum`.
#[inline(always)]
pub fn add(sum: &mut Row, row: &Row, factor: f32) {
    *sum = from_fn(|lane| sum[lane] + row[lane] * factor);
}

impl Weights {
    pub fn zeros() -> Weights {
        Weights(vec![[0.0; LANES]; ROWS])
    }

    /// The base tables are the mean of the zones.
    pub fn of(pst: &Pst) -> Weights {
        let mut weights = Weights::zeros();
        for (row, term) in weights.0.iter_mut().zip(pst.material_terms()) {
            row[..term.len()].copy_from_slice(&term.map(f32::from));
        }
        let (zones, base) = weights.0[ZONE_CELLS..].split_at_mut(CELLS);
        for (index, cell) in pst.cells().iter().enumerate() {
            zones[index] = cell.0.map(f32::from);
            add(&mut base[index % SET], &zones[index], 1.0 / ZONES as f32);
        }
        zones.iter_mut().zip(base.iter().cycle()).for_each(|(row, base)| add(row, base, -1.0));
        weights
    }

    #[inline(always)]
    pub fn folded(&self) -> Folded {
        let (mut rows, base) = (self.0[..BASE].to_vec(), &self.0[BASE..]);
        for set in rows[ZONE_CELLS..].chunks_mut(SET) {
            set.iter_mut().zip(base).for_each(|(row, base)| add(row, base, 1.0));
        }
        Folded(rows)
    }

    /// The tables in the integers that the engine uses, with each weight times `scale`.
    pub fn to_pst(&self, scale: f32) -> Pst {
        let Folded(rows) = self.folded();
        let rounded = |weight: f32, most: i16| ((weight * scale).round() as i16).clamp(-most, most);
        let material = from_fn(|term| from_fn(|at| rounded(rows[term][at], MAX_MATERIAL_WEIGHT)));
        let cell = |row: &Row| Cell(row.map(|weight| rounded(weight, MAX_CELL_WEIGHT)));
        let cells = rows[ZONE_CELLS..].iter().map(cell).collect();
        Pst::new(material, cells).expect("the weights are within their limits")
    }
}
