//! What a set or a map can be searched by.

use super::shape::{ById, Kept, Shape};
use crate::eval::AnyRef;
use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};

/// The shape of keys that can be found by a `&Q`.
#[diagnostic::on_unimplemented(
    message = "the keys of this map or set cannot be found by a `&{Q}`",
    label = "expected a reference to a key"
)]
pub trait Key<'t, Q: ?Sized>: Shape {
    /// What a stored key can be borrowed as.
    type Sought: ?Sized;

    fn as_stored<R>(key: &Q, near: AnyRef<'t>, then: impl FnOnce(&Self::Sought) -> R) -> R;
    fn as_given<R>(stored: &Self::Stored, near: AnyRef<'t>, then: impl FnOnce(&Q) -> R) -> R;
}

impl<'t, T: Borrow<Q> + 'static, Q: ?Sized> Key<'t, Q> for Kept<T> {
    type Sought = Q;

    #[inline]
    fn as_stored<R>(key: &Q, _: AnyRef<'t>, then: impl FnOnce(&Q) -> R) -> R {
        then(key)
    }

    #[inline]
    fn as_given<R>(stored: &T, _: AnyRef<'t>, then: impl FnOnce(&Q) -> R) -> R {
        then(stored.borrow())
    }
}

impl<'t, K> Key<'t, K::Live<'t>> for K
where
    K: HoldsHandles + Shape<Live<'t>: Clone, Stored: Clone>,
{
    type Sought = K::Stored;

    #[inline]
    fn as_stored<R>(key: &K::Live<'t>, near: AnyRef<'t>, then: impl FnOnce(&K::Stored) -> R) -> R {
        then(&K::store(key.clone(), near))
    }

    #[inline]
    fn as_given<R>(
        stored: &K::Stored,
        near: AnyRef<'t>,
        then: impl FnOnce(&K::Live<'t>) -> R,
    ) -> R {
        then(&K::load(stored.clone(), near))
    }
}

/// The shapes of keys other than [`Kept`].
pub trait HoldsHandles {}

impl<T> HoldsHandles for ById<T> {}
impl<S> HoldsHandles for Option<S> {}
impl<S, E> HoldsHandles for Result<S, E> {}
impl<S> HoldsHandles for Vec<S> {}
impl<S: ?Sized> HoldsHandles for Box<S> {}
impl<K> HoldsHandles for BTreeSet<K> {}
impl<K, V> HoldsHandles for BTreeMap<K, V> {}

macro_rules! tuples {
    () => {};
    ($first:ident $($part:ident)*) => {
        impl<$first, $($part),*> HoldsHandles for ($first, $($part),*) {}
        tuples!($($part)*);
    };
}
tuples!(A B C D E F G H I J K L);
