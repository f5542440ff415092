//! A position on the command line.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use clap::Args;

use crate::board::{Game, spelling};
use crate::console;
use crate::epd::format::Record;

#[derive(Args)]
pub struct Position {
    /// A FEN, a line of EPD or `startpos`, with any `moves ...` after it [default: the start]
    #[arg(value_name = "FEN")]
    position: Vec<String>,
    /// The position, in place of the argument
    #[arg(long, conflicts_with = "position")]
    fen: Option<String>,
    /// Moves to play first, in SAN or coordinates
    #[arg(long, value_name = "MOVE", num_args = 1..)]
    moves: Vec<String>,
}

impl Position {
    pub fn game(&self) -> Result<Game> {
        let text = self.fen.clone().unwrap_or_else(|| self.position.join(" "));
        let is_file = Path::new(&text).is_file()
            || [".pgn", ".epd"].iter().any(|end| text.to_lowercase().ends_with(end));
        let mut game = read_game(&text).or_else(|error| {
            ensure!(!is_file, "this command takes one position, as a FEN or as --moves, and no file; `zeroin epd FILE` searches the positions of an EPD or PGN suite");
            Err(error)
        })?;
        let moves = spelling::read_line(game.board(), &self.moves.join(" "))
            .map_err(|cause| anyhow!(cause))?;
        moves.into_iter().for_each(|m| game.play(m));
        Ok(game)
    }
}

/// An empty `text` is the start.
pub fn read_game(text: &str) -> Result<Game> {
    if text.trim().is_empty() {
        return Ok(Game::default());
    }
    let (record, game) = Record::parse_with_game(text).map_err(|fault| anyhow!(fault.cause))?;
    record.notes.iter().for_each(|note| console::tell(&format!("note: {note}")));
    Ok(game)
}
