//! The tests that need no JDK. `tests/agreement` compares with javac.

mod cases;
mod command;
mod edits;
mod reports;

use java_check::{ClassPath, Project, Report, SourceFile};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

/// Texts by path.
type Files = BTreeMap<String, String>;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)
}

fn files_in(name: &str) -> Files {
    let entries = walkdir::WalkDir::new(folder(name))
        .into_iter()
        .map(Result::unwrap)
        .filter(|it| it.file_type().is_file());
    entries
        .map(|it| {
            (
                it.path().strip_prefix(folder("")).unwrap().display().to_string(),
                fs::read_to_string(it.path()).unwrap(),
            )
        })
        .collect()
}

fn project(files: &Files, incremental: bool) -> Project {
    let mut all = files_in("small-jdk");
    all.extend(files.clone());
    let sources = all.into_iter().map(|(path, text)| SourceFile::parse(path, Ok(text.as_bytes())));
    Project::new(Arc::new(ClassPath::without_jdk(&[]).unwrap()), sources, incremental)
}

fn lines(project: &Project, report: Report) -> Vec<String> {
    let findings = project.findings(report, || ());
    findings
        .iter()
        .filter(|it| report == Report::Errors || !it.path.starts_with("small-jdk"))
        .map(ToString::to_string)
        .collect()
}

fn report_on(text: &str, report: Report) -> Vec<String> {
    lines(&project(&Files::from([("A.java".into(), text.into())]), false), report)
}
