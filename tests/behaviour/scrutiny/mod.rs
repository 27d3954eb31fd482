//! `check_tree`: each silent mistake is reported, and what is right is not.

mod collections;
mod declarations;
mod values;

use crate::support::without_places;
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, check_tree};

/// The report, without its cures. Places in the source read `PLACE`.
#[track_caller]
fn report<R: Node>(tree: Tree<R>, queries: impl FnOnce(&Tree<R>)) -> Vec<String> {
    let error = check_tree(tree, queries).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mistake, "{error}");
    let text = without_places(&error.to_string());
    let findings = text
        .split("\n\n")
        .filter(|it| !it.starts_with("the tree shows"));
    findings
        .map(|it| it.split_once("\nhelp: ").unwrap().0.into())
        .collect()
}
