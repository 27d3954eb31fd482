//! `--explore`: one file in the library's explorer. The grammar needs nothing more for it.

use super::{
    Status,
    lint::{Loaded, load},
    print::Style,
};
use ag_runtime::{inspect::Explorer, prelude::*};
use std::{io, path::Path, thread};

/// Serves until the process is stopped.
pub(super) fn explore(path: &Path) -> io::Result<Status> {
    let file = match load(path) {
        Loaded::Parsed(file) => file,
        Loaded::Malformed(report) => {
            report.print(Style::for_stdout(), &mut io::stdout())?;
            return Ok(Status::Failed);
        }
        Loaded::Unreadable(error) => {
            return Err(io::Error::other(format!("cannot read {}: {error}", path.display())));
        }
    };
    let explorer = Explorer::bind(0)?.title(&file.path).source(file.text.as_bytes());
    let tree = Tree::new(file);
    println!("{}", explorer.url());
    thread::scope(|threads| {
        threads.spawn(|| tree.root().findings());
        explorer.serve(&tree)
    })?;
    Ok(Status::Clean)
}
