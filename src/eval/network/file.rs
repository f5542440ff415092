//! The file format of a network. `docs/formats.md` describes it byte by byte.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use super::inputs::{INPUTS, MAX_ZONES, Zones};
use super::terms::TERMS;
use super::{BANDS, BLOCK_UNITS, MAX_UNITS, Network, Parameters};
use crate::eval::features::PHASES;
use crate::eval::file::{self, FileError, Format};
use crate::eval::pst::{self, Pst};

/// The shape is the units, the bands and the zones. Version 3 is the same without the tables.
/// Version 2 also lacks the last list of weights, and version 1 the last two.
const FORMAT: Format = Format {
    magic: b"zeroinNN",
    name: "a zeroin network",
    version: 4,
    header_bytes: 8 + 3 * 4 + 32,
};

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

impl Network {
    pub fn open(path: &Path) -> Result<Network, FileError> {
        let most = list_lengths(FORMAT.version, MAX_UNITS, MAX_ZONES).iter().sum();
        Network::from_bytes(&file::read(path, FORMAT.length(most) + pst::MOST_BYTES)?)
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Network, FileError> {
        let (version, shape) = FORMAT.header(bytes)?;
        let (units, zones) = read_shape(shape)?;
        let count = list_lengths(version, units, zones.count()).iter().sum();
        let (numbers, tables) = FORMAT.numbers(bytes, count)?;
        let pst = match version {
            4.. => {
                Arc::new(Pst::from_bytes(tables).map_err(|error| FileError::Tables(error.into()))?)
            }
            _ if tables.is_empty() => tables_of_old_files(),
            _ => return Err(FileError::Long(FORMAT.length(count))),
        };
        // The lists that an older version lacks are the last ones, and all zeros.
        let mut numbers = numbers.chain(std::iter::repeat(0));
        let [hidden_weights, hidden_biases, output_weights, output_biases, terms, hidden_terms] =
            list_lengths(FORMAT.version, units, zones.count())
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

/// The units and the zones that the `shape` in a header gives.
fn read_shape(shape: &[u8]) -> Result<(usize, Zones), FileError> {
    let [units, bands] = [0, 1].map(|index| file::word(shape, index) as usize);
    let zones = Zones(*shape.last_chunk().expect("the zones end the header"));
    let is_supported = (1..=MAX_UNITS).contains(&units)
        && units.is_multiple_of(BLOCK_UNITS)
        && bands == BANDS
        && zones.count() <= MAX_ZONES;
    if is_supported {
        Ok((units, zones))
    } else {
        Err(FileError::Shape(format!("{units} units, {} zones and {bands} outputs", zones.count())))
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
        let [units, bands] = [self.units, BANDS].map(|count| (count as u32).to_le_bytes());
        let shape = [&units[..], &bands, &self.zones.0].concat();
        [FORMAT.write(&shape, self.lists().into_iter().flatten()), pst.to_bytes()].concat()
    }
}
