//! What `#[derive(Node)]` tells the library about a type.
#![allow(missing_docs, reason = "plumbing")]

use super::load::Load;
use super::stored::Row;
use super::table::{AnyRows, Rows};
use crate::abilities::Abilities;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::sync::atomic::{AtomicBool, AtomicU16, Ordering::Relaxed};

/// A place in the user's source code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// As `file!()` gives it.
    pub file: &'static str,
    /// From 1.
    pub line: u32,
    /// From 1.
    pub column: u32,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

pub struct Schema {
    pub name: &'static str,
    pub doc: &'static str,
    pub place: Place,
    pub is_enum: bool,
    /// A struct has one, with its own name.
    pub variants: &'static [Variant],
    /// The fields of all variants, in order. A field's number is its index here.
    pub fields: &'static [FieldInfo],
}

impl Schema {
    pub(crate) fn variant_named(&self, name: &str) -> Option<&Variant> {
        self.variants.iter().find(|variant| variant.name == name)
    }

    /// The node types of the fields, with repeats.
    pub(crate) fn held_types(&self) -> impl Iterator<Item = &'static NodeType> {
        self.fields.iter().flat_map(|field| field.kind.node_types())
    }
}

pub struct Variant {
    pub name: &'static str,
    pub fields: Range<u16>,
}

pub struct FieldInfo {
    /// `"0"` for the first field of a tuple.
    pub name: &'static str,
    pub doc: &'static str,
    pub type_name: &'static str,
    pub kind: FieldKind,
}

#[derive(Clone, Copy)]
pub enum FieldKind {
    /// Nodes of one type, perhaps in options and lists.
    Nodes(fn() -> &'static NodeType, Arity),
    /// Strings, numbers and the like, perhaps in options and lists.
    Scalars,
    Token(Abilities),
    /// A token that only says where the node is in its source.
    Position(Abilities),
}

/// How many nodes a field holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Arity {
    One,
    Optional,
    Many,
    /// Options and lists within each other.
    Nested,
}

impl FieldKind {
    pub const fn one<X: Load>() -> Self {
        Self::Nodes(|| X::node_type(), Arity::One)
    }

    /// The kind of an option or a list of this kind.
    pub(crate) const fn within(self, outer: Arity) -> Self {
        match self {
            Self::Nodes(node_type, Arity::One) => Self::Nodes(node_type, outer),
            Self::Nodes(node_type, _) => Self::Nodes(node_type, Arity::Nested),
            other => other,
        }
    }

    /// The types of the nodes that such a field can hold.
    pub(crate) fn node_types(self) -> impl Iterator<Item = &'static NodeType> {
        self.node_type().into_iter()
    }

    pub(crate) fn node_type(self) -> Option<&'static NodeType> {
        match self {
            Self::Nodes(node_type, _) => Some(node_type()),
            _ => None,
        }
    }
}

/// One node type. The registry numbers it before any tree exists, so relaxed loads suffice.
pub struct NodeType {
    pub schema: Schema,
    kind: AtomicU16,
    has_rewrites: AtomicBool,
    pub(super) new_rows: fn() -> Box<dyn AnyRows>,
}

impl NodeType {
    /// The number of a type that no registry has seen. No store has a table for it.
    pub(crate) const UNNUMBERED: u16 = u16::MAX - 1;

    #[inline(always)]
    pub(crate) fn kind(&self) -> u16 {
        self.kind.load(Relaxed)
    }

    #[inline(always)]
    pub(crate) fn has_rewrites(&self) -> bool {
        self.has_rewrites.load(Relaxed)
    }

    /// Only the registry calls this, once, with the type's index in the list it gives to stores.
    pub(crate) fn number(&self, kind: u16) {
        self.kind.store(kind, Relaxed);
    }

    pub(crate) fn note_rewrites(&self) {
        self.has_rewrites.store(true, Relaxed);
    }
}

/// A [`NodeType`] whose table holds rows of type `R`.
#[repr(transparent)]
pub struct TypeOf<R>(NodeType, PhantomData<fn(R) -> R>);

impl<R: Row> TypeOf<R> {
    pub const fn new(schema: Schema) -> Self {
        let node_type = NodeType {
            schema,
            kind: AtomicU16::new(NodeType::UNNUMBERED),
            has_rewrites: AtomicBool::new(false),
            new_rows: || Box::new(Rows::<R>::default()),
        };
        Self(node_type, PhantomData)
    }

    pub(super) fn into_untyped(self) -> NodeType {
        self.0
    }
}

impl<R> Deref for TypeOf<R> {
    type Target = NodeType;

    #[inline(always)]
    fn deref(&self) -> &NodeType {
        &self.0
    }
}
