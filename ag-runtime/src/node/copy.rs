//! Copying a subtree out into plain nodes.

use super::handle::{Handle, Node};
use crate::eval::AnyRef;
use crate::stack::Depth;
use std::any::Any;
use std::marker::PhantomData;

/// Gives the plain value for each child of a node that is being copied.
pub trait Copier<'t>: Copy {
    /// `node` is an `X`.
    fn child<X: Node>(self, node: AnyRef<'t>) -> X;
}

/// Copies everything.
impl<'t> Copier<'t> for Depth {
    #[inline]
    fn child<X: Node>(self, node: AnyRef<'t>) -> X {
        self.deeper(|depth| X::__copy(node, depth))
    }
}

/// Copies down to each `Y`, and takes that from a function.
pub(super) struct Replacing<'r, Y, R> {
    depth: Depth,
    replace: &'r R,
    replaced: PhantomData<fn() -> Y>,
}

impl<'r, Y, R> Replacing<'r, Y, R> {
    #[inline]
    pub(super) fn new(replace: &'r R) -> Self {
        Self {
            depth: Depth::default(),
            replace,
            replaced: PhantomData,
        }
    }
}

impl<'t, Y: Node, R: Fn(Y::Ref<'t>) -> Y> Copier<'t> for Replacing<'_, Y, R> {
    #[inline]
    fn child<X: Node>(self, node: AnyRef<'t>) -> X {
        let mut replacement: Option<X> = None;
        if let Some(slot) = (&mut replacement as &mut dyn Any).downcast_mut::<Option<Y>>() {
            *slot = Some((self.replace)(Handle::__wrap(node)));
        }
        replacement
            .unwrap_or_else(|| (self.depth).deeper(|depth| X::__copy(node, Self { depth, ..self })))
    }
}

impl<Y, R> Clone for Replacing<'_, Y, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Y, R> Copy for Replacing<'_, Y, R> {}
