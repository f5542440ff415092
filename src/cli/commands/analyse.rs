//! `zeroin analyse`: the search of one position.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, anyhow};
use clap::Args;
use serde_json::json;

use crate::board::{Board, Game, spelling};
use crate::cli::args::position::Position;
use crate::cli::args::{SearchArgs, from_one_to};
use crate::cli::files::{check_outputs, check_picture, replace};
use crate::console::{self, Out};
use crate::engine::options::MAX_LINES;
use crate::engine::{Request, Setting};
use crate::lab::trace::{self, Step};
use crate::search::{Line, Progress, Report};
use crate::{lab, text};

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin analyse --moves e4 e5 Nf3 --depth 8 --trace")]
pub struct Analyse {
    #[command(flatten)]
    position: Position,
    #[command(flatten)]
    search: SearchArgs,
    /// How many of the best moves get a score and a line
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = from_one_to(MAX_LINES))]
    multipv: usize,
    /// Choose among these moves only, in SAN or coordinates
    #[arg(long, value_name = "MOVE", num_args = 1..)]
    searchmoves: Vec<String>,
    /// Write JSON Lines: a row for each depth and line
    #[arg(long, conflicts_with = "trace")]
    json: bool,
    /// Show every MTD(f) pass
    #[arg(long)]
    trace: bool,
    /// Draw the bounds of the iteration with the most passes
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Analyse {
    pub fn run(self) -> Result<ExitCode> {
        check_outputs(&self.plot, &self.search.options.files())?;
        self.plot.as_deref().inspect(|path| check_picture(path));
        let mut out = Out::optional_if(self.plot.is_some());
        let game = self.position.game()?;
        let request = self.request(&game)?;
        let settings = [self.search.settings(), vec![Setting::MultiPv(self.multipv)]].concat();
        let (mut engine, board) = (self.search.options.engine(&settings)?, game.board());
        let mut tell_people =
            move |text: &str| if self.json { Ok(()) } else { writeln!(out, "{text}") };
        tell_people(&format!("{board}\n"))?;
        if !board.has_legal_move() {
            let ending = if board.in_check() { "checkmate" } else { "stalemate" };
            tell_people(ending)?;
            self.json
                .then(|| console::tell(&format!("note: there is nothing to search: {ending}")));
            return Ok(ExitCode::SUCCESS);
        }
        tell_people("depth    score      time       nodes  line")?;
        let (mut passes, mut written, mut shown) = (Vec::new(), Ok(()), None);
        let token = request.stop_token();
        let result = engine.search(request, |report| {
            passes.extend(if let Report::Pass(pass) = report { Some(pass) } else { None });
            let rows: Vec<String> = match report {
                // The last report repeats the one before it unless the search found something new.
                Report::Lines(lines @ [best, ..], progress)
                    if shown.replace((best.depth, best.moves[0], best.score, best.bound_type))
                        != shown =>
                {
                    let row = if self.json { json_row } else { text_row };
                    (1..).zip(lines).map(|(rank, line)| row(board, rank, line, progress)).collect()
                }
                Report::Pass(pass) if self.trace => {
                    let (step, is_first) = (Step::from(pass), pass.is_first());
                    let above = [step.introduction(), trace::HEADING.to_owned()];
                    above.into_iter().filter(|_| is_first).chain([step.row(board)]).collect()
                }
                Report::Warning(text) => return console::tell(&format!("warning: {text}")),
                _ => return,
            };
            if let Err(error) = writeln!(out, "{}", rows.join("\n")) {
                written = Err(error);
                token.stop();
            }
        });
        written?;
        tell_people(&format!("\nbest move: {}", board.san(result.expected_moves()[0])))?;
        self.plot.iter().try_for_each(|path| replace(path, lab::plot::bounds(&passes)?))?;
        Ok(ExitCode::SUCCESS)
    }

    fn request(&self, game: &Game) -> Result<Request> {
        let request = Request::new(game.clone(), self.search.limits());
        let read = |word: &String| spelling::read(game.board(), word).map(Into::into);
        let chosen: Result<Vec<_>, _> =
            spelling::words(&self.searchmoves.join(" ")).iter().map(read).collect();
        let chosen = chosen.map_err(|cause| anyhow!("--searchmoves: {cause}"))?;
        Ok(if chosen.is_empty() { request } else { request.root_moves(&chosen) })
    }
}

/// The fields are a promise to scripts: see `docs/epd.md`.
fn json_row(board: &Board, rank: usize, line: &Line, progress: Progress) -> String {
    text::json(&json!({
        "depth": line.depth(), "multipv": rank, "score": line.value(),
        "lowerbound": line.is_lower_bound(), "upperbound": line.is_upper_bound(),
        "pv": board.uci_line(&line.moves),
        "nodes": progress.nodes, "ms": progress.time.as_millis() as u64,
    }))
}

/// The lines after the best show only their score.
fn text_row(board: &Board, rank: usize, line: &Line, progress: Progress) -> String {
    let score = format!("{}{}", line.bound_type.sign(), line.score);
    let (depth, seconds, nodes) = (line.depth(), progress.time.as_secs_f64(), progress.nodes);
    let head = match rank {
        1 => format!("{depth:>5} {score:>8} {seconds:>8.2}s {nodes:>11}  "),
        _ => format!("{score:>14}{:24}", ""),
    };
    text::hanging(&head, &board.san_line(&line.moves))
}
