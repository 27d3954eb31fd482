//! The standard maps and sets, with handles in their keys or values.
//!
//! A sorted one is stored as a list in its own order, which need not be that of the ids.

use super::shape::Shape;
use crate::eval::AnyRef;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

impl<K, V: Shape, H: BuildHasher + Clone + 'static> Shape for HashMap<K, V, H>
where
    K: Shape<Stored: Hash + Eq>,
    for<'t> K::Live<'t>: Hash + Eq,
{
    type Live<'t> = HashMap<K::Live<'t>, V::Live<'t>, H>;
    type Stored = HashMap<K::Stored, V::Stored, H>;

    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        let mut stored = HashMap::with_capacity_and_hasher(live.len(), live.hasher().clone());
        stored.extend(live.into_iter().map(|it| <(K, V)>::store(it, near)));
        stored
    }

    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        let mut live = HashMap::with_capacity_and_hasher(stored.len(), stored.hasher().clone());
        live.extend(
            stored
                .into_iter()
                .map(|it| <(K, V)>::restore::<CHECK>(it, near)),
        );
        live
    }
}

impl<K, H: BuildHasher + Clone + 'static> Shape for HashSet<K, H>
where
    K: Shape<Stored: Hash + Eq>,
    for<'t> K::Live<'t>: Hash + Eq,
{
    type Live<'t> = HashSet<K::Live<'t>, H>;
    type Stored = HashSet<K::Stored, H>;

    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        let mut stored = HashSet::with_capacity_and_hasher(live.len(), live.hasher().clone());
        stored.extend(live.into_iter().map(|it| K::store(it, near)));
        stored
    }

    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        let mut live = HashSet::with_capacity_and_hasher(stored.len(), stored.hasher().clone());
        live.extend(stored.into_iter().map(|it| K::restore::<CHECK>(it, near)));
        live
    }
}

impl<K: Shape, V: Shape> Shape for BTreeMap<K, V>
where
    for<'t> K::Live<'t>: Ord,
{
    type Live<'t> = BTreeMap<K::Live<'t>, V::Live<'t>>;
    type Stored = Vec<(K::Stored, V::Stored)>;

    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        let mut stored = Vec::with_capacity(live.len());
        stored.extend(live.into_iter().map(|it| <(K, V)>::store(it, near)));
        stored
    }

    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        let restore = |entry| <(K, V)>::restore::<CHECK>(entry, near);
        stored.into_iter().map(restore).collect()
    }
}

impl<K: Shape> Shape for BTreeSet<K>
where
    for<'t> K::Live<'t>: Ord,
{
    type Live<'t> = BTreeSet<K::Live<'t>>;
    type Stored = Vec<K::Stored>;

    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        let mut stored = Vec::with_capacity(live.len());
        stored.extend(live.into_iter().map(|it| K::store(it, near)));
        stored
    }

    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        let restore = |key| K::restore::<CHECK>(key, near);
        stored.into_iter().map(restore).collect()
    }
}
