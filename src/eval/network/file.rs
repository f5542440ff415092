//! The file format of a network. `docs/evaluation.md` describes it byte by byte.

use std::io::{self, Read};
use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::inputs::{INPUTS, MAX_ZONES, Zones};
use super::terms::TERMS;
use super::{BANDS, BLOCK_UNITS, MAX_UNITS, Network, Parameters};
use crate::eval::features::PHASES;
use crate::eval::pst::{self, Pst};

const MAGIC: &[u8; 8] = b"zeroinNN";
/// Version 3 is the same without the tables. Version 2 also lacks the last list of weights, and
/// version 1 the last two.
const VERSION: u32 = 4;
/// The magic number, the version, the units, the bands and the zones.
const HEADER_BYTES: usize = 8 + 3 * 4 + 32;
const CHECKSUM_BYTES: usize = 4;

/// Why a file is no usable network.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not a zeroin network")]
    Magic,
    #[error("its format has version {0}, and this zeroin reads versions 1 to {VERSION}")]
    Version(u32),
    #[error("its shape is not supported: {units} units, {zones} zones and {bands} outputs")]
    Shape { units: usize, zones: usize, bands: usize },
    #[error("it is cut short: {found} bytes of {expected}")]
    Short { found: usize, expected: usize },
    #[error("it goes on after its {0} bytes")]
    Long(usize),
    #[error("it is damaged: its checksum is wrong")]
    Checksum,
    #[error("it has a weight of {weight}, and more than {most} could overflow a sum")]
    Weight { weight: i16, most: i16 },
    #[error("the tables at its end can't be used: {0}")]
    Tables(pst::FileError),
}

/// The tables that were built in up to release 1.2. Networks and checkpoints of that time were
/// trained on them, and don't carry them.
pub fn tables_of_old_files() -> Arc<Pst> {
    static TABLES: LazyLock<Arc<Pst>> = LazyLock::new(|| {
        Arc::new(Pst::from_bytes(include_bytes!("tables_1_2.zpst")).expect("the file is sound"))
    });
    TABLES.clone()
}

/// The lengths of the lists of [`Parameters`], in the order in which they are stored.
fn list_lengths(version: u32, units: usize, zones: usize) -> [usize; 6] {
    let since = |first: u32, length: usize| if version >= first { length } else { 0 };
    let (terms, hidden_terms) = (since(2, TERMS * PHASES), since(3, TERMS * BLOCK_UNITS));
    [zones * INPUTS * units, units, BANDS * 2 * units, BANDS, terms, hidden_terms]
}

fn file_length(lists: [usize; 6]) -> usize {
    HEADER_BYTES + 2 * lists.iter().sum::<usize>() + CHECKSUM_BYTES
}

impl Network {
    pub fn open(path: &Path) -> Result<Network, FileError> {
        let most = file_length(list_lengths(VERSION, MAX_UNITS, MAX_ZONES)) + pst::MOST_BYTES;
        let mut bytes = Vec::new();
        crate::text::open_plain_file(path)?.take(most as u64 + 1).read_to_end(&mut bytes)?;
        Network::from_bytes(&bytes)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Network, FileError> {
        let (version, units, zones) = read_header(bytes)?;
        let lists = list_lengths(version, units, zones.count());
        let (found, expected) = (bytes.len(), file_length(lists));
        let cut = FileError::Short { found, expected };
        let (bytes, tables) = bytes.split_at_checked(expected).ok_or(cut)?;
        let (contents, checksum) = bytes.split_at(expected - CHECKSUM_BYTES);
        if checksum != crc32fast::hash(contents).to_le_bytes() {
            return Err(FileError::Checksum);
        }
        let pst = match version {
            4.. => Arc::new(Pst::from_bytes(tables).map_err(FileError::Tables)?),
            _ if tables.is_empty() => tables_of_old_files(),
            _ => return Err(FileError::Long(expected)),
        };
        let pairs = contents[HEADER_BYTES..].as_chunks().0;
        let numbers = pairs.iter().map(|&pair| i16::from_le_bytes(pair));
        // The lists that an older version lacks are the last ones, and all zeros.
        let mut numbers = numbers.chain(std::iter::repeat(0));
        let [hidden_weights, hidden_biases, output_weights, output_biases, terms, hidden_terms] =
            list_lengths(VERSION, units, zones.count())
                .map(|length| numbers.by_ref().take(length).collect::<Vec<_>>());
        let parameters = Parameters {
            units,
            zones,
            hidden_weights,
            hidden_biases,
            output_weights,
            output_biases,
            term_weights: terms,
            term_hidden_weights: hidden_terms,
        };
        Network::new(&parameters, pst)
    }
}

/// The version, the units and the zones of the network that `bytes` begin to describe.
fn read_header(bytes: &[u8]) -> Result<(u32, usize, Zones), FileError> {
    if !bytes.starts_with(MAGIC) {
        return Err(FileError::Magic);
    }
    let cut = FileError::Short { found: bytes.len(), expected: HEADER_BYTES };
    let header: &[u8; HEADER_BYTES] = bytes.first_chunk().ok_or(cut)?;
    let word = |index: usize| u32::from_le_bytes(header[MAGIC.len()..].as_chunks().0[index]);
    if !(1..=VERSION).contains(&word(0)) {
        return Err(FileError::Version(word(0)));
    }
    let (units, bands) = (word(1) as usize, word(2) as usize);
    let zones = Zones(*header.last_chunk().expect("the zones end the header"));
    let is_supported = (1..=MAX_UNITS).contains(&units)
        && units.is_multiple_of(BLOCK_UNITS)
        && bands == BANDS
        && zones.count() <= MAX_ZONES;
    if is_supported {
        Ok((word(0), units, zones))
    } else {
        Err(FileError::Shape { units, zones: zones.count(), bands })
    }
}

impl Parameters {
    /// All weights, in the order in which they are stored.
    pub fn lists(&self) -> [&[i16]; 6] {
        [
            &self.hidden_weights,
            &self.hidden_biases,
            &self.output_weights,
            &self.output_biases,
            &self.term_weights,
            &self.term_hidden_weights,
        ]
    }

    /// The file of a network with these weights, which was trained on `pst`.
    pub fn to_bytes(&self, pst: &Pst) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(
            [VERSION, self.units as u32, BANDS as u32].into_iter().flat_map(u32::to_le_bytes),
        );
        bytes.extend(self.zones.0);
        for list in self.lists() {
            bytes.extend(list.iter().flat_map(|number| number.to_le_bytes()));
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes.extend(pst.to_bytes());
        bytes
    }
}
