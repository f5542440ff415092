//! `zeroin completions` and `zeroin man`, both made from the definition of the command line.

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_mangen::roff::{Roff, roman};

use crate::cli::Cli;

#[derive(Args)]
#[command(
    after_help = "Example:\n  zeroin completions bash > ~/.local/share/bash-completion/completions/zeroin"
)]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Result<ExitCode> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "zeroin", &mut script);
        io::stdout().write_all(&script)?;
        Ok(ExitCode::SUCCESS)
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  zeroin man > ~/.local/share/man/man1/zeroin.1")]
pub struct Man {}

impl Man {
    /// One page, with a section for each subcommand.
    pub fn run(self) -> Result<ExitCode> {
        let (mut out, mut cli) = (io::stdout(), Cli::command().disable_help_subcommand(true));
        cli.build();
        let page = clap_mangen::Man::new(cli.clone());
        page.render_title(&mut out)?;
        page.render_name_section(&mut out)?;
        page.render_synopsis_section(&mut out)?;
        page.render_options_section(&mut out)?;
        for command in cli.get_subcommands_mut() {
            let mut section = Roff::new();
            section.control("SH", [command.get_name().to_uppercase().as_str()]).control("nf", []);
            for line in command.render_help().to_string().lines() {
                section.text([roman(line)]);
            }
            section.control("fi", []).to_writer(&mut out)?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
