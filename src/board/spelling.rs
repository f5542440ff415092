//! Moves as people type them: SAN, long algebraic or coordinates, with or without marks.

use shakmaty::{File, Rank, Role, Square};

use super::{Board, Move};
use crate::text::quote;

/// What a spelling says of its move.
#[derive(Clone, Copy, Debug)]
enum Pattern {
    Castling {
        long: bool,
    },
    Plain {
        role: Option<Role>,
        file: Option<File>,
        rank: Option<Rank>,
        to: Square,
        promotion: Option<Role>,
    },
}

/// What an annotator thinks of a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Good,
    Dubious,
    Bad,
}

impl Mark {
    /// The mark that `word` is or ends in: `Nf3!`, `??`, `$4`.
    pub fn of(word: &str) -> Option<Mark> {
        let glyphs = &word[word.trim_end_matches(|c: char| !c.is_alphanumeric()).len()..];
        let marks: String = glyphs.chars().filter(|c| "!?‼⁇⁈⁉".contains(*c)).collect();
        match if word.starts_with('$') { word } else { &marks } {
            "!" | "!!" | "!!!" | "‼" | "$1" | "$3" => Some(Mark::Good),
            "?!" | "⁈" | "$6" => Some(Mark::Dubious),
            "?" | "??" | "???" | "⁇" | "$2" | "$4" => Some(Mark::Bad),
            _ => None,
        }
    }
}

/// Whether `word` only comments on the move before it.
pub fn is_mark(word: &str) -> bool {
    without_marks(word).is_empty()
        || matches!(
            word.chars().map(as_typed).collect::<String>().as_str(),
            "+-" | "-+" | "+/-" | "-/+" | "=" | "mate"
        )
        || word.starts_with('$')
}

/// Whether `word` has the shape of a move, legal or not.
pub fn is_move(word: &str) -> bool {
    !patterns(word).is_empty()
}

fn without_marks(word: &str) -> &str {
    let marks = ['+', '#', '!', '?', '†', '‡'];
    let word = word.trim_end_matches(marks);
    ["e.p.", "e.p", "ep"]
        .iter()
        .find_map(|suffix| word.strip_suffix(suffix))
        .unwrap_or(word)
        .trim_end_matches(marks)
}

/// `word` without a move number in front: `12.Nf3`, `12...Nf6`, `...Nf6`.
pub fn without_number(word: &str) -> &str {
    let rest = word.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.starts_with(['.', '…']) { rest.trim_start_matches(['.', '…']) } else { word }
}

/// The readings of `word`, the usual one first: `bc4` is a pawn's move before it is a bishop's.
fn patterns(word: &str) -> Vec<Pattern> {
    let word = without_marks(without_number(word));
    let letters: String =
        word.chars().map(as_typed).filter(|c| !"-xX:=()[]/".contains(*c)).map(figurine).collect();
    if (2..=3).contains(&letters.len()) && letters.chars().all(|c| "Oo0".contains(c)) {
        return vec![Pattern::Castling { long: letters.len() == 3 }];
    }
    let role = letters.chars().next().and_then(Role::from_char);
    let with_piece = role.and_then(|role| plain(Some(role), letters.get(1..)?));
    let without_piece = plain(None, &letters);
    let readings = if letters.starts_with('B') {
        [with_piece, without_piece]
    } else {
        [without_piece, with_piece]
    };
    // `Bc4` never means a pawn, though `B2B4` may.
    let is_coordinates = letters.len() >= 4 && letters.chars().all(|c| !c.is_lowercase());
    readings
        .into_iter()
        .take(if letters.starts_with('B') && !is_coordinates { 1 } else { 2 })
        .flatten()
        .collect()
}

/// The ASCII for the dashes and the capture sign that typeset text has.
pub fn as_typed(c: char) -> char {
    match c {
        '‐'..='―' | '−' => '-',
        '×' => 'x',
        _ => c,
    }
}

