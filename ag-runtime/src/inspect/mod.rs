//! Looking inside a grammar, with no more annotations in it.
//!
//! | to see | use |
//! | --- | --- |
//! | what a node has, and its values by name | [`fields`], [`attributes`], [`attribute`] |
//! | where a value came from | [`explain()`] |
//! | where the time and the memory go, and what to cache | [`profile()`] |
//! | references and values as a picture | [`Graph`] |
//! | all of a tree, in a browser | `Explorer`, with the feature `explorer` |
//!
//! These are for use outside equations: what they read is not recorded as anyone's dependency.

mod arguments;
mod dot;
mod value;

mod explain;
mod profile;

mod attribute;
mod field;

mod graph;

#[cfg(feature = "explorer")]
mod explorer;

pub use crate::tree::Place;
pub use attribute::{Attribute, AttributeKind, attribute, attributes};
pub use explain::{Explanation, explain};
#[cfg(feature = "explorer")]
pub use explorer::{Explorable, Explorer, explore};
pub use field::{Field, FieldKind, fields};
pub use graph::Graph;
pub use profile::{Memory, MemoryRow, Profile, ProfileRow, profile};
pub use value::Value;
