//! A list field, as it is read.

use super::field::{Field, copy_list};
use crate::eval::AnyRef;
use crate::isolation::Isolated;
use rayon::iter::{IndexedParallelIterator, IntoParallelRefIterator, ParallelIterator};
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Index;

/// A field of type `Vec<F>`, or another list of `F`. Its items are what a field of type `F` reads as: handles, for nodes.
///
/// It is `Copy`. Items are made as they are read, so there is [`get`](Self::get) but no `[index]`.
pub struct List<'t, F: Field> {
    items: &'t [F::Stored],
    near: AnyRef<'t>,
}

impl<'t, F: Field> List<'t, F> {
    #[inline]
    pub(super) fn new(items: &'t [F::Stored], near: AnyRef<'t>) -> Self {
        Self { items, near }
    }

    /// The number of items.
    #[inline]
    pub fn len(self) -> usize {
        self.items.len()
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.items.is_empty()
    }

    /// The item at `index`.
    #[inline]
    pub fn get(self, index: usize) -> Option<F::Read<'t>> {
        self.items.get(index).map(|item| F::read(item, self.near))
    }

    /// The first item.
    #[inline]
    pub fn first(self) -> Option<F::Read<'t>> {
        self.iter().next()
    }

    /// The last item.
    #[inline]
    pub fn last(self) -> Option<F::Read<'t>> {
        self.iter().next_back()
    }

    /// The items in order.
    #[inline]
    pub fn iter(self) -> ListIter<'t, F> {
        ListIter {
            items: self.items.iter(),
            near: self.near,
        }
    }

    /// The items, for rayon. Inside an equation, what the jobs read counts for that equation;
    /// on a cycle, they must not read that cycle.
    pub fn par_iter(self) -> impl IndexedParallelIterator<Item = F::Read<'t>> {
        Isolated(self.items.par_iter()).map(move |item| F::read(item, self.near))
    }

    /// Copies of the items, as plain values. See [`NodeRef::to_node`](crate::NodeRef::to_node).
    pub fn to_nodes(self) -> Vec<F> {
        copy_list::<(), F, _>(self.items, self.near, self.near.stack_depth())
    }
}

/// No type has this trait, so `list[index]` gets its message.
#[diagnostic::on_unimplemented(
    message = "a `List` makes its items as they are read, so `[...]` has none to borrow",
    label = "write `.get(index)`, which gives an `Option`",
    note = "there are also `first()` and `last()`; for a range, use `iter().skip(start).take(count)`"
)]
pub trait NoIndex {}

#[doc(hidden)]
impl<'t, F: Field, I: NoIndex> Index<I> for List<'t, F> {
    type Output = F::Read<'t>;

    fn index(&self, _index: I) -> &Self::Output {
        unreachable!("no type is `NoIndex`")
    }
}

impl<F: Field> Clone for List<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: Field> Copy for List<'_, F> {}

impl<F: Field> fmt::Debug for List<'_, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(*self).finish()
    }
}

impl<'t, F: Field> IntoIterator for List<'t, F> {
    type Item = F::Read<'t>;
    type IntoIter = ListIter<'t, F>;

    #[inline]
    fn into_iter(self) -> ListIter<'t, F> {
        self.iter()
    }
}

impl<'t, F: Field> IntoIterator for &List<'t, F> {
    type Item = F::Read<'t>;
    type IntoIter = ListIter<'t, F>;

    #[inline]
    fn into_iter(self) -> ListIter<'t, F> {
        self.iter()
    }
}

/// The iterator of a [`List`]. Skipping items takes constant time.
pub struct ListIter<'t, F: Field> {
    items: std::slice::Iter<'t, F::Stored>,
    near: AnyRef<'t>,
}

impl<'t, F: Field> Iterator for ListIter<'t, F> {
    type Item = F::Read<'t>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.items.next().map(|item| F::read(item, self.near))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.items.nth(n).map(|item| F::read(item, self.near))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.items.size_hint()
    }
}

impl<F: Field> DoubleEndedIterator for ListIter<'_, F> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.items.next_back().map(|item| F::read(item, self.near))
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        self.items.nth_back(n).map(|item| F::read(item, self.near))
    }
}

impl<F: Field> ExactSizeIterator for ListIter<'_, F> {}

impl<F: Field> FusedIterator for ListIter<'_, F> {}

impl<F: Field> Clone for ListIter<'_, F> {
    fn clone(&self) -> Self {
        let items = self.items.clone();
        Self { items, ..*self }
    }
}

impl<F: Field> fmt::Debug for ListIter<'_, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}
