//! The manual is read in the repository and in rustdoc, and its links must work in both.

use std::fs;
use std::path::{Path, PathBuf};

/// Not in the rustdoc.
const ONLY_IN_THE_REPOSITORY: &[&str] = &["architecture.md", "benchmarks.md"];

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn pages(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(in_repository(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "md"))
}

/// The page without its code, whose brackets are no links.
fn prose(text: &str) -> String {
    let outside_blocks = text.split("```").step_by(2);
    String::from_iter(outside_blocks.flat_map(|it| it.split('`').step_by(2)))
}

/// What stands between each `start` and the next `end`.
fn between<'a>(text: &'a str, start: &'a str, end: char) -> impl Iterator<Item = &'a str> {
    (text.split(start).skip(1)).filter_map(move |rest| rest.split(end).next())
}

fn definition<'a>(text: &'a str, label: &str) -> Option<&'a str> {
    let start = format!("[{label}]: ");
    text.lines().find_map(|line| line.strip_prefix(&start))
}

fn assert_exists(page: &Path, link: &str) {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    let is_its_heading = |line: &str| {
        let words = line.trim_start_matches('#').trim().to_lowercase();
        let kept = words.replace(|it: char| !it.is_alphanumeric() && !" -_".contains(it), "");
        line.starts_with('#') && kept.replace(' ', "-") == anchor
    };
    let exists =
        target.exists() && (anchor.is_empty() || read(&target).lines().any(is_its_heading));
    assert!(exists, "{}: {link} leads nowhere", page.display());
}

#[test]
fn links_work_in_the_repository() {
    let readme = in_repository("README.md");
    for page in pages("docs").chain(pages("ag-macros/docs")).chain([readme]) {
        let text = prose(&read(&page));
        let labelled = between(&text, "][", ']').map(|label| {
            let undefined = || panic!("{}: [{label}] is not defined", page.display());
            definition(&text, label).unwrap_or_else(undefined)
        });
        let links = labelled.chain(between(&text, "](", ')'));
        for link in links.filter(|link| !link.contains("://")) {
            assert_exists(&page, link);
        }
    }
}

#[test]
fn links_have_a_form_for_rustdoc() {
    for (folder, links) in [
        ("docs", "ag-runtime/src/manual/links.md"),
        ("ag-macros/docs", "ag-macros/src/links.md"),
    ] {
        let definitions = read(&in_repository(links));
        let is_shown = |page: &PathBuf| !ONLY_IN_THE_REPOSITORY.iter().any(|it| page.ends_with(it));
        for page in pages(folder).filter(is_shown) {
            let (text, name) = (prose(&read(&page)), page.display());
            for label in between(&text, "][", ']') {
                let is_defined = definition(&definitions, label).is_some();
                assert!(is_defined, "{name}: add [{label}] to {links}");
            }
            for link in between(&text, "](", ')') {
                let works = link.starts_with('#') || link.contains("://");
                assert!(works, "{name}: write the link to {link} with a label");
            }
        }
    }
}
