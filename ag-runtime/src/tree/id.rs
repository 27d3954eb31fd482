//! Ids with the type of their node, and how ids are shown.

use super::any_id::{AnyId, Number};
use super::load::Load;
use crate::abilities::exact;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// A handle without the lifetime: for keeping in your own types, and across edits.
///
/// [`Tree::get`](crate::Tree::get) and [`NodeRef::at`](crate::NodeRef::at) turn it back into a
/// handle. The id of a removed node, or of a node of another tree, never gives some other node.
///
/// The ids of freshly loaded nodes are in document order. Those of inserted and higher-order
/// nodes have an order too, but it may differ from run to run.
pub struct Id<X>(AnyId, PhantomData<fn() -> X>);

impl<X> Id<X> {
    #[inline]
    pub(crate) fn new(id: AnyId) -> Self {
        Self(id, PhantomData)
    }

    /// This id without its type.
    #[inline]
    pub fn any(self) -> AnyId {
        self.0
    }
}

impl<X> From<Id<X>> for AnyId {
    #[inline]
    fn from(id: Id<X>) -> Self {
        id.0
    }
}

exact! { {AnyId}, for<X> {Id<X>} }

// Derives would demand each trait of `X` too.
impl<X> Clone for Id<X> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X> Copy for Id<X> {}

impl<X> PartialEq for Id<X> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<X> Eq for Id<X> {}

impl<X> PartialOrd for Id<X> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<X> Ord for Id<X> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<X> Hash for Id<X> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl<X: Load> fmt::Debug for Id<X> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = X::node_type().schema.name;
        #[cfg(feature = "inspect")]
        super::mention::mention(self.0, Some(name));
        write!(formatter, "{name}{}", Number(self.0.key().index()))
    }
}

impl AnyId {
    /// This id with its type, if it names an `X`.
    #[inline]
    pub fn cast<X: Load>(self) -> Option<Id<X>> {
        (self.key().kind() == X::node_type().kind()).then(|| Id::new(self))
    }
}

impl fmt::Debug for AnyId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "inspect")]
        super::mention::mention(*self, None);
        write!(
            formatter,
            "Node{}{}",
            self.key().kind(),
            Number(self.key().index())
        )
    }
}
