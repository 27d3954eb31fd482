//! Values with handles in them, which are stored with ids in their place.
//!
//! An expansion describes `Vec<(DeclRef<'t>, String)>` as `Vec<(ById<DeclRef>, Kept<String>)>`.

use crate::eval::AnyRef;
use crate::node::{Handle, NodeId, NodeRef, Use, handle};
use std::marker::PhantomData;

pub trait Shape {
    /// As the user's code has it.
    type Live<'t>;
    type Stored;

    /// It fails at a handle that is not of the tree of `near`.
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored;

    /// With `CHECK`, it fails at an id that is not in the tree, and depends on the others.
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_>;

    /// For a value, whose nodes are kept alive by what it was computed from.
    #[inline(always)]
    fn load(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        Self::restore::<false>(stored, near)
    }

    /// For an argument, whose nodes may have been removed since it was stored.
    #[inline(always)]
    fn load_argument(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        Self::restore::<true>(stored, near)
    }

    fn store_all<'t>(live: &[Self::Live<'t>], near: AnyRef<'_>) -> Vec<Self::Stored>
    where
        Self::Live<'t>: Clone,
    {
        live.iter()
            .map(|item| Self::store(item.clone(), near))
            .collect()
    }

    fn load_arguments<'t>(stored: &[Self::Stored], near: AnyRef<'t>) -> Vec<Self::Live<'t>>
    where
        Self::Stored: Clone,
    {
        let load = |stored| Self::load_argument(stored, near);
        stored.iter().cloned().map(load).collect()
    }
}

/// A part without handles.
pub struct Kept<T>(PhantomData<T>);

impl<T> Shape for Kept<T> {
    type Live<'t> = T;
    type Stored = T;

    #[inline(always)]
    fn store(live: T, _: AnyRef<'_>) -> T {
        live
    }

    #[inline(always)]
    fn restore<const CHECK: bool>(stored: T, _: AnyRef<'_>) -> T {
        stored
    }
}

/// A handle, named with the lifetime `'static`.
pub struct ById<H>(PhantomData<H>);

/// The handle `H` with another lifetime.
pub type Live<'t, H> = <<H as Handle<'static>>::Id as NodeId>::Ref<'t>;

impl<H: Handle<'static>> Shape for ById<H> {
    type Live<'t> = Live<'t, H>;
    type Stored = H::Id;

    #[inline(always)]
    fn store(live: Live<'_, H>, near: AnyRef<'_>) -> H::Id {
        near.expect_same_tree(live.any(), Use::Store);
        live.id()
    }

    #[inline(always)]
    fn restore<const CHECK: bool>(id: H::Id, near: AnyRef<'_>) -> Live<'_, H> {
        if CHECK { near.at(id) } else { handle(near, id) }
    }
}

impl<S: Shape> Shape for Option<S> {
    type Live<'t> = Option<S::Live<'t>>;
    type Stored = Option<S::Stored>;

    #[inline(always)]
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored {
        live.map(|some| S::store(some, near))
    }

    #[inline(always)]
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

#[inline(always)]
pub fn wrap<H: Handle<'static>>(node: AnyRef<'_>) -> Live<'_, H> {
    Handle::__wrap(node)
}

#[inline(always)]
pub fn unwrap<'t, H: Handle<'static>>(handle: Live<'t, H>) -> AnyRef<'t> {
    Handle::__unwrap(handle)
}
