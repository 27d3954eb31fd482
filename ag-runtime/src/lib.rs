//! Concurrent, incremental reference attribute grammars over your own syntax tree.
//!
//! Derive [`Node`](derive@Node) on your syntax tree, and write each fact about it, an *attribute*,
//! as a method in an [`aspect`]. A value is computed when it is first asked for, from any thread,
//! and remembered. After an edit, only what the edit affects is computed again.
//!
//! ```
//! use ag_runtime::prelude::*;
//!
//! #[derive(Node)]
//! struct Section {
//!     sections: Vec<Section>,
//! }
//!
//! #[aspect]
//! trait Numbering<'t> {
//!     /// From above: the parent decides. The body is the value where none does.
//!     #[inh]
//!     fn number(self) -> String {
//!         "1".into()
//!     }
//! }
//!
//! #[aspect]
//! impl SectionRef<'_> {
//!     #[inh(child = sections, index = place)]
//!     fn number(self, place: usize) -> String {
//!         format!("{}.{}", self.number(), place + 1)
//!     }
//!
//!     /// From below.
//!     #[syn_attr]
//!     fn last_number(self) -> String {
//!         self.sections().last().map_or_else(|| self.number(), SectionRef::last_number)
//!     }
//! }
//!
//! # fn main() {
//! let leaf = || Section { sections: vec![] };
//! let tree = Tree::new(Section { sections: vec![leaf(), leaf()] });
//! assert_eq!(tree.root().last_number(), "1.2");
//! # }
//! ```
//!
//! Start with the [tutorial](manual::tutorial), and then the [recipes](manual::recipes). The
//! [`manual`] has the other guides.
//!
//! | for | see |
//! | --- | --- |
//! | declaring nodes and attributes | [`Node`](derive@Node), [`aspect`], and the markers that it lists |
//! | loading and querying | [`Tree`], [`NodeRef`], [`List`], [`Id`] |
//! | editing | [`Edit`], [`SharedTree`], [`Rules`] |
//! | failures | [`catch`], [`check_grammar`], [`check_tree`], [`Limits`] |
//! | stock patterns for how a value travels through the tree | [`decorators`] |
//! | a schedule at compile time | [`ordered`](macro@ordered) |
//!
//! # Cargo features
//!
//! | feature | adds |
//! | --- | --- |
//! | `inspect` | the module `inspect`: reflection, explanations, profiles and graphs |
//! | `tracing` | a span for each equation that runs |
//! | `explorer` | `inspect::Explorer`, which shows a tree and its attributes in a browser |
//! | `tree-sitter`, `rowan` | the module `bridge`, which loads and updates trees from that library |
//! | `bridge` | that module alone, for another parser library |

// Each layer knows only those above it in this list.
mod sync;
mod thread_number;

mod abilities;
mod isolation;
mod limits;
mod stack;

mod memo;

mod tree;

mod error;

mod eval;

mod node;

mod values;

mod grammar;

mod attributed;
mod ordered;
mod scrutiny;

mod incremental;

pub mod decorators;

#[cfg(feature = "bridge")]
pub mod bridge;

#[cfg(feature = "inspect")]
pub mod inspect;

// Its examples are run by the crate in the repository's `tests`, which has their dependencies.
#[cfg(all(doc, not(doctest)))]
pub mod manual;

#[doc(hidden)]
pub mod plumbing;

#[cfg(all(test, ag_loom))]
extern crate self as ag_runtime;
#[cfg(all(test, ag_loom))]
mod models;

pub use ag_macros::{
    Node, Token, Value, aspect, circular, coll, contributes, decorate, eq, forward, higher_order,
    inh, ordered, refine, rewrite, syn_attr,
};
pub use attributed::Tree;
pub use error::{CycleMember, Error, ErrorKind};
pub use eval::{AnyRef, catch};
pub use grammar::check_grammar;
pub use incremental::{Edit, Rules, SharedTree, Transformed};
pub use limits::Limits;
pub use node::{FieldId, List, ListIter, Node, NodeId, NodeRef, Position, nearest_position};
pub use scrutiny::check_tree;
pub use tree::{AnyId, Id};
pub use values::Lent;

/// What a field is read as, by the names that an editor shows in signatures. You need not write them.
pub mod read_as {
    pub use crate::node::{FieldRef, PartRef};
}

/// What a grammar needs: `use ag_runtime::prelude::*`.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{AnyId, AnyRef, Edit, Id, List, Node, NodeRef, SharedTree, Tree};
    // For a node type called `Node`, whose handle hides the name.
    #[doc(hidden)]
    pub use crate::NodeRef as _;
    #[doc(no_inline)]
    pub use ag_macros::{
        Token, Value, aspect, circular, coll, contributes, decorate, eq, forward, higher_order,
        inh, ordered, refine, rewrite, syn_attr,
    };
}
