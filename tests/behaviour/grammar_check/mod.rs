//! `check_grammar`. Where it reports a fault, a real tree shows it too.

mod clashes;
mod diamonds;
mod inherited;
mod open;

use crate::support::failure;
use ag_runtime::prelude::*;
use ag_runtime::{ErrorKind, check_grammar};

/// The lines of the report, without the advice. Places in the source read `PLACE`.
#[track_caller]
fn report<Root: Node>(kind: ErrorKind) -> Vec<String> {
    let error = check_grammar::<Root>().unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    let place = |word: &str| match word.contains(".rs:") {
        true => "PLACE".to_owned(),
        false => word.to_owned(),
    };
    let text = error.to_string();
    let lines = (text.lines()).filter(|line| !line.is_empty() && !line.starts_with("help:"));
    let words = |line: &str| {
        line.split_inclusive([' ', ')'])
            .map(|word| {
                let bare = word.trim_end_matches([' ', ')']);
                word.replacen(bare, &place(bare), 1)
            })
            .collect()
    };
    lines.map(words).collect()
}
