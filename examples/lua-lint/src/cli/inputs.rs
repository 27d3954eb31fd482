//! Which files the arguments stand for.

use std::{io, path::PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The files among `paths` and the `.lua` and `.nse` files in its folders, sorted and each once,
/// and what could not be searched. In folders, links to files are followed, links to folders not.
pub fn lua_files(paths: &[PathBuf]) -> (Vec<PathBuf>, Vec<(PathBuf, io::Error)>) {
    let (mut files, mut failures) = (Vec::new(), Vec::new());
    for root in paths {
        for entry in WalkDir::new(root).sort_by_file_name() {
            match entry {
                Ok(entry) if is_wanted(&entry) => files.push(entry.into_path()),
                Ok(_) => {}
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_owned();
                    let cause = error.into_io_error().unwrap_or(io::ErrorKind::Other.into());
                    failures.push((path, cause));
                }
            }
        }
    }
    files.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    files.dedup();
    (files, failures)
}

fn is_wanted(entry: &DirEntry) -> bool {
    let path = entry.path();
    if entry.depth() == 0 {
        return !path.is_dir();
    }
    let is_lua = path.extension().is_some_and(|ending| ending == "lua" || ending == "nse");
    // A broken link is kept, to be reported. Reading a pipe or a device might never end.
    is_lua && (path.is_file() || !path.exists())
}
