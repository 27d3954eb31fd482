//! The parts of a stored field that hold others: options, lists, arrays and tuples.

use super::items::Items;
use super::key::NodeKey;
use super::stored::{Arity, Stored, Visit};
use std::hash::Hasher;

/// The methods of a container whose items are the slice `$items`.
macro_rules! like_a_slice {
    (|$this:ident| $items:expr, $items_mut:expr) => {
        fn same_outline(&self, other: &dyn Stored) -> bool {
            fn same<S: Stored>(left: &[S], right: &[S]) -> bool {
                let mut pairs = left.iter().zip(right);
                left.len() == right.len() && pairs.all(|(left, right)| left.same_outline(right))
            }
            let $this = self;
            let own = $items;
            other.like::<Self>().is_some_and(|$this| same(own, $items))
        }

        fn hash_outline(&self, hasher: &mut dyn Hasher) {
            let $this = self;
            hasher.write_usize($items.len());
            $items.iter().for_each(|item| item.hash_outline(hasher));
        }

        fn item_count(&self) -> usize {
            let $this = self;
            $items.len()
        }

        fn item(&self, index: usize) -> Option<&dyn Stored> {
            let $this = self;
            Some($items.get(index)?)
        }

        fn item_mut(&mut self, index: usize) -> Option<&mut dyn Stored> {
            let $this = self;
            Some($items_mut.get_mut(index)?)
        }
    };
}

impl<S: Stored> Stored for Option<S> {
    like_a_slice!(|this| this.as_slice(), this.as_mut_slice());

    fn scan(&self, from: Option<usize>, backward: bool, visit: Visit<'_>) -> bool {
        (self.as_ref()).is_none_or(|inner| inner.scan(from, backward, visit))
    }

    fn arity(&self) -> Arity {
        Arity::Optional
    }

    fn refill(&mut self, start: usize, children: &[NodeKey]) {
        debug_assert_eq!(start, 0);
        *self = children.first().copied().map(S::from_child);
    }

    fn outermost_lists() -> usize {
        S::outermost_lists()
    }
}

impl<S: Stored> Stored for Items<S> {
    like_a_slice!(|this| &this[..], this[..]);

    fn scan(&self, from: Option<usize>, backward: bool, visit: Visit<'_>) -> bool {
        scan_list(self, from, backward, visit)
    }

    fn arity(&self) -> Arity {
        Arity::Many
    }

    fn refill(&mut self, start: usize, children: &[NodeKey]) {
        self.replace_tail(start, children.iter().copied().map(S::from_child));
    }

    fn outermost_lists() -> usize {
        1
    }
}

impl<S: Stored, const N: usize> Stored for [S; N] {
    like_a_slice!(|this| this.as_slice(), this.as_mut_slice());

    fn scan(&self, from: Option<usize>, backward: bool, visit: Visit<'_>) -> bool {
        scan_list(self, from, backward, visit)
    }

    fn arity(&self) -> Arity {
        Arity::Array
    }

    fn outermost_lists() -> usize {
        1
    }
}

fn scan_list<S: Stored>(
    items: &[S],
    from: Option<usize>,
    backward: bool,
    visit: Visit<'_>,
) -> bool {
    let scan = |item: &S| item.scan(None, backward, visit);
    if backward {
        let end = from.map_or(items.len(), |from| from + 1);
        items[..end].iter().rev().all(scan)
    } else {
        items[from.unwrap_or(0)..].iter().all(scan)
    }
}

/// Calls a macro with the indices and the type parameters of each tuple of up to twelve parts.
macro_rules! for_each_tuple {
    ($each:ident) => {
        $crate::tree::for_each_tuple!($each []
            0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L);
    };
    ($each:ident [$($done:tt)*]) => {};
    ($each:ident [$($done:tt)*] $index:tt $Part:ident $($later:tt)*) => {
        $each!($($done)* $index $Part);
        $crate::tree::for_each_tuple!($each [$($done)* $index $Part] $($later)*);
    };
}
pub(crate) use for_each_tuple;

macro_rules! tuple {
    ($($index:tt $Part:ident)*) => {
        impl<$($Part: Stored),*> Stored for ($($Part,)*) {
            fn scan(&self, from: Option<usize>, backward: bool, visit: Visit<'_>) -> bool {
                // It does not say which of several lists is meant.
                let from = from.filter(|_| Self::outermost_lists() == 1);
                let mut parts = [$(&self.$index as &dyn Stored),*];
                if backward {
                    parts.reverse();
                }
                parts.iter().all(|part| part.scan(from, backward, visit))
            }

            fn same_outline(&self, other: &dyn Stored) -> bool {
                let same = |other: &Self| $(self.$index.same_outline(&other.$index))&&*;
                other.like::<Self>().is_some_and(same)
            }

            fn hash_outline(&self, hasher: &mut dyn Hasher) {
                $(self.$index.hash_outline(hasher);)*
            }

            fn arity(&self) -> Arity {
                Arity::Tuple
            }

            fn item_count(&self) -> usize {
                [$($index),*].len()
            }

            fn item(&self, index: usize) -> Option<&dyn Stored> {
                match index {
                    $($index => Some(&self.$index),)*
                    _ => None,
                }
            }

            fn item_mut(&mut self, index: usize) -> Option<&mut dyn Stored> {
                match index {
                    $($index => Some(&mut self.$index),)*
                    _ => None,
                }
            }

            fn outermost_lists() -> usize {
                0 $(+ $Part::outermost_lists())*
            }
        }
    };
}
for_each_tuple!(tuple);
