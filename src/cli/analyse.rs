//! `zeroin analyse` and `zeroin eval`: one position, for a person.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::Args;
use shakmaty::{File, Rank, Square};

use super::{EngineOptions, SearchArgs, read_position, replace};
use crate::board::{Board, Game};
use crate::engine::Request;
use crate::epd::spelling;
use crate::eval::{self, Tables};
use crate::lab;
use crate::score::Score;
use crate::search::{Line, Pass, Progress, Report};
use crate::text::printable;

#[derive(Args)]
struct Position {
    /// The position [default: the start]
    #[arg(value_name = "FEN")]
    fen: Vec<String>,
    /// Moves to play first, in SAN or coordinates
    #[arg(long, value_name = "MOVE", num_args = 1..)]
    moves: Vec<String>,
}

impl Position {
    fn game(&self) -> Result<Game> {
        let mut game = Game::new(read_position(&self.fen.join(" "))?);
        let words = self.moves.iter().flat_map(|text| text.split([' ', ',']));
        for word in words.filter(|word| !spelling::is_mark(spelling::without_number(word))) {
            game.play(
                spelling::read(game.board(), word)
                    .map_err(|cause| anyhow!("{cause} in {}", game.board().fen()))?,
            );
        }
        Ok(game)
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin analyse --moves e4 e5 Nf3 --depth 8 --trace")]
pub struct Analyse {
    #[command(flatten)]
    position: Position,
    #[command(flatten)]
    search: SearchArgs,
    /// Show every MTD(f) pass
    #[arg(long)]
    trace: bool,
    /// Draw the bounds of the iteration with the most passes
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Analyse {
    pub fn run(self) -> Result<ExitCode> {
        let game = self.position.game()?;
        let (mut out, board) = (io::stdout(), game.board());
        let mut engine = self.search.options.engine(&self.search.settings())?;
        writeln!(out, "{board}\n")?;
        if !board.has_legal_move() {
            writeln!(out, "{}", if board.in_check() { "checkmate" } else { "stalemate" })?;
            return Ok(ExitCode::SUCCESS);
        }
        writeln!(out, "depth    score      time       nodes  line")?;
        let (mut passes, mut written, mut shown) = (Vec::new(), Ok(()), None);
        let request = Request::new(game.clone(), self.search.limits());
        let token = request.stop_token();
        let result = engine.search(request, |report| {
            passes.extend(if let Report::Pass(pass) = report { Some(pass) } else { None });
            let text = match report {
                // The last report repeats the one before it unless the search found something new.
                Report::Lines([line, ..], progress)
                    if shown.replace((line.depth, line.moves[0])) != shown =>
                {
                    describe(board, line, progress)
                }
                Report::Pass(pass) if self.trace => describe_pass(pass),
                Report::Warning(text) => return eprintln!("warning: {}", printable(text)),
                _ => return,
            };
            if let Err(error) = writeln!(out, "{text}") {
                written = Err(error);
                token.stop();
            }
        });
        written?;
        writeln!(out, "\nbest move: {}", board.san(result.expected_moves()[0]))?;
        self.plot.iter().try_for_each(|path| replace(path, lab::plot::bounds(&passes)?))?;
        Ok(ExitCode::SUCCESS)
    }
}

fn describe(board: &Board, line: &Line, progress: Progress) -> String {
    let score = format!("{}{}", if line.is_lower_bound { ">=" } else { "" }, line.score);
    format!(
        "{:>5} {score:>8} {:>8.2}s {:>11}  {}",
        line.depth.0,
        progress.time.as_secs_f64(),
        progress.nodes,
        board.san_line(&line.moves)
    )
}

fn describe_pass(pass: Pass) -> String {
    let (Pass { pivot, result, nodes, .. }, bounds) = (pass, pass.bounds());
    let way = if pass.failed_high() { "high" } else { "low " };
    format!(
        "      pass: pivot {pivot:>6}  result {result:>6} {way}  bounds {:>6} {:>6}  nodes {nodes}",
        bounds.lower, bounds.upper
    )
}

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
        let evaluator = Tables::new(board);
        let mut pieces = 0;
        writeln!(out, "FEN: {}\nWhat each piece contributes, in pawns for White:\n", board.fen())?;
        for rank in Rank::ALL.into_iter().rev() {
            let cells = File::ALL.map(|file| Square::from_coords(file, rank)).map(|square| {
                let Some(piece) = board.pieces().piece_at(square) else {
                    return format!("{:>9}", ".   ");
                };
                let worth = evaluator.contribution(piece, square);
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
        let correction = engine.network().map(|network| Score(network.correction(board)));
        let added = correction.unwrap_or(Score::DRAW);
        let (knowledge, turn) = (evaluator.knowledge(board), board.turn());
        let sum = Score(evaluator.lead(knowledge, turn, || 0));
        let unscaled = Score(evaluator.lead(knowledge, turn, || for_white(added).0));
        let total = for_white(eval::faded(evaluator.score_with(board, || added.0), board));
        writeln!(out, "pieces            {:>7}", Score(pieces))?;
        writeln!(out, "other terms       {:>7}", sum - pieces)?;
        if correction.is_some() {
            writeln!(out, "network           {:>7}", Score(unscaled - sum))?;
        }
        writeln!(out, "drawishness       {:>7}", Score(total - unscaled))?;
        writeln!(out, "total for White   {total:>7}")?;
        Ok(ExitCode::SUCCESS)
    }
}
