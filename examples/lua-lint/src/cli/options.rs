//! The arguments.

use lexopt::prelude::*;
use std::path::PathBuf;

pub const USAGE: &str = "\
usage: lua-lint [--jobs N] PATH...
       lua-lint --lsp
       lua-lint --explore FILE";

pub const HELP: &str = "\
Checks Lua 5.4 files, and the .lua and .nse files in folders.

  -j, --jobs N   use N threads (default: one for each core)
      --lsp      be a language server on standard input and output
      --explore  show a file's tree and attributes in a browser
  -h, --help     print this text
  -V, --version  print the version

Exit status: 0 when clean, 1 with findings, 2 when a file cannot be read or parsed.";

const MAX_JOBS: usize = 1024;

pub enum Command {
    Help,
    Version,
    Serve,
    Explore {
        path: PathBuf,
    },
    /// With 0 `jobs`, rayon chooses.
    Lint {
        jobs: usize,
        paths: Vec<PathBuf>,
    },
}

enum Mode {
    Lint,
    Serve,
    Explore,
}

impl Command {
    pub fn from_env() -> Result<Self, lexopt::Error> {
        let (mut jobs, mut paths, mut mode) = (0, Vec::<PathBuf>::new(), Mode::Lint);
        let mut arguments = lexopt::Parser::from_env();
        while let Some(argument) = arguments.next()? {
            match argument {
                Short('h') | Long("help") => return Ok(Self::Help),
                Short('V') | Long("version") => return Ok(Self::Version),
                Long("lsp") => mode = Mode::Serve,
                Long("explore") => mode = Mode::Explore,
                Short('j') | Long("jobs") => jobs = arguments.value()?.parse_with(parse_jobs)?,
                Value(path) => paths.push(path.into()),
                _ => return Err(argument.unexpected()),
            }
        }
        match (mode, &paths[..]) {
            (Mode::Serve, []) => Ok(Self::Serve),
            (Mode::Serve, _) => Err("--lsp takes no paths: the editor sends the files".into()),
            (Mode::Explore, [path]) => Ok(Self::Explore { path: path.clone() }),
            (Mode::Explore, _) => Err("--explore takes one file".into()),
            (Mode::Lint, []) => Err("name at least one file or folder".into()),
            (Mode::Lint, _) => Ok(Self::Lint { jobs, paths }),
        }
    }
}

fn parse_jobs(text: &str) -> Result<usize, String> {
    let jobs = text.parse().ok().filter(|jobs| (1..=MAX_JOBS).contains(jobs));
    jobs.ok_or_else(|| format!("--jobs takes a number from 1 to {MAX_JOBS}"))
}