fn figurine(c: char) -> char {
    "♔♕♖♗♘♙♚♛♜♝♞♟"
        .chars()
        .zip("KQRBNP".chars().cycle())
        .find(|&(symbol, _)| symbol == c)
        .map_or(c, |(_, letter)| letter)
}

fn plain(role: Option<Role>, letters: &str) -> Option<Pattern> {
    let mut letters: Vec<char> = letters.to_ascii_lowercase().chars().collect();
    let promotion = match letters.pop_if(|last| !last.is_ascii_digit()) {
        Some(letter) => Some(Role::from_char(letter)?),
        None => None,
    };
    let (rank, file) = (Rank::from_char(letters.pop()?)?, File::from_char(letters.pop()?)?);
    let to = Square::from_coords(file, rank);
    let rank = letters.pop_if(|last| Rank::from_char(*last).is_some()).and_then(Rank::from_char);
    let file = letters.pop_if(|last| File::from_char(*last).is_some()).and_then(File::from_char);
    // Without a letter it is a pawn's move, unless the whole origin is given.
    let role = role.or((file.is_none() || rank.is_none()).then_some(Role::Pawn));
    letters.is_empty().then_some(Pattern::Plain { role, file, rank, to, promotion })
}

impl Pattern {
    fn fits(self, m: Move) -> bool {
        match self {
            Pattern::Castling { long } => m.is_castling() && long == (m.to() < m.from()),
            Pattern::Plain { role, file, rank, to, promotion } => {
                // Castling in coordinates names the king's square, and the rook's or its own next.
                let arrives = if m.is_castling() {
                    rank.is_some() && (m.to() == to || m.uci(false).to() == Some(to))
                } else {
                    m.to() == to
                };
                let file = file.or((role == Some(Role::Pawn)).then_some(to.file()));
                arrives
                    && role.is_none_or(|role| role == m.role())
                    && file.is_none_or(|file| file == m.from().file())
                    && rank.is_none_or(|rank| rank == m.from().rank())
                    && promotion.is_none_or(|role| Some(role) == m.promotion())
            }
        }
    }
}

/// The one legal move that `word` can mean.
pub fn read(board: &Board, word: &str) -> Result<Move, String> {
    let (patterns, legal) = (patterns(word), board.legal_moves());
    for pattern in &patterns {
        match legal.iter().copied().filter(|&m| pattern.fits(m)).collect::<Vec<_>>()[..] {
            [] => {}
            [m] => return Ok(m),
            ref several => {
                let names: Vec<String> = several.iter().map(|&m| board.san(m)).collect();
                return Err(format!(
                    "{} is ambiguous: it could be {}",
                    quote(word),
                    names.join(" or ")
                ));
            }
        }
    }
    Err(format!(
        "{} is not a {}",
        quote(word),
        if patterns.is_empty() { "move" } else { "legal move" }
    ))
}

/// The words of a list of moves, with `a8 = Q` made one.
pub fn words(text: &str) -> Vec<String> {
    let mut parts = text.split('=');
    let mut joined = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let mut letters = part.trim_start().chars();
        let is_promotion = letters.next().is_some_and(|letter| "QRBNqrbn".contains(letter))
            && letters.next().is_none_or(|next| !next.is_alphanumeric());
        if is_promotion {
            joined.truncate(joined.trim_end().len());
        }
        joined.extend(["=", if is_promotion { part.trim_start() } else { part }]);
    }
    joined.split([' ', ',']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The line of play from `board` that `text` gives, with or without move numbers and marks.
pub fn read_line(board: &Board, text: &str) -> Result<Vec<Move>, String> {
    let (mut board, mut moves) = (board.clone(), Vec::new());
    for word in words(text).iter().filter(|word| !is_mark(without_number(word))) {
        let m = read(&board, word).map_err(|cause| format!("{cause} in {}", board.fen()))?;
        board = board.play(m);
        moves.push(m);
    }
    Ok(moves)
}
