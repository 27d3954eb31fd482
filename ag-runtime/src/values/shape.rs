//! How a type is stored, and the two kinds of part that are not taken apart further.

use crate::eval::AnyRef;
use crate::node::{Handle, NodeId, NodeRef, Use, handle};
use std::marker::PhantomData;

#[diagnostic::on_unimplemented(
    message = "handles cannot be stored in this type",
    note = "they may stand in `Option`, `Result`, `Box`, `Vec`, tuples, the maps and sets of \
            `std::collections`, and types with `#[derive(Value)]`"
)]
pub trait Shape: 'static {
    /// As the user's code has it.
    type Live<'t>;
    type Stored: 'static;

    /// It fails at a handle that is not of the tree of `near`.
    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored;

    /// With `CHECK`, it fails at an id that is not in the tree, and depends on the others.
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_>;

    /// For a value, whose nodes are kept alive by what it was computed from.
    #[inline]
    fn load(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_> {
        Self::restore::<false>(stored, near)
    }

    /// For an argument, whose nodes may have been removed since it was stored.
    #[inline]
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

impl<T: 'static> Shape for Kept<T> {
    type Live<'t> = T;
    type Stored = T;

    #[inline]
    fn store(live: T, _: AnyRef<'_>) -> T {
        live
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: T, _: AnyRef<'_>) -> T {
        stored
    }
}

/// A handle or a type with `#[derive(Value)]`, named with the lifetime `'static`.
pub struct ById<T>(PhantomData<T>);

/// What [`ById`] needs. A user's crate can implement it, where it could not implement [`Shape`].
pub trait Storable: 'static {
    type Live<'t>;
    type Stored: Clone + 'static;

    fn store(live: Self::Live<'_>, near: AnyRef<'_>) -> Self::Stored;
    fn restore<const CHECK: bool>(stored: Self::Stored, near: AnyRef<'_>) -> Self::Live<'_>;
}

/// The handle `H` with another lifetime.
pub type Live<'t, H> = <<H as Handle<'static>>::Id as NodeId>::Ref<'t>;

impl<H: Handle<'static> + 'static> Storable for H {
    type Live<'t> = Live<'t, H>;
    type Stored = H::Id;

    #[inline]
    fn store(live: Live<'_, H>, near: AnyRef<'_>) -> H::Id {
        near.expect_same_tree(live.any(), Use::Store);
        live.id()
    }

    #[inline]
    fn restore<const CHECK: bool>(id: H::Id, near: AnyRef<'_>) -> Live<'_, H> {
        if CHECK { near.at(id) } else { handle(near, id) }
    }
}

impl<T: Storable> Shape for ById<T> {
    type Live<'t> = T::Live<'t>;
    type Stored = T::Stored;

    #[inline]
    fn store(live: T::Live<'_>, near: AnyRef<'_>) -> T::Stored {
        T::store(live, near)
    }

    #[inline]
    fn restore<const CHECK: bool>(stored: T::Stored, near: AnyRef<'_>) -> T::Live<'_> {
        T::restore::<CHECK>(stored, near)
    }
}

#[inline]
pub fn wrap<H: Handle<'static>>(node: AnyRef<'_>) -> Live<'_, H> {
    Handle::__wrap(node)
}

#[inline]
pub fn unwrap<'t, H: Handle<'static>>(handle: Live<'t, H>) -> AnyRef<'t> {
    Handle::__unwrap(handle)
}
