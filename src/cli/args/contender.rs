//! One `--engine` of `zeroin epd`: a program, with its own options after commas.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use clap_lex::OsStrExt;

use super::engine::{SearchArgs, engines, files_named, name_and_value};
use super::units;
use crate::console;
use crate::epd::run::{Conditions, External, Program, Setup, Solver};
use crate::search::Limits;

/// The name that stands for this program's own engine.
const BUILT_IN: &str = "zeroin";

pub struct Contender<'a> {
    program: PathBuf,
    pub label: String,
    /// Those of `--option`, and then its own.
    options: Vec<(String, OsString)>,
    limit: Conditions,
    search: &'a SearchArgs,
}

impl<'a> Contender<'a> {
    /// Among the options, `depth`, `nodes` and `movetime` are limits for this engine alone, and
    /// `name` is what the results call it.
    pub fn parse(
        argument: &Path,
        search: &'a SearchArgs,
        hold: Option<u32>,
    ) -> Result<Contender<'a>> {
        let (program, own_options) = split(argument);
        let (mut options, mut own) = (search.options.pairs(), Limits::default());
        let mut label = argument.display().to_string();
        for (name, raw) in own_options.iter().map(|option| name_and_value(option)) {
            let value = raw.to_string_lossy().into_owned();
            let refusal = |cause: &str| anyhow!("{name}={value}: {cause}");
            match name.as_str() {
                "depth" => own.depth = Some(super::depth(&value).map_err(|cause| refusal(&cause))?),
                "nodes" => own.nodes = Some(units::nodes(&value).map_err(refusal)?),
                "movetime" => own.move_time = Some(units::time(&value).map_err(refusal)?),
                "name" if value.is_empty() => return Err(refusal("expected a name")),
                "name" => label = value,
                _ => options.push((name, raw)),
            }
        }
        let Limits { move_time, depth, nodes, .. } = search.limits_with(own);
        let (movetime, depth) =
            (move_time.map(|time| time.as_millis() as u64), depth.map(|depth| depth.0));
        let limit = Conditions { movetime, depth, nodes, hold };
        Ok(Contender { program, label, options, limit, search })
    }

    pub fn setup(&self) -> Setup {
        let SearchArgs { hash, threads, .. } = self.search;
        let mut options = vec![format!("Hash={hash}"), format!("Threads={threads}")];
        options
            .extend(self.options.iter().map(|(name, value)| format!("{name}={}", value.display())));
        Setup { limit: self.limit, options }
    }

    /// The program, and the files that its options name.
    pub fn files(&self) -> Vec<PathBuf> {
        let program =
            which::which(&self.program).ok().filter(|_| self.program.as_os_str() != BUILT_IN);
        files_named(&self.options).into_iter().chain(program).collect()
    }

    pub fn start(&self, count: usize) -> Result<Vec<Box<dyn Solver>>> {
        if self.program.as_os_str() == BUILT_IN {
            let engines = engines(&self.search.settings(), &self.options, count)?;
            return Ok(engines.into_iter().map(|engine| Box::new(engine) as _).collect());
        }
        let program = Program {
            path: self.program.clone(),
            megabytes: self.search.hash,
            threads: self.search.threads,
            options: self.options.clone(),
        };
        let start = |index| match External::start(program.clone()) {
            Ok((external, notes)) => {
                for note in notes.iter().filter(|_| index == 0) {
                    console::tell(&format!("note: {}: {note}", self.program.display()));
                }
                Ok(Box::new(external) as _)
            }
            Err(cause) => Err(anyhow!("{}: {cause}", self.program.display())),
        };
        (0..count).map(start).collect()
    }
}

/// The program and its options. A path may have commas of its own, so the longest beginning that
/// names a program is taken. So may a value: a part without `=` belongs to the one before it.
fn split(argument: &Path) -> (PathBuf, Vec<OsString>) {
    let parts: Vec<&OsStr> = argument.as_os_str().split(",").collect();
    let start = |count: usize| PathBuf::from(parts[..count].join(OsStr::new(",")));
    let names_program =
        |&count: &usize| start(count) == Path::new(BUILT_IN) || is_program(&start(count));
    let first_option = (1..parts.len()).find(|&at| parts[at].contains("="));
    let count = (1..=parts.len()).rfind(names_program).or(first_option).unwrap_or(parts.len());
    let mut options: Vec<OsString> = Vec::new();
    for &part in parts[count..].iter().filter(|part| !part.is_empty()) {
        match options.last_mut() {
            Some(last) if !part.contains("=") => last.extend([OsStr::new(","), part]),
            _ => options.push(part.to_owned()),
        }
    }
    (start(count), options)
}

/// Whether `path` names a file, or a program on the PATH.
fn is_program(path: &Path) -> bool {
    path.is_file() || which::which(path).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_may_belong_to_a_path_or_to_a_value() {
        let folder = tempfile::tempdir().unwrap();
        let program = folder.path().join("my,engine=2");
        std::fs::write(&program, "").unwrap();
        assert_eq!(split(&program), (program.clone(), vec![]));
        let with_options = PathBuf::from(format!("{},Hash=8,Book=a,b", program.display()));
        assert_eq!(split(&with_options), (program, vec!["Hash=8".into(), "Book=a,b".into()]));
        assert_eq!(
            split(Path::new("zeroin,Threads=2")),
            ("zeroin".into(), vec!["Threads=2".into()])
        );
        assert_eq!(split(Path::new("no,such")), ("no,such".into(), vec![]));
    }
}
