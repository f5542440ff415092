//! Reading FENs as board editors and people write them, and saying what had to be repaired.

use std::num::NonZeroU32;

use shakmaty::fen::Fen;
use shakmaty::{
    CastlingMode, Chess, Color, EnPassantMode, Position, PositionError,
    PositionErrorKinds as Kinds, Setup,
};

use super::{Board, castling};
use crate::text::quote;

/// Larger counters are cut down to this, far past anything that the rules care about.
const MAX_COUNTER: u32 = 9999;

/// Why a FEN can't be played.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FenError {
    #[error("the FEN is empty")]
    Empty,
    #[error("{0} is not a board of 8 ranks of 8 squares")]
    Placement(String),
    #[error("the side to move must be 'w' or 'b', not {0}")]
    Turn(String),
    #[error("{0} is no part of a FEN")]
    Stray(String),
    #[error("impossible position: {0}")]
    Impossible(&'static str),
}

/// A playable position, with a sentence for each fault that was mended on the way.
#[derive(Clone, Debug)]
pub struct Repaired {
    pub board: Board,
    pub repairs: Vec<String>,
}

impl Board {
    /// Reads a FEN, or `startpos`. Castling rights may be written as in X-FEN or Shredder-FEN.
    pub fn from_fen(fen: &str) -> Result<Repaired, FenError> {
        Board::from_fen_in(fen, None)
    }

    /// The same, for a caller that may know whether the game is Chess960.
    pub fn from_fen_in(fen: &str, mode: Option<CastlingMode>) -> Result<Repaired, FenError> {
        if fen.trim().eq_ignore_ascii_case("startpos") {
            return Ok(Repaired { board: Board::default(), repairs: Vec::new() });
        }
        let mut fields = fen.split_whitespace();
        let mut repairs = Vec::new();
        let placement = fields.next().ok_or(FenError::Empty)?;
        let bad_placement = || FenError::Placement(quote(placement));
        let mut setup = Setup::empty();
        setup.board = placement.trim_end_matches('/').parse().map_err(|_| bad_placement())?;
        setup.turn = match fields.next() {
            Some("w" | "W") => Color::White,
            Some("b" | "B") => Color::Black,
            other => return Err(FenError::Turn(other.map_or("nothing".to_owned(), quote))),
        };

        let rest: Vec<&str> = fields.collect();
        let counters = read_rights(&mut setup, &rest, mode, &mut repairs);
        read_counters(&mut setup, &counters, &mut repairs)?;
        validate(setup, repairs)
    }

    /// Takes a position from shakmaty, which may have been told to accept an irregular one.
    pub fn from_position(position: Chess) -> Board {
        let setup = position.to_setup(EnPassantMode::Legal);
        Board::new(position, setup.position::<Chess>(CastlingMode::Chess960).is_ok())
    }

    pub fn fen(&self) -> String {
        Fen::from_position(&self.position, EnPassantMode::Legal).to_string()
    }
}

/// Reads the castling and en-passant fields, either of which may be missing, and returns the rest.
fn read_rights<'a>(
    setup: &mut Setup,
    fields: &[&'a str],
    mode: Option<CastlingMode>,
    repairs: &mut Vec<String>,
) -> Vec<&'a str> {
    let mut rest = fields.iter().copied().peekable();
    let is_counter = |field: &str| field.trim_start_matches('-').parse::<f64>().is_ok();
    let is_square = |field: &str| field.parse::<shakmaty::Square>().is_ok();

    match rest.next_if(|field| !is_counter(field) && !is_square(field)) {
        None => repairs.push("no castling field: took it as '-'".to_owned()),
        Some(letters) => {
            setup.castling_rights = castling::read_letters(setup, letters, mode, repairs);
        }
    }

    let mut glued = None;
    match rest.next_if(|field| field.starts_with('-') || !is_counter(field)) {
        None => repairs.push("no en-passant field: took it as '-'".to_owned()),
        Some("-") => {}
        // `w - -1 12` has lost the space before its counters.
        Some(field) if is_counter(field) => glued = field.strip_prefix('-'),
        Some(field) => match field.to_ascii_lowercase().parse() {
            Ok(square) => setup.ep_square = Some(square),
            Err(_) => repairs.push(format!("dropped en-passant square {}", quote(field))),
        },
    }
    glued.into_iter().chain(rest).collect()
}

fn read_counters(
    setup: &mut Setup,
    fields: &[&str],
    repairs: &mut Vec<String>,
) -> Result<(), FenError> {
    if let Some(stray) = fields.get(2) {
        return Err(FenError::Stray(quote(stray)));
    }
    let mut counter = |index: usize, name: &str, least: u32| {
        let Some(&field) = fields.get(index) else {
            repairs.push(format!("no {name}: took it as {least}"));
            return Ok(least);
        };
        let written = if field == "-" { Ok(-1.0) } else { field.parse::<f64>() };
        let written = written.map_err(|_| FenError::Stray(quote(field)))?;
        let value = (written as u32).clamp(least, MAX_COUNTER);
        if f64::from(value) != written {
            repairs.push(format!("{name} {} is out of range: took it as {value}", quote(field)));
        }
        Ok(value)
    };
    setup.halfmoves = counter(0, "halfmove clock", 0)?;
    setup.fullmoves = NonZeroU32::new(counter(1, "move number", 1)?).unwrap_or(NonZeroU32::MIN);
    Ok(())
}

fn validate(mut setup: Setup, mut repairs: Vec<String>) -> Result<Repaired, FenError> {
    let faults_of = |setup: &Setup| {
        let position = setup.clone().position::<Chess>(CastlingMode::Chess960);
        position.err().map_or(Kinds::empty(), |error| error.kinds())
    };
    let mut faults = faults_of(&setup);
    if faults.contains(Kinds::IMPOSSIBLE_CHECK) && setup.ep_square.take().is_some() {
        // The check shows that the last move was no double step.
        faults = faults_of(&setup) | Kinds::INVALID_EP_SQUARE;
    }
    for (fault, repair) in [
        (Kinds::INVALID_CASTLING_RIGHTS, "dropped impossible castling rights"),
        (Kinds::INVALID_EP_SQUARE, "dropped an impossible en-passant square"),
        (Kinds::TOO_MUCH_MATERIAL, "accepted more material than a game can produce"),
        (Kinds::IMPOSSIBLE_CHECK, "accepted a check that no move can have given"),
    ] {
        if faults.contains(fault) {
            repairs.push(repair.to_owned());
        }
    }
    let position = setup
        .position(CastlingMode::Chess960)
        .or_else(PositionError::ignore_invalid_castling_rights)
        .or_else(PositionError::ignore_invalid_ep_square)
        .or_else(PositionError::ignore_too_much_material)
        .or_else(PositionError::ignore_impossible_check)
        .map_err(|error| FenError::Impossible(cause(error.kinds())))?;
    let regular = !faults.intersects(Kinds::TOO_MUCH_MATERIAL | Kinds::IMPOSSIBLE_CHECK);
    Ok(Repaired { board: Board::new(position, regular), repairs })
}

fn cause(faults: Kinds) -> &'static str {
    if faults.contains(Kinds::MISSING_KING) {
        "a king is missing"
    } else if faults.contains(Kinds::TOO_MANY_KINGS) {
        "a side has more than one king"
    } else if faults.contains(Kinds::PAWNS_ON_BACKRANK) {
        "a pawn stands on the first or last rank"
    } else {
        "the side not to move is in check"
    }
}
