//! A list as it lies in a row.

use std::ops::{Deref, DerefMut};
use thin_vec::ThinVec;

/// Most lists in a syntax tree have one item or none, and those take no allocation.
pub struct Items<S>(Layout<S>);

enum Layout<S> {
    One(S),
    Many(ThinVec<S>),
}

impl<S> Default for Items<S> {
    fn default() -> Self {
        Self(Layout::Many(ThinVec::new()))
    }
}

impl<S> Items<S> {
    /// Replaces the items from `start` on, in time that does not depend on those before.
    pub(super) fn replace_tail(&mut self, start: usize, tail: impl Iterator<Item = S>) {
        let mut items = match std::mem::take(self).0 {
            Layout::One(only) => ThinVec::from([only]),
            Layout::Many(items) => items,
        };
        items.truncate(start);
        items.extend(tail);
        if items.capacity() > 4 * items.len() {
            items.shrink_to_fit();
        }
        self.0 = Layout::Many(items);
    }
}

impl<S> FromIterator<S> for Items<S> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = S>>(items: I) -> Self {
        let mut items = items.into_iter();
        let (at_least, at_most) = items.size_hint();
        if at_most == Some(1) {
            return (items.next()).map_or_else(Self::default, |only| Self(Layout::One(only)));
        }
        let mut many = ThinVec::with_capacity(at_least);
        items.for_each(|item| many.push(item));
        Self(Layout::Many(many))
    }
}

impl<S> Deref for Items<S> {
    type Target = [S];

    #[inline]
    fn deref(&self) -> &[S] {
        match &self.0 {
            Layout::One(only) => std::slice::from_ref(only),
            Layout::Many(items) => items,
        }
    }
}

impl<S> DerefMut for Items<S> {
    fn deref_mut(&mut self) -> &mut [S] {
        match &mut self.0 {
            Layout::One(only) => std::slice::from_mut(only),
            Layout::Many(items) => items,
        }
    }
}
