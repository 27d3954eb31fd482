//! The things that an equation can read.

/// One thing that can be read: an attribute, or a [`Facet`], of one node.
///
/// It is one word, since a load that spans two stores stalls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub(crate) struct Instance(u64);

impl Instance {
    /// What an equation reads when it calls `catch`. Verification goes no further, since a
    /// failure of the next value must reach that `catch`.
    pub(crate) const CATCH: Self = Self::new(0, 0);

    /// Equal to no real instance.
    pub(crate) const NONE: Self = Self(u64::MAX);

    #[inline(always)]
    pub(crate) const fn new(slot: u32, index: u32) -> Self {
        Self((slot as u64) << 32 | index as u64)
    }

    /// An index into [`Catalog::slots`].
    #[inline(always)]
    pub(crate) const fn slot(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The node's index or, for a parameterized attribute, that of the node and its arguments.
    #[inline(always)]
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
    Field(u16),
}

impl Facet {
    #[inline(always)]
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
            Self::Field(number) => 8 + number as u32,
        }
    }
}
