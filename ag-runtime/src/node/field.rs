//! How each type of field is stored, read and copied.
#![allow(missing_docs, reason = "plumbing")]

use super::copy::Copier;
use super::handle::{Handle, Node};
use super::list::List;
use crate::eval::AnyRef;
use crate::tree::{Arity, Child, FieldKind, Link, Loader, Stored};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// A type that a node's field can have without `#[token]`.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` is neither a node nor a token",
    label = "neither a node nor a token",
    note = "if it is part of the tree, add `#[derive(Node)]` to its type",
    note = "if it is plain data, add `#[token]` to the field"
)]
pub trait Field: Sized + 'static {
    type Stored: Stored;
    type Read<'t>: Copy + fmt::Debug + Send + Sync;
    const KIND: FieldKind;

    fn store(self, loader: &mut Loader<'_>, link: Link) -> Self::Stored;
    /// `near` is any node of the tree.
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t>;
    fn copy<'t>(stored: &Self::Stored, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self;
}

/// `impl Field` for a node type. A blanket one would overlap with that for `Box`.
/// It names no associated type as `Self::Name`, which could be a variant.
#[doc(hidden)]
#[macro_export]
macro_rules! __node_field {
    ($type:ty) => {
        impl $crate::plumbing::Field for $type {
            type Stored = $crate::plumbing::Child<Self>;
            type Read<'t> = <Self as $crate::Node>::Ref<'t>;
            const KIND: $crate::plumbing::FieldKind = $crate::plumbing::FieldKind::one::<Self>();

            #[inline(always)]
            fn store(
                self,
                loader: &mut $crate::plumbing::Loader<'_>,
                link: $crate::plumbing::Link,
            ) -> $crate::plumbing::Child<Self> {
                loader.node(self, link)
            }

            #[inline(always)]
            fn read<'t>(
                stored: &'t $crate::plumbing::Child<Self>,
                near: $crate::AnyRef<'t>,
            ) -> <Self as $crate::Node>::Ref<'t> {
                $crate::plumbing::read_child(stored, near)
            }

            #[inline]
            fn copy<'t>(
                stored: &$crate::plumbing::Child<Self>,
                near: $crate::AnyRef<'t>,
                copier: impl $crate::plumbing::Copier<'t>,
            ) -> Self {
                $crate::plumbing::copy_child(stored, near, copier)
            }
        }
    };
}

/// The child, or what a rewrite put in its place.
#[inline(always)]
pub fn read_child<'t, X: Node>(child: &Child<X>, near: AnyRef<'t>) -> X::Ref<'t> {
    let node = near.with(child.key());
    Handle::__wrap(if X::node_type().has_rewrites() {
        node.apply_rewrites()
    } else {
        node
    })
}

#[inline]
pub fn copy_child<'t, X: Node>(child: &Child<X>, near: AnyRef<'t>, copier: impl Copier<'t>) -> X {
    copier.child(Handle::__unwrap(read_child(child, near)))
}

impl<F: Field> Field for Box<F> {
    type Stored = F::Stored;
    type Read<'t> = F::Read<'t>;
    const KIND: FieldKind = F::KIND;

    #[inline(always)]
    fn store(self, loader: &mut Loader<'_>, link: Link) -> Self::Stored {
        (*self).store(loader, link)
    }

    #[inline(always)]
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
        F::read(stored, near)
    }

    fn copy<'t>(stored: &Self::Stored, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self {
        Box::new(F::copy(stored, near, copier))
    }
}

impl<F: Field> Field for Option<F> {
    type Stored = Option<F::Stored>;
    type Read<'t> = Option<F::Read<'t>>;
    const KIND: FieldKind = F::KIND.within(Arity::Optional);

    #[inline]
    fn store(self, loader: &mut Loader<'_>, link: Link) -> Self::Stored {
        self.map(|inner| inner.store(loader, link))
    }

    #[inline(always)]
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
        stored.as_ref().map(|inner| F::read(inner, near))
    }

    fn copy<'t>(stored: &Self::Stored, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self {
        stored.as_ref().map(|inner| F::copy(inner, near, copier))
    }
}

impl<F: Field> Field for Vec<F> {
    type Stored = Box<[F::Stored]>;
    type Read<'t> = List<'t, F>;
    const KIND: FieldKind = F::KIND.within(Arity::Many);

    #[inline]
    fn store(self, loader: &mut Loader<'_>, link: Link) -> Self::Stored {
        // Not `collect`, which would reuse the larger buffer and then shrink it.
        let mut stored = Vec::with_capacity(self.len());
        let items = self.into_iter().enumerate();
        stored.extend(items.map(|(position, item)| item.store(loader, link.listed(position))));
        stored.into_boxed_slice()
    }

    #[inline(always)]
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t> {
        List::new(stored, near)
    }

    fn copy<'t>(stored: &Self::Stored, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self {
        stored
            .iter()
            .map(|item| F::copy(item, near, copier))
            .collect()
    }
}

impl Field for String {
    type Stored = Box<str>;
    type Read<'t> = &'t str;
    const KIND: FieldKind = FieldKind::Scalars;

    #[inline]
    fn store(self, _: &mut Loader<'_>, _: Link) -> Box<str> {
        self.into_boxed_str()
    }

    #[inline(always)]
    fn read<'t>(stored: &'t Box<str>, _: AnyRef<'t>) -> &'t str {
        stored
    }

    fn copy<'t>(stored: &Box<str>, _: AnyRef<'t>, _: impl Copier<'t>) -> Self {
        Self::from(&**stored)
    }
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Field for $type {
            type Stored = Self;
            type Read<'t> = Self;
            const KIND: FieldKind = FieldKind::Scalars;

            #[inline(always)]
            fn store(self, _: &mut Loader<'_>, _: Link) -> Self {
                self
            }

            #[inline(always)]
            fn read<'t>(stored: &'t Self, _: AnyRef<'t>) -> Self {
                *stored
            }

            #[inline(always)]
            fn copy<'t>(stored: &Self, _: AnyRef<'t>, _: impl Copier<'t>) -> Self {
                *stored
            }
        }
    )*};
}
scalars!(
    u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, char
);

/// Names a field of type `F` in a node of type `X`, for edits.
///
/// `#[derive(Node)]` makes a constant for each field: `CallRef::ARGUMENTS`, `ExprRef::LET_BODY`.
pub struct FieldId<X, F> {
    pub(crate) number: u16,
    types: PhantomData<fn(X) -> F>,
}

impl<X, F> FieldId<X, F> {
    #[doc(hidden)]
    pub const fn __new(number: u16) -> Self {
        let types = PhantomData;
        Self { number, types }
    }
}

impl<X, F> Clone for FieldId<X, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<X, F> Copy for FieldId<X, F> {}

impl<X, F> PartialEq for FieldId<X, F> {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl<X, F> Eq for FieldId<X, F> {}

impl<X, F> Hash for FieldId<X, F> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.number.hash(hasher);
    }
}

impl<X: Node, F> fmt::Debug for FieldId<X, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let schema = &X::node_type().schema;
        write!(
            formatter,
            "{}::{}",
            schema.name,
            schema.fields[usize::from(self.number)].name
        )
    }
}
