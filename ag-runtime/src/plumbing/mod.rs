//! All that expansions name. It is no part of the API, and changes with the macros.
#![allow(missing_docs)]

pub mod check;
mod link;
mod room;
mod shape;

pub use crate::abilities::Abilities;
pub use crate::decorators::decorated::decorated;
pub use crate::eval::{AnyRef, Circular, Param, Params};
pub use crate::grammar::{
    Body, ChildName, Closed, Collection, Contribution, Declaration, Equation, Extra, Form, Gather,
    Grafted, Inherited, Items, Open, Pattern, Plain, Registration, Registry, Shared, Sink, Site,
    Strategy, Targets, unmatched,
};
pub use crate::node::{
    AnyNode, Copier, Field, Handle, Node, copy_child, copy_token, handle, nodes, owner, position,
    read_child, row_to_copy, row_to_read, row_to_view,
};
pub use crate::tree::{
    Arity, Child, FieldInfo, FieldKind, Graft, Link, Load, Loader, NodeKey, NodeType, Place, Row,
    Schema, Stored, Token, TypeOf, Variant,
};
pub use crate::{
    __abilities as abilities, __node_field as node_field, __probe as probe, __register as register,
};
pub use inventory::submit;
pub use link::{
    CollectionAttribute, Contributes, Declared, InheritedAttribute, OpenAttribute, Replaces,
    Solves, Undeclared, applies, apply, stand_in,
};
pub use room::Room;
pub use shape::{ById, Kept, Shape, unwrap, wrap};

/// For the evaluators that `#[ordered]` writes.
pub mod ordered {
    pub use crate::ordered::*;
}

/// Imported as a whole, so that an unused trait draws no warning. It hides no name of the user's.
pub mod lacking {
    pub use super::room::LackingRoom as _;
    pub use crate::abilities::{Lacking as _, LackingClone as _, Probe as __Probe};
}
