//! How each type of field is stored, read and copied.
#![allow(missing_docs, reason = "plumbing")]

mod adapters;
mod containers;
mod id;
mod scalars;
mod tokens;

pub use adapters::{Adapted, Adapter, AsList, FieldValue, InOption, WithTokensOf};
pub(super) use containers::copy_list;
pub use id::FieldId;
pub use tokens::{Declared, copy_typed};

use super::copy::{Assemble, Copier};
use super::handle::{Handle, Node};
use crate::eval::AnyRef;
use crate::tree::{Child, FieldKind, Link, Load, Loader, Stored};
use std::fmt::Debug;

/// A type that a node's field can have without `#[token]`, with `'static` for its lifetimes.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` is neither a node nor a token",
    label = "neither a node nor a token",
    note = "if it is part of the tree, add `#[derive(Node)]` to its type",
    note = "if it is data with no nodes in it, add `#[derive(Token)]` to its type"
)]
pub trait Field: Source<Static = Self> + 'static {
    type Stored: Stored;
    /// What it is read as in a view, or as a part of another field.
    type Read<'t>: Copy + Debug + Send + Sync;
    /// What the accessor of a struct gives.
    type Whole<'t>: FromRead<Self::Read<'t>>;
    const KIND: FieldKind;

    /// `near` is the node that has the field.
    fn read<'t>(stored: &'t Self::Stored, near: AnyRef<'t>) -> Self::Read<'t>;
}

/// What the accessor of a field of type `F` gives: the handle `XRef<'t>` for a node `X`, and `&'t T`
/// for a token `T`.
///
/// Rustdoc and the editor show it in signatures. In your own code, write the type that it stands for.
pub type FieldRef<'t, F> = <F as Field>::Whole<'t>;

/// [`FieldRef`], in a view or as a part of another field. There a position `T` is a
/// [`Position<'t, T>`](crate::Position).
pub type PartRef<'t, F> = <F as Field>::Read<'t>;

/// A [`Field`] as the user has it, perhaps with lifetimes.
///
/// `N` is a node type that declares a type of another crate to be a token. As a parameter, it lets
/// that node's crate implement this trait for such a type.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` is neither a node nor a token",
    label = "neither a node nor a token",
    note = "if it is part of the tree, add `#[derive(Node)]` to its type",
    note = "if it is data with no nodes in it, add `#[derive(Token)]` to its type"
)]
pub trait Source<N = ()>: Sized {
    type Static: Field;

    fn store(self, loader: &mut Loader<'_>, link: Link) -> StoredAs<Self, N>;

    fn copy<'t>(stored: &StoredAs<Self, N>, near: AnyRef<'t>, copier: impl Copier<'t>) -> Self
    where
        Self: 'static;
}

pub type StoredAs<S, N = ()> = <<S as Source<N>>::Static as Field>::Stored;

pub trait FromRead<R> {
    fn from_read(read: R) -> Self;
}

impl<R> FromRead<R> for R {
    #[inline]
    fn from_read(read: R) -> R {
        read
    }
}

#[inline]
pub fn read_whole<'t, F: Field>(stored: &'t F::Stored, near: AnyRef<'t>) -> F::Whole<'t> {
    FromRead::from_read(F::read(stored, near))
}

/// The child, or what a rewrite put in its place.
#[inline]
pub fn read_child<'t, X: Node>(child: &Child<X>, near: AnyRef<'t>) -> X::Ref<'t> {
    Handle::__wrap(rewritten(child, near))
}

#[inline]
pub fn copy_child<'t, X: Assemble + 'static>(
    child: &Child<X::Loaded>,
    near: AnyRef<'t>,
    copier: impl Copier<'t>,
) -> X {
    copier.child(rewritten(child, near))
}

#[inline]
fn rewritten<'t, X: Load>(child: &Child<X>, near: AnyRef<'t>) -> AnyRef<'t> {
    let node = near.with(child.key());
    if X::node_type().has_rewrites() {
        node.apply_rewrites()
    } else {
        node
    }
}
