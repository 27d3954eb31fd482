//! Concurrent, incremental reference attribute grammars over your own syntax tree.

// Each layer knows only those above it in this list.
mod abilities;
mod error;
mod limits;
mod stack;

mod memo;

mod tree;

mod eval;

mod node;

mod grammar;

mod attributed;

mod incremental;

pub mod decorators;

#[cfg(feature = "inspect")]
pub mod inspect;

#[doc(hidden)]
pub mod plumbing;

pub use ag_macros::*;
pub use attributed::Tree;
pub use error::{Error, ErrorKind};
pub use eval::{AnyRef, catch};
pub use grammar::check_grammar;
pub use incremental::{Edit, Rules, SharedTree, Transformed};
pub use limits::Limits;
pub use node::{FieldId, List, ListIter, Node, NodeId, NodeRef, Position};
pub use tree::{AnyId, Id};

/// What a grammar needs: `use ag_runtime::prelude::*`.
pub mod prelude {
    pub use crate::{AnyId, AnyRef, Edit, Id, List, Node, NodeRef, SharedTree, Tree};
    pub use ag_macros::*;
}
