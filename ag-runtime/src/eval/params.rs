//! The parameters of an attribute, as a list of types. Arguments travel by reference, and are
//! copied only when they are first stored.
#![allow(missing_docs, reason = "plumbing")]

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// Owned arguments, each of the type that [`Params::types`] names.
#[cfg(feature = "inspect")]
pub(crate) type Supply = std::vec::IntoIter<Box<dyn std::any::Any>>;

/// `()`, or a [`Param`].
pub trait Params: 'static {
    /// `()`, or `(&first, rest)`.
    type Ref<'a>: Copy + Sync;
    type Owned: Send + Sync + 'static;
    /// The only arguments there are, if there are no parameters.
    const NONE: Option<&'static Self::Owned>;
    const KEYED: bool = Self::NONE.is_none();

    fn own(arguments: Self::Ref<'_>) -> Self::Owned;
    fn borrow(owned: &Self::Owned) -> Self::Ref<'_>;
    fn matches(owned: &Self::Owned, arguments: Self::Ref<'_>) -> bool;
    fn hash(arguments: Self::Ref<'_>, hasher: &mut impl Hasher);
    /// The bytes of the arguments, as far as their types tell.
    fn bytes(arguments: Self::Ref<'_>) -> usize;

    /// The type of each owned argument.
    #[cfg(feature = "inspect")]
    fn types() -> Vec<std::any::TypeId>;
    #[cfg(feature = "inspect")]
    fn assemble(arguments: &mut Supply) -> Self::Owned;
}

impl Params for () {
    type Ref<'a> = ();
    type Owned = ();
    const NONE: Option<&'static ()> = Some(&());

    fn own((): ()) {}

    fn borrow((): &()) {}

    fn matches((): &(), (): ()) -> bool {
        true
    }

    fn hash((): (), _: &mut impl Hasher) {}

    fn bytes((): ()) -> usize {
        0
    }

    #[cfg(feature = "inspect")]
    fn types() -> Vec<std::any::TypeId> {
        Vec::new()
    }

    #[cfg(feature = "inspect")]
    fn assemble(_: &mut Supply) {}
}

/// A parameter of type `&T`, before the `Rest`.
pub struct Param<T: ?Sized, Rest>(PhantomData<fn(&T, Rest)>);

impl<T, Rest: Params> Params for Param<T, Rest>
where
    T: ?Sized + Hash + Eq + Sync + ToOwned<Owned: Send + Sync> + 'static,
{
    type Ref<'a> = (&'a T, Rest::Ref<'a>);
    type Owned = (T::Owned, Rest::Owned);
    const NONE: Option<&'static Self::Owned> = None;

    #[inline]
    fn own((first, rest): Self::Ref<'_>) -> Self::Owned {
        (first.to_owned(), Rest::own(rest))
    }

    #[inline]
    fn borrow((first, rest): &Self::Owned) -> Self::Ref<'_> {
        (first.borrow(), Rest::borrow(rest))
    }

    #[inline]
    fn matches(owned: &Self::Owned, (first, rest): Self::Ref<'_>) -> bool {
        owned.0.borrow() == first && Rest::matches(&owned.1, rest)
    }

    #[inline]
    fn hash((first, rest): Self::Ref<'_>, hasher: &mut impl Hasher) {
        first.hash(hasher);
        Rest::hash(rest, hasher);
    }

    #[inline]
    fn bytes((first, rest): Self::Ref<'_>) -> usize {
        size_of_val(first) + Rest::bytes(rest)
    }

    #[cfg(feature = "inspect")]
    fn types() -> Vec<std::any::TypeId> {
        [vec![std::any::TypeId::of::<T::Owned>()], Rest::types()].concat()
    }

    #[cfg(feature = "inspect")]
    fn assemble(arguments: &mut Supply) -> Self::Owned {
        let first = arguments.next().and_then(|first| first.downcast().ok());
        let first = first.expect("arguments are made for `types`");
        (*first, Rest::assemble(arguments))
    }
}
