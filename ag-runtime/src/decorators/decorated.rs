//! An attribute as a decorator sees it.

use crate::eval::AnyRef;
use std::fmt;

type At<'a, 't, V> = &'a (dyn Fn(AnyRef<'t>) -> V + Sync);

/// The attribute that a decorator wraps, with values of type `V`. Its arguments are already given.
pub struct Decorated<'a, 't, V> {
    name: &'static str,
    inner: At<'a, 't, V>,
    at: At<'a, 't, V>,
    is_defined: At<'a, 't, bool>,
}

#[inline(always)]
pub fn decorated<'a, 't, V>(
    name: &'static str,
    inner: At<'a, 't, V>,
    at: At<'a, 't, V>,
    is_defined: At<'a, 't, bool>,
) -> Decorated<'a, 't, V> {
    Decorated {
        name,
        inner,
        at,
        is_defined,
    }
}

impl<'t, V> Decorated<'_, 't, V> {
    /// The value without this decorator: from the next one, or from the equations.
    #[inline(always)]
    pub fn inner(self, node: AnyRef<'t>) -> V {
        (self.inner)(node)
    }

    /// The value with this decorator, at any node. It is memoized.
    #[inline(always)]
    pub fn at(self, node: AnyRef<'t>) -> V {
        (self.at)(node)
    }

    /// Whether an `#[eq]` applies to the node, or to what it forwards to.
    #[inline(always)]
    pub fn is_defined(self, node: AnyRef<'t>) -> bool {
        (self.is_defined)(node)
    }

    /// The attribute's name.
    pub fn name(self) -> &'static str {
        self.name
    }
}

impl<V> Clone for Decorated<'_, '_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Decorated<'_, '_, V> {}

impl<V> fmt::Debug for Decorated<'_, '_, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_tuple("Decorated")
            .field(&self.name)
            .finish()
    }
}
