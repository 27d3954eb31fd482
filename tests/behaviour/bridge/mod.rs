//! Trees that belong to tree-sitter and rowan.

mod calculator;
mod check;
mod fields;
mod java;
mod refusals;

use ag_runtime::bridge::FromSyntax;
use ag_runtime::{Error, ErrorKind};

fn parse_java(text: impl AsRef<[u8]>) -> tree_sitter::Tree {
    let mut parser = tree_sitter::Parser::new();
    parser
        .set_language(&tree_sitter_java::LANGUAGE.into())
        .unwrap();
    parser.parse(text, None).unwrap()
}

fn load_java<T: FromSyntax>(text: &str) -> Result<T, Error> {
    T::from_tree_sitter(parse_java(text).root_node(), text)
}

/// The message of a mismatch, without the places in this source.
#[track_caller]
fn mismatch<T>(result: Result<T, Error>) -> String {
    let error = result.err().expect("a mismatch");
    assert_eq!(error.kind(), ErrorKind::Mismatch);
    let message = error.to_string();
    let parts = message
        .split(" (")
        .enumerate()
        .map(|(index, part)| match part.split_once(')') {
            Some((place, rest)) if place.contains(".rs:") => rest.to_owned(),
            _ if index == 0 => part.to_owned(),
            _ => format!(" ({part}"),
        });
    parts.collect()
}
