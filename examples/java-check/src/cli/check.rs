//! Loading the sources, and reporting on them.

use super::{
    inputs,
    options::{Mode, Options},
    print,
};
use crate::{ClassPath, Project, SourceFile};
use rayon::prelude::*;
use std::{error::Error, path::PathBuf, sync::Arc};

pub(super) type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// Files are parsed so many at a time, so that not all of their plain trees are in memory at once.
const BATCH: usize = 128;

pub(super) fn load(options: &Options, class_path: &Arc<ClassPath>) -> Outcome<Project> {
    let sources: Vec<(String, PathBuf)> = inputs::sources(&options.paths)?.into_iter().collect();
    if sources.is_empty() && options.mode != Mode::Watch {
        return Err("there is no .java file in the given folders".into());
    }
    let progress = print::progress("parsing", sources.len());
    let parse = |(shown, path): &(String, PathBuf)| {
        progress.inc(1);
        SourceFile::parse(shown.clone(), inputs::read(path).as_deref())
    };
    let parsed = sources
        .chunks(BATCH)
        .flat_map(|batch| batch.par_iter().with_max_len(1).map(parse).collect::<Vec<_>>());
    Ok(Project::new(class_path.clone(), parsed, options.mode == Mode::Watch))
}

/// Prints the findings, and returns the number of errors.
pub(super) fn report(
    project: &Project,
    options: &Options,
    class_path: &ClassPath,
) -> Outcome<usize> {
    let progress = print::progress("checking", project.len());
    let findings =
        project.has_object().then(|| project.findings(options.report, || progress.inc(1)));
    drop(progress);
    let damage = class_path.damage();
    if !damage.is_empty() {
        return Err(damage.join("\n").into());
    }
    let findings = findings
        .ok_or("the class java.lang.Object is neither in the sources nor on the class path")?;
    print::print(&findings)?;
    Ok(findings.iter().filter(|it| it.is_error).count())
}

pub(super) fn once(options: &Options) -> Outcome<bool> {
    let class_path = options.class_path()?;
    let project = load(options, &class_path)?;
    let errors = report(&project, options, &class_path)?;
    // The system takes the memory back faster.
    std::mem::forget(project);
    Ok(errors == 0)
}

#[cfg(feature = "explorer")]
pub(super) fn explore(options: &Options) -> Outcome<bool> {
    let project = load(options, &options.class_path()?)?;
    let is_clean = project.findings(options.report, || ()).iter().all(|it| !it.is_error);
    project.explore(|url| println!("{url}"))?;
    Ok(is_clean)
}

#[cfg(not(feature = "explorer"))]
pub(super) fn explore(_: &Options) -> Outcome<bool> {
    Err("--explore needs the cargo feature `explorer`".into())
}
