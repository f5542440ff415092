//! Moves and boards as text.

use std::fmt;

use shakmaty::san::SanPlus;
use shakmaty::uci::UciMove;
use shakmaty::{CastlingMode, Color, File, Position, Rank, Square};

use super::{Board, Move};

impl Move {
    /// Coordinates. Castling is `e1g1`, or king takes rook in Chess960 and wherever the king
    /// does not start on the e-file with a rook in the corner.
    pub fn uci(self, chess960: bool) -> UciMove {
        let classical =
            self.from().file() == File::E && matches!(self.to().file(), File::A | File::H);
        UciMove::from_move(self.into(), CastlingMode::from_chess960(chess960 || !classical))
    }
}

impl Board {
    /// The legal move with these coordinates. Castling is understood in both spellings.
    pub fn parse_uci(&self, text: &str) -> Option<Move> {
        let wanted: UciMove = text.to_ascii_lowercase().parse().ok()?;
        let moves = self.legal_moves();
        let spelled = |chess960| moves.iter().copied().find(|m| m.uci(chess960) == wanted);
        spelled(true).or_else(|| spelled(false))
    }

    /// Whether a castling right needs the rules of Chess960.
    pub fn is_chess960(&self) -> bool {
        let setup = self.position.to_setup(shakmaty::EnPassantMode::Legal);
        CastlingMode::detect(&setup).is_chess960()
    }

    pub fn san(&self, m: Move) -> String {
        SanPlus::from_move(self.position.clone(), m.into()).to_string()
    }

    /// A line of play in coordinates, with castling spelled as this position needs.
    pub fn uci_line(&self, line: &[Move]) -> Vec<String> {
        let chess960 = self.is_chess960();
        line.iter().map(|m| m.uci(chess960).to_string()).collect()
    }

    /// A line of play with move numbers: `12... Nf6 13. e5`.
    pub fn san_line(&self, line: &[Move]) -> String {
        let mut board = self.clone();
        let mut words = Vec::new();
        for &m in line {
            match board.turn() {
                Color::White => words.push(format!("{}.", board.position.fullmoves())),
                Color::Black if words.is_empty() => {
                    words.push(format!("{}...", board.position.fullmoves()));
                }
                Color::Black => {}
            }
            words.push(board.san(m));
            board = board.play(m);
        }
        words.join(" ")
    }
}

/// A diagram from White's side, and the FEN.
impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for rank in Rank::ALL.into_iter().rev() {
            write!(f, "{rank} ")?;
            for file in File::ALL {
                let piece = self.pieces().piece_at(Square::from_coords(file, rank));
                write!(f, " {}", piece.map_or('.', |piece| piece.char()))?;
            }
            writeln!(f)?;
        }
        write!(f, "   a b c d e f g h\nFEN: {}", self.fen())
    }
}
