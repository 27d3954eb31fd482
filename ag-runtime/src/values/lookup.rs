//! Finding one item of a [`Lent`].

use super::key::Key;
use super::lend::Lend;
use super::lent::Lent;
use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

/// A list.
impl<'t, S: Lend> Lent<'t, Vec<S>> {
    /// The item at `index`.
    #[inline]
    pub fn get(self, index: usize) -> Option<S::View<'t>> {
        Some(S::lend(self.stored.get(index)?, self.near))
    }

    /// The first item.
    #[inline]
    pub fn first(self) -> Option<S::View<'t>> {
        self.iter().next()
    }

    /// The last item.
    #[inline]
    pub fn last(self) -> Option<S::View<'t>> {
        self.iter().next_back()
    }

    /// Whether one of the items equals `item`.
    pub fn contains<Q: ?Sized + PartialEq>(self, item: &Q) -> bool
    where
        S: Key<'t, Q>,
    {
        (self.stored.iter()).any(|it| S::as_given(it, self.near, |it| it == item))
    }
}

/// A `HashSet`.
impl<'t, K, H: BuildHasher + Clone + 'static> Lent<'t, HashSet<K, H>>
where
    K: Lend<Stored: Hash + Eq>,
    for<'a> K::Live<'a>: Hash + Eq,
{
    /// Whether the set has `key`.
    #[inline]
    pub fn contains<Q: ?Sized>(self, key: &Q) -> bool
    where
        K: Key<'t, Q, Sought: Hash + Eq>,
        K::Stored: Borrow<K::Sought>,
    {
        K::as_stored(key, self.near, |key| self.stored.contains(key))
    }
}

/// A `BTreeSet`.
impl<'t, K: Lend> Lent<'t, BTreeSet<K>>
where
    for<'a> K::Live<'a>: Ord,
{
    /// Whether the set has `key`.
    #[inline]
    pub fn contains<Q: ?Sized + Ord>(self, key: &Q) -> bool
    where
        K: Key<'t, Q>,
    {
        let order = |stored| K::as_given(stored, self.near, |it| it.cmp(key));
        self.stored.binary_search_by(order).is_ok()
    }
}

/// A `HashMap`.
impl<'t, K, V: Lend, H: BuildHasher + Clone + 'static> Lent<'t, HashMap<K, V, H>>
where
    K: Lend<Stored: Hash + Eq>,
    for<'a> K::Live<'a>: Hash + Eq,
{
    /// The value for `key`.
    #[inline]
    pub fn get<Q: ?Sized>(self, key: &Q) -> Option<V::View<'t>>
    where
        K: Key<'t, Q, Sought: Hash + Eq>,
        K::Stored: Borrow<K::Sought>,
    {
        let value = K::as_stored(key, self.near, |key| self.stored.get(key))?;
        Some(V::lend(value, self.near))
    }

    /// Whether the map has a value for `key`.
    #[inline]
    pub fn contains_key<Q: ?Sized>(self, key: &Q) -> bool
    where
        K: Key<'t, Q, Sought: Hash + Eq>,
        K::Stored: Borrow<K::Sought>,
    {
        K::as_stored(key, self.near, |key| self.stored.contains_key(key))
    }

    /// The keys.
    pub fn keys(self) -> impl ExactSizeIterator<Item = K::View<'t>> + Clone {
        self.stored.keys().map(move |key| K::lend(key, self.near))
    }

    /// The values.
    pub fn values(self) -> impl ExactSizeIterator<Item = V::View<'t>> + Clone {
        self.stored
            .values()
            .map(move |value| V::lend(value, self.near))
    }
}

/// A `BTreeMap`.
impl<'t, K: Lend, V: Lend> Lent<'t, BTreeMap<K, V>>
where
    for<'a> K::Live<'a>: Ord,
{
    /// The value for `key`.
    #[inline]
    pub fn get<Q: ?Sized + Ord>(self, key: &Q) -> Option<V::View<'t>>
    where
        K: Key<'t, Q>,
    {
        Some(V::lend(&self.stored[self.place_of(key)?].1, self.near))
    }

    /// Whether the map has a value for `key`.
    #[inline]
    pub fn contains_key<Q: ?Sized + Ord>(self, key: &Q) -> bool
    where
        K: Key<'t, Q>,
    {
        self.place_of(key).is_some()
    }

    /// The keys.
    pub fn keys(self) -> impl ExactSizeIterator<Item = K::View<'t>> + Clone {
        self.stored
            .iter()
            .map(move |(key, _)| K::lend(key, self.near))
    }

    /// The values.
    pub fn values(self) -> impl ExactSizeIterator<Item = V::View<'t>> + Clone {
        self.stored
            .iter()
            .map(move |(_, value)| V::lend(value, self.near))
    }

    fn place_of<Q: ?Sized + Ord>(self, key: &Q) -> Option<usize>
    where
        K: Key<'t, Q>,
    {
        let order = |(stored, _): &(_, _)| K::as_given(stored, self.near, |it| it.cmp(key));
        self.stored.binary_search_by(order).ok()
    }
}
