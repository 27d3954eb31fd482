//! All that expansions name. It is no part of the API, and changes with the macros.
#![allow(missing_docs)]

pub mod check;
mod link;
mod marked;
mod node;
mod room;
mod sketch;

pub use crate::__register as register;
pub use crate::decorators::chains::{leaving, leaving_backward};
pub use crate::decorators::decorated::decorated;
pub use crate::eval::{AnyRef, Circular, Param, Params};
pub use crate::grammar::{
    Asker, Body, ChildName, Closed, Collection, Contribution, Declaration, Deferred, Equation,
    Extra, Form, Gather, Gives, Grafted, Guard, Included, Inherited, InputId, Items, Lookalike,
    Open, Pattern, Plain, Registration, Registry, Shared, Sink, Site, Strategy, Targets, Term,
    list_trees, unmatched,
};
pub use crate::values::{
    ById, Kept, Lend, Live, Shape, Storable, hash_field, same_field, shown_field, unwrap, wrap,
};
pub use inventory::submit;
pub use link::{
    CollectionAttribute, Contributes, Declared, InheritedAttribute, OpenAttribute, Replaces,
    Solves, Undeclared, applies, apply, holder, stand_in,
};
pub use marked::{Marked, Returns, Static, Types};
pub use node::*;
pub use room::Room;
pub use sketch::Sketch;

/// For the evaluators that `#[ordered]` writes.
pub mod ordered {
    pub use crate::ordered::*;
}

/// Imported as a whole, so that an unused trait draws no warning. It hides no name of the user's.
pub mod lacking {
    pub use super::room::LackingRoom as _;
    pub use crate::abilities::{
        Lacking as _, LackingClone as _, LackingEquality as _, LackingParts as _, Probe as __Probe,
    };
}
