//! What `#[derive(Node)]` and `#[derive(Token)]` name.

pub use crate::abilities::{Abilities, Plan, planned, typed};
pub use crate::node::{
    AnyNode, Copier, Field, Handle, Node, copy_child, copy_token, handle, nodes, owner, position,
    read_child, row_to_copy, row_to_read, row_to_view,
};
pub use crate::tree::{
    Arity, Child, FieldInfo, FieldKind, Graft, Instances, Link, Load, Loader, NodeKey, NodeType,
    Place, Row, Schema, Stored, Token, TypeOf, Variant,
};
pub use crate::{__abilities as abilities, __node_field as node_field, __probe as probe};
