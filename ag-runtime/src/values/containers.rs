//! The shapes that are lent as a [`Lent`].

use super::lend::Lend;
use super::lent::{Container, Entry, Lent};
use crate::eval::AnyRef;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, hash_map, hash_set};
use std::hash::{BuildHasher, Hash};
use std::slice;

impl<S: Lend> Container for Vec<S> {
    type Entries<'t> = slice::Iter<'t, S::Stored>;
    type Item<'t> = S::View<'t>;

    #[inline]
    fn entries(stored: &Self::Stored) -> Self::Entries<'_> {
        stored.iter()
    }

    #[inline]
    fn read<'t>(item: Entry<'t, Self>, near: AnyRef<'t>) -> Self::Item<'t> {
        S::lend(item, near)
    }
}

impl<K: Lend> Container for BTreeSet<K>
where
    for<'t> K::Live<'t>: Ord,
{
    type Entries<'t> = slice::Iter<'t, K::Stored>;
    type Item<'t> = K::View<'t>;

    #[inline]
    fn entries(stored: &Self::Stored) -> Self::Entries<'_> {
        stored.iter()
    }

    #[inline]
    fn read<'t>(key: Entry<'t, Self>, near: AnyRef<'t>) -> Self::Item<'t> {
        K::lend(key, near)
    }
}

impl<K: Lend, V: Lend> Container for BTreeMap<K, V>
where
    for<'t> K::Live<'t>: Ord,
{
    type Entries<'t> = slice::Iter<'t, (K::Stored, V::Stored)>;
    type Item<'t> = (K::View<'t>, V::View<'t>);

    #[inline]
    fn entries(stored: &Self::Stored) -> Self::Entries<'_> {
        stored.iter()
    }

    #[inline]
    fn read<'t>((key, value): Entry<'t, Self>, near: AnyRef<'t>) -> Self::Item<'t> {
        (K::lend(key, near), V::lend(value, near))
    }
}

impl<K, H: BuildHasher + Clone + 'static> Container for HashSet<K, H>
where
    K: Lend<Stored: Hash + Eq>,
    for<'t> K::Live<'t>: Hash + Eq,
{
    type Entries<'t> = hash_set::Iter<'t, K::Stored>;
    type Item<'t> = K::View<'t>;

    #[inline]
    fn entries(stored: &Self::Stored) -> Self::Entries<'_> {
        stored.iter()
    }

    #[inline]
    fn read<'t>(key: Entry<'t, Self>, near: AnyRef<'t>) -> Self::Item<'t> {
        K::lend(key, near)
    }
}

impl<K, V: Lend, H: BuildHasher + Clone + 'static> Container for HashMap<K, V, H>
where
    K: Lend<Stored: Hash + Eq>,
    for<'t> K::Live<'t>: Hash + Eq,
{
    type Entries<'t> = hash_map::Iter<'t, K::Stored, V::Stored>;
    type Item<'t> = (K::View<'t>, V::View<'t>);

    #[inline]
    fn entries(stored: &Self::Stored) -> Self::Entries<'_> {
        stored.iter()
    }

    #[inline]
    fn read<'t>((key, value): Entry<'t, Self>, near: AnyRef<'t>) -> Self::Item<'t> {
        (K::lend(key, near), V::lend(value, near))
    }
}

macro_rules! lent {
    ($($shape:ident<$($part:ident),*>),*) => {$(
        impl<$($part),*> Lend for $shape<$($part),*> where Self: Container {
            type View<'t> = Lent<'t, Self>;

            #[inline]
            fn lend<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Lent<'t, Self> {
                Lent { stored, near }
            }
        }
    )*};
}
lent!(Vec<S>, BTreeSet<K>, BTreeMap<K, V>, HashSet<K, H>, HashMap<K, V, H>);

impl<S: Lend> Lend for Box<[S]> {
    type View<'t> = Lent<'t, Vec<S>>;

    #[inline]
    fn lend<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::View<'t> {
        Lent { stored, near }
    }
}
