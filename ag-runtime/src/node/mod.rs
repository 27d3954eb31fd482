//! What users hold: typed handles, their fields, and the ways from one node to another.

mod copy;
mod enclosing;
mod field;
mod foreign;
mod handle;
mod inclusion;
mod list;
mod navigate;
mod position;
mod read;
mod relations;
mod search;
mod segments;

pub use copy::{Assemble, Copier};
pub(crate) use enclosing::install_landmarks;
pub use field::{
    Adapted, Adapter, AsList, Declared, Field, FieldId, FieldRef, FieldValue, InOption, PartRef,
    Source, WithTokensOf, copy_child, copy_typed, read_child, read_whole,
};
pub(crate) use foreign::Use;
pub use handle::{AnyNode, Handle, Node, NodeId, NodeRef, handle, owner};
pub(crate) use inclusion::Inclusion;
pub use list::{List, ListIter};
pub use position::{Position, nearest_position, position, span};
pub use read::{copy_token, nodes, row_to_copy, row_to_read, row_to_view};
pub(crate) use relations::install_relations;
pub use relations::{Receivers, contributors, depth};
pub(crate) use search::{Nodes, Search};
