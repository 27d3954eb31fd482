//! What `#[derive(Node)]` and `#[derive(Token)]` name.

pub mod field;

pub use crate::abilities::{Abilities, Plan, planned, typed};
pub use crate::node::{
    AnyNode, Assemble, Copier, Field, Handle, Node, Source, copy_child, copy_token, copy_typed,
    handle, nodes, owner, position, read_child, read_whole, row_to_copy, row_to_read, row_to_view,
    span,
};
pub use crate::tree::{
    Arity, Borrowed, Child, FieldInfo, FieldKind, Graft, Instances, Link, Load, Loader, NodeKey,
    NodeType, Place, Row, RowOf, Schema, Stored, Token, TokenType, TypeOf, Typed, Variant,
};
pub use crate::{__abilities as abilities, __probe as probe};
