//! A line from the GUI, as a typed message.

use std::time::Duration;

use shakmaty::{ByColor, Color};

use crate::board::{Board, Game};
use crate::depth::Depth;
use crate::search::{Clock, Limits};
use crate::text::quote;

/// More than the longest game that the seventy-five-move rule allows.
pub const MAX_GAME_PLIES: usize = 100_000;

#[derive(Debug)]
pub enum Command {
    Uci,
    Debug(bool),
    IsReady,
    SetOption {
        name: String,
        value: String,
    },
    NewGame,
    /// The game, or why it can't be played.
    Position(Result<Box<Game>, String>),
    Go(Go),
    Stop,
    PonderHit,
    Quit,
    ShowBoard,
    Help,
}

/// The words of `go`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Go {
    /// All but the clock, which depends on whose turn it is.
    limits: Limits,
    time: ByColor<Option<Duration>>,
    increment: ByColor<Duration>,
    moves_to_go: Option<u32>,
    infinite: bool,
    pub ponder: bool,
    pub search_moves: Option<Vec<String>>,
}

impl Go {
    pub fn limits(&self, turn: Color) -> Limits {
        // With only the opponent's clock to go by, ours is taken to be like it.
        let side = if self.time[turn].is_some() { turn } else { !turn };
        let clock = self.time[side].filter(|_| !self.infinite).map(|remaining| Clock {
            remaining,
            increment: self.increment[side],
            moves_to_go: self.moves_to_go,
            overhead: Duration::ZERO,
        });
        Limits { clock, ..self.limits }
    }

    /// Whether only `stop` may end this search.
    pub fn is_infinite(&self) -> bool {
        self.infinite || self.limits(Color::White) == Limits::default()
    }
}

/// The command in `line`, if there is one. What was wrong or repaired is added to `remarks`.
///
/// As the protocol asks, unknown words before a command are passed over.
pub fn parse(line: &str, remarks: &mut Vec<String>) -> Option<Command> {
    let mut rest = line;
    while let Some((word, after)) = first_word(rest) {
        rest = after;
        return Some(match word.to_ascii_lowercase().as_str() {
            "uci" => Command::Uci,
            "debug" => Command::Debug(!rest.trim().eq_ignore_ascii_case("off")),
            "isready" => Command::IsReady,
            "setoption" => set_option(rest),
            "register" => return None,
            "ucinewgame" => Command::NewGame,
            "position" => Command::Position(position(rest, remarks).map(Box::new)),
            "go" => Command::Go(go(rest, remarks)),
            "stop" => Command::Stop,
            "ponderhit" => Command::PonderHit,
            "quit" => Command::Quit,
            "d" => Command::ShowBoard,
            "help" => Command::Help,
            _ => continue,
        });
    }
    if first_word(line).is_some() {
        remarks.push(format!("unknown command {}; try 'help'", quote(line.trim())));
    }
    None
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\0'
}

fn first_word(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(is_space);
    (!text.is_empty()).then(|| text.split_once(is_space).unwrap_or((text, "")))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// The value keeps its inner spaces, since it may be a path.
fn set_option(mut rest: &str) -> Command {
    let mut name = Vec::new();
    while let Some((word, after)) = first_word(rest) {
        rest = after;
        if word.eq_ignore_ascii_case("value") {
            break;
        } else if !(name.is_empty() && word.eq_ignore_ascii_case("name")) {
            name.push(word);
        }
    }
    Command::SetOption { name: name.join(" "), value: rest.trim_matches(is_space).to_owned() }
}

/// The words of `position`, less those that mean nothing there. Only a word of plain letters is
/// passed over: any other may be a mistyped move, and without it the game would be a different one.
fn without_unknown_words<'a>(rest: &'a str, remarks: &mut Vec<String>) -> Vec<&'a str> {
    let mut fen_fields = 0_u32;
    let is_known = |word: &&str| {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        // The side to move and the castling rights are plain letters too.
        let is_in_fen = fen_fields > 0;
        fen_fields = if is("fen") {
            3
        } else if is("moves") {
            0
        } else {
            fen_fields.saturating_sub(1)
        };
        let is_keyword = is("startpos") || is("fen") || is("moves");
        let is_known = is_keyword || is_in_fen || !word.chars().all(char::is_alphabetic);
        if !is_known {
            remarks.push(format!("position: ignored {}", quote(word)));
        }
        is_known
    };
    words(rest).filter(is_known).collect()
}

fn position(rest: &str, remarks: &mut Vec<String>) -> Result<Game, String> {
    let words = without_unknown_words(rest, remarks);
    let mut words = words.into_iter();
    let setup: Vec<&str> =
        words.by_ref().take_while(|word| !word.eq_ignore_ascii_case("moves")).collect();
    let fen = match setup[..] {
        [start] if start.eq_ignore_ascii_case("startpos") => start.to_owned(),
        [keyword, ref fen @ ..] if keyword.eq_ignore_ascii_case("fen") => fen.join(" "),
        _ => {
            return Err(format!(
                "expected 'startpos' or 'fen ...', and then 'moves ...', not {}",
                quote(rest.trim())
            ));
        }
    };
    let read = Board::from_fen(&fen).map_err(|error| error.to_string())?;
    remarks.extend(read.repairs.iter().map(|repair| format!("FEN repaired: {repair}")));
    let mut game = Game::new(read.board);
    for (played, word) in words.enumerate() {
        if played == MAX_GAME_PLIES {
            return Err(format!("the game is longer than {MAX_GAME_PLIES} half-moves"));
        }
        game.play_uci(word)?;
    }
    Ok(game)
}

