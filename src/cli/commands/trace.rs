//! `zeroin trace`: one algorithm of the laboratory on one position, pass by pass.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Result, anyhow, ensure};
use clap::Args;

use crate::cli::args::{depth, position::Position};
use crate::depth::Depth;
use crate::lab::algorithm::Algorithm;
use crate::lab::setup::{Setup, switch_names};
use crate::lab::trace::{HEADING, Step};
use crate::lab::trial;
use crate::text;

#[derive(Args)]
#[command(after_help = format!("Switches, which docs/lab.md explains:\n  {}\n\nExample:\n  zeroin trace --depth 4 --algorithm mtdf --moves e4 e5", switch_names()))]
pub struct Trace {
    #[command(flatten)]
    position: Position,
    /// How many plies deep to search
    #[arg(long, value_name = "N", value_parser = depth, default_value_t = Depth(4))]
    depth: Depth,
    /// The algorithm to watch
    #[arg(long, value_name = "NAME", value_enum, default_value_t = Algorithm::Mtdf)]
    algorithm: Algorithm,
    /// Set a switch; may be given more than once
    #[arg(long, value_name = "SWITCH=VALUE")]
    set: Vec<String>,
    /// Write JSON Lines: a row for each pass
    #[arg(long)]
    json: bool,
}

impl Trace {
    pub fn run(self) -> Result<ExitCode> {
        let (game, setup) =
            (self.position.game()?, Setup::with(&self.set).map_err(|cause| anyhow!(cause))?);
        ensure!(game.board().has_legal_move(), "the game is over in this position");
        let (board, mut written) = (game.board(), Ok(()));
        let mut show = |steps: &[Step]| {
            let mut lines: Vec<String> = Vec::new();
            if self.json {
                lines.extend(steps.iter().map(|step| text::json(&step.json(board))));
            } else {
                lines.extend([steps[0].introduction(), HEADING.to_owned()]);
                lines.extend(steps.iter().map(|step| step.row(board)).chain([String::new()]));
            }
            written = writeln!(io::stdout(), "{}", lines.join("\n"));
            written.is_ok()
        };
        trial::trace(board, &setup, self.algorithm, self.depth, &mut show)?;
        Ok(written.map(|()| ExitCode::SUCCESS)?)
    }
}
