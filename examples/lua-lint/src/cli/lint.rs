//! One run: read all files into one tree, ask each for its findings, print them.

use super::{
    Status, lua_files,
    print::{Report, Style},
};
use crate::{decode, parse, tree::*};
use ag_runtime::prelude::*;
use indicatif::{ProgressBar, ProgressFinish};
use rayon::prelude::*;
use std::{
    fs,
    io::{self, BufWriter, ErrorKind, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

const FILES_PER_THREAD: usize = 32;

pub(super) enum Loaded {
    Parsed(File),
    Malformed(Report),
    Unreadable(io::Error),
}

pub(super) fn lint(paths: &[PathBuf]) -> io::Result<Status> {
    let style = Style::for_stdout();
    let (paths, mut unreadable) = lua_files(paths);
    let progress = progress_bar(style, 2 * paths.len());

    // In batches, so that few plain trees exist at a time.
    let loaded = paths.chunks(FILES_PER_THREAD * rayon::current_num_threads()).flat_map(|batch| {
        batch.par_iter().map(|path| load(path)).inspect(|_| progress.inc(1)).collect::<Vec<_>>()
    });
    let mut reports = Vec::new();
    let files = paths.iter().zip(loaded).filter_map(|(path, loaded)| {
        match loaded {
            Loaded::Parsed(file) => return Some(file),
            Loaded::Malformed(report) => reports.push(report),
            Loaded::Unreadable(error) => unreadable.push((path.clone(), error)),
        }
        None
    });
    let tree = Tree::new_with_items(Project { files: Vec::new() }, ProjectRef::FILES, files);

    let checked = tree.root().files().par_iter().map(|file| Report {
        path: file.path().into(),
        text: file.text().clone(),
        diagnostics: file.diagnostics(),
    });
    reports.par_extend(checked.inspect(|_| progress.inc(1)));
    reports.sort_by(|a, b| a.path.cmp(&b.path));
    drop(progress);
    // The process is about to end, and gives its memory back faster than the tree would.
    std::mem::forget(tree);

    match print(&reports, style) {
        // Whoever closed the pipe has seen enough.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(error),
        _ => {}
    }
    for (path, error) in &unreadable {
        eprintln!("lua-lint: cannot read {}: {error}", path.display());
    }
    let worst = reports.iter().map(Report::status).max().unwrap_or(Status::Clean);
    Ok(if unreadable.is_empty() { worst } else { Status::Failed })
}

pub(super) fn load(path: &Path) -> Loaded {
    let text: Arc<str> = match fs::read(path) {
        Ok(bytes) => decode(bytes).into(),
        Err(error) => return Loaded::Unreadable(error),
    };
    let path = path.display().to_string();
    match parse(&path, text.clone()) {
        Ok(file) => Loaded::Parsed(file),
        Err(error) => Loaded::Malformed(Report { path, text, diagnostics: vec![error.into()] }),
    }
}

fn print(reports: &[Report], style: Style) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    reports.iter().try_for_each(|report| report.print(style, &mut output))?;
    output.flush()
}

/// Shown on a terminal, when there is enough work for anyone to see it.
fn progress_bar(style: Style, steps: usize) -> ProgressBar {
    match style {
        Style::Snippets { .. } if steps >= 200 => {
            ProgressBar::new(steps as u64).with_finish(ProgressFinish::AndClear)
        }
        _ => ProgressBar::hidden(),
    }
}
