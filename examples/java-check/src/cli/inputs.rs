//! The source files that the arguments stand for.

use rustc_hash::FxHashSet;
use std::{
    collections::BTreeMap,
    fs, io,
    path::{Path, PathBuf},
};
use walkdir::WalkDir;

/// By the path that is shown for them. A folder that cannot be read counts as a file that cannot.
pub(super) fn sources(arguments: &[PathBuf]) -> Result<BTreeMap<String, PathBuf>, String> {
    let mut found = BTreeMap::new();
    let mut seen = FxHashSet::default();
    for argument in arguments {
        fs::symlink_metadata(argument)
            .map_err(|error| format!("cannot read {}: {error}", argument.display()))?;
        for entry in WalkDir::new(argument).follow_links(true).sort_by_file_name() {
            let path = match &entry {
                Ok(entry) => Some(entry.path()).filter(|it| {
                    !entry.file_type().is_dir() && (entry.depth() == 0 || is_source(it))
                }),
                Err(error) if error.loop_ancestor().is_some() => None,
                Err(error) => {
                    error.path().filter(|it| error.depth() == 0 || is_source(it) || it.is_dir())
                }
            };
            if let Some(path) =
                path.filter(|it| seen.insert(it.canonicalize().unwrap_or_else(|_| it.into())))
            {
                let shown = path.strip_prefix(".").unwrap_or(path).display().to_string();
                found.insert(shown, path.into());
            }
        }
    }
    Ok(found)
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "java") && !path.ends_with("module-info.java")
}

pub(super) fn read(path: &Path) -> io::Result<Vec<u8>> {
    // Reading a pipe or a device might never end.
    if fs::metadata(path)?.is_file() {
        fs::read(path)
    } else {
        Err(io::Error::other("it is no regular file, or a folder that cannot be listed"))
    }
}
