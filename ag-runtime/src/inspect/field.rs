//! The fields of a node.

use super::value::{Printer, Value};
use crate::eval::AnyRef;
use crate::node::NodeRef;
use crate::tree::{self, FieldInfo, Place};
use std::fmt;

/// One field of one node.
#[derive(Clone, Copy)]
pub struct Field<'t> {
    node: AnyRef<'t>,
    number: u16,
}

/// What a [`Field`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldKind {
    /// Children, perhaps in options and lists.
    Nodes,
    /// Strings, numbers and the like, perhaps in options and lists.
    Scalars,
    /// A `#[token]`.
    Token,
    /// A `#[position]`.
    Position,
}

/// The fields of a node, in order. For an enum, those of the node's variant.
pub fn fields<'t>(node: impl NodeRef<'t>) -> Vec<Field<'t>> {
    let node = node.any();
    let numbers = node.store().variant(node.key).fields.clone();
    numbers.map(|number| Field { node, number }).collect()
}

impl Field<'_> {
    fn info(&self) -> &'static FieldInfo {
        &self.node.store().node_type(self.node.key).schema.fields[usize::from(self.number)]
    }

    /// Its name; `"0"` for the first field of a tuple.
    pub fn name(&self) -> &'static str {
        self.info().name
    }

    /// Its doc comment.
    pub fn doc(&self) -> &'static str {
        self.info().doc
    }

    /// Its type, as it is written.
    pub fn type_name(&self) -> &'static str {
        self.info().type_name
    }

    /// What it holds.
    pub fn kind(&self) -> FieldKind {
        match self.info().kind {
            tree::FieldKind::Nodes(..) => FieldKind::Nodes,
            tree::FieldKind::Scalars => FieldKind::Scalars,
            tree::FieldKind::Token(_) => FieldKind::Token,
            tree::FieldKind::Position(_) => FieldKind::Position,
        }
    }

    /// Where its struct or enum is declared.
    pub fn place(&self) -> Place {
        self.node.store().node_type(self.node.key).schema.place
    }

    /// Its value. Children are given after rewrites.
    pub fn value(&self) -> Value {
        self.value_within(usize::MAX)
    }

    pub(super) fn value_within(&self, limit: usize) -> Value {
        Printer::near(self.node, limit, |printer| {
            printer.field(self.node.key, self.number)
        })
    }
}

impl fmt::Debug for Field<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "field {} of {:?}", self.name(), self.node)
    }
}
