//! Fields whose type alone does not say how to store them: `#[list]`, and declared tokens.

use super::containers::{copy_list, store_list};
use super::{Field, Source};
use crate::eval::AnyRef;
use crate::node::copy::Copier;
use crate::tree::{Link, Loader, Stored, Token};
use std::marker::PhantomData;

/// A way to store a `V` as the field `Static`. It is what [`Source`] is for other fields.
pub trait Adapter<V> {
    type Static: Field;

    fn store(value: V, loader: &mut Loader<'_>, link: Link) -> StoredBy<Self, V>;

    fn copy<'t>(stored: &StoredBy<Self, V>, near: AnyRef<'t>, copier: impl Copier<'t>) -> V
    where
        V: 'static;
}

type StoredBy<A, V> = <<A as Adapter<V>>::Static as Field>::Stored;

/// With the types that the node type `N` declares to be tokens.
pub struct WithTokensOf<N>(PhantomData<N>);

impl<N, S: Source<N>> Adapter<S> for WithTokensOf<N> {
    type Static = S::Static;

    #[inline]
    fn store(value: S, loader: &mut Loader<'_>, link: Link) -> StoredBy<Self, S> {
        value.store(loader, link)
    }

    fn copy<'t>(stored: &StoredBy<Self, S>, near: AnyRef<'t>, copier: impl Copier<'t>) -> S
    where
        S: 'static,
    {
        S::copy(stored, near, copier)
    }
}

/// As a `Vec` of its items, which `N` is for as in [`WithTokensOf`].
pub struct AsList<N>(PhantomData<N>);

impl<N, L: IntoIterator<Item: Source<N>> + FromIterator<L::Item>> Adapter<L> for AsList<N> {
    type Static = Vec<<L::Item as Source<N>>::Static>;

    #[inline]
    fn store(list: L, loader: &mut Loader<'_>, link: Link) -> StoredBy<Self, L> {
        store_list::<N, L>(list, loader, link)
    }

    fn copy<'t>(stored: &StoredBy<Self, L>, near: AnyRef<'t>, copier: impl Copier<'t>) -> L
    where
        L: 'static,
    {
        copy_list::<N, L::Item, L>(stored, near, copier)
    }
}

/// The adapter `A`, for what is in an `Option`.
pub struct InOption<A>(PhantomData<A>);

impl<V, A: Adapter<V>> Adapter<Option<V>> for InOption<A> {
    type Static = Option<A::Static>;

    fn store(value: Option<V>, loader: &mut Loader<'_>, link: Link) -> Option<StoredBy<A, V>> {
        value.map(|value| A::store(value, loader, link))
    }

    fn copy<'t>(
        stored: &Option<StoredBy<A, V>>,
        near: AnyRef<'t>,
        copier: impl Copier<'t>,
    ) -> Option<V>
    where
        Option<V>: 'static,
    {
        stored.as_ref().map(|stored| A::copy(stored, near, copier))
    }
}

/// Stands for a field of type `V`, with the adapter `A`, in a [`FieldId`](super::FieldId).
pub struct Adapted<A, V>(PhantomData<(A, V)>);

/// The type of a field that [`Edit::set`](crate::Edit::set) can be given a value for: any.
pub trait FieldValue: 'static {
    /// The type as the node declares it.
    type Value: 'static;
    #[doc(hidden)]
    type InRow: Stored;

    #[doc(hidden)]
    fn hold(value: Self::Value, loader: &mut Loader<'_>, link: Link) -> Self::InRow;
}

impl<F: Field> FieldValue for F {
    type Value = F;
    type InRow = F::Stored;

    fn hold(value: F, loader: &mut Loader<'_>, link: Link) -> F::Stored {
        value.store(loader, link)
    }
}

impl<A: Adapter<V> + 'static, V: 'static> FieldValue for Adapted<A, V> {
    type Value = V;
    type InRow = StoredBy<A, V>;

    fn hold(value: V, loader: &mut Loader<'_>, link: Link) -> Self::InRow {
        A::store(value, loader, link)
    }
}

impl<T: Send + Sync + 'static> FieldValue for Token<T> {
    type Value = T;
    type InRow = Self;

    fn hold(value: T, _: &mut Loader<'_>, _: Link) -> Self {
        Token(value)
    }
}
