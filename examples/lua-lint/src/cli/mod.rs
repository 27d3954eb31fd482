//! The command line. A crate that adds checks gets the whole command by calling [`main`].

#[cfg(feature = "explorer")]
mod explore;
mod inputs;
mod lint;
mod options;
mod print;

use crate::lsp::{self, Ending};
pub use inputs::lua_files;
use options::Command;
use std::{error::Error, process::ExitCode};

/// How a run went. The worst file decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Findings = 1,
    Failed = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Does what the process's arguments ask for.
pub fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("lua-lint: {error}");
        Status::Failed.into()
    })
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    match Command::from_env().map_err(|error| format!("{error}\n{}", options::USAGE))? {
        Command::Help => println!("{}\n\n{}", options::USAGE, options::HELP),
        Command::Version => println!("lua-lint {}", env!("CARGO_PKG_VERSION")),
        Command::Serve => match lsp::serve()? {
            Ending::AfterShutdown => {}
            // As the protocol demands.
            Ending::Abrupt => return Ok(ExitCode::from(1)),
        },
        #[cfg(feature = "explorer")]
        Command::Explore { path } => return Ok(explore::explore(&path)?.into()),
        #[cfg(not(feature = "explorer"))]
        Command::Explore { path } => {
            return Err(format!("showing {} needs the feature `explorer`", path.display()).into());
        }
        Command::Lint { jobs, paths } => {
            let threads = rayon::ThreadPoolBuilder::new().num_threads(jobs).build()?;
            return Ok(threads.install(|| lint::lint(&paths))?.into());
        }
    }
    Ok(ExitCode::SUCCESS)
}
