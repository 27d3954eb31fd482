//! Loads typed nodes from a tree that belongs to a parser library.
//!
//! Derive [`FromSyntax`](derive@FromSyntax) beside `Node`, and say which kind each type or variant
//! stands for. Then `X::from_tree_sitter` or `X::from_rowan` gives an `X` for `Tree::new` or
//! `Tree::update`. Any other library needs only a [`Cursor`].
//!
//! [The manual](crate::manual::parser_libraries) has the rules and examples.

// Each module knows only those above it in this list. A load copies the parser's tree into an
// outline, routes each node to a field, and only then builds values. So a load that fails has no
// deep value to drop.
mod cursor;
mod declaration;
mod syntax_error;

mod plan;

mod outline;

mod route;

mod piece;

mod build;

mod field;

#[cfg(feature = "rowan")]
mod rowan;
#[cfg(feature = "tree-sitter")]
mod tree_sitter;

mod load;

mod check;

pub use ag_macros::FromSyntax;
pub use check::check_kinds;
#[cfg(feature = "tree-sitter")]
pub use check::check_node_types;
pub use cursor::{Cursor, Element, Flaw, Role};
pub use load::FromSyntax;
pub use piece::Piece;
pub use syntax_error::SyntaxError;

/// What the derive names. It is no part of the API.
#[doc(hidden)]
pub mod plumbing {
    pub use super::build::{Item, Pick};
    pub use super::declaration::{Case, Content, Declaration, Kind, Name, Shape, Slot};
    pub use super::field::{SlotType, list, with};
    pub use crate::tree::Place;
}
