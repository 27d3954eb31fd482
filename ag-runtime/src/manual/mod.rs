//! The tutorial and the guides. This module exists only in the documentation.
//!
//! | page | topic |
//! | --- | --- |
//! | [`tutorial`] | from a first attribute to a dataflow analysis |
//! | [`recipes`] | your own parser, scopes and imports, types, cycles, dataflow, a server, speed |
//! | [`reference`](mod@reference) | every marker, and the rules for handles and values |
//! | [`syntax_trees`] | the shapes that a node may have |
//! | [`parser_libraries`] | loading a tree of tree-sitter or rowan |
//! | [`guarantees`] | threads, cycles and edits: what is promised, and what equations must obey |
//! | [`edits`] | incremental trees, servers, transformations |
//! | [`extending`] | other crates, checks for your tests, decorators, collection strategies |
//! | [`ordered`] | an order of evaluation that is fixed at compile time |
//! | [`inspecting`] | reflection, explanations, profiles, graphs, the explorer |
//! | [`editor`] | completion, hover and go-to-definition |
//! | [`coming_from`] | JastAdd, Kiama and salsa |
//!
//! # In the repository
//!
//! These pages also refer to things that are only in the library's repository: the programs in its
//! folders `examples` and `tests`, and the figures in `docs/benchmarks.md`.
#![cfg_attr(not(feature = "bridge"), allow(rustdoc::broken_intra_doc_links))]

/// A page defines its links for a reader of the repository. The first definition of a label wins,
/// so `links.md` replaces them.
macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {$(
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../manual/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    tutorial: "tutorial.md",
    recipes: "recipes.md",
    reference: "reference.md",
    syntax_trees: "syntax-trees.md",
    parser_libraries: "parser-libraries.md",
    guarantees: "guarantees.md",
    edits: "edits.md",
    extending: "extending.md",
    ordered: "ordered.md",
    inspecting: "inspecting.md",
    editor: "editor.md",
    coming_from: "coming-from.md",
}
