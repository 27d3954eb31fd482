//! What `#[derive(Node)]` tells the library about a type.
#![allow(missing_docs, reason = "plumbing")]

use super::rows::{AnyRows, Rows};
use super::stored::{Arity, Row};
use crate::abilities::Abilities;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, Range};
use std::sync::OnceLock;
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
    /// Whether it is marked `#[list]`.
    pub is_list: bool,
    /// Whether it is a token whose type shows that it holds nodes.
    pub hides_nodes: bool,
    /// Whether it is a token that is meant to, by `#[token(opaque)]`.
    pub is_opaque: bool,
}

#[derive(Clone, Copy)]
pub enum FieldKind {
    /// Nodes, perhaps in containers, and then perhaps beside scalars and tokens.
    Nodes(NodeTypes, Arity),
    /// Strings, numbers and the like, or containers of them and of tokens.
    Scalars,
    Token(Abilities),
    /// A token that only says where the node is in its source.
    Position(Abilities),
}

/// The types of the nodes in a field.
#[derive(Clone, Copy)]
pub enum NodeTypes {
    One(fn() -> &'static NodeType),
    /// Those of the parts of a tuple.
    Several(&'static [FieldKind]),
}

impl FieldKind {
    pub const fn one(node_type: fn() -> &'static NodeType) -> Self {
        Self::Nodes(NodeTypes::One(node_type), Arity::One)
    }

    /// The kind of an option, a list or an array of this kind.
    pub(crate) const fn within(self, outer: Arity) -> Self {
        match self {
            Self::Nodes(held, Arity::One) => Self::Nodes(held, outer),
            Self::Nodes(held, _) => Self::Nodes(held, Arity::Nested),
            _ => Self::Scalars,
        }
    }

    pub(crate) const fn tuple(parts: &'static [Self]) -> Self {
        let mut later = parts;
        while let [first, rest @ ..] = later {
            if matches!(first, Self::Nodes(..)) {
                return Self::Nodes(NodeTypes::Several(parts), Arity::Nested);
            }
            later = rest;
        }
        Self::Scalars
    }

    /// The types of the nodes that such a field can hold.
    #[inline]
    pub(crate) fn node_types(self) -> smallvec::IntoIter<[&'static NodeType; 1]> {
        match self {
            Self::Nodes(NodeTypes::One(node_type), _) => SmallVec::from_buf([node_type()]),
            Self::Nodes(NodeTypes::Several(parts), _) => {
                parts.iter().flat_map(|part| part.node_types()).collect()
            }
            _ => SmallVec::new(),
        }
        .into_iter()
    }

    /// The same, for the value of a higher-order attribute, which has no tuples.
    pub(crate) fn node_type(self) -> Option<&'static NodeType> {
        self.node_types().next()
    }
}

/// One node type. The registry numbers it before any tree exists, so relaxed loads suffice.
pub struct NodeType {
    pub schema: Schema,
    kind: AtomicU16,
    has_rewrites: AtomicBool,
    leads_to_list: OnceLock<bool>,
    pub(super) new_rows: fn() -> Box<dyn AnyRows>,
}

impl NodeType {
    /// The number of a type that no registry has seen. No store has a table for it.
    pub(crate) const UNNUMBERED: u16 = u16::MAX - 1;

    #[inline]
    pub(crate) fn kind(&self) -> u16 {
        self.kind.load(Relaxed)
    }

    #[inline]
    pub(crate) fn has_rewrites(&self) -> bool {
        self.has_rewrites.load(Relaxed)
    }

    /// False for an instance of a generic type that no tree can hold.
    pub(crate) fn is_numbered(&self) -> bool {
        self.kind() != Self::UNNUMBERED
    }

    /// Whether a `#[list]` field can be at or below such a node.
    pub(crate) fn leads_to_list(&'static self) -> bool {
        let has_list = |it: &NodeType| it.schema.fields.iter().any(|field| field.is_list);
        *(self.leads_to_list).get_or_init(|| reachable_from(vec![self]).any(has_list))
    }

    /// Only the registry calls this, once, with the type's index in the list it gives to stores.
    pub(crate) fn number(&self, kind: u16) {
        self.kind.store(kind, Relaxed);
    }

    pub(crate) fn note_rewrites(&self) {
        self.has_rewrites.store(true, Relaxed);
    }
}

/// These types and all that can be below them, each once.
pub(super) fn reachable_from(
    mut pending: Vec<&'static NodeType>,
) -> impl Iterator<Item = &'static NodeType> {
    let mut reached = FxHashSet::default();
    std::iter::from_fn(move || {
        let mut next = std::iter::from_fn(|| pending.pop());
        let next = next.find(|&it| reached.insert(std::ptr::from_ref(it)))?;
        pending.extend(next.schema.held_types());
        Some(next)
    })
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
            leads_to_list: OnceLock::new(),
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

    #[inline]
    fn deref(&self) -> &NodeType {
        &self.0
    }
}
