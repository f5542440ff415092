//! One line of a suite: a position, its id, and what is expected.

use super::answer::Answer;
use super::operations::{self, Operation, is_known_operation};
use super::words::{self, Token};
use crate::board::{Board, Game, spelling};
use crate::text::quote;

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub board: Board,
    pub id: Option<String>,
    pub answer: Answer,
    /// Depths with their perft counts.
    pub counts: Vec<(u32, u64)>,
    /// All operations as they were typed, so that the record can be written again.
    pub operations: Vec<Operation>,
    /// What had to be mended or left out.
    pub notes: Vec<String>,
}

/// Why a line is no usable record, with as much of it as could be read.
#[derive(Clone, Debug, Default)]
pub struct Fault {
    pub cause: String,
    pub id: Option<String>,
    pub fen: Option<String>,
    /// The line of EPD, or for a game its `FEN` tag.
    pub typed: String,
}

impl From<String> for Fault {
    fn from(cause: String) -> Fault {
        Fault { cause, ..Fault::default() }
    }
}

impl Record {
    pub fn parse(line: &str) -> Result<Record, Fault> {
        let read = Record::parse_with_game(line).map(|(record, _)| record);
        read.map_err(|fault| Fault { typed: line.to_owned(), ..fault })
    }

    /// As in UCI, `moves` may follow the position. The game has them, and the record begins after.
    pub fn parse_with_game(line: &str) -> Result<(Record, Game), Fault> {
        let tokens = words::split(line)?;
        let (mut fields, rest) = split_position(&tokens);
        let operations = operations::split(rest);
        let operand = |opcode| {
            operations
                .iter()
                .find(|operation| operation.is(opcode))
                .map(|operation| operation.operands.join(" "))
        };
        let id = operand("id");

        // EPD has no counters, so that their absence is no fault.
        for (index, opcode, default) in [(4, "hmvc", "0"), (5, "fmvn", "1")] {
            if fields.len() == index {
                fields.push(default.to_owned());
            }
            if let (Some(field), Some(value)) = (fields.get_mut(index), operand(opcode)) {
                *field = value;
            }
        }
        let fault =
            |cause: String, fen: Option<String>| Fault { id: id.clone(), fen, ..cause.into() };
        let read =
            Board::from_fen(&fields.join(" ")).map_err(|error| fault(error.to_string(), None))?;
        let (mut game, mut notes) = (Game::new(read.board), read.repairs);
        if let Some(moves) = operations.first().filter(|first| first.is("moves")) {
            let moves = spelling::read_line(game.board(), &moves.operands.join(" "));
            moves.map_err(|cause| fault(cause, None))?.into_iter().for_each(|m| game.play(m));
        }
        let board = game.board().clone();
        let contents = Answer::read(&board, &operations, &mut notes)
            .and_then(|answer| Ok((answer, read_counts(&operations)?)));
        let (answer, counts) = contents.map_err(|cause| fault(cause, Some(board.fen())))?;
        Ok((Record { board, id, answer, counts, operations, notes }, game))
    }

    /// Whether an engine's answer would be judged alike by both records.
    pub fn expects_the_same_as(&self, other: &Record) -> bool {
        self.board.key() == other.board.key()
            && self.answer.operations(&self.board) == other.answer.operations(&other.board)
            && self.answer.points == other.answer.points
    }
}

/// The FEN fields that a line starts with, each known by its shape, and the tokens after them.
pub(super) fn split_position(tokens: &[Token]) -> (Vec<String>, &[Token]) {
    let is_prefix = |token: &Token| {
        token.word().is_some_and(|word| {
            ["position", "fen"].contains(&word.trim_end_matches(':').to_ascii_lowercase().as_str())
        })
    };
    let mut rest = &tokens[tokens.iter().take_while(|token| is_prefix(token)).count()..];
    let mut take = |fits: &dyn Fn(&str, Option<&Token>) -> bool| {
        let word = rest.first()?.word().filter(|word| fits(word, rest.get(1)))?.to_owned();
        rest = &rest[1..];
        Some(word)
    };
    let is_number = |word: &str| {
        word.trim_start_matches('-').parse::<f64>().is_ok()
            && word.ends_with(|c: char| c.is_ascii_digit())
    };
    let is_square = |word: &str| {
        word.len() == 2 && word.starts_with(char::is_alphabetic) && word.ends_with(char::is_numeric)
    };
    let is_dash = |word: &str| word.chars().all(|c| c == '-');

    let mut fields: Vec<String> = take(&|_, _| true).into_iter().collect();
    if fields.first().is_some_and(|first| first.eq_ignore_ascii_case("startpos")) {
        return (Board::default().fen().split(' ').map(str::to_owned).collect(), rest);
    }
    fields.extend(take(&|_, _| true));
    let castling = take(&|word, next| {
        let en_passant_follows = next.and_then(Token::word) == Some("-");
        (en_passant_follows || word.chars().all(|c| "KQkqABCDEFGHabcdefgh-".contains(c)))
            && !is_known_operation(word, next)
    });
    let en_passant =
        take(&|word, next| is_dash(word) || is_square(word) && !is_known_operation(word, next));
    fields.extend(
        [castling, en_passant.clone()]
            .map(|field| field.filter(|field| !is_dash(field)).unwrap_or("-".to_owned())),
    );
    // In `w - -1 12` the minus is the en-passant field.
    let halfmoves = take(&|word, _| is_number(word) || word == "-");
    fields.extend(halfmoves.map(|word| {
        if en_passant.is_none() { word.trim_start_matches('-').to_owned() } else { word }
    }));
    fields.extend(take(&|word, _| is_number(word) || word == "-"));
    (fields, rest)
}

fn read_counts(operations: &[Operation]) -> Result<Vec<(u32, u64)>, String> {
    let count = |operation: &Operation| {
        let (depth, text) = (operation.perft_depth()?, operation.operands.join(" "));
        let count = text
            .replace(',', "")
            .parse()
            .map_err(|_| format!("D{depth}: {} is not a count", quote(&text)));
        Some(count.map(|count| (depth, count)))
    };
    operations.iter().filter_map(count).collect()
}
