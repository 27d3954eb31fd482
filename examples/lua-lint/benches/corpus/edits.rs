//! All findings again after a change to one line, against all findings afresh.
//! Both sides include all but parsing, and the fresh tree is of the fast kind that tracks nothing.
//!
//! The lines are drawn evenly from the whole corpus, so large files are hit most. Each result is
//! checked against a fresh tree of its file, and the last against one of the whole corpus.

use crate::{Corpus, count_findings, median, percentile, phases, timed};
use ag_runtime::prelude::*;
use lua_lint::{Diagnostic, parse, tree::*};
use std::time::Duration;

const CHANGES: usize = 200;

/// Gives the text with one line changed, near a name.
type Change = fn(&str, Span) -> String;

pub fn run(corpus: &Corpus) {
    let afresh = phases::afresh();
    println!("  afresh, with Tree::new   {afresh:.1?}");

    for (title, change) in [("misspell a name", misspell as Change), ("insert a line", insert_line)]
    {
        let (mut updates, mut totals) = edit_many_times(corpus, change);
        // `phases` has the first edit.
        let _ = (updates.remove(0), totals.remove(0));
        let (middle, p90) = (median(totals.clone()), percentile(totals.clone(), 90));
        let mean = totals.iter().sum::<Duration>() / totals.len() as u32;
        let gain = |time| afresh.div_duration_f64(time);
        println!(
            "  {title:24} median {middle:.2?} ({:.2?} to update), {:.0} times as fast as afresh",
            median(updates),
            gain(middle)
        );
        println!(
            "  {:24} mean {mean:.2?} ({:.0} times), 90th percentile {p90:.2?} ({:.0} times)",
            "",
            gain(mean),
            gain(p90)
        );
    }
}

/// Misspells the last name of the middle file, and asks for all findings.
pub fn first(tree: &mut Tree<Project>) -> Duration {
    let files = tree.root().files();
    let file = files.get(files.len() / 2).unwrap();
    let name = file.descendants().filter_map(|node| node.cast::<Name>()).last().unwrap();
    let new = parse(file.path(), misspell(file.text(), name.span().clone()).into()).unwrap();
    let id = file.id();
    let (_, time) = timed(|| {
        tree.apply(Edit::new().update(id, new)).unwrap();
        count_findings(tree)
    });
    check(&[tree.get(id).unwrap()]);
    time
}

fn misspell(text: &str, name: Span) -> String {
    let (before, after) = text.split_at(name.end as usize);
    format!("{before}x{after}")
}

fn insert_line(text: &str, name: Span) -> String {
    let start = text[..name.start as usize].rfind('\n').map_or(0, |end| end + 1);
    let name = &text[name.start as usize..name.end as usize];
    format!("{}local copy = {name};\n{}", &text[..start], &text[start..])
}

/// The times to update the tree, and to do that and get all findings.
fn edit_many_times(corpus: &Corpus, change: Change) -> (Vec<Duration>, Vec<Duration>) {
    let mut tree = Tree::incremental(corpus.parse());
    count_findings(&tree);
    let names: Vec<_> = tree.all::<Name>().map(|name| name.id()).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut updates, mut totals) = (Vec::new(), Vec::new());
    while totals.len() < CHANGES {
        let Some(name) = tree.get(names[rng.usize(..names.len())]) else { continue };
        let file = name.enclosing::<File>().unwrap();
        let Ok(new) = parse(file.path(), change(file.text(), name.span().clone()).into()) else {
            continue;
        };
        let (id, mut edit) = (file.id(), Edit::new());
        edit.update(id, new);
        let ((), update) = timed(|| tree.apply(edit).unwrap());
        let (_, evaluation) = timed(|| count_findings(&tree));
        updates.push(update);
        totals.push(update + evaluation);
        check(&[tree.get(id).unwrap()]);
    }
    check(&Vec::from_iter(tree.root().files()));
    (updates, totals)
}

fn check(files: &[FileRef<'_>]) {
    let again = |file: &FileRef| parse(file.path(), file.text().clone()).unwrap();
    let fresh = Tree::new(Project { files: files.iter().map(again).collect() });
    for (file, fresh) in files.iter().zip(fresh.root().files()) {
        let expected: Vec<Diagnostic> = fresh.diagnostics();
        assert_eq!(file.diagnostics(), expected, "{}", file.path());
    }
}
