//! `zeroin eval`: the static evaluation of one position, piece by piece.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::Args;
use shakmaty::{File, Rank, Square};

use crate::cli::args::EngineOptions;
use crate::cli::args::position::Position;
use crate::eval::endgame::Knowledge;
use crate::eval::{self, PieceSquareSums};
use crate::score::Score;

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin eval \"4k3/8/8/8/8/8/4P3/4K3 w - - 0 1\"")]
pub struct Eval {
    #[command(flatten)]
    position: Position,
    #[command(flatten)]
    options: EngineOptions,
}

impl Eval {
    pub fn run(self) -> Result<ExitCode> {
        let engine = self.options.engine(&[])?;
        let game = self.position.game()?;
        let (mut out, board) = (io::stdout(), game.board());
        let (pst, turn) = (engine.pst(), board.turn());
        let evaluator = PieceSquareSums::new(pst, board);
        let mut pieces = 0;
        writeln!(out, "FEN: {}\nWhat each piece contributes, in pawns for White:\n", board.fen())?;
        for rank in Rank::ALL.into_iter().rev() {
            let cells = File::ALL.map(|file| Square::from_coords(file, rank)).map(|square| {
                let Some(piece) = board.pieces().piece_at(square) else {
                    return format!("{:>9}", ".   ");
                };
                let worth = evaluator.contribution(pst, turn, piece, square);
                pieces += worth;
                format!("{:>9}", format!("{}{}", piece.char(), Score(worth)))
            });
            writeln!(out, "{rank}{}", cells.concat().trim_end())?;
        }
        writeln!(
            out,
            "{}\n",
            File::ALL.map(|file| format!("{:>9}", file.char())).concat().split_off(2)
        )?;
        let for_white = |score: Score| board.turn().fold_wb(score, -score);
        let residual = engine.network().map(|network| Score(network.residual(board)));
        let added = residual.unwrap_or(Score::DRAW);
        let knowledge = evaluator.knowledge(board);
        let sum = Score(evaluator.lead(pst, knowledge, turn));
        let is_won = matches!(knowledge, Knowledge::Progress(_));
        let unscaled = if is_won { sum } else { sum + for_white(added).0 };
        let total = for_white(eval::faded(evaluator.score_with(pst, board, || added.0), board));
        writeln!(out, "pieces            {:>7}", Score(pieces))?;
        writeln!(out, "other terms       {:>7}", sum - pieces)?;
        if residual.is_some() {
            writeln!(out, "network           {:>7}", Score(unscaled - sum))?;
        }
        writeln!(out, "pull to a draw    {:>7}", Score(total - unscaled))?;
        writeln!(out, "total for White   {total:>7}")?;
        Ok(ExitCode::SUCCESS)
    }
}
