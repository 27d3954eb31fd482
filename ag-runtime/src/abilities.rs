//! The traits that the library uses where a type has them, and does without where it has not.
#![allow(missing_docs, reason = "plumbing")]

use std::any::Any;
use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

type Same = fn(&dyn Any, &dyn Any) -> bool;
type Show = fn(&dyn Any) -> &dyn Debug;
type Feed = fn(&dyn Any, &mut dyn Hasher);

/// `PartialEq`, `Debug` and `Hash` of one type. Made by [`abilities!`](crate::__abilities).
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub same: Option<Same>,
    pub show: Option<Show>,
    pub hash: Option<Feed>,
}

impl Abilities {
    pub const NONE: Self = Self {
        same: None,
        show: None,
        hash: None,
    };

    /// Only `PartialEq`.
    pub(crate) const fn comparing<T: PartialEq + 'static>() -> Self {
        Self {
            same: Probe::<T>::SAME,
            ..Self::NONE
        }
    }

    /// Values that cannot be compared count as different.
    pub(crate) fn same(&self, left: &dyn Any, right: &dyn Any) -> bool {
        self.same.is_some_and(|same| same(left, right))
    }
}

/// `==`, except that floats go by their bits: `1.0 / x` tells `0.0` from `-0.0`.
#[inline]
pub(crate) fn identical<T: PartialEq + 'static>(left: &T, right: &T) -> bool {
    #[inline(always)]
    fn bits(value: &dyn Any) -> Option<u64> {
        let single = || Some(value.downcast_ref::<f32>()?.to_bits().into());
        (value.downcast_ref::<f64>().map(|double| double.to_bits())).or_else(single)
    }
    bits(left).map_or_else(|| left == right, |left| bits(right) == Some(left))
}

fn typed<T: 'static>(value: &dyn Any) -> &T {
    (value.downcast_ref()).expect("abilities are used with their own type")
}

/// An inherent constant wins over the one of [`Lacking`], but only where its bound holds.
pub struct Probe<T: ?Sized>(PhantomData<T>);

impl<T: PartialEq + 'static> Probe<T> {
    pub const SAME: Option<Same> = Some(|left, right| identical::<T>(typed(left), typed(right)));
}

impl<T: Debug + 'static> Probe<T> {
    pub const SHOW: Option<Show> = Some(|value| typed::<T>(value));
}

impl<T: Hash + 'static> Probe<T> {
    pub const HASH: Option<Feed> = Some(|value, mut hasher| typed::<T>(value).hash(&mut hasher));
}

impl<T: Clone> Probe<T> {
    pub const CLONE: Option<fn(&T) -> T> = Some(T::clone);
}

impl<T: Debug + ?Sized> Probe<T> {
    pub const TEXT: fn(&T) -> String = |value| format!("{value:?}");
}

/// The constants of a [`Probe`] whose type lacks the trait.
pub trait Lacking<T: ?Sized> {
    const SAME: Option<Same> = None;
    const SHOW: Option<Show> = None;
    const HASH: Option<Feed> = None;
    const TEXT: fn(&T) -> String = |_| "_".into();
}

impl<T: ?Sized> Lacking<T> for Probe<T> {}

/// [`Lacking`], for the constant that needs a sized type.
pub trait LackingClone<T> {
    const CLONE: Option<fn(&T) -> T> = None;
}

impl<T> LackingClone<T> for Probe<T> {}

/// One constant of [`Probe`] for a concrete type: `probe!(T, CLONE)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __probe {
    ($type:ty, $constant:ident) => {{
        use $crate::plumbing::lacking::*;
        __Probe::<$type>::$constant
    }};
}

/// The [`Abilities`] of a concrete type, as a constant expression.
#[doc(hidden)]
#[macro_export]
macro_rules! __abilities {
    ($type:ty) => {{
        use $crate::plumbing::lacking::*;
        $crate::plumbing::Abilities {
            same: __Probe::<$type>::SAME,
            show: __Probe::<$type>::SHOW,
            hash: __Probe::<$type>::HASH,
        }
    }};
}
