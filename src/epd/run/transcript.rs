//! What another engine says during one search, as opinions.

use std::time::Instant;

use crate::board::Board;
use crate::epd::format::Opinion;
use crate::score::Value;
use crate::text::quote;

pub struct Transcript<'a> {
    board: &'a Board,
    began: Instant,
    /// The last opinion, with the latest count of nodes. Its line is empty until there is one.
    last: Opinion,
    has_ended: bool,
}

impl<'a> Transcript<'a> {
    pub fn new(board: &'a Board) -> Transcript<'a> {
        Transcript { board, began: Instant::now(), last: Opinion::default(), has_ended: false }
    }

    /// Whether the engine has given its move.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// The opinion in `line`, if it has one. It is an error if the engine's move is not legal.
    pub fn read(&mut self, line: &str) -> Result<Option<Opinion>, String> {
        let words: Vec<&str> =
            line.split_whitespace().take_while(|&word| word != "string").collect();
        let all_after = |name: &'static str| {
            words.iter().copied().skip_while(move |&word| word != name).skip(1)
        };
        let after = |name| all_after(name).next();
        let number = |name| after(name).and_then(|word| word.parse::<i32>().ok());
        let last = &mut self.last;
        last.nodes = after("nodes").and_then(|word| word.parse().ok()).unwrap_or(last.nodes);
        last.time = self.began.elapsed();

        if words.first() == Some(&"bestmove") {
            let word = after("bestmove").unwrap_or("");
            let illegal =
                || format!("the engine played {}, which is not a legal move", quote(word));
            let m = self.board.parse_uci(word).ok_or_else(illegal)?;
            if last.pv.first() != Some(&m) {
                (last.pv, last.value) = (vec![m], None);
            }
            (last.ends_iteration, self.has_ended) = (false, true);
            return Ok(Some(last.clone()));
        }
        // A line is kept as far as it is legal.
        let mut board = self.board.clone();
        let play = |word| board.parse_uci(word).inspect(|&m| board = board.play(m));
        let pv: Vec<_> = all_after("pv").map_while(play).collect();
        if pv.is_empty() || number("multipv").is_some_and(|rank| rank > 1) {
            return Ok(None);
        }
        last.pv = pv;
        last.value = number("mate").map(Value::Mate).or(number("cp").map(Value::Centipawns));
        last.depth = number("depth").map_or(last.depth, i32::unsigned_abs);
        last.ends_iteration = !words.iter().any(|word| word.ends_with("bound"));
        Ok(Some(last.clone()))
    }
}
