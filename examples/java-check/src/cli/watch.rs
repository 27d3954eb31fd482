//! `--watch`: checking again when files change.

use super::{
    check::{self, Outcome},
    inputs,
    options::Options,
};
use crate::{Project, SourceFile};
use notify::{Event, RecursiveMode, Watcher};
use std::{
    collections::BTreeMap,
    hash::{DefaultHasher, Hasher},
    path::{Path, PathBuf},
    sync::mpsc,
    time::Duration,
};

/// An editor saves a file in several steps. They are waited for until it is quiet for this long.
const QUIET: Duration = Duration::from_millis(50);

/// A hash of the content of each file, by the path that is shown. `None` if it could not be read.
type Contents = BTreeMap<String, Option<u64>>;

/// Returns only on an error.
pub(super) fn watch(options: &Options) -> Outcome<bool> {
    let (sender, events) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // Our own reading makes events too.
        if !event.as_ref().is_ok_and(|it| it.kind.is_access()) {
            let _ = sender.send(event.map(|it| it.paths).unwrap_or_default());
        }
    })?;
    let mut class_path = options.class_path()?;
    let absolute = |path: &PathBuf| {
        path.canonicalize().map_err(|error| format!("cannot read {}: {error}", path.display()))
    };
    let libraries: Vec<PathBuf> =
        options.libraries.iter().map(absolute).collect::<Result<_, _>>()?;
    for path in options.paths.iter().chain(&libraries) {
        let path = absolute(path)?;
        // A file is often saved by replacing it, which only its folder shows.
        match path.parent().filter(|_| path.is_file()) {
            Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive)?,
            None => watcher.watch(&path, RecursiveMode::Recursive)?,
        }
    }

    // Hashed before they are loaded, so that a change in between is not missed.
    let mut contents = sources(options)
        .into_iter()
        .map(|(shown, path)| (shown, hash(inputs::read(&path).ok().as_deref())))
        .collect();
    let mut project = check::load(options, &class_path)?;
    loop {
        match check::report(&project, options, &class_path) {
            Ok(errors) => eprintln!(
                "java-check: {errors} errors in {} files; watching for changes",
                project.len()
            ),
            Err(error) => eprintln!("java-check: {error}"),
        }
        let mut has_changed = false;
        while !has_changed {
            let mut touched = events.recv()?;
            while let Ok(more) = events.recv_timeout(QUIET) {
                touched.extend(more);
            }
            if touched.iter().any(|it| is_library(it, &libraries)) {
                match options.class_path() {
                    Ok(new) => {
                        (class_path, has_changed) = (new, true);
                        project.set_class_path(class_path.clone());
                    }
                    Err(error) => eprintln!("java-check: {error}"),
                }
            }
            has_changed |= update(&mut project, &mut contents, options);
        }
    }
}

fn is_library(path: &Path, libraries: &[PathBuf]) -> bool {
    libraries.iter().any(|it| {
        path == it || path.starts_with(it) && path.extension().is_some_and(|it| it == "class")
    })
}

/// A path that is gone for now has no files.
fn sources(options: &Options) -> BTreeMap<String, PathBuf> {
    let present: Vec<_> = options.paths.iter().filter(|it| it.exists()).cloned().collect();
    inputs::sources(&present).unwrap_or_default()
}

fn hash(content: Option<&[u8]>) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    hasher.write(content?);
    Some(hasher.finish())
}

/// Returns whether a file has changed. Reading all is quick, and misses nothing that events might.
fn update(project: &mut Project, contents: &mut Contents, options: &Options) -> bool {
    let sources = sources(options);
    let mut has_changed = false;
    for (shown, _) in contents.extract_if(.., |shown, _| !sources.contains_key(shown)) {
        project.remove(&shown);
        has_changed = true;
    }
    for (shown, path) in sources {
        let content = inputs::read(&path);
        let hash = hash(content.as_deref().ok());
        if contents.insert(shown.clone(), hash) != Some(hash) {
            project.write(SourceFile::parse(shown, content.as_deref()));
            has_changed = true;
        }
    }
    has_changed
}
