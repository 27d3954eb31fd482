//! The types that a slot can have.
#![allow(missing_docs, reason = "plumbing")]

use super::build::{Item, Pick};
use super::declaration::{Arity, Content, Shape};
use super::piece::Piece;
use super::syntax_error::SyntaxError;

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be loaded from a parser's tree",
    label = "stands for no kind",
    note = "a type with `#[derive(FromSyntax)]`, a string or a `Range<usize>` can be, \
            alone or in one `Option` or list; so can a `bool`",
    note = "make any other value with `#[syntax(with = function)]`, \
            or leave it to `#[syntax(default)]`"
)]
pub trait SlotType {
    const SHAPE: Shape;

    fn build(parent: Pick<'_>, slot: usize) -> Self;
}

/// One `T`, or an `Option` or a list of them.
#[diagnostic::on_unimplemented(
    message = "the function gives `{T}`, which a field of type `{Self}` does not hold",
    label = "expected `{T}`, alone or in an `Option` or a `Vec`"
)]
pub trait Holds<T> {
    const SHAPE: Shape;

    fn collect(items: impl Iterator<Item = T>) -> Self;
}

const fn shape(arity: Arity, content: Content) -> Shape {
    Shape { arity, content }
}

#[diagnostic::do_not_recommend]
impl<T> Holds<T> for T {
    const SHAPE: Shape = shape(Arity::One, Content::Text);

    fn collect(mut items: impl Iterator<Item = T>) -> Self {
        items.next().expect("the slot was filled")
    }
}

#[diagnostic::do_not_recommend]
impl<T: Item> SlotType for T {
    const SHAPE: Shape = shape(Arity::One, T::CONTENT);

    fn build(parent: Pick<'_>, slot: usize) -> Self {
        <T as Item>::build(parent.only_in(slot))
    }
}

macro_rules! containers {
    ($($type:ty: $arity:ident, |$items:pat_param| $collect:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T> Holds<T> for $type {
            const SHAPE: Shape = shape(Arity::$arity, Content::Text);

            fn collect($items: impl Iterator<Item = T>) -> Self {
                $collect
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: Item> SlotType for $type {
            const SHAPE: Shape = shape(Arity::$arity, T::CONTENT);

            fn build(parent: Pick<'_>, slot: usize) -> Self {
                Holds::<T>::collect(parent.in_slot(slot).map(<T as Item>::build))
            }
        }
    )*};
}

containers! {
    Option<T>: Optional, |mut items| items.next();
    Vec<T>: Many, |items| items.collect();
    Box<[T]>: Many, |items| items.collect();
}

#[diagnostic::do_not_recommend]
impl SlotType for bool {
    const SHAPE: Shape = shape(Arity::Many, Content::Mark);

    fn build(parent: Pick<'_>, slot: usize) -> Self {
        parent.in_slot(slot).any(|it| !it.piece().is_missing())
    }
}

#[diagnostic::do_not_recommend]
impl SlotType for Vec<SyntaxError> {
    const SHAPE: Shape = shape(Arity::One, Content::Errors);

    fn build(parent: Pick<'_>, _slot: usize) -> Self {
        let Piece { outline, at } = parent.piece();
        outline.errors(at).cloned().collect()
    }
}

/// How to load a slot of type `F` whose type does not say so. Its bounds are all on the function
/// that makes it, so a mistake in them is reported once.
pub struct Loader<F, T> {
    pub shape: Shape,
    make: Make<T>,
    collect: fn(&mut dyn Iterator<Item = T>) -> F,
}

enum Make<T> {
    Item(fn(Pick<'_>) -> T),
    With(fn(Piece<'_>) -> T),
}

/// For `with = function`.
pub const fn with<F: Holds<T>, T>(function: fn(Piece<'_>) -> T) -> Loader<F, T> {
    Loader {
        shape: F::SHAPE,
        make: Make::With(function),
        collect: |items| F::collect(items),
    }
}

/// For `#[list]`.
pub const fn list<L>() -> Loader<L, L::Item>
where
    L: IntoIterator<Item: Item> + FromIterator<L::Item>,
{
    Loader {
        shape: shape(Arity::Many, <L::Item as Item>::CONTENT),
        make: Make::Item(<L::Item as Item>::build),
        collect: |items| items.collect(),
    }
}

impl<F, T> Loader<F, T> {
    pub fn build(self, parent: Pick<'_>, slot: usize) -> F {
        (self.collect)(&mut parent.in_slot(slot).map(|pick| match self.make {
            Make::Item(build) => build(pick),
            Make::With(function) => function(pick.piece()),
        }))
    }
}
