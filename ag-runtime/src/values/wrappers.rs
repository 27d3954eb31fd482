//! Options, results, lists, boxes and tuples with handles in them.

use super::shape::Shape;
use crate::eval::AnyRef;

impl<S: Shape> Shape for Option<S> {
    type Live<'t> = Option<S::Live<'t>>;
    type Stored = Option<S::Stored>;

    #[inline]
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        live.map(|some| S::store(some, near))
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        stored.map(|some| S::restore::<CHECK>(some, near))
    }
}

impl<S: Shape> Shape for Vec<S> {
    type Live<'t> = Vec<S::Live<'t>>;
    type Stored = Vec<S::Stored>;

    #[inline]
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        // Not `collect`, which would keep the larger buffer for as long as the tree lives.
        let mut stored = Vec::with_capacity(live.len());
        stored.extend(live.into_iter().map(|item| S::store(item, near)));
        stored
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        let restore = |item| S::restore::<CHECK>(item, near);
        stored.into_iter().map(restore).collect()
    }
}

impl<S: Shape> Shape for Box<[S]> {
    type Live<'t> = Box<[S::Live<'t>]>;
    type Stored = Vec<S::Stored>;

    #[inline]
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        Vec::<S>::store(live.into(), near)
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        Vec::<S>::restore::<CHECK>(stored, near).into()
    }
}

impl<S: Shape> Shape for Box<S> {
    type Live<'t> = Box<S::Live<'t>>;
    type Stored = Box<S::Stored>;

    #[inline]
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        Box::new(S::store(*live, near))
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        Box::new(S::restore::<CHECK>(*stored, near))
    }
}

impl<S: Shape, E: Shape> Shape for Result<S, E> {
    type Live<'t> = Result<S::Live<'t>, E::Live<'t>>;
    type Stored = Result<S::Stored, E::Stored>;

    #[inline]
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        live.map(|ok| S::store(ok, near))
            .map_err(|error| E::store(error, near))
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        (stored.map(|ok| S::restore::<CHECK>(ok, near)))
            .map_err(|error| E::restore::<CHECK>(error, near))
    }
}

/// Tuples of these parts, and of each tail of them.
macro_rules! tuples {
    () => {};
    ($first:ident $First:ident $($part:ident $Part:ident)*) => {
        impl<$First: Shape, $($Part: Shape),*> Shape for ($First, $($Part),*) {
            type Live<'t> = ($First::Live<'t>, $($Part::Live<'t>),*);
            type Stored = ($First::Stored, $($Part::Stored),*);

            #[inline]
            fn store(($first, $($part),*): Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
                ($First::store($first, near), $($Part::store($part, near)),*)
            }

            #[inline]
            fn restore<const CHECK: bool>(
                ($first, $($part),*): Self::Stored,
                near: AnyRef<'_>,
            ) -> Self::Live<'_> {
                ($First::restore::<CHECK>($first, near), $($Part::restore::<CHECK>($part, near)),*)
            }
        }
        tuples!($($part $Part)*);
    };
}
tuples!(a A b B c C d D e E f F g G h H i I j J k K l L);
