//! The command line.

mod inputs;
mod options;
mod print;

mod check;

mod watch;

use crate::Project;
use options::{Command, Mode};
use std::{error::Error, process::ExitCode};

/// Does what the process's arguments ask for.
pub fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("java-check: {error}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether there were no errors.
fn run() -> Result<bool, Box<dyn Error + Send + Sync>> {
    let options =
        match Command::from_env().map_err(|error| format!("{error}\n{}", options::USAGE))? {
            Command::Run(options) => options,
            Command::Print(text) => {
                println!("{text}");
                return Ok(true);
            }
        };
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(options.jobs)
        .stack_size(Project::STACK)
        .build()?;
    threads.install(|| match options.mode {
        Mode::Once => check::once(&options),
        Mode::Watch => watch::watch(&options),
        Mode::Explore => check::explore(&options),
    })
}
