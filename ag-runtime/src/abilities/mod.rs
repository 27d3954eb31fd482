//! The traits that the library uses where a type has them, and does without where it has not.
#![allow(missing_docs, reason = "plumbing")]

mod containers;
pub(crate) mod plan;

pub(crate) use plan::{Container, exact};
pub use plan::{LackingEquality, LackingParts, Plan, planned};

use smallvec::SmallVec;
use std::any::Any;
use std::fmt::{self, Debug, Write};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

type Same = fn(&dyn Any, &dyn Any) -> bool;
type Show = fn(&dyn Any) -> &dyn Debug;
type Feed = fn(&dyn Any, &mut dyn Hasher);

/// `PartialEq`, `Debug` and `Hash` of one type. Made by [`abilities!`](crate::__abilities).
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    /// `==`, with floats by their bits.
    pub same: Option<Same>,
    /// `same` as a `fn(&T, &T) -> bool`.
    pub typed: Option<&'static (dyn Any + Send + Sync)>,
    /// Whether no reader can tell two tokens apart, where the type or the user says how to know.
    pub identical: Option<Same>,
    /// Whether it is a standard type whose `same` leaves nothing out.
    pub is_exact: bool,
    pub show: Option<Show>,
    pub hash: Option<Feed>,
}

impl Abilities {
    pub const NONE: Self = Self {
        same: None,
        typed: None,
        identical: None,
        is_exact: false,
        show: None,
        hash: None,
    };

    /// Only `PartialEq`, for a type without floats in containers.
    pub(crate) const fn comparing<T: PartialEq + 'static>() -> Self {
        Self {
            same: Some(|left, right| identical::<T>(typed(left), typed(right))),
            typed: Some(const { &(identical::<T> as fn(&T, &T) -> bool) }),
            ..Self::NONE
        }
    }

    pub(crate) const fn comparing_and_showing<T: PartialEq + Debug + 'static>() -> Self {
        Self {
            show: Probe::<T>::SHOW,
            ..Self::comparing::<T>()
        }
    }

    /// Values that cannot be compared count as different.
    pub(crate) fn same(&self, left: &dyn Any, right: &dyn Any) -> bool {
        self.same.is_some_and(|same| same(left, right))
    }

    /// `same` without its downcasts. `T` is the type that these abilities are of.
    pub(crate) fn same_as<T: 'static>(&self) -> Option<fn(&T, &T) -> bool> {
        self.typed.map(|same| *typed(same))
    }

    /// Whether those who read the token `old` need not hear that it is now `new`.
    ///
    /// A user's `==` often leaves out a span, or the case of a name. `Debug` seldom does.
    pub fn is_unchanged(&self, old: &dyn Any, new: &dyn Any) -> bool {
        match (self.identical, self.show) {
            (Some(identical), _) => identical(old, new),
            (None, Some(show)) => self.same(old, new) && print_alike(show(old), show(new)),
            (None, None) => size_of_val(old) == 0,
        }
    }
}

fn print_alike(left: &dyn Debug, right: &dyn Debug) -> bool {
    #[derive(Default, PartialEq)]
    struct Text(SmallVec<[u8; 128]>);

    impl Write for Text {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            self.0.extend_from_slice(piece.as_bytes());
            Ok(())
        }
    }

    let (mut left_text, mut right_text) = (Text::default(), Text::default());
    write!(left_text, "{left:?}").is_ok()
        && write!(right_text, "{right:?}").is_ok()
        && left_text == right_text
}

/// `==`, except that a bare float goes by its bits: `1.0 / x` tells `0.0` from `-0.0`.
#[inline]
pub(crate) fn identical<T: PartialEq + 'static>(left: &T, right: &T) -> bool {
    #[inline]
    fn bits<T: Any>(value: &T) -> Option<u64> {
        let value: &dyn Any = value;
        let single = || Some(value.downcast_ref::<f32>()?.to_bits().into());
        (value.downcast_ref::<f64>().map(|double| double.to_bits())).or_else(single)
    }
    bits(left).map_or_else(|| left == right, |left| bits(right) == Some(left))
}

pub fn typed<T: 'static>(value: &dyn Any) -> &T {
    (value.downcast_ref()).expect("abilities are used with their own type")
}

/// An inherent constant wins over the one of [`Lacking`], but only where its bound holds.
pub struct Probe<T: ?Sized>(PhantomData<T>);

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
    const SHOW: Option<Show> = None;
    const HASH: Option<Feed> = None;
    const TEXT: fn(&T) -> String = |_| "_".into();
    const NODES_IN_A_TOKEN: bool = false;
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

/// The [`Abilities`] of a concrete type, as a constant expression. `same` replaces `==`.
#[doc(hidden)]
#[macro_export]
macro_rules! __abilities {
    ($type:ty) => {{
        use $crate::plumbing::lacking::*;
        $crate::plumbing::Abilities {
            show: __Probe::<$type>::SHOW,
            hash: __Probe::<$type>::HASH,
            ..$crate::plumbing::planned(&|| {
                $crate::plumbing::Plan::<$type>::NEW
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__step()
                    .__finish()
            })
        }
    }};
    ($type:ty, same = $same:expr) => {{
        use $crate::plumbing::lacking::*;
        let same: fn(&dyn ::core::any::Any, &dyn ::core::any::Any) -> bool = |left, right| {
            let same: fn(&$type, &$type) -> bool = $same;
            same(
                $crate::plumbing::typed(left),
                $crate::plumbing::typed(right),
            )
        };
        $crate::plumbing::Abilities {
            same: ::core::option::Option::Some(same),
            typed: ::core::option::Option::Some(
                const {
                    &{
                        let same: fn(&$type, &$type) -> bool = $same;
                        same
                    }
                },
            ),
            identical: ::core::option::Option::Some(same),
            is_exact: false,
            show: __Probe::<$type>::SHOW,
            hash: __Probe::<$type>::HASH,
        }
    }};
}
