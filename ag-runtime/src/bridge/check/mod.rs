//! Checks the declarations against a grammar, with no input.

#[cfg(feature = "tree-sitter")]
mod children;
#[cfg(feature = "tree-sitter")]
mod node_types;
mod spelling;

use super::load::FromSyntax;
use super::plan::{Plan, report};
use crate::error::Error;
use spelling::Vocabulary;
use std::fmt::Debug;

/// Checks the declarations of `Root`, and of all types below it, against a tree-sitter grammar.
/// `node_types` is the text of its `node-types.json`, which its crate has as `NODE_TYPES`.
///
/// # Errors
/// One error lists all faults, each with its place:
///
/// - a kind, token or field that the grammar lacks, with the name that was likely meant;
/// - a supertype as a kind, or a field that its kind does not have;
/// - a field of yours that nothing could fill;
/// - one with `field = ...` that holds one node where the grammar may give several, or needs one
///   where it may give none.
///
/// `node-types.json` does not count the children that have no field, and it does not list the
/// tokens among them. A mistake about those shows when a tree is loaded.
#[cfg(feature = "tree-sitter")]
pub fn check_node_types<Root: FromSyntax>(node_types: &str) -> Result<(), Error> {
    let grammar = node_types::Grammar::parse(node_types)?;
    let plan = Plan::of(Root::CONTENT)?;
    // A misspelt name would also leave the fields above it unfilled.
    report(grammar.vocabulary().faults(&plan))?;
    report(children::faults(&plan, &grammar))
}

/// Checks the declarations of `Root`, and of all types below it, against all the `kinds` of a
/// grammar that has no fields, such as one for rowan. A kind is named as `Debug` prints it.
///
/// # Errors
/// One error lists all faults, each with its place: a kind or token that is none of these, with the
/// name that was likely meant, and any use of `field`.
pub fn check_kinds<Root: FromSyntax>(
    kinds: impl IntoIterator<Item = impl Debug>,
) -> Result<(), Error> {
    let kinds = kinds.into_iter().map(|kind| format!("{kind:?}"));
    let kinds: std::collections::BTreeSet<_> = kinds.collect();
    let vocabulary = Vocabulary {
        tokens: kinds.clone(),
        kinds,
        ..Vocabulary::default()
    };
    report(vocabulary.faults(&*Plan::of(Root::CONTENT)?))
}
