//! The standard types that a [`Plan`](super::Plan) looks into.

use super::plan::{Compare, Container, Open, Parts, exact};
use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::hash::{BuildHasher, Hash};
use std::ops::{Bound, Range, RangeInclusive};
use std::sync::Arc;
use std::time::Duration;

exact! { {u8}, {u16}, {u32}, {u64}, {u128}, {usize}, {i8}, {i16}, {i32}, {i64}, {i128}, {isize} }
exact! { {()}, {bool}, {char}, {str}, {String}, {OsString}, {CString}, {Duration} }

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl Container for $type {
            type Parts<Rest> = Rest;
        }

        impl<D> Compare<$type> for Open<D> {
            type Rest = D;
            const HAS_FLOATS: bool = true;
            const IS_EXACT: bool = true;

            #[inline]
            fn same(left: &$type, right: &$type) -> bool {
                left.to_bits() == right.to_bits()
            }
        }
    )*};
}
floats!(f32, f64);

/// Containers of one type of part, `T`, which `D` compares.
macro_rules! of_one_type {
    ($([$($generics:tt)*] $type:ty, $is_exact:literal, |$left:ident, $right:ident| $same:expr;)*) => {$(
        impl<$($generics)*> Container for $type {
            type Parts<Rest> = Parts<T, Rest>;
        }

        impl<$($generics)*, D: Compare<T>> Compare<$type> for Open<D> {
            type Rest = D::Rest;
            const HAS_FLOATS: bool = D::HAS_FLOATS;
            const IS_EXACT: bool = D::IS_EXACT && $is_exact;

            #[inline]
            fn same($left: &$type, $right: &$type) -> bool {
                $same
            }
        }
    )*};
}

of_one_type! {
    [T: ?Sized] &T, true, |left, right| D::same(left, right);
    [T: ?Sized] Box<T>, true, |left, right| D::same(left, right);
    [T: ?Sized] Arc<T>, true, |left, right| Arc::ptr_eq(left, right) || D::same(left, right);
    [T: ?Sized + ToOwned] Cow<'_, T>, true, |left, right| D::same(left, right);
    [T] Reverse<T>, true, |left, right| D::same(&left.0, &right.0);
    [T] Option<T>, true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T] [T], true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T, const N: usize] [T; N], true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T] Vec<T>, true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T] VecDeque<T>, true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T] LinkedList<T>, true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T] BTreeSet<T>, true, |left, right| same_items::<T, D>(left.iter(), right.iter());
    [T] Range<T>, true, |left, right| {
        D::same(&left.start, &right.start) && D::same(&left.end, &right.end)
    };
    // Not exact: it also knows whether it has been iterated to its end.
    [T] RangeInclusive<T>, false, |left, right| {
        D::same(left.start(), right.start()) && D::same(left.end(), right.end())
    };
    [T] Bound<T>, true, |left, right| match (left, right) {
        (Bound::Included(left), Bound::Included(right))
        | (Bound::Excluded(left), Bound::Excluded(right)) => D::same(left, right),
        _ => matches!((left, right), (Bound::Unbounded, Bound::Unbounded)),
    };
    // Not exact: the order of its entries shows.
    [K: Eq + Hash, T, S: BuildHasher] HashMap<K, T, S>, false, |left, right| {
        let is_kept = |(key, value)| right.get::<K>(key).is_some_and(|it| D::same(value, it));
        left.len() == right.len() && left.iter().all(is_kept)
    };
}

fn same_items<'a, T: 'a, D: Compare<T>>(
    left: impl ExactSizeIterator<Item = &'a T>,
    right: impl ExactSizeIterator<Item = &'a T>,
) -> bool {
    left.len() == right.len() && left.zip(right).all(|(left, right)| D::same(left, right))
}

/// Containers of two types of part, `A` and `B`, which `D` and `D::Rest` compare.
macro_rules! of_two_types {
    ($($type:ty, |$left:ident, $right:ident| $same:expr;)*) => {$(
        impl<A, B> Container for $type {
            type Parts<Rest> = Parts<A, Parts<B, Rest>>;
        }

        impl<A, B, D: Compare<A, Rest: Compare<B>>> Compare<$type> for Open<D> {
            type Rest = <D::Rest as Compare<B>>::Rest;
            const HAS_FLOATS: bool = D::HAS_FLOATS || D::Rest::HAS_FLOATS;
            const IS_EXACT: bool = D::IS_EXACT && D::Rest::IS_EXACT;

            #[inline]
            fn same($left: &$type, $right: &$type) -> bool {
                $same
            }
        }
    )*};
}

of_two_types! {
    Result<A, B>, |left, right| match (left, right) {
        (Ok(left), Ok(right)) => D::same(left, right),
        (Err(left), Err(right)) => D::Rest::same(left, right),
        _ => false,
    };
    BTreeMap<A, B>, |left, right| {
        let same = |(left, right): ((&A, &B), (&A, &B))| {
            D::same(left.0, right.0) && D::Rest::same(left.1, right.1)
        };
        left.len() == right.len() && left.iter().zip(right).all(same)
    };
}

macro_rules! parts {
    ($rest:ty;) => { $rest };
    ($rest:ty; $First:ident $($Part:ident)*) => { Parts<$First, parts!($rest; $($Part)*)> };
}

/// The tuples of each beginning of the list. Each part comes with the decisions that it starts at,
/// and those that it leaves.
macro_rules! tuples {
    ([$($done:tt)*] $Last:ident;) => {};
    (
        [$(($index:tt $Part:ident $Start:ident $End:ident))*] $Last:ident;
        $next:tt $Next:ident $After:ident $($later:tt)*
    ) => {
        impl<$($Part,)* $Next> Container for ($($Part,)* $Next,) {
            type Parts<Rest> = parts!(Rest; $($Part)* $Next);
        }

        impl<$($Part, $Start: Compare<$Part, Rest = $End>,)* $Next, $Last: Compare<$Next>>
            Compare<($($Part,)* $Next,)> for Open<D0>
        {
            type Rest = $Last::Rest;
            const HAS_FLOATS: bool = $($Start::HAS_FLOATS ||)* $Last::HAS_FLOATS;
            const IS_EXACT: bool = $($Start::IS_EXACT &&)* $Last::IS_EXACT;

            #[inline]
            fn same(left: &($($Part,)* $Next,), right: &($($Part,)* $Next,)) -> bool {
                $($Start::same(&left.$index, &right.$index) &&)*
                    $Last::same(&left.$next, &right.$next)
            }
        }

        tuples!([$(($index $Part $Start $End))* ($next $Next $Last $After)] $After; $($later)*);
    };
}
tuples!([] D0;
    0 P0 D1 1 P1 D2 2 P2 D3 3 P3 D4 4 P4 D5 5 P5 D6
    6 P6 D7 7 P7 D8 8 P8 D9 9 P9 D10 10 P10 D11 11 P11 D12
);
