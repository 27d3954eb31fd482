//! Works out, from a type alone, how to compare its values with floats by their bits.
//!
//! Stable Rust cannot ask in generic code whether a type is a container. It can where the type is
//! known, since an inherent method wins over a trait's if its bounds hold. So an expansion takes a
//! [`Plan`] through a fixed number of steps, each of which looks at one part of the type, through
//! any alias. The steps never run: only their last type counts.

use super::{Abilities, Same, typed};
use std::marker::PhantomData;

/// A list of types, which `()` ends.
pub struct Parts<T: ?Sized, Rest>(PhantomData<Rest>, PhantomData<T>);

/// A standard type whose parts the library knows. A scalar has none.
pub trait Container {
    /// Its parts, in front of `Rest`.
    type Parts<Rest>;
}

/// A decision to look into a part, in front of those for the later parts in preorder.
pub struct Open<Rest>(PhantomData<Rest>);

/// A decision to leave a part to its `==`. So are all parts after the last decision, `()`.
pub struct Closed<Rest>(PhantomData<Rest>);

/// A list of decisions, and that list with one more at its end.
pub trait Decisions {
    type ThenOpen: Decisions;
    type ThenClosed: Decisions;
}

impl Decisions for () {
    type ThenOpen = Open<()>;
    type ThenClosed = Closed<()>;
}

impl<D: Decisions> Decisions for Open<D> {
    type ThenOpen = Open<D::ThenOpen>;
    type ThenClosed = Open<D::ThenClosed>;
}

impl<D: Decisions> Decisions for Closed<D> {
    type ThenOpen = Closed<D::ThenOpen>;
    type ThenClosed = Closed<D::ThenClosed>;
}

/// Decisions, of which the first ones say how to compare a `T`.
pub trait Compare<T: ?Sized> {
    /// The decisions that are left for the parts after it.
    type Rest;
    /// Whether `same` is anything other than `==`.
    const HAS_FLOATS: bool = false;
    /// Whether nothing tells two values apart that are the same.
    const IS_EXACT: bool = false;

    fn same(left: &T, right: &T) -> bool;
}

impl<T: PartialEq + ?Sized, D> Compare<T> for Closed<D> {
    type Rest = D;

    fn same(left: &T, right: &T) -> bool {
        left == right
    }
}

impl<T: PartialEq + ?Sized> Compare<T> for () {
    type Rest = ();

    fn same(left: &T, right: &T) -> bool {
        left == right
    }
}

/// Declares types whose `==` sees all that there is to see.
macro_rules! exact {
    ($($(for<$parameter:ident>)? { $type:ty }),*) => {$(
        impl $(<$parameter>)? $crate::abilities::Container for $type {
            type Parts<Rest> = Rest;
        }

        impl<D $(, $parameter)?> $crate::abilities::plan::Compare<$type>
            for $crate::abilities::plan::Open<D>
        {
            type Rest = D;
            const IS_EXACT: bool = true;

            #[inline]
            fn same(left: &$type, right: &$type) -> bool {
                left == right
            }
        }
    )*};
}
pub(crate) use exact;

/// The decisions made for `T` so far, and the parts that still need one.
pub struct Plan<T, Pending = Parts<T, ()>, Made = ()>(PhantomData<(T, Pending, Made)>);

impl<T, Pending, Made> Plan<T, Pending, Made> {
    pub const NEW: Self = Self(PhantomData);
}

impl<T, Part: Container + ?Sized, Rest, Made: Decisions> Plan<T, Parts<Part, Rest>, Made> {
    pub fn __step(self) -> Plan<T, Part::Parts<Rest>, Made::ThenOpen> {
        Plan::NEW
    }
}

impl<T, Made> Plan<T, (), Made> {
    pub fn __step(self) -> Self {
        self
    }
}

/// The step for a part that is no container.
pub trait LackingParts {
    type Next;

    fn __step(self) -> Self::Next;
}

impl<T, Part: ?Sized, Rest, Made: Decisions> LackingParts for Plan<T, Parts<Part, Rest>, Made> {
    type Next = Plan<T, Rest, Made::ThenClosed>;

    fn __step(self) -> Self::Next {
        Plan::NEW
    }
}

impl<T: PartialEq + 'static, Pending, Made: Compare<T>> Plan<T, Pending, Made> {
    pub fn __finish(self) -> Self {
        self
    }
}

/// The end of the plan for a type that cannot be compared.
pub trait LackingEquality: Sized {
    fn __finish(self) {}
}

impl<T, Pending, Made> LackingEquality for Plan<T, Pending, Made> {}

/// What `__finish` gives.
pub trait Finished {
    const ABILITIES: Abilities;
}

impl Finished for () {
    const ABILITIES: Abilities = Abilities::NONE;
}

impl<T: PartialEq + 'static, Pending, Made: Compare<T>> Plan<T, Pending, Made> {
    /// `==` may compare memory in bulk, so it stays wherever it is right.
    const SAME: fn(&T, &T) -> bool = if Made::HAS_FLOATS { Made::same } else { T::eq };
}

impl<T: PartialEq + 'static, Pending, Made: Compare<T>> Finished for Plan<T, Pending, Made> {
    const ABILITIES: Abilities = {
        let same: Same = |left, right| Self::SAME(typed(left), typed(right));
        Abilities {
            same: Some(same),
            typed: Some(&Self::SAME),
            identical: if Made::IS_EXACT { Some(same) } else { None },
            is_exact: Made::IS_EXACT,
            ..Abilities::NONE
        }
    };
}

/// The comparisons that these steps lead to.
pub const fn planned<F: Finished>(_steps: &impl FnOnce() -> F) -> Abilities {
    F::ABILITIES
}
