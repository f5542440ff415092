//! What the files of tables and of networks share: a header, 16-bit numbers, and a checksum.

use std::io::{self, Read};
use std::path::Path;

pub const CHECKSUM_BYTES: usize = 4;

/// Why a file holds no usable weights.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not {0}")]
    Magic(&'static str),
    #[error("its format has version {found}, and the newest that this zeroin reads is {newest}")]
    Version { found: u32, newest: u32 },
    #[error("its shape is not supported: {0}")]
    Shape(String),
    #[error("it is cut short: {found} bytes of {expected}")]
    Short { found: usize, expected: usize },
    #[error("it goes on after its {0} bytes")]
    Long(usize),
    #[error("it is damaged: its checksum is wrong")]
    Checksum,
    #[error("it has a weight of {weight}, and more than {most} could overflow a sum")]
    Weight { weight: i16, most: i16 },
    #[error("the tables at its end can't be used: {0}")]
    Tables(Box<FileError>),
}

/// One kind of file.
pub struct Format {
    pub magic: &'static [u8; 8],
    /// What such a file is, for messages.
    pub name: &'static str,
    pub version: u32,
    /// The magic number, the version, and the bytes that give the shape.
    pub header_bytes: usize,
}

impl Format {
    /// The version of the file that `bytes` begin with, and the rest of its header.
    pub fn header<'a>(&self, bytes: &'a [u8]) -> Result<(u32, &'a [u8]), FileError> {
        if !bytes.starts_with(self.magic) {
            return Err(FileError::Magic(self.name));
        }
        let cut = FileError::Short { found: bytes.len(), expected: self.header_bytes };
        let header = bytes.get(self.magic.len()..self.header_bytes).ok_or(cut)?;
        match word(header, 0) {
            version if (1..=self.version).contains(&version) => Ok((version, &header[4..])),
            found => Err(FileError::Version { found, newest: self.version }),
        }
    }

    /// The length of a file with so many numbers.
    pub const fn length(&self, numbers: usize) -> usize {
        self.header_bytes + 2 * numbers + CHECKSUM_BYTES
    }

    /// The `count` numbers after the header, and the bytes that follow their checksum.
    pub fn numbers<'a>(
        &self,
        bytes: &'a [u8],
        count: usize,
    ) -> Result<(impl Iterator<Item = i16> + use<'a>, &'a [u8]), FileError> {
        let (found, expected) = (bytes.len(), self.length(count));
        let (whole, rest) =
            bytes.split_at_checked(expected).ok_or(FileError::Short { found, expected })?;
        let (contents, checksum) = whole.split_at(expected - CHECKSUM_BYTES);
        if checksum != crc32fast::hash(contents).to_le_bytes() {
            return Err(FileError::Checksum);
        }
        let pairs = contents[self.header_bytes..].as_chunks().0;
        Ok((pairs.iter().map(|&pair| i16::from_le_bytes(pair)), rest))
    }

    /// A file of the newest version, with this `shape` in its header.
    pub fn write<'a>(&self, shape: &[u8], numbers: impl Iterator<Item = &'a i16>) -> Vec<u8> {
        let mut bytes = [self.magic, &self.version.to_le_bytes()[..], shape].concat();
        bytes.extend(numbers.flat_map(|number| number.to_le_bytes()));
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }
}

/// The 32-bit number at `index` in a `header`.
pub fn word(header: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(header.as_chunks().0[index])
}

/// The bytes of a file, of which no more are read than show that it has over `most`.
pub fn read(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    crate::text::open_plain_file(path)?.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Fails if one of `weights` is larger than `most`, either way.
pub fn check_weights(weights: &[i16], most: i16) -> Result<(), FileError> {
    let too_large = weights.iter().find(|weight| !(-most..=most).contains(weight));
    too_large.map_or(Ok(()), |&weight| Err(FileError::Weight { weight, most }))
}
