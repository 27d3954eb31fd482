//! A stored list, set or map, read in place.

use super::shape::Shape;
use crate::eval::AnyRef;
use std::fmt::{self, Debug};
use std::iter::FusedIterator;

/// What a `by_ref` attribute gives for a list, set or map with handles in it.
///
/// It is `Copy`, and reads the stored value in place. Its items are handles where the declared
/// type has handles, and references where it has anything else. A nested list, set or map is
/// another `Lent`. An item whose type has [`#[derive(Value)]`](derive@crate::Value) is cloned.
///
/// `C` describes the declared type, and is not meant to be written: a function can take an
/// `impl IntoIterator` instead.
///
/// ```
/// use ag_runtime::prelude::*;
/// use std::collections::BTreeMap;
///
/// #[derive(Node)]
/// struct Folder {
///     name: String,
///     folders: Vec<Folder>,
/// }
///
/// #[aspect]
/// impl<'t> FolderRef<'t> {
///     #[syn_attr(by_ref)]
///     fn by_name(self) -> BTreeMap<String, FolderRef<'t>> {
///         self.folders().iter().map(|it| (it.name().into(), it)).collect()
///     }
/// }
///
/// let folder = |name: &str, folders| Folder { name: name.into(), folders };
/// let tree = Tree::new(folder("/", vec![folder("usr", vec![]), folder("etc", vec![])]));
/// let by_name = tree.root().by_name();
/// assert_eq!(by_name.get("usr"), tree.root().folders().first());
/// assert_eq!(Vec::from_iter(by_name.keys()), ["etc", "usr"]);
/// ```
pub struct Lent<'t, C: Container> {
    pub(super) stored: &'t C::Stored,
    pub(super) near: AnyRef<'t>,
}

/// The shape of a list, set or map.
pub trait Container: Shape {
    type Entries<'t>: ExactSizeIterator + Clone;
    type Item<'t>;

    fn entries(stored: &Self::Stored) -> Self::Entries<'_>;
    fn read<'t>(entry: Entry<'t, Self>, near: AnyRef<'t>) -> Self::Item<'t>;
}

pub(super) type Entry<'t, C> = <<C as Container>::Entries<'t> as Iterator>::Item;

impl<'t, C: Container> Lent<'t, C> {
    /// The number of items.
    #[inline]
    pub fn len(self) -> usize {
        C::entries(self.stored).len()
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The items, in the order of the declared type. Those of a map are pairs. The iterator is
    /// `Clone` and `ExactSizeIterator`, and double-ended unless the type is a hash table.
    #[inline]
    pub fn iter(self) -> LentIter<'t, C> {
        LentIter {
            entries: C::entries(self.stored),
            near: self.near,
        }
    }
}

impl<C: Container> Clone for Lent<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C: Container> Copy for Lent<'_, C> {}

impl<'t, C: Container<Item<'t>: Debug>> Debug for Lent<'t, C> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(*self).finish()
    }
}

impl<'t, C: Container> IntoIterator for Lent<'t, C> {
    type Item = C::Item<'t>;
    type IntoIter = LentIter<'t, C>;

    #[inline]
    fn into_iter(self) -> LentIter<'t, C> {
        self.iter()
    }
}

impl<'t, C: Container> IntoIterator for &Lent<'t, C> {
    type Item = C::Item<'t>;
    type IntoIter = LentIter<'t, C>;

    #[inline]
    fn into_iter(self) -> LentIter<'t, C> {
        self.iter()
    }
}

/// The iterator of a [`Lent`].
pub struct LentIter<'t, C: Container> {
    entries: C::Entries<'t>,
    near: AnyRef<'t>,
}

impl<'t, C: Container> Iterator for LentIter<'t, C> {
    type Item = C::Item<'t>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(C::read(self.entries.next()?, self.near))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        Some(C::read(self.entries.nth(n)?, self.near))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.entries.size_hint()
    }
}

impl<'t, C: Container<Entries<'t>: DoubleEndedIterator>> DoubleEndedIterator for LentIter<'t, C> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(C::read(self.entries.next_back()?, self.near))
    }
}

impl<C: Container> ExactSizeIterator for LentIter<'_, C> {}

impl<C: Container> FusedIterator for LentIter<'_, C> {}

impl<C: Container> Clone for LentIter<'_, C> {
    fn clone(&self) -> Self {
        let entries = self.entries.clone();
        Self { entries, ..*self }
    }
}

impl<'t, C: Container<Item<'t>: Debug>> Debug for LentIter<'t, C> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}
