//! What users hold: typed handles, their fields, and the ways from one node to another.

mod copy;
mod enclosing;
mod field;
mod foreign;
mod handle;
mod inclusion;
mod list;
mod navigate;
mod read;
mod relations;
mod search;

pub use copy::Copier;
pub(crate) use enclosing::install_landmarks;
pub use field::{Field, FieldId, copy_child, read_child};
pub(crate) use foreign::Use;
pub use handle::{AnyNode, Handle, Node, NodeId, NodeRef, handle, owner};
pub(crate) use inclusion::Inclusion;
pub use list::{List, ListIter};
pub use read::{Position, copy_token, nodes, position, row_to_copy, row_to_read, row_to_view};
pub(crate) use relations::install_relations;
pub use relations::{Receivers, contributors, depth};
pub(crate) use search::{Nodes, Search};
