//! A number for each weight of a network, laid out for training.
//!
//! The weights of the hidden layer form a matrix, with a row for each input. It is cut into
//! *columns* of one block of units each. A column fits in a core's cache where the matrix does not,
//! and each can be given to another thread.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use crate::eval::features::PHASES;
use crate::eval::network::inputs::INPUTS;
use crate::eval::network::terms::TERMS;
use crate::eval::network::{BANDS, BLOCK_UNITS};

/// One row of a column. Its fixed length lets it live in vector registers.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [f32; BLOCK_UNITS]);

impl Block {
    #[inline(always)]
    pub fn map(self, change: impl Fn(f32) -> f32) -> Block {
        Block(std::array::from_fn(|unit| change(self.0[unit])))
    }

    #[inline(always)]
    pub fn plus(self, other: &Block) -> Block {
        Block(std::array::from_fn(|unit| self.0[unit] + other.0[unit]))
    }

    #[inline(always)]
    pub fn times(self, other: &Block) -> Block {
        Block(std::array::from_fn(|unit| self.0[unit] * other.0[unit]))
    }

    #[inline(always)]
    pub fn scaled(self, factor: f32) -> Block {
        self.map(|value| value * factor)
    }

    #[inline(always)]
    pub fn add(&mut self, other: &Block) {
        *self = self.plus(other);
    }

    /// The sum is taken in eight lanes, since the compiler may not reorder one of floats by itself.
    #[inline(always)]
    pub fn sum(self) -> f32 {
        let [a, b, c, d]: [[f32; 8]; 4] = bytemuck::cast(self.0);
        let lanes: [f32; 8] = std::array::from_fn(|at| (a[at] + b[at]) + (c[at] + d[at]));
        lanes.iter().sum()
    }
}

/// Which rows of a column hold what.
#[derive(Clone, Debug)]
pub struct Rows {
    /// With several zones, their weights are offsets on these, which all of them learn together.
    pub shared: Range<usize>,
    pub hidden: Range<usize>,
    pub bias: usize,
    /// For each band, the side to move and then the other.
    pub output: Range<usize>,
    /// Only the first column has these.
    pub terms: Range<usize>,
}

impl Rows {
    pub fn new(zones: usize) -> Rows {
        let shared = 0..if zones > 1 { INPUTS } else { 0 };
        let bias = shared.end + zones * INPUTS;
        let output = bias + 1..bias + 1 + 2 * BANDS;
        let terms = output.end..output.end + TERMS;
        Rows { hidden: shared.end..bias, shared, bias, output, terms }
    }
}

/// The places among the direct weights of the output biases, and of the two values of each term.
pub const OUTPUT_BIASES: Range<usize> = 0..BANDS;
pub const TERM_VALUES: Range<usize> = BANDS..BANDS + TERMS * PHASES;

/// The weights themselves, their gradient, or one of Adam's means.
#[derive(Clone, Debug, PartialEq)]
pub struct Weights {
    pub(super) columns: Vec<Vec<Block>>,
    /// The weights that go straight to the output.
    pub(super) direct: Vec<f32>,
}

impl Weights {
    pub fn zeroed(units: usize, rows: &Rows) -> Weights {
        let column = |index| {
            vec![Block::zeroed(); if index == 0 { rows.terms.end } else { rows.terms.start }]
        };
        let columns = (0..units / BLOCK_UNITS).map(column).collect();
        Weights { columns, direct: vec![0.0; TERM_VALUES.end] }
    }

    /// The numbers in some `rows`, in parts that threads can work on side by side.
    pub fn rows_mut(&mut self, rows: Range<usize>) -> Vec<&mut [f32]> {
        let columns = self.columns.iter_mut();
        columns.map(|column| bytemuck::cast_slice_mut(&mut column[rows.clone()])).collect()
    }

    /// All the numbers that [`Weights::rows_mut`] leaves out, in such parts.
    pub fn all_but_rows_mut(&mut self, rows: Range<usize>) -> Vec<&mut [f32]> {
        let parts = self.columns.iter_mut().flat_map(|column| {
            let (before, rest) = column.split_at_mut(rows.start);
            [before, &mut rest[rows.len()..]].map(bytemuck::cast_slice_mut)
        });
        parts.chain([&mut self.direct[..]]).collect()
    }

    /// All numbers in the order of a checkpoint: the matrix by rows, the direct weights, and the rows
    /// of the terms.
    pub fn to_list(&self) -> Vec<f32> {
        let terms = self.term_rows();
        let (matrix, terms) = (read(&self.columns, 0..terms.start), read(&self.columns, terms));
        [&matrix[..], &self.direct, &terms].concat()
    }

    /// The inverse of [`Weights::to_list`], for a list of the right length.
    pub fn set_list(&mut self, list: &[f32]) {
        let terms = self.term_rows();
        let (matrix, rest) = list.split_at(terms.start * self.columns.len() * BLOCK_UNITS);
        let (direct, rest) = rest.split_at(self.direct.len());
        write(&mut self.columns, 0..terms.start, matrix.iter().copied());
        self.direct.copy_from_slice(direct);
        write(&mut self.columns, terms, rest.iter().copied());
    }

    fn term_rows(&self) -> Range<usize> {
        self.columns[0].len() - TERMS..self.columns[0].len()
    }
}

/// The numbers in some `rows` of a matrix, row by row.
pub fn read(columns: &[Vec<Block>], rows: Range<usize>) -> Vec<f32> {
    let blocks = rows.flat_map(|row| columns.iter().filter_map(move |column| column.get(row)));
    blocks.flat_map(|block| block.0).collect()
}

/// Fills some `rows` of a matrix with `numbers`, row by row.
pub fn write(
    columns: &mut [Vec<Block>],
    rows: Range<usize>,
    mut numbers: impl Iterator<Item = f32>,
) {
    for row in rows {
        for block in columns.iter_mut().filter_map(|column| column.get_mut(row)) {
            block.0.iter_mut().zip(&mut numbers).for_each(|(place, number)| *place = number);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_the_order_in_which_checkpoints_store_it() {
        let (units, rows) = (64, Rows::new(4));
        let mut weights = Weights::zeroed(units, &rows);
        let matrix = (5 * INPUTS + 1 + 2 * BANDS) * units;
        let length = matrix + BANDS + TERMS * PHASES + TERMS * BLOCK_UNITS;
        let list: Vec<f32> = (0..length).map(|place| place as f32).collect();
        weights.set_list(&list);
        assert_eq!(weights.columns[1][rows.hidden.start].0[3], list[INPUTS * units + 35]);
        assert_eq!(weights.columns[0][rows.bias].0[0], list[5 * INPUTS * units]);
        assert_eq!(weights.direct[TERM_VALUES.start], list[matrix + BANDS]);
        assert_eq!(weights.columns[0][rows.terms.end - 1].0[31], list[length - 1]);
        assert!(weights.to_list() == list);
    }
}
