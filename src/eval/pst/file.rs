//! The file format of the tables. `docs/evaluation.md` describes it byte by byte.

use std::io::{self, Read};
use std::path::Path;

use super::Pst;
use super::cell::{Cell, LANES};
use crate::eval::features::{CELLS, MATERIAL_TERMS, PHASES};

const MAGIC: &[u8; 8] = b"zeroinPS";
const VERSION: u32 = 1;
/// The magic number, the version, and how many numbers of each cell are stored.
const HEADER_BYTES: usize = 8 + 2 * 4;
const CHECKSUM_BYTES: usize = 4;
pub const MOST_BYTES: usize = file_length(LANES);

/// Why a file holds no usable tables.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not a file of tables from `zeroin tune`")]
    Magic,
    #[error("its format has version {0}, and this zeroin reads version {VERSION}")]
    Version(u32),
    #[error("it has {0} numbers a cell, and this zeroin reads 1 to {LANES}")]
    Lanes(usize),
    #[error("it is cut short: {found} bytes of {expected}")]
    Short { found: usize, expected: usize },
    #[error("it goes on after its {0} bytes")]
    Long(usize),
    #[error("it is damaged: its checksum is wrong")]
    Checksum,
    #[error("it has a weight of {weight}, and more than {most} could overflow a sum")]
    Weight { weight: i16, most: i16 },
}

const fn file_length(lanes: usize) -> usize {
    HEADER_BYTES + 2 * (MATERIAL_TERMS * PHASES + CELLS * lanes) + CHECKSUM_BYTES
}

impl Pst {
    pub fn open(path: &Path) -> Result<Pst, FileError> {
        let mut bytes = Vec::new();
        crate::text::open_plain_file(path)?.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Pst::from_bytes(&bytes)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Pst, FileError> {
        let lanes = read_header(bytes)?;
        let (found, expected) = (bytes.len(), file_length(lanes));
        if found != expected {
            let cut = FileError::Short { found, expected };
            return Err(if found < expected { cut } else { FileError::Long(expected) });
        }
        let (contents, checksum) = bytes.split_at(expected - CHECKSUM_BYTES);
        if checksum != crc32fast::hash(contents).to_le_bytes() {
            return Err(FileError::Checksum);
        }
        let pairs = contents[HEADER_BYTES..].as_chunks().0;
        let numbers: Vec<i16> = pairs.iter().map(|&pair| i16::from_le_bytes(pair)).collect();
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
        let mut bytes =
            [&MAGIC[..], &VERSION.to_le_bytes(), &(lanes as u32).to_le_bytes()].concat();
        let (material, cells) = (self.material_terms(), self.cells.iter());
        let numbers = material.iter().flatten().chain(cells.flat_map(|cell| &cell.0[..lanes]));
        bytes.extend(numbers.flat_map(|number| number.to_le_bytes()));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }
}

/// How many numbers of each cell the file that begins with `bytes` stores.
fn read_header(bytes: &[u8]) -> Result<usize, FileError> {
    if !bytes.starts_with(MAGIC) {
        return Err(FileError::Magic);
    }
    let cut = FileError::Short { found: bytes.len(), expected: HEADER_BYTES };
    let header: &[u8; HEADER_BYTES] = bytes.first_chunk().ok_or(cut)?;
    let word = |index: usize| u32::from_le_bytes(header[MAGIC.len()..].as_chunks().0[index]);
    match (word(0), word(1) as usize) {
        (VERSION, lanes @ 1..=LANES) => Ok(lanes),
        (VERSION, lanes) => Err(FileError::Lanes(lanes)),
        (version, _) => Err(FileError::Version(version)),
    }
}
