//! How an equation tells which of its nodes a handle is, and whether a value is a handle at all.

use crate::eval::AnyRef;
use crate::node::{AnyNode, Handle, Node, NodeRef};
use std::marker::PhantomData;

/// The traits for method calls. A glob import of them hides no name of the user's.
pub mod methods {
    pub use super::{
        Bare as _, BehindMut as _, BehindOne as _, BehindThree as _, BehindTwo as _, Itself as _,
        NoHandle as _,
    };
}

/// The bounds of a function by which an equation reads values. Its closures may be rayon's jobs.
pub trait Lent: Copy + Send + Sync {}

impl<F: Copy + Send + Sync> Lent for F {}

/// [`NodeRef::any`], under a name that no field has.
pub trait Itself<'t>: Handle<'t> {
    #[inline]
    fn __itself(self) -> AnyRef<'t> {
        Self::__unwrap(self)
    }
}

impl<'t, H: Handle<'t>> Itself<'t> for H {}

#[inline]
pub fn is<'t>(there: Option<impl Handle<'t>>, node: AnyRef<'_>) -> bool {
    there.is_some_and(|there| there.__itself() == node)
}

/// The place of `node` in its list.
#[inline]
pub fn place(node: AnyRef<'_>) -> usize {
    node.list_index().unwrap_or(0)
}

/// A value that may be the handle of an `N`. Its `__read` runs a reader only if it is.
pub struct Probe<'a, N, T: ?Sized>(&'a T, PhantomData<N>);

#[inline]
pub fn probe<N, T: ?Sized>(value: &T) -> Probe<'_, N, T> {
    Probe(value, PhantomData)
}

pub trait Includes<X> {}

impl<X: Node> Includes<X> for X {}

impl<X> Includes<X> for AnyNode {}

/// One trait could not have all these implementations, which might overlap.
macro_rules! handles {
    ($($name:ident: $shape:ty),*) => {$(
        pub trait $name {
            fn __read<V>(self, reader: impl FnOnce(AnyRef<'_>) -> Option<V>) -> Option<V>;
        }

        impl<'t, N: Includes<H::Node>, H: Handle<'t>> $name for Probe<'_, N, $shape> {
            #[inline]
            fn __read<V>(self, reader: impl FnOnce(AnyRef<'_>) -> Option<V>) -> Option<V> {
                reader(self.0.__itself())
            }
        }
    )*};
}

handles!(Bare: H, BehindOne: &H, BehindTwo: &&H, BehindThree: &&&H, BehindMut: &mut H);

/// A call comes here only if none of the others fits, since it needs one more reference.
pub trait NoHandle {
    #[inline]
    fn __read<V>(&self, _reader: impl Sized) -> Option<V> {
        None
    }
}

impl<N, T: ?Sized> NoHandle for Probe<'_, N, T> {}
