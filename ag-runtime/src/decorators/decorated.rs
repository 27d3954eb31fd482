//! An attribute as a decorator sees it.

use crate::eval::AnyRef;
use std::fmt;

type At<'a, 't, V> = &'a (dyn Fn(AnyRef<'t>) -> V + Sync);
type Texts<'a> = &'a (dyn Fn() -> Vec<String> + Sync);

/// The attribute that a decorator wraps, with values of type `V`. Its arguments are already given.
///
/// A decorator is a function of this, a node, and whatever else `#[decorate]` passes. It must be
/// pure. One that calls another takes its place at each step, since [`at`](Self::at) comes back to
/// the function that `#[decorate]` names.
///
/// ```
/// use ag_runtime::decorators::{Decorated, down};
/// use ag_runtime::prelude::*;
///
/// #[derive(Node)]
/// struct Item {
///     items: Vec<Item>,
/// }
///
/// /// Like `down`, but the value grows on the way.
/// fn growing<'t>(attribute: Decorated<'_, 't, u32>, node: AnyRef<'t>, step: u32) -> u32 {
///     down(attribute, node) + step
/// }
///
/// #[aspect]
/// trait Layout<'t> {
///     #[syn_attr]
///     #[decorate(growing(4))]
///     fn indent(self) -> u32 {
///         0
///     }
/// }
///
/// let tree = Tree::new(Item { items: vec![Item { items: vec![] }] });
/// assert_eq!(Vec::from_iter(tree.all::<Item>().map(ItemRef::indent)), [4, 8]);
/// ```
pub struct Decorated<'a, 't, V> {
    name: &'static str,
    arguments: Texts<'a>,
    inner: At<'a, 't, V>,
    at: At<'a, 't, V>,
    is_defined: At<'a, 't, bool>,
}

#[inline]
#[doc(hidden)]
pub fn decorated<'a, 't, V>(
    name: &'static str,
    arguments: Texts<'a>,
    inner: At<'a, 't, V>,
    at: At<'a, 't, V>,
    is_defined: At<'a, 't, bool>,
) -> Decorated<'a, 't, V> {
    Decorated {
        name,
        arguments,
        inner,
        at,
        is_defined,
    }
}

impl<'t, V> Decorated<'_, 't, V> {
    /// The value without this decorator: from the next one, or from the equations.
    #[inline]
    pub fn inner(self, node: AnyRef<'t>) -> V {
        (self.inner)(node)
    }

    /// The value with this decorator, at any node. It is memoized, unless the attribute is
    /// `uncached`.
    #[inline]
    pub fn at(self, node: AnyRef<'t>) -> V {
        (self.at)(node)
    }

    /// Whether an `#[eq]` applies to the node, or to what it forwards to.
    #[inline]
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

/// The name and the arguments: `lookup("x")`.
impl<V> fmt::Debug for Decorated<'_, '_, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.arguments)().as_slice() {
            [] => formatter.write_str(self.name),
            arguments => write!(formatter, "{}({})", self.name, arguments.join(", ")),
        }
    }
}
