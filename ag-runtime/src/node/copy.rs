//! Copying a subtree out into plain nodes.
#![allow(missing_docs, reason = "plumbing")]

use crate::eval::AnyRef;
use crate::stack::Depth;
use crate::tree::Borrowed;
use std::any::Any;
use std::marker::PhantomData;

/// The way back from a row to the user's node.
pub trait Assemble: Borrowed {
    fn __copy<'t, C: Copier<'t>>(node: AnyRef<'t>, copier: C) -> Self
    where
        Self: 'static;
}

/// Gives the plain value for each child of a node that is being copied.
pub trait Copier<'t>: Copy {
    /// `node` is an `X`.
    fn child<X: Assemble + 'static>(self, node: AnyRef<'t>) -> X;

    /// Makes room on the stack for copying values of type `F` into a box or a list.
    fn deeper<F, R>(self, level: impl FnOnce(Self) -> R) -> R;
}

/// Copies the top of a subtree, and leaves its children to `copier`.
pub(super) fn copy_top<'t, X: Assemble + 'static>(node: AnyRef<'t>, copier: impl Copier<'t>) -> X {
    copier.deeper::<X, _>(|copier| X::__copy(node, copier))
}

/// Copies everything.
impl<'t> Copier<'t> for Depth {
    #[inline]
    fn child<X: Assemble + 'static>(self, node: AnyRef<'t>) -> X {
        X::__copy(node, self)
    }

    #[inline]
    fn deeper<F, R>(self, level: impl FnOnce(Self) -> R) -> R {
        if self.has_room_for::<F>() {
            return level(self);
        }
        self.deeper_with::<F, R>(level)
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
    pub(super) fn new(replace: &'r R, depth: Depth) -> Self {
        Self {
            depth,
            replace,
            replaced: PhantomData,
        }
    }
}

impl<'t, Y: 'static, R: Fn(AnyRef<'t>) -> Y> Copier<'t> for Replacing<'_, Y, R> {
    #[inline]
    fn child<X: Assemble + 'static>(self, node: AnyRef<'t>) -> X {
        let mut replacement: Option<X> = None;
        if let Some(slot) = (&mut replacement as &mut dyn Any).downcast_mut::<Option<Y>>() {
            *slot = Some((self.replace)(node));
        }
        replacement.unwrap_or_else(|| X::__copy(node, self))
    }

    #[inline]
    fn deeper<F, T>(self, level: impl FnOnce(Self) -> T) -> T {
        Copier::deeper::<F, T>(self.depth, |depth| level(Self { depth, ..self }))
    }
}

impl<Y, R> Clone for Replacing<'_, Y, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Y, R> Copy for Replacing<'_, Y, R> {}
