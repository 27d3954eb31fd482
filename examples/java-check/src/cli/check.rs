//! Loading the sources, and reporting on them.

use super::{
    inputs,
    options::{Mode, Options},
    print,
};
use crate::{ClassPath, Project, SourceFile};
use std::{
    collections::VecDeque,
    error::Error,
    sync::{Arc, mpsc},
};

pub(super) type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// How many files are parsed ahead of the one that is loaded. Their plain trees take much memory.
const AHEAD: usize = 32;

pub(super) fn load(options: &Options, class_path: &Arc<ClassPath>) -> Outcome<Project> {
    let sources = inputs::sources(&options.paths)?;
    if sources.is_empty() && options.mode != Mode::Watch {
        return Err("there is no .java file in the given folders".into());
    }
    let progress = print::progress("parsing", sources.len());
    Ok(rayon::in_place_scope_fifo(|scope| {
        let mut jobs = sources.into_iter().map(|(shown, path)| {
            let (sender, receiver) = mpsc::channel();
            scope.spawn_fifo(move |_| {
                drop(sender.send(SourceFile::parse(shown, inputs::read(&path).as_deref())))
            });
            receiver
        });
        let mut started: VecDeque<_> = jobs.by_ref().take(AHEAD).collect();
        let parsed = std::iter::from_fn(|| {
            started.extend(jobs.next());
            let oldest = started.pop_front()?;
            progress.inc(1);
            help_until(&oldest)
        });
        Project::new(class_path.clone(), parsed, options.mode == Mode::Watch)
    }))
}

/// Runs the pool's jobs until one has sent the result. There may be no other thread to run them.
fn help_until<T>(result: &mpsc::Receiver<T>) -> Option<T> {
    loop {
        if let Ok(value) = result.try_recv() {
            return Some(value);
        }
        if rayon::yield_now() != Some(rayon::Yield::Executed) {
            return result.recv().ok();
        }
    }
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
