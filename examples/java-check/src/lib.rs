//! The front end of a compiler for Java 17, written as an attribute grammar.
//!
//! A [`Project`] has the sources, finds library classes on a [`ClassPath`], and gives a [`Report`].

// To prove that an edit's nodes are `Send`, rustc goes through all node types.
#![recursion_limit = "256"]

// Each layer imports only from those above it.
mod class_path;

mod syntax;

mod class_file;
mod source;

mod language;

mod reports;

mod project;

pub mod cli;

pub use class_path::ClassPath;
pub use project::{Finding, Probe, Project, Report, SourceFile};
pub use source::{Place, Text};
