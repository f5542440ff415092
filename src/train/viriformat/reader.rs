//! A file of games, streamed, in which damage costs only the games that it touches.
//!
//! The format has no checksum and no mark between games. But few bytes make a legal position, and
//! hardly any a legal game from there, so the next sound game is found by trying each byte in turn.

use std::io::{self, Read, Seek, SeekFrom};

use super::start::{self, START_BYTES};
use super::{END, MOVE_BYTES, read_move};
use crate::train::played_game::PlayedGame;

/// The rules allow no game of more than 18,000 plies.
const MAX_GAME_BYTES: usize = 1 << 17;

/// A stretch of the file that holds no sound game.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("left out {length} bytes from byte {offset} on: {cause}")]
pub struct Damage {
    offset: u64,
    length: u64,
    cause: Cause,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
enum Cause {
    #[error("the game has no legal position to start from")]
    Start,
    #[error("ply {0} of the game is not legal")]
    Move(usize),
    #[error("the game is cut short")]
    CutShort,
}

/// Reads as much of `source` as [`is_head`] needs.
pub fn read_head(source: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(MAX_GAME_BYTES as u64).read_to_end(&mut head)?;
    Ok(head)
}

/// Whether a file that begins with `head` is in this format, even if its first games are damaged.
/// No text holds the start of a game, whose result is a byte below 3.
pub fn is_head(head: &[u8]) -> bool {
    head.first_chunk().and_then(start::read).is_some()
        || (0..head.len()).any(|at| begins_with_moves(&head[at..]))
}

/// Where the last whole game of `file` ends. Fails if anything but the beginning of a game follows.
pub fn length_of_whole_games(mut file: impl Read + Seek) -> io::Result<u64> {
    let length = file.seek(SeekFrom::End(0))?;
    file.seek(SeekFrom::Start(length.saturating_sub(2 * MAX_GAME_BYTES as u64)))?;
    match Reader::new(file).last().transpose()? {
        Some(Err(damage)) if damage.cause == Cause::CutShort => Ok(length - damage.length),
        Some(Err(damage)) => {
            Err(io::Error::other(format!("its last {} bytes are no game", damage.length)))
        }
        _ => Ok(length),
    }
}

/// The game that `bytes` begin with, and its length.
fn read_game(bytes: &[u8]) -> Result<(PlayedGame, usize), Cause> {
    let (start, rest) = bytes.split_first_chunk().ok_or(Cause::CutShort)?;
    let (start, ending) = start::read(start).ok_or(Cause::Start)?;
    let (mut board, mut moves) = (start.clone(), Vec::new());
    for &bytes in rest.as_chunks().0 {
        if bytes == END {
            let length = START_BYTES + (moves.len() + 1) * MOVE_BYTES;
            return Ok((PlayedGame { start, moves, ending }, length));
        }
        let (m, score) = read_move(&board, bytes).ok_or(Cause::Move(moves.len() + 1))?;
        moves.push((m, score));
        board = board.play(m);
    }
    Err(Cause::CutShort)
}

/// Whether `bytes` begin with a sound game. One without a move could be chance.
fn begins_with_moves(bytes: &[u8]) -> bool {
    read_game(bytes).is_ok_and(|(game, _)| !game.moves.is_empty())
}

/// Whether the game that seems to be `length` bytes long was cut short, and has taken zeros in the
/// start of the next one for its end.
fn runs_into_next_game(bytes: &[u8], length: usize) -> bool {
    let is_followed = bytes[length..].first_chunk().and_then(start::read).is_some();
    !is_followed && (1..=START_BYTES).any(|overlap| begins_with_moves(&bytes[length - overlap..]))
}

/// Yields each game, or the damage in its place.
pub struct Reader<R> {
    /// There is none once it has ended.
    source: Option<R>,
    buffer: Vec<u8>,
    /// Where the buffer begins in the file, and how much of it has been used.
    offset: u64,
    used: usize,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R) -> Reader<R> {
        Reader { source: Some(source), buffer: Vec::new(), offset: 0, used: 0 }
    }

    fn place_in_file(&self) -> u64 {
        self.offset + self.used as u64
    }

    /// The next bytes of the file: enough for any game, or all that are left.
    fn ahead(&mut self) -> io::Result<&[u8]> {
        if self.buffer.len() - self.used < MAX_GAME_BYTES
            && let Some(mut source) = self.source.take()
        {
            self.offset = self.place_in_file();
            self.buffer.drain(..std::mem::take(&mut self.used));
            let wanted = 8 * MAX_GAME_BYTES;
            let found = source.by_ref().take(wanted as u64).read_to_end(&mut self.buffer)?;
            self.source = (found == wanted).then_some(source);
        }
        let ahead = &self.buffer[self.used..];
        Ok(&ahead[..ahead.len().min(MAX_GAME_BYTES)])
    }

    fn read(&mut self) -> io::Result<Option<Result<PlayedGame, Damage>>> {
        let ahead = self.ahead()?;
        if ahead.is_empty() {
            return Ok(None);
        }
        Ok(Some(match read_game(ahead) {
            Ok((_, length)) if runs_into_next_game(ahead, length) => {
                Err(self.skip_damage(Cause::CutShort)?)
            }
            Ok((game, length)) => {
                self.used += length;
                Ok(game)
            }
            Err(cause) => Err(self.skip_damage(cause)?),
        }))
    }

    fn skip_damage(&mut self, cause: Cause) -> io::Result<Damage> {
        let offset = self.place_in_file();
        loop {
            self.used += 1;
            let ahead = self.ahead()?;
            if ahead.is_empty() || begins_with_moves(ahead) {
                return Ok(Damage { offset, length: self.place_in_file() - offset, cause });
            }
        }
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = io::Result<Result<PlayedGame, Damage>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
