//! Opening books in Polyglot's format: entries of 16 bytes, sorted by key, searched on disk.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use shakmaty::zobrist::Zobrist64;
use shakmaty::{EnPassantMode, Position};

use crate::board::{Board, Move};

const ENTRY_BYTES: u64 = 16;
/// No position has more moves, so a damaged book can't keep the engine reading.
const MOST_ENTRIES: u64 = 1024;

pub struct Book<F = File> {
    file: F,
    entries: u64,
}

struct Entry {
    key: u64,
    code: u16,
    weight: u16,
}

impl Book {
    pub fn open(path: &Path) -> io::Result<Book> {
        Book::new(crate::text::open_plain_file(path)?)
    }
}

impl<F: Read + Seek> Book<F> {
    pub fn new(mut file: F) -> io::Result<Book<F>> {
        let length = file.seek(SeekFrom::End(0))?;
        if length == 0 || !length.is_multiple_of(ENTRY_BYTES) {
            return Err(io::Error::other(format!(
                "not a Polyglot book: {length} bytes are no whole number of entries"
            )));
        }
        let mut book = Book { file, entries: length / ENTRY_BYTES };
        let spaced = (0..book.entries).step_by(book.entries.div_ceil(64) as usize);
        let keys =
            spaced.map(|index| Ok(book.entry(index)?.key)).collect::<io::Result<Vec<u64>>>()?;
        if keys.is_sorted() {
            Ok(book)
        } else {
            Err(io::Error::other("not a Polyglot book: its keys are not in order"))
        }
    }

    fn entry(&mut self, index: u64) -> io::Result<Entry> {
        let mut bytes = [0; ENTRY_BYTES as usize];
        self.file.seek(SeekFrom::Start(index * ENTRY_BYTES))?;
        self.file.read_exact(&mut bytes)?;
        let bits = u128::from_be_bytes(bytes);
        Ok(Entry {
            key: (bits >> 64) as u64,
            code: (bits >> 48) as u16,
            weight: (bits >> 32) as u16,
        })
    }

    /// One of `moves` that the book has for `board`, drawn by weight.
    pub fn choose(
        &mut self,
        board: &Board,
        moves: &[Move],
        rng: &mut fastrand::Rng,
    ) -> io::Result<Option<Move>> {
        // Polyglot counts an en-passant square whenever a pawn stands beside it, pinned or not.
        let key = board.position().zobrist_hash::<Zobrist64>(EnPassantMode::PseudoLegal).0;
        let (mut low, mut high) = (0, self.entries);
        while low < high {
            let middle = low.midpoint(high);
            if self.entry(middle)?.key < key { low = middle + 1 } else { high = middle }
        }
        let (mut chosen, mut total) = (None, 0);
        for index in low..self.entries.min(low + MOST_ENTRIES) {
            let entry = self.entry(index)?;
            if entry.key != key {
                break;
            }
            if let Some(&m) = moves.iter().find(|&&m| code_of(m) == entry.code && entry.weight > 0)
            {
                total += u32::from(entry.weight);
                if rng.u32(..total) < entry.weight.into() {
                    chosen = Some(m);
                }
            }
        }
        Ok(chosen)
    }
}

/// Polyglot writes castling as king takes rook, as [`Move`] does.
fn code_of(m: Move) -> u16 {
    m.to() as u16 | (m.from() as u16) << 6 | m.promotion().map_or(0, |role| role as u16 - 1) << 12
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The key of the starting position, from the format's description.
    const START: u64 = 0x463b_9618_1691_fc9c;

    fn book(entries: &[(u64, u16, u16)]) -> io::Result<Book<io::Cursor<Vec<u8>>>> {
        let bytes = |&(key, code, weight): &(u64, u16, u16)| {
            (u128::from(key) << 64 | u128::from(code) << 48 | u128::from(weight) << 32)
                .to_be_bytes()
        };
        Book::new(io::Cursor::new(entries.iter().flat_map(bytes).collect()))
    }

    #[test]
    fn legal_moves_are_drawn_by_weight() {
        let (e4, d4, a3, illegal) = (0o1434, 0o1333, 0o1020, 0o0077);
        let entries = [
            (1, d4, 900),
            (START, e4, 3),
            (START, illegal, 50),
            (START, a3, 0),
            (START, d4, 1),
            (u64::MAX, a3, 9),
        ];
        let (mut book, board, mut rng) =
            (book(&entries).unwrap(), Board::default(), fastrand::Rng::with_seed(1));
        let mut draw =
            |_| board.san(book.choose(&board, &board.legal_moves(), &mut rng).unwrap().unwrap());
        let drawn: Vec<String> = (0..400).map(&mut draw).collect();
        assert!(drawn.iter().all(|san| san == "e4" || san == "d4"));
        assert!((270..330).contains(&drawn.iter().filter(|san| *san == "e4").count()));
    }

    #[test]
    fn other_files_are_refused() {
        assert!(book(&[(2, 0, 0), (1, 0, 0)]).is_err());
        assert!(Book::new(io::Cursor::new(b"1. e4 e5 2. Nf3 Nc6".to_vec())).is_err());
    }
}
