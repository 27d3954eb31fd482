//! The things that an equation can read.

use crate::tree::{Difference, FieldKind, Graft, Link, NodeKey, Store};

/// One thing that can be read: an attribute, or a [`Facet`], of one node.
///
/// It is one word, since a load that spans two stores stalls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Instance(u64);

impl Instance {
    /// A facet of a higher-order tree: which nodes are its tops.
    pub(super) const fn top_of(graft: Graft) -> Self {
        Self::new(0, graft.0)
    }

    /// A facet that every edit changes. It stands for reads that are not known.
    pub(crate) const REVISION: Self = Self::new(0, 0);

    /// Equal to no real instance.
    pub(crate) const NONE: Self = Self(u64::MAX);

    #[inline]
    pub(crate) const fn new(slot: u32, index: u32) -> Self {
        Self((slot as u64) << 32 | index as u64)
    }

    /// What a solver calls an instance whose arguments have no number yet. No table knows it.
    pub(super) const fn alias(slot: u32, hash: u32) -> Self {
        Self::new(slot | 1 << 31, hash)
    }

    #[inline]
    pub(super) const fn is_alias(self) -> bool {
        self.slot() >> 31 == 1
    }

    /// An index into [`Catalog::slots`].
    #[inline]
    pub(crate) const fn slot(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// By how much its slot is higher than that of `other`. 2^31 or more, unless that is so and
    /// both have one index.
    #[inline]
    pub(super) const fn slots_after(self, other: Self) -> u64 {
        self.0.wrapping_sub(other.0).rotate_left(32)
    }

    /// The node's index or, for a parameterized attribute, that of the node and its arguments.
    #[inline]
    pub(crate) const fn index(self) -> u32 {
        self.0 as u32
    }
}

/// A part of a node that an edit can change.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Facet {
    /// That it exists.
    Existence,
    /// Read by each parameterized value of the node, so that they are found when it is removed.
    Arguments,
    /// Its parent, and the field of the parent that holds it.
    Link,
    /// Its position in a list.
    Position,
    /// Which nodes are its children, in any field.
    Children,
    /// Which nodes are anywhere below it, and their order.
    Below,
    /// Its variant and, for an enum, all fields but positions.
    View,
    /// The positions that its fields' types declare, as in `Vec<(Expr, Span)>`.
    Spans,
    /// Which node is the root of its tree. As a facet of the asking node it mostly needs no edge.
    Root,
    Field(u16),
}

impl Facet {
    /// Those that change with a field of this node, but for `Below`.
    pub(crate) fn of_field(
        store: &Store,
        node: NodeKey,
        number: u16,
        difference: Difference,
    ) -> impl Iterator<Item = Self> + use<> {
        let schema = &store.node_type(node).schema;
        let kind = &schema.fields[usize::from(number)].kind;
        let (is_seen, is_position) = (
            difference == Difference::Seen,
            matches!(kind, FieldKind::Position(_)),
        );
        let is_span = || {
            store
                .row(node)
                .field(number)
                .is_some_and(|it| it.token_kind().is_some())
        };
        let spans = difference == Difference::Spans
            || is_seen && schema.is_enum && is_position && is_span();
        [
            is_seen.then_some(Self::Field(number)),
            (is_seen && schema.is_enum && !is_position).then_some(Self::View),
            (is_seen && matches!(kind, FieldKind::Nodes(..))).then_some(Self::Children),
            spans.then_some(Self::Spans),
        ]
        .into_iter()
        .flatten()
    }

    /// Those that change with a node's link.
    pub(crate) fn of_link(old: Link, new: Link) -> impl Iterator<Item = Self> {
        let has_moved = (old.parent(), old.attachment()) != (new.parent(), new.attachment());
        let has_shifted = old.position() != new.position();
        (has_moved.then_some(Self::Link).into_iter()).chain(has_shifted.then_some(Self::Position))
    }

    #[inline]
    pub(super) const fn offset(self) -> u32 {
        match self {
            Self::Existence => 0,
            Self::Arguments => 1,
            Self::Link => 2,
            Self::Position => 3,
            Self::Children => 4,
            Self::Below => 5,
            Self::View => 6,
            Self::Spans => 7,
            Self::Root => 8,
            Self::Field(number) => 9 + number as u32,
        }
    }
}