fn go(rest: &str, remarks: &mut Vec<String>) -> Go {
    /// About thirty years in milliseconds: nothing computed from it overflows.
    const LONGEST: f64 = 1e12;
    let (mut go, mut words) = (Go::default(), words(rest).peekable());
    while let Some(word) = words.next() {
        // Numbers may be negative, fractional or huge; each is brought into range.
        let mut number = || {
            let number =
                words.next_if(|word| word.parse::<f64>().is_ok_and(|number| !number.is_nan()));
            if number.is_none() {
                remarks.push(format!("go: {} needs a number", quote(word)));
            }
            number
                .and_then(|number| number.parse::<f64>().ok())
                .map(|number| number.clamp(0.0, LONGEST) as u64)
        };
        let millis = |number: Option<u64>| number.map(Duration::from_millis);
        let count = |number: Option<u64>| number.filter(|&n| n > 0).map(|n| n.min(1000) as u32);
        match word.to_ascii_lowercase().as_str() {
            "wtime" => go.time.white = millis(number()),
            "btime" => go.time.black = millis(number()),
            "winc" => go.increment.white = millis(number()).unwrap_or_default(),
            "binc" => go.increment.black = millis(number()).unwrap_or_default(),
            "movestogo" => go.moves_to_go = count(number()),
            "movetime" => go.limits.move_time = millis(number()),
            "nodes" => go.limits.nodes = number(),
            "depth" => {
                go.limits.depth =
                    number().map(|depth| Depth(depth.clamp(1, Depth::MAX.0 as u64) as i32))
            }
            "mate" => go.limits.mate = count(number().map(|moves| moves.max(1))),
            "infinite" => go.infinite = true,
            "ponder" => go.ponder = true,
            "searchmoves" => {
                let is_move = |word: &&str| word.as_bytes().get(1).is_some_and(u8::is_ascii_digit);
                go.search_moves
                    .get_or_insert_default()
                    .extend(std::iter::from_fn(|| words.next_if(is_move)).map(str::to_owned));
            }
            _ => remarks.push(format!("go: ignored {}", quote(word))),
        }
    }
    go
}

#[cfg(test)]
mod tests {
    use super::*;

    fn go(line: &str) -> Go {
        let Some(Command::Go(go)) = parse(line, &mut Vec::new()) else { panic!("{line}") };
        go
    }

    #[test]
    fn limits_mix_and_numbers_are_brought_into_range() {
        let go = go(
            "joho go\twibble searchmoves e2e4 d2d4 depth 999 wtime -40 btime 9e99 binc 5 movestogo 0 nodes",
        );
        assert_eq!(go.search_moves.as_deref().unwrap(), ["e2e4", "d2d4"]);
        let [white, black] = [Color::White, Color::Black].map(|turn| go.limits(turn));
        assert_eq!(
            (white.depth, white.nodes, white.clock),
            (Some(Depth::MAX), None, Some(Clock::default()))
        );
        assert_eq!(black.clock.unwrap().increment, Duration::from_millis(5));
    }

    #[test]
    fn a_go_without_limits_is_infinite() {
        assert!(go("go").is_infinite() && go("go infinite wtime 5").is_infinite());
        assert!(!go("go btime 5").is_infinite() && !go("go ponder wtime 5").is_infinite());
    }

    #[test]
    fn a_value_keeps_its_spaces() {
        let parsed =
            parse("setoption name Debug  Log File value C:\\my  value go.txt ", &mut Vec::new());
        let Some(Command::SetOption { name, value }) = parsed else { panic!() };
        assert_eq!((name.as_str(), value.as_str()), ("Debug Log File", "C:\\my  value go.txt"));
    }

    #[test]
    fn unknown_words_in_a_position_are_passed_over_and_doubtful_moves_are_not() {
        let fen = |line: &str| position(line, &mut Vec::new()).map(|game| game.board().fen());
        let start = Board::default().fen();
        for line in [
            "startpos please moves e2e4",
            "now startpos moves e2e4 thanks",
            &format!("fen {start} please moves then e2e4"),
        ] {
            assert_eq!(fen(line), fen("startpos moves e2e4"), "{line}");
        }
        assert!(
            ["startpos e2e4", "startpos moves Nf3", "please"].iter().all(|line| fen(line).is_err())
        );
    }

    #[test]
    fn an_overlong_game_is_refused() {
        let line =
            format!("startpos moves {}", "g1f3 g8f6 f3g1 f6g8 ".repeat(MAX_GAME_PLIES / 4 + 1));
        assert!(position(&line, &mut Vec::new()).unwrap_err().contains("longer than"));
    }
}
