//! What `by_ref` gives for each shape.

use super::shape::{ById, Kept, Shape, Storable};
use crate::eval::AnyRef;

pub trait Lend: Shape {
    type View<'t>;

    fn lend<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::View<'t>;
}

impl<T: 'static> Lend for Kept<T> {
    type View<'t> = &'t T;

    #[inline]
    fn lend<'t>(stored: &'t T, _: AnyRef<'t>) -> &'t T {
        stored
    }
}

impl<T: Storable> Lend for ById<T> {
    type View<'t> = T::Live<'t>;

    #[inline]
    fn lend<'t>(stored: &'t T::Stored, near: AnyRef<'t>) -> T::Live<'t> {
        Self::load(stored.clone(), near)
    }
}

impl<S: Lend> Lend for Box<S> {
    type View<'t> = S::View<'t>;

    #[inline]
    fn lend<'t>(stored: &'t Box<S::Stored>, near: AnyRef<'t>) -> S::View<'t> {
        S::lend(stored, near)
    }
}

impl<S: Lend> Lend for Option<S> {
    type View<'t> = Option<S::View<'t>>;

    #[inline]
    fn lend<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::View<'t> {
        stored.as_ref().map(|some| S::lend(some, near))
    }
}

impl<S: Lend, E: Lend> Lend for Result<S, E> {
    type View<'t> = Result<S::View<'t>, E::View<'t>>;

    #[inline]
    fn lend<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::View<'t> {
        (stored.as_ref().map(|ok| S::lend(ok, near))).map_err(|error| E::lend(error, near))
    }
}

/// Tuples of these parts, and of each tail of them.
macro_rules! tuples {
    () => {};
    ($first:ident $First:ident $($part:ident $Part:ident)*) => {
        impl<$First: Lend, $($Part: Lend),*> Lend for ($First, $($Part),*) {
            type View<'t> = ($First::View<'t>, $($Part::View<'t>),*);

            #[inline]
            fn lend<'t>(($first, $($part),*): &'t Self::Stored, near: AnyRef<'t>) -> Self::View<'t> {
                ($First::lend($first, near), $($Part::lend($part, near)),*)
            }
        }
        tuples!($($part $Part)*);
    };
}
tuples!(a A b B c C d D e E f F g G h H i I j J k K l L);
